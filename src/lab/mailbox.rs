//! The mailbox of the lab account's owner. It stands in for a mail server, and takes messages from the
//! sandbox's real queue.

use super::sandbox::Sandbox;
use crate::domain::{EventNumber, LinkToken, QueuedMail};
use crate::mail::RESERVED_FOR;
use crate::store::Delivery;

#[derive(Default)]
pub struct Mailbox(Vec<(QueuedMail, LinkToken)>);

impl Mailbox {
    pub async fn collect(&mut self, sandbox: &Sandbox) -> anyhow::Result<()> {
        while sandbox.app.accounts.sends_mail
            && !sandbox.is_down
            && let Some((mail, token)) = sandbox.store.reserve_mail(RESERVED_FOR, &[]).await?
        {
            sandbox.store.release_mail(&mail, &token, Delivery::Sent).await?;
            self.0.push((mail, token));
        }
        self.0.sort_by_key(|(mail, _)| mail.event.number);
        Ok(())
    }

    /// Returns the path of the link in the notice about `event`.
    pub fn link_about(&self, event: EventNumber) -> Option<String> {
        self.0.iter().find(|(mail, _)| mail.event.number == event).map(page_of)
    }

    pub fn newest_link(&self) -> Option<String> {
        self.0.last().map(page_of)
    }
}

fn page_of((_, token): &(QueuedMail, LinkToken)) -> String {
    format!("mail/{}", token.0)
}

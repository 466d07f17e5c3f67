//! Opening an emailed link, and requesting a new one. The rules are in `rules.rs`.

use super::notices::new_mail;
use super::plan::Offer;
use super::rules;
use crate::accounts::{Accounts, Field, Result, code};
use crate::domain::{
    Actor, Client, EmailAddress, EventKind, EventNumber, Link, LinkToken, LoggedMail, MailboxKey, Purpose,
    QueuedMail, Right, Snapshot, StrategyId, UserId, Username,
};
use crate::store::{self, Locked, NewMail, Tx};
use crate::text::{Message, message};

/// What an emailed link can be used for now.
pub enum OpenedLink {
    /// The link can confirm an address, in a browser that is signed in to the link's account.
    Confirm(Box<Link>),
    /// The link can set a password.
    Fresh(Box<Offer>),
    /// The link is no longer fresh. Its mailbox still holds a right, so it can request a new link.
    Stale(Box<Offer>),
    /// The link was for confirming an address, and no longer can, for this reason.
    EndedConfirmation(Message),
    /// The link can do nothing, for this reason.
    Dead(Message),
}

impl Accounts {
    /// Looks up what a link can be used for, without changing anything.
    pub async fn open_link(&self, token: &LinkToken) -> store::Result<OpenedLink> {
        Ok(self.lock_link(token).await?.map_or(OpenedLink::Dead(message("link-dead")), |(_, opened)| opened))
    }

    /// Locks the link's account, and looks up what the link can be used for. Returns `None` if there is no
    /// such link.
    pub(super) async fn lock_link(&self, token: &LinkToken) -> store::Result<Option<(Tx, OpenedLink)>> {
        let Some(link) = self.store.link(token).await? else { return Ok(None) };
        let Some(Locked { mut tx, user }) = self.store.lock_account(&link.user_id).await? else {
            return Ok(None);
        };
        // Read the link again: another request may have used it while this request waited for the lock.
        let Some(link) = tx.link(token).await? else { return Ok(None) };
        let is_fresh = rules::is_fresh(&link, tx.now);
        if link.is_for(Purpose::Confirm) {
            let opened = match (is_fresh, user.mailbox().as_ref() == Some(&link.mailbox)) {
                (true, _) => OpenedLink::Confirm(link.into()),
                (false, true) => OpenedLink::EndedConfirmation(message("link-already-confirmed")),
                (false, false) => OpenedLink::EndedConfirmation(message("link-confirmation-ended")),
            };
            return Ok(Some((tx, opened)));
        }
        let mut rights = tx.rights(&user.id).await?;
        rights.retain(|right| right.mailbox == link.mailbox);
        if rights.is_empty() && !(is_fresh && link.is_for(Purpose::Reset)) {
            return Ok(Some((tx, OpenedLink::Dead(message("link-without-a-right")))));
        }
        let first = rights.iter().flat_map(Right::two_step_versions).min().unwrap_or(user.two_step_version);
        let mut former = tx.second_steps_since(&user.id, first).await?;
        let present = former.pop().unwrap_or_default();
        let codes_are_blocked = code::are_blocked(&mut tx, &user.id).await?;
        let offer = Offer { link, user, rights, former, present, codes_are_blocked }.into();
        Ok(Some((tx, if is_fresh { OpenedLink::Fresh(offer) } else { OpenedLink::Stale(offer) })))
    }

    /// Handles the "forgot password" form. `typed` is a username or an email address. The result never
    /// reveals whether such an account exists.
    pub async fn ask_for_reset(&self, typed: &str, client: &Client, strategy: StrategyId) -> Result<()> {
        if typed.trim().is_empty() {
            return Err(Field::Username.invalid(message("username-or-email-missing")));
        }
        let mut wanted = Vec::new();
        if let Ok(address) = EmailAddress::parse(typed) {
            let accounts = self.store.accounts_of(&address.key()).await?;
            wanted.extend(accounts.into_iter().map(|id| (id, address.key())));
        }
        if let Ok(name) = Username::parse(typed)
            && let Some(named) = self.store.user_named(&name).await?
            && let Some(mailbox) = named.mailbox()
            && !wanted.contains(&(named.id.clone(), mailbox.clone()))
        {
            wanted.push((named.id, mailbox));
        }
        for (id, mailbox) in &wanted {
            self.send_link((id, mailbox), None, client, strategy).await?;
        }
        Ok(())
    }

    /// Emails a new link in place of a stale one. This is the button on a stale link's page. Unless the stale
    /// link was a plain reset, the new one opens on "This was not me".
    pub async fn renew_link(
        &self,
        stale: &Offer,
        client: &Client,
        strategy: StrategyId,
    ) -> store::Result<()> {
        let earliest = stale.rights.first().filter(|_| stale.link.is_for(Purpose::TakeBack));
        let renews = stale.link.notice().or(earliest.map(|right| right.event.number));
        self.send_link((&stale.user.id, &stale.link.mailbox), renews, client, strategy).await
    }

    /// Sends the mailbox the link that it is entitled to, if any: a reset link or an undo link.
    async fn send_link(
        &self,
        (id, mailbox): (&UserId, &MailboxKey),
        renews: Option<EventNumber>,
        client: &Client,
        strategy: StrategyId,
    ) -> store::Result<()> {
        let has_room =
            |recent: Vec<LoggedMail>| rules::may_ask_again(mailbox, &recent, self.store.clock.now());
        // Check the limit without the lock first, so that a flood of requests causes only reads.
        if has_room(self.store.mails_within(id, QueuedMail::REQUEST_LASTS).await?)
            && let Some(Locked { mut tx, user }) = self.store.lock_account(id).await?
            && has_room(tx.mails_within(id, QueuedMail::REQUEST_LASTS).await?)
        {
            let rights = tx.rights(id).await?;
            let Some((kind, recipient)) = rules::link_to_send(&user, mailbox, &rights) else {
                return Ok(());
            };
            // For an undo link, use the languages that the account had when the right was given. A thief may
            // have changed both since.
            let mut before = Snapshot::from(&user);
            if let Some(right) = rules::earliest_of(mailbox, &rights).filter(|_| kind == EventKind::UndoAsked)
            {
                before.languages = right.before.languages.clone();
            }
            let actor = Actor::from(client);
            let hides_actor = !rules::may_name_the_asker(mailbox, &rights);
            let mail = NewMail { renews, hides_actor, ..new_mail(kind, (&actor, strategy)) };
            tx.record_and_mail(id, mail, Some(&recipient), &before).await?;
            tx.commit().await?;
        }
        Ok(())
    }
}

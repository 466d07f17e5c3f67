//! Notices: the emails that tell an account's owner about a new browser or a change to the account.

use std::time::Duration;

use crate::accounts::Accounts;
use crate::domain::{
    Actor, Client, EmailAddress, EventKind, EventNumber, LoggedMail, Right, Snapshot, StrategyId, User,
};
use crate::store::{self, NewMail, Tx};

const HOUR: Duration = Duration::from_hours(1);
pub const DAY: Duration = Duration::from_hours(24);
const SIGN_INS_A_DAY: usize = 30;
/// A lower limit for each IP address. Without it, the owner's own script could use up the day's notices, and
/// a thief's sign-in from elsewhere would go unreported.
const SIGN_INS_A_DAY_FROM_ONE_ADDRESS: usize = 10;
/// The most notices an hour for one kind of change. Each kind is counted separately, so that a flood of one
/// kind cannot hide another.
const CHANGES_AN_HOUR: usize = 10;
/// How long the "right password, no code" notice is delayed. Someone who enters the code within this time
/// causes one email instead of two.
pub const TIME_FOR_THE_CODE: Duration = Duration::from_mins(3);

/// Who did something, and under which strategy.
pub type EventSource<'a> = (&'a Actor, StrategyId);

pub fn new_mail(kind: EventKind, (actor, strategy): EventSource<'_>) -> NewMail<'_> {
    NewMail {
        kind,
        actor,
        subject: None,
        strategy,
        delay: Duration::ZERO,
        renews: None,
        undo: None,
        hides_actor: false,
    }
}

/// Tells mailboxes that they can no longer take the account back. These emails give no right. `kind` is the
/// event, and `about` is the address that the event concerns, if that is not the recipient's. `rights` are
/// those that the account had before any was cancelled.
pub async fn inform(
    tx: &mut Tx,
    user: &User,
    (recipients, rights): (&[EmailAddress], &[Right]),
    (kind, about): (EventKind, Option<&EmailAddress>),
    source: EventSource<'_>,
) -> store::Result<()> {
    for recipient in recipients {
        let mut before = Snapshot::from(user);
        // Use a language that earlier notices to this mailbox were written in.
        if let Some(right) = rights.iter().rfind(|right| right.mailbox == recipient.key()) {
            before.languages.confirmed_in = right.before.languages.confirmed_in.clone();
        }
        let mail =
            NewMail { subject: Some(about.unwrap_or(recipient).to_string()), ..new_mail(kind, source) };
        tx.record_and_mail(&user.id, mail, Some(recipient), &before).await?;
    }
    Ok(())
}

/// Returns the emails of this `kind` that were queued for the account's mailbox within `span`, except those
/// that were cancelled or refused.
async fn recent_of_kind(
    tx: &mut Tx,
    user: &User,
    kind: EventKind,
    span: Duration,
) -> store::Result<Vec<LoggedMail>> {
    let (mut recent, mailbox) = (tx.mails_within(&user.id, span).await?, user.mailbox());
    recent.retain(|sent| {
        sent.event.kind == kind && Some(&sent.mailbox) == mailbox.as_ref() && sent.is_active()
    });
    Ok(recent)
}

impl Accounts {
    /// Records a change in the account's history, and queues its notice. Call this before making the change:
    /// `user` is the state that an undo from this notice will restore.
    pub async fn notify(&self, tx: &mut Tx, user: &User, mail: NewMail<'_>) -> store::Result<()> {
        self.notify_with(tx, user, mail, &user.into()).await
    }

    /// Does the same as `notify`, but the notice's right records `before`.
    pub async fn notify_with(
        &self,
        tx: &mut Tx,
        user: &User,
        mail: NewMail<'_>,
        before: &Snapshot,
    ) -> store::Result<()> {
        let mut recipient = user.email.as_ref().filter(|_| self.sends_mail);
        if recipient.is_some() && recent_of_kind(tx, user, mail.kind, HOUR).await?.len() >= CHANGES_AN_HOUR {
            recipient = None;
        }
        tx.record_and_mail(&user.id, mail, recipient, before).await.map(drop)
    }

    /// Records a sign-in, or a correct password with no code, and queues a notice if the browser is new to
    /// the account. Returns the event's number.
    pub async fn notify_of_sign_in(
        &self,
        tx: &mut Tx,
        user: &User,
        kind: EventKind,
        (client, strategy): (&Client, StrategyId),
    ) -> store::Result<EventNumber> {
        let actor = Actor::from(client);
        let mut recipient = user.email.as_ref().filter(|_| self.sends_mail);
        if let (Some(_), Some(ids)) = (recipient, &client.browser_ids)
            && tx.known_browser(&user.id, ids).await?.is_some()
        {
            recipient = None;
        }
        if recipient.is_some() {
            let recent_of_kind = recent_of_kind(tx, user, kind, DAY).await?;
            let from_there = recent_of_kind.iter().filter(|sent| sent.event.address == actor.address).count();
            recipient = recipient.filter(|_| {
                recent_of_kind.len() < SIGN_INS_A_DAY && from_there < SIGN_INS_A_DAY_FROM_ONE_ADDRESS
            });
        }
        let delay = if kind == EventKind::NoCode { TIME_FOR_THE_CODE } else { Duration::ZERO };
        let mail = NewMail { delay, ..new_mail(kind, (&actor, strategy)) };
        tx.record_and_mail(&user.id, mail, recipient, &user.into()).await
    }
}

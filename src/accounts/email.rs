//! Adding, changing, confirming and removing the account's email address.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::recovery::notices::{DAY, inform, new_mail};
use super::recovery::rules;
use super::throttle::throttled;
use super::{AccountError, Accounts, Caller, CallerTx, Field, Reauthentication, Result, code};
use crate::domain::{
    Actor, EmailAddress, EventKind, Link, LinkToken, LoggedMail, Right, Stopwatch, Timestamp, User, UserId,
};
use crate::store::{self, NewMail, Tx};
use crate::text::{Language, message};

const CONFIRMATIONS_A_DAY: usize = 10;
/// Within this time, asking to confirm the same address again sends no second email.
pub const CONFIRM_AGAIN_AFTER: Duration = Duration::from_mins(15);
const WAIT_FOR_REFUSAL: Duration = Duration::from_secs(2);
const POLL_EVERY: Duration = Duration::from_millis(40);

/// The outcome of submitting the form that changes the email address.
#[derive(Serialize, Deserialize)]
pub enum EmailChange {
    ToConfirm,
    /// The confirmation email that was sent at this time still works, so no other is sent.
    AlreadyAsked(Timestamp),
    /// The mail server refused the confirmation email.
    Refused,
    Removed,
    /// The account already has this address. Any other address that was awaiting confirmation is dropped.
    Kept,
}

/// What confirming a new address would mean for the account's other addresses.
pub enum AddressChange {
    First,
    /// The account leaves this address, which will be able to undo the change.
    Leaves(EmailAddress),
    /// The new address is an earlier one that still holds a right, so these addresses lose their rights.
    GoesHome(Vec<EmailAddress>),
}

impl Accounts {
    /// Changes the account's email address, or removes it if `typed` is empty. A new address takes effect
    /// only once its confirmation link has been used.
    pub async fn change_email(
        &self,
        caller: Caller<'_>,
        typed: &str,
        Reauthentication { password, code, keys }: Reauthentication<'_>,
    ) -> Result<EmailChange> {
        let wanted = EmailAddress::parse_if_given(typed)
            .map_err(|why| AccountError::InvalidField(Field::Email, why))?;
        let verified = self.check_password(caller, password).await?;
        if wanted.as_ref().is_some_and(EmailAddress::looks_unfinished) && wanted != verified.email {
            return Err(Field::Email.invalid(message("email-unfinished")));
        }
        let CallerTx { mut tx, user, actor, .. } = self.lock_verified(caller, &verified).await?;
        if user.has_two_step() {
            tx = code::spend(tx, &user, keys, code, &actor).await?;
        }
        let source = (&actor, caller.strategy.id());
        let change = match wanted {
            _ if wanted == user.email => {
                tx.cancel_mails_about(&user.id, EventKind::EmailAsked).await?;
                EmailChange::Kept
            }
            None => {
                self.notify(&mut tx, &user, new_mail(EventKind::EmailRemoved, source)).await?;
                tx.set_email(&user.id, None, None).await?;
                EmailChange::Removed
            }
            Some(address) => {
                ask_to_confirm(&mut tx, &user, &address, new_mail(EventKind::EmailAsked, source)).await?
            }
        };
        tx.commit().await?;
        if matches!(change, EmailChange::ToConfirm) && self.is_refused_at_once(&user.id).await {
            return Ok(EmailChange::Refused);
        }
        Ok(change)
    }

    /// Waits briefly to see whether the mail server refuses the confirmation email that was just queued. The
    /// request has already succeeded, so a database error or a timeout here counts as "not refused".
    async fn is_refused_at_once(&self, user: &UserId) -> bool {
        let waiting = Stopwatch::start();
        loop {
            let recent = self.store.mails_within(user, DAY).await.unwrap_or_default();
            match recent.iter().find(|mail| mail.event.kind == EventKind::EmailAsked) {
                Some(mail) if mail.due_at.is_some() && waiting.elapsed() < WAIT_FOR_REFUSAL => {
                    tokio::time::sleep(POLL_EVERY).await;
                }
                asked => return asked.is_some_and(|mail| mail.refused.is_set()),
            }
        }
    }

    /// Returns the addresses whose latest email the mail server refused. It considers the account's current
    /// address and the address that is awaiting confirmation.
    pub async fn refused_emails(&self, user: &User) -> store::Result<Vec<EmailAddress>> {
        let recent = self.store.mails_within(&user.id, Right::LASTS).await?;
        let asked = recent.iter().find(|mail| mail.event.kind == EventKind::EmailAsked);
        let last = recent
            .iter()
            .find(|mail| Some(&mail.mailbox) == user.mailbox().as_ref() && mail.due_at.is_none());
        let refused = asked
            .filter(|mail| !mail.cancelled.is_set())
            .into_iter()
            .chain(last)
            .filter(|mail| mail.refused.is_set());
        Ok(rules::one_for_each_mailbox(refused.map(|mail| &mail.recipient)))
    }

    /// Returns the address that is awaiting confirmation, if any.
    pub async fn pending_email(&self, user: &UserId) -> store::Result<Option<EmailAddress>> {
        let recent = self.store.mails_within(user, Link::CONFIRMATION_LASTS).await?;
        let pending =
            recent.into_iter().find(|mail| mail.event.kind == EventKind::EmailAsked && mail.is_active());
        Ok(pending.map(|mail| mail.recipient))
    }

    /// Works out what confirming an address would do, without doing it. `asked` is the confirmation link.
    pub async fn preview_address_change(&self, user: &User, asked: &Link) -> store::Result<AddressChange> {
        let rights = self.store.rights(&user.id).await?;
        Ok(match rules::earliest_of(&asked.mailbox, &rights) {
            Some(home) => AddressChange::GoesHome(rules::displaced_by(home, user, &rights)),
            None => user.email.clone().map_or(AddressChange::First, AddressChange::Leaves),
        })
    }

    /// Confirms a new email address. Returns false if the link does not work, or is not for the caller's
    /// account. `language` is the language of the page on which the address was confirmed.
    pub async fn confirm_email(
        &self,
        caller: Caller<'_>,
        token: &LinkToken,
        language: Language,
    ) -> Result<bool> {
        let CallerTx { mut tx, user, .. } = self.lock_caller(caller).await?;
        let link = tx.link(token).await?.filter(|link| rules::may_confirm(link, &user, tx.now));
        let Some(asked) = link else { return Ok(false) };
        // The notice to the old address names who asked for the change, not who opened the link.
        let asker = Actor {
            label: asked.event.actor.clone(),
            browser: asked.event.actor,
            address: asked.event.address,
        };
        let (source, rights) = ((&asker, asked.strategy), tx.rights(&user.id).await?);
        let notice = NewMail {
            subject: Some(asked.recipient.to_string()),
            ..new_mail(EventKind::EmailChanged, source)
        };
        let mut language = Some(language.tag());
        match rules::earliest_of(&asked.mailbox, &rights) {
            Some(home) => {
                language = home.before.languages.confirmed_in.as_deref();
                tx.end_other_rights_after(&user.id, home).await?;
                tx.record_and_mail(&user.id, notice, None, &(&user).into()).await?;
                let displaced = rules::displaced_by(home, &user, &rights);
                inform(
                    &mut tx,
                    &user,
                    (&displaced, &rights),
                    (EventKind::EmailPutBack, Some(&asked.recipient)),
                    source,
                )
                .await?;
            }
            None => self.notify(&mut tx, &user, notice).await?,
        }
        tx.set_email(&user.id, Some(&asked.recipient), language).await?;
        tx.commit().await?;
        Ok(true)
    }
}

/// Queues the confirmation email for `address`, and cancels any earlier confirmation link.
async fn ask_to_confirm(
    tx: &mut Tx,
    user: &User,
    address: &EmailAddress,
    mail: NewMail<'_>,
) -> Result<EmailChange> {
    let mut asked = tx.mails_within(&user.id, DAY).await?;
    asked.retain(|mail| mail.event.kind == EventKind::EmailAsked && !mail.refused.is_set());
    let is_on_its_way = |mail: &LoggedMail| {
        mail.is_active()
            && mail.recipient == *address
            && mail.event.happened_at.is_within(CONFIRM_AGAIN_AFTER, tx.now)
    };
    if let Some(sent) = asked.iter().find(|mail| is_on_its_way(mail)) {
        return Ok(EmailChange::AlreadyAsked(sent.event.happened_at));
    }
    // An address that holds a right has its own daily limit. Otherwise a thief could use up the limit, and
    // stop the owner from changing back to that address.
    if rules::earliest_of(&address.key(), &tx.rights(&user.id).await?).is_some() {
        asked.retain(|mail| mail.mailbox == address.key());
    }
    if let Some(oldest) = asked.get(CONFIRMATIONS_A_DAY - 1) {
        return Err(throttled(oldest.event.happened_at + DAY, tx.now, None));
    }
    tx.cancel_mails_about(&user.id, EventKind::EmailAsked).await?;
    let mail = NewMail { subject: Some(address.to_string()), ..mail };
    tx.record_and_mail(&user.id, mail, Some(address), &user.into()).await?;
    Ok(EmailChange::ToConfirm)
}

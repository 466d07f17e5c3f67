//! The rules for taking an account back. docs/email.md states the same rules, under the same numbers.
//!
//! A notice gives its mailbox a **right**: for 7 days, the mailbox may restore the account to how it was just
//! before that event. Using a right is an **undo**. A **link** only proves that whoever has it can read the
//! mailbox now.
//!
//! This file only makes decisions, and never touches the database. `links.rs`, `undo.rs` and `email.rs` act
//! on those decisions.

use std::collections::HashMap;

use crate::domain::{
    EmailAddress, EventKind, EventNumber, Link, LoggedMail, MailboxKey, Purpose, Right, Timestamp, User,
};

/// Once a mailbox has this many fresh links, further requests send nothing. Those links are already in the
/// mailbox, so a flood of requests cannot leave the owner without one.
const LINKS_ASKED_FOR: usize = 3;
/// An email that the mail server refused does not count towards `LINKS_ASKED_FOR`. Anyone can request a link,
/// though, so refused emails need a limit of their own.
const REFUSALS_AN_HOUR: usize = 20;
/// How many of the week's passwords rule 3 refuses, oldest first. Each costs one password hash on every
/// attempt, and a thief can add hundreds. The oldest are the owner's.
const OLDEST_PASSWORDS: usize = 3;

/// The choices that a fresh link's page offers.
pub struct Offer {
    pub link: Link,
    pub user: User,
    /// One undo for each of the mailbox's rights.
    pub undos: Vec<Undo>,
    /// Sign-in is refusing the app's codes after too many wrong ones. A correct code on this page lifts the
    /// block.
    pub codes_are_blocked: bool,
}

/// What using one right would do.
pub struct Undo {
    pub right: Right,
    pub changes_address: bool,
    pub two_step: TwoStepChange,
    /// The encrypted authenticator secret that the account would have after this undo.
    authenticator: Option<String>,
}

/// What an undo would do to two-step sign-in.
#[derive(Clone, Copy, PartialEq)]
pub enum TwoStepChange {
    StaysOff,
    StaysOn,
    TurnsOff,
    /// An earlier phone, or earlier recovery codes, work again.
    GoesBack,
}

/// **Rule 1. Links are short.** Whether a link is fresh: not expired, used or cancelled. Any other link is
/// stale, and can at most request a new one.
pub fn is_fresh(link: &Link, now: Timestamp) -> bool {
    let lasts = if link.is_for(Purpose::Confirm) { Link::CONFIRMATION_LASTS } else { Link::LASTS };
    link.sent_at.is_within(lasts, now) && !link.spent.is_set() && !link.cancelled.is_set()
}

impl Offer {
    /// **Rule 2. A fresh link opens all of its mailbox's rights.** Describes the undo for each of `rights`.
    /// `former` maps each past `two_step_version` to its authenticator.
    pub fn undos(user: &User, rights: Vec<Right>, former: &HashMap<i64, Option<String>>) -> Vec<Undo> {
        let undo_of = |right: Right| {
            let authenticator =
                former.get(&right.before.two_step_version).unwrap_or(&user.authenticator).clone();
            let two_step = match (&authenticator, &user.authenticator) {
                (None, None) => TwoStepChange::StaysOff,
                (None, Some(_)) => TwoStepChange::TurnsOff,
                (Some(_), _) if right.before.two_step_version == user.two_step_version => {
                    TwoStepChange::StaysOn
                }
                (Some(_), _) => TwoStepChange::GoesBack,
            };
            let changes_address = user.mailbox().as_ref() != Some(&right.mailbox);
            Undo { right, changes_address, two_step, authenticator }
        };
        rights.into_iter().map(undo_of).collect()
    }

    /// Rule 2: whether the link can set a password without undoing anything. Only a reset link can.
    pub fn can_reset(&self) -> bool {
        self.link.event.kind == EventKind::ResetAsked
    }

    /// Rule 2: the undo to perform if the user picks none. A reset link has no default undo, a notice's link
    /// undoes its own event, and any other link undoes the earliest event.
    pub fn default_undo(&self) -> Option<&Undo> {
        self.undo_of(self.link.event.number).or(self.undos.first()).filter(|_| !self.can_reset())
    }

    pub fn undo_of(&self, event: EventNumber) -> Option<&Undo> {
        self.undos.iter().find(|undo| undo.right.event.number == event)
    }
}

/// Rule 2: decides which link `/forgot` sends to a mailbox, and to which spelling of its address. The
/// account's current address gets a reset link. Any other address that holds a right gets a link that can
/// only undo. By rule 7, so does the current address of a closed account.
pub fn link_to_send(
    user: &User,
    mailbox: &MailboxKey,
    rights: &[Right],
) -> Option<(EventKind, EmailAddress)> {
    if user.mailbox().as_ref() == Some(mailbox) && !user.is_closed() {
        return Some((EventKind::ResetAsked, user.email.clone()?));
    }
    Some((EventKind::UndoAsked, earliest_of(mailbox, rights)?.recipient.clone()))
}

/// Rule 2: whether the mailbox may be sent another link. `recent` is the account's mail of the last day.
pub fn may_ask_again(mailbox: &MailboxKey, recent: &[LoggedMail], now: Timestamp) -> bool {
    let asked = || {
        let is_for_a_password =
            |mail: &LoggedMail| matches!(mail.event.kind, EventKind::ResetAsked | EventKind::UndoAsked);
        let is_recent = move |mail: &LoggedMail| {
            mail.due_at.is_some() || mail.event.happened_at.is_within(Link::LASTS, now)
        };
        recent
            .iter()
            .filter(move |mail| is_for_a_password(mail) && mail.mailbox == *mailbox && is_recent(mail))
    };
    asked().filter(|mail| mail.is_active()).count() < LINKS_ASKED_FOR
        && asked().filter(|mail| mail.refused.is_set()).count() < REFUSALS_AN_HOUR
}

/// **Rule 3. The stolen password does not come back.** Returns the hashes of the passwords that may not be
/// chosen as the new one.
///
/// `week` is the account's mail of the last 7 days, newest first. Notices whose rights have been cancelled
/// count too, because a thief with a copied link can cancel rights.
pub fn refused_passwords(offer: &Offer, chosen: Option<&Undo>, recorded: Vec<String>) -> Vec<String> {
    let Some(earliest) = offer.undos.first() else { return Vec::new() };
    let mut hashes = recorded;
    hashes.dedup();
    hashes.truncate(OLDEST_PASSWORDS);
    hashes.extend(
        chosen.into_iter().chain([earliest]).filter_map(|undo| undo.right.before.password_hash.clone()),
    );
    hashes.push(offer.user.password_hash.clone());
    hashes.sort();
    hashes.dedup();
    hashes
}

impl Undo {
    /// **Rule 4. A mailbox alone cannot move an account that had two-step then.** An undo needs a code if it
    /// changes the email address, and two-step sign-in was on at the time that it goes back to.
    pub fn needs_code(&self) -> bool {
        self.changes_address && self.leaves_two_step_on()
    }

    pub fn leaves_two_step_on(&self) -> bool {
        self.authenticator.is_some()
    }
}

/// **Rule 5. The account confirms its own address.** Reading the mailbox is not enough. A confirmation link
/// works only in a browser that is signed in to its account, and only until it expires or is cancelled.
pub fn may_confirm(link: &Link, signed_in_to: &User, now: Timestamp) -> bool {
    link.event.kind == EventKind::EmailAsked && link.user_id == signed_in_to.id && is_fresh(link, now)
}

/// **Rule 6. Going home ends the detour.** "Going home" means confirming an earlier address that still holds
/// a right. In that case this returns the address's earliest right, and the caller cancels every later right
/// of the other mailboxes.
pub fn earliest_of<'r>(mailbox: &MailboxKey, rights: &'r [Right]) -> Option<&'r Right> {
    rights.iter().find(|right| right.mailbox == *mailbox)
}

/// Rule 6: returns the addresses to tell when the account goes back to the mailbox of `right`, by an undo or
/// by going home. They are the current address and the holders of later rights.
pub fn displaced_by(right: &Right, user: &User, rights: &[Right]) -> Vec<EmailAddress> {
    let later =
        rights.iter().filter(|other| other.event.number > right.event.number).map(|other| &other.recipient);
    one_for_each_mailbox(user.email.iter().chain(later).filter(|address| address.key() != right.mailbox))
}

/// **Rule 7. Deleting can be undone.** Returns when a deleted account is to be erased, which is when its last
/// right expires. `None` means at once.
pub fn closed_until(rights: &[Right]) -> Option<Timestamp> {
    rights.iter().map(|right| right.until).max()
}

/// **Rule 8. An undo does not discard a phone unless the one that it keeps has given a code.** Otherwise a
/// thief with a copied link could restore a phone that the owner has thrown away, and lock the owner out for
/// good.
///
/// Returns true if this undo would discard a phone with no code given. The mailbox then keeps all of its
/// rights, and the undo's own notice can restore the second step that the undo replaced.
pub fn keeps_its_rights(offer: &Offer, chosen: &Undo, gave_code: bool) -> bool {
    let later = offer.undos.iter().filter(|undo| undo.right.event.number > chosen.right.event.number);
    let mut discarded = later.map(|undo| &undo.authenticator).chain([&offer.user.authenticator]);
    chosen.leaves_two_step_on() && !gave_code && discarded.any(|other| *other != chosen.authenticator)
}

pub fn one_for_each_mailbox<'a>(addresses: impl Iterator<Item = &'a EmailAddress>) -> Vec<EmailAddress> {
    let mut kept: Vec<EmailAddress> = Vec::new();
    for address in addresses {
        if kept.iter().all(|other| other.key() != address.key()) {
            kept.push(address.clone());
        }
    }
    kept
}

//! The rules for taking an account back. docs/email.md states the same rules, under the same numbers.
//!
//! A notice gives its mailbox a **right**: for 7 days, to put the account back as it was just before that
//! event. A **link** only proves that its holder reads the mailbox now. In the code, a right is the `Mail`
//! that gave it, and a list of rights has the earliest first.
//!
//! This file decides, and reads and writes nothing. `links.rs`, `undo.rs` and `email.rs` carry it out.

use std::collections::HashMap;

use crate::domain::{EmailAddress, EventKind, Link, LinkKind, Mail, MailboxKey, Timestamp, User};

/// Beyond this many fresh links, asking sends nothing. They are in the mailbox, so a flood of requests
/// cannot keep the owner from having one.
const LINKS_ASKED_FOR: usize = 3;
/// A refused message is not one of those. But anyone can ask, so there must be some limit.
const REFUSALS_AN_HOUR: usize = 20;
/// Each costs a password hash at every try, and a thief can cause hundreds. The owner's come first.
const OLDEST_PASSWORDS: usize = 3;

/// What a fresh link lets its holder choose from.
pub struct Offer {
    /// The message that held the link.
    pub mail: Mail,
    pub user: User,
    /// One for each of the mailbox's rights.
    pub undos: Vec<Undo>,
    /// Wrong codes have blocked the app's codes at signing in. A right code on this page lifts that.
    pub codes_are_blocked: bool,
}

/// What using one right would do.
pub struct Undo {
    pub right: Mail,
    pub changes_address: bool,
    pub two_step: TwoStepChange,
    /// The one that the account would have.
    authenticator: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TwoStepChange {
    StaysOff,
    StaysOn,
    TurnsOff,
    /// An earlier phone, or earlier recovery codes, work again.
    GoesBack,
}

/// **Rule 1. Links are short.** One that is not fresh is stale, and can only ask for a new one.
pub fn is_fresh(link: &Link, now: Timestamp) -> bool {
    let is_young = link.mail.kind.link_kind().is_some_and(|kind| link.sent_at.is_within(kind.lasts(), now));
    is_young && !link.spent.is_set() && !link.mail.cancelled.is_set()
}

impl Offer {
    /// **Rule 2. A fresh link opens all of its mailbox's rights.**
    pub fn undos(user: &User, rights: Vec<Mail>, former: &HashMap<i64, Option<String>>) -> Vec<Undo> {
        let undo_of = |right: Mail| {
            let authenticator = former.get(&right.two_step_version).unwrap_or(&user.authenticator).clone();
            let two_step = match (&authenticator, &user.authenticator) {
                (None, None) => TwoStepChange::StaysOff,
                (None, Some(_)) => TwoStepChange::TurnsOff,
                (Some(_), _) if right.two_step_version == user.two_step_version => TwoStepChange::StaysOn,
                (Some(_), _) => TwoStepChange::GoesBack,
            };
            let changes_address = user.mailbox().as_ref() != Some(&right.mailbox);
            Undo { right, changes_address, two_step, authenticator }
        };
        rights.into_iter().map(undo_of).collect()
    }

    /// Rule 2: only a reset link can set a password and undo nothing.
    pub fn can_reset(&self) -> bool {
        self.mail.kind == EventKind::ResetAsked
    }

    /// Rule 2: unless its holder chooses, a reset link resets, a notice's link undoes its own event, and
    /// any other link undoes the earliest.
    pub fn usual_undo(&self) -> Option<&Undo> {
        self.undo_of(self.mail.number).or(self.undos.first()).filter(|_| !self.can_reset())
    }

    pub fn undo_of(&self, event: i64) -> Option<&Undo> {
        self.undos.iter().find(|undo| undo.right.number == event)
    }
}

/// Rule 2: what `/forgot` sends to a mailbox, and to which spelling of its address. The current address
/// gets a reset link. Any other that holds a right gets a link that can only undo, and by rule 7 so does
/// the address of a closed account.
pub fn link_to_send(user: &User, mailbox: &MailboxKey, rights: &[Mail]) -> Option<(EventKind, EmailAddress)> {
    if user.mailbox().as_ref() == Some(mailbox) && !user.is_closed() {
        return Some((EventKind::ResetAsked, user.email.clone()?));
    }
    Some((EventKind::UndoAsked, earliest_of(mailbox, rights)?.recipient.clone()))
}

/// Rule 2: whether the mailbox may be sent another link. `recent` is the account's mail of the last day.
pub fn may_ask_again(mailbox: &MailboxKey, recent: &[Mail], now: Timestamp) -> bool {
    let asked = || {
        let is_for_a_password =
            |mail: &Mail| matches!(mail.kind, EventKind::ResetAsked | EventKind::UndoAsked);
        let is_recent =
            move |mail: &Mail| mail.due_at.is_some() || mail.made_at.is_within(LinkKind::Reset.lasts(), now);
        recent
            .iter()
            .filter(move |mail| is_for_a_password(mail) && mail.mailbox == *mailbox && is_recent(mail))
    };
    asked().filter(|mail| mail.is_active()).count() < LINKS_ASKED_FOR
        && asked().filter(|mail| mail.refused.is_set()).count() < REFUSALS_AN_HOUR
}

/// **Rule 3. The stolen password does not come back.** Returns the hashes of the passwords to refuse.
///
/// `week` is the account's mail of the last 7 days, the newest first. Rights that have ended count too,
/// since a thief with a copied link can end them.
pub fn refused_passwords(offer: &Offer, chosen: Option<&Undo>, week: &[Mail]) -> Vec<String> {
    let Some(earliest) = offer.undos.first() else { return Vec::new() };
    let notices = week.iter().rev().filter(|mail| mail.mailbox == offer.mail.mailbox);
    let mut hashes: Vec<_> = notices.filter_map(|mail| mail.password_hash.clone()).collect();
    hashes.dedup();
    hashes.truncate(OLDEST_PASSWORDS);
    hashes.extend(chosen.into_iter().chain([earliest]).filter_map(|undo| undo.right.password_hash.clone()));
    hashes.push(offer.user.password_hash.clone());
    hashes.sort();
    hashes.dedup();
    hashes
}

impl Undo {
    /// **Rule 4. A mailbox alone cannot move an account that had two-step then.**
    pub fn needs_code(&self) -> bool {
        self.changes_address && self.leaves_two_step_on()
    }

    pub fn leaves_two_step_on(&self) -> bool {
        self.authenticator.is_some()
    }
}

/// **Rule 5. The account confirms its own address.**
pub fn may_confirm(link: &Link, signed_in_to: &User, now: Timestamp) -> bool {
    link.mail.kind == EventKind::EmailAsked && link.mail.user_id == signed_in_to.id && is_fresh(link, now)
}

/// **Rule 6. Going home ends the detour.** Confirming an address is going home if that address still holds a
/// right. This returns its earliest: every later right of another mailbox ends.
pub fn way_home<'r>(confirmed: &MailboxKey, rights: &'r [Mail]) -> Option<&'r Mail> {
    earliest_of(confirmed, rights)
}

/// Rule 6: who is told when the account goes back to the mailbox of `right`, by an undo or by going home.
pub fn displaced_by(right: &Mail, user: &User, rights: &[Mail]) -> Vec<EmailAddress> {
    let later = rights.iter().filter(|other| other.number > right.number).map(|other| &other.recipient);
    one_for_each_mailbox(user.email.iter().chain(later).filter(|address| address.key() != right.mailbox))
}

/// **Rule 7. Deleting can be undone.** Returns when the account is to be erased, or `None` for at once.
pub fn closed_until(rights: &[Mail]) -> Option<Timestamp> {
    rights.iter().filter_map(|right| right.right_until).max()
}

/// **Rule 8. An undo does not discard a phone unless the one that it keeps has given a code.** Otherwise a
/// copied link could bring back a phone that the owner has thrown away, and so lock them out for good.
/// If this is true, the mailbox keeps all of its rights, and the undo's own notice leads back to the second
/// step that it replaced.
pub fn keeps_its_rights(offer: &Offer, chosen: &Undo, gave_code: bool) -> bool {
    let later = offer.undos.iter().filter(|undo| undo.right.number > chosen.right.number);
    let mut discarded = later.map(|undo| &undo.authenticator).chain([&offer.user.authenticator]);
    chosen.leaves_two_step_on() && !gave_code && discarded.any(|other| *other != chosen.authenticator)
}

pub fn earliest_of<'r>(mailbox: &MailboxKey, rights: &'r [Mail]) -> Option<&'r Mail> {
    rights.iter().find(|right| right.mailbox == *mailbox)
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

//! Setting a password through a fresh emailed link: either a plain reset or an undo. The rules are in
//! `rules.rs`.

use serde::{Deserialize, Serialize};

use super::links::OpenedLink;
use super::notices::{inform, new_mail};
use super::rules::{self, Offer, Undo};
use crate::accounts::code::{self, RightCode};
use crate::accounts::devices::revoke_and_record;
use crate::accounts::sign_in::account_key;
use crate::accounts::throttle::check_link_limit;
use crate::accounts::{Accounts, Field, Result};
use crate::domain::{
    Actor, Client, Code, EventKind, EventNumber, LinkToken, Password, Revocation, Snapshot, User,
};
use crate::signing::Keys;
use crate::store::{Guess, Tx, WhichDevices};
use crate::text::message;

/// What was entered on the link's page.
pub struct LinkForm<'a> {
    pub password: &'a Password,
    /// The number of the event to undo: the first event that the user says was not them.
    pub event: Option<EventNumber>,
    pub code: &'a Code,
    pub keys: &'a Keys,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub enum PasswordSet {
    Reset,
    TakenBack { has_two_step: bool },
}

/// A link that is fresh, with its account locked and any required code verified.
struct CheckedLink {
    tx: Tx,
    offer: Box<Offer>,
    /// The event to undo. `None` for a plain reset.
    event: Option<EventNumber>,
    code: Option<RightCode>,
}

impl Accounts {
    /// Sets a new password through an emailed link, performs any undo, and signs every device out. Returns
    /// `None` if the link is not fresh. If the form is refused, the link can still be used.
    pub async fn set_password_by_link(
        &self,
        token: &LinkToken,
        form: &LinkForm<'_>,
        client: &Client,
    ) -> Result<Option<PasswordSet>> {
        let Some(link) = self.store.link(token).await? else { return Ok(None) };
        let hash = self.hash_new(form.password, &link.username, Field::NewPassword).await?;
        let Some(checked) = self.check_link_form(token, form).await? else { return Ok(None) };
        self.refuse_stolen_password(checked, form.password).await?;

        // The lock was released while the hashes were compared, so verify everything again.
        let Some(CheckedLink { mut tx, offer, event, code }) = self.check_link_form(token, form).await?
        else {
            return Ok(None);
        };
        let (Offer { link, user, .. }, actor) = (&*offer, Actor::from(client));
        tx.spend_links(link).await?;
        // Set the account's language to this page's, because a thief may have changed it.
        if let Some(language) = client.language {
            tx.set_language(&user.id, language).await?;
        }
        let done = match event.and_then(|event| offer.undo_of(event)) {
            Some(undo) => self.undo(&mut tx, &offer, undo, code.is_some(), &actor).await?,
            None => {
                self.notify(&mut tx, user, new_mail(EventKind::PasswordReset, (&actor, link.strategy)))
                    .await?;
                PasswordSet::Reset
            }
        };
        if let Some(RightCode::FromApp { step }) = code {
            tx.spend_code_step(&user.id, step).await?;
        }
        if code.is_some() || done == (PasswordSet::TakenBack { has_two_step: false }) {
            tx.forget_wrong_codes(&user.id).await?;
        }
        // Someone who has forgotten their password has usually just run into the limit on guessing.
        tx.forget_wrong_guesses(&account_key(&user.username), &client.address.into()).await?;
        reset_and_sign_out(&mut tx, user.clone(), hash, &actor).await?;
        tx.commit().await?;
        Ok(Some(done))
    }

    async fn check_link_form(&self, token: &LinkToken, form: &LinkForm<'_>) -> Result<Option<CheckedLink>> {
        let Some((mut tx, OpenedLink::Fresh(offer))) = self.lock_link(token).await? else { return Ok(None) };
        let chosen = match form.event {
            Some(event) => {
                Some(offer.undo_of(event).ok_or(Field::Event.invalid(message("event-not-offered")))?)
            }
            None => offer.default_undo(),
        };
        let version = chosen.map_or(offer.user.two_step_version, |undo| undo.right.before.two_step_version);
        let second_step = tx.second_step_at(&offer.user, version).await?;
        let mut code = None;
        if chosen.is_some_and(Undo::needs_code)
            || (second_step.authenticator.is_some() && !form.code.is_empty())
        {
            let right;
            (tx, right) = code::check_at_link(tx, &offer.link, &second_step, form.code, form.keys).await?;
            code = Some(right);
        }
        let event = chosen.map(|undo| undo.right.event.number);
        Ok(Some(CheckedLink { tx, offer, event, code }))
    }

    /// Refuses a new password that a thief may know (rule 3). A refusal reveals that the password was once
    /// the account's, so each attempt counts as a guess. It is counted before the hashes are compared, or
    /// parallel attempts would all get past the limit.
    async fn refuse_stolen_password(&self, checked: CheckedLink, password: &Password) -> Result<()> {
        let CheckedLink { mut tx, offer, event, .. } = checked;
        let recorded = tx.password_hashes_recorded(&offer.user.id, &offer.link.mailbox).await?;
        let refused =
            rules::refused_passwords(&offer, event.and_then(|event| offer.undo_of(event)), recorded);
        if !refused.is_empty() {
            check_link_limit(&tx.link_guesses(&offer.link, Guess::Password).await?, tx.now)?;
            tx.add_link_guess(&offer.link, Guess::Password).await?;
        }
        tx.commit().await?;
        for hash in refused {
            if self.hasher.verify(password, Some(hash)).await? {
                return Err(Field::NewPassword.wrong_guess(message("password-may-be-stolen")));
            }
        }
        Ok(())
    }

    /// Restores the email address and the second step to what they were just before the chosen event. So the
    /// mailbox gains no more access than a password reset would have given it at that time.
    async fn undo(
        &self,
        tx: &mut Tx,
        offer: &Offer,
        chosen: &Undo,
        gave_code: bool,
        actor: &Actor,
    ) -> Result<PasswordSet> {
        let (user, right) = (&offer.user, &chosen.right);
        let rights = tx.rights(&user.id).await?;
        let displaced = rules::displaced_by(right, user, &rights);
        let keeps_its_rights = rules::keeps_its_rights(offer, chosen, gave_code);
        tx.end_rights_from(&user.id, right.event.number, keeps_its_rights.then_some(&right.mailbox)).await?;
        tx.reopen_user(&user.id).await?;
        tx.set_email(&user.id, Some(&right.recipient), right.before.languages.confirmed_in.as_deref())
            .await?;
        tx.restore_second_step(user, right.before.two_step_version).await?;
        let source = (actor, right.strategy);
        inform(tx, user, (&displaced, &rights), (EventKind::EmailPutBack, Some(&right.recipient)), source)
            .await?;

        // Queue this notice after the restore. Its right records the account's state, which must no
        // longer be the thief's.
        if let Some(restored) = tx.lock_user(&user.id).await? {
            let mut before = Snapshot::from(&restored);
            // Rule 8 is the exception: the second step that has just been replaced may be the owner's.
            if keeps_its_rights {
                before.two_step_version = user.two_step_version;
            }
            self.notify_with(tx, &restored, new_mail(EventKind::TakenBack, source), &before).await?;
        }
        Ok(PasswordSet::TakenBack { has_two_step: chosen.leaves_two_step_on() })
    }
}

/// Sets the password and signs every device out. Returns how many devices were signed out.
pub async fn reset_and_sign_out(tx: &mut Tx, mut user: User, hash: String, actor: &Actor) -> Result<usize> {
    tx.set_password(&mut user, hash).await?;
    Ok(revoke_and_record(tx, &user.id, WhichDevices::All, Revocation::PasswordChanged, actor).await?.len())
}

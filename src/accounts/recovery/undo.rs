//! Setting a password through a fresh emailed link: either a plain reset or an undo. The rules are in
//! `rules.rs`.

use anyhow::Context;
use serde::{Deserialize, Serialize};

use super::links::OpenedLink;
use super::notices::{inform, new_mail};
use super::plan::{Offer, Plan, Request};
use super::rules;
use crate::accounts::code::{self, Fit};
use crate::accounts::devices::revoke_and_record;
use crate::accounts::sign_in::account_key;
use crate::accounts::throttle::check_link_limit;
use crate::accounts::{Accounts, Field, Result};
use crate::domain::{
    Actor, Client, Code, EventKind, LinkToken, Password, Revocation, Snapshot, UndoResult, User,
};
use crate::signing::Keys;
use crate::store::{Guess, NewMail, Tx, WhichDevices};
use crate::text::message;

/// What was entered on the link's page.
pub struct LinkForm<'a> {
    pub password: &'a Password,
    pub two_step: Option<&'a str>,
    /// The `two_step_version` that the page described. A program may leave it out.
    pub version: Option<i64>,
    /// A program may send an event's number in place of `two_step`.
    pub event: &'a str,
    pub code: &'a Code,
    pub keys: &'a Keys,
}

#[derive(PartialEq, Serialize, Deserialize)]
pub enum PasswordSet {
    Reset,
    TakenBack(UndoResult),
}

/// A link that is fresh, with its account locked and any required code verified.
struct CheckedLink {
    tx: Tx,
    offer: Box<Offer>,
    request: Request,
    fit: Option<Fit>,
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
        let Some(CheckedLink { mut tx, offer, request, fit }) = self.check_link_form(token, form).await?
        else {
            return Ok(None);
        };
        let (Offer { link, user, .. }, actor) = (&*offer, Actor::from(client));
        tx.spend_links(token, link).await?;
        // Set the account's language to this page's, because a thief may have changed it.
        if let Some(language) = client.language {
            tx.set_language(&user.id, language).await?;
        }
        let done = match offer.plan(request, fit.as_ref()) {
            Some(plan) => self.undo(&mut tx, &offer, &plan, &actor).await?,
            None => {
                self.notify(&mut tx, user, new_mail(EventKind::PasswordReset, (&actor, link.strategy)))
                    .await?;
                PasswordSet::Reset
            }
        };
        if let Some(step) = fit.as_ref().and_then(|fit| fit.app_step) {
            tx.spend_code_step(&user.id, step).await?;
        }
        if fit.is_some() || done == PasswordSet::TakenBack(UndoResult::Off) {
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
        let request = offer.request(form.two_step, form.event)?;
        offer.require_unchanged(request, form.version)?;
        let (candidates, mut fit) = (offer.candidates(request, !form.code.is_empty()), None);
        if !candidates.is_empty() {
            let found;
            (tx, found) = code::check_at_link(tx, &offer.link, &candidates, form.code, form.keys).await?;
            fit = Some(found);
        }
        Ok(Some(CheckedLink { tx, offer, request, fit }))
    }

    /// Refuses a new password that a thief may know (rule 3). A refusal reveals that the password was once
    /// the account's, so each attempt counts as a guess. It is counted before the hashes are compared, or
    /// parallel attempts would all get past the limit.
    async fn refuse_stolen_password(&self, checked: CheckedLink, password: &Password) -> Result<()> {
        let CheckedLink { mut tx, offer, request, .. } = checked;
        let recorded = tx.recorded_passwords(&offer.user.id).await?;
        let refused =
            rules::refused_passwords(&offer.user, &offer.rights, offer.right_in_question(request), &recorded);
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

    /// Does all of an undo but the new password and signing the devices out.
    async fn undo(&self, tx: &mut Tx, offer: &Offer, plan: &Plan, actor: &Actor) -> Result<PasswordSet> {
        let (user, earliest) = (&offer.user, offer.rights.first().context("an undo needs a right")?);
        let all_rights = tx.rights(&user.id).await?;
        tx.end_other_rights_after(&user.id, earliest).await?;
        tx.reopen_user(&user.id).await?;
        let language = earliest.before.languages.confirmed_in.as_deref();
        tx.set_email(&user.id, Some(&earliest.recipient), language).await?;
        if !plan.second_step.is_same_as(&offer.present) {
            tx.restore_second_step(&user.id, &plan.second_step).await?;
        }
        let (displaced, source) =
            (rules::displaced_by(earliest, user, &all_rights), (actor, offer.link.strategy));
        inform(
            tx,
            user,
            (&displaced, &all_rights),
            (EventKind::EmailPutBack, Some(&earliest.recipient)),
            source,
        )
        .await?;

        // This notice goes to the restored address, and its right records the restored account.
        let restored = tx.lock_user(&user.id).await?.context("the locked account is gone")?;
        let mut snapshot = Snapshot::from(&restored);
        if plan.is_reversible_by_its_notice {
            snapshot.two_step_version = user.two_step_version;
        }
        let undo = Some((user.two_step_version, plan.result()));
        self.notify_with(
            tx,
            &restored,
            NewMail { undo, ..new_mail(EventKind::TakenBack, source) },
            &snapshot,
        )
        .await?;
        Ok(PasswordSet::TakenBack(plan.result()))
    }
}

/// Sets the password and signs every device out. Returns how many devices were signed out.
pub async fn reset_and_sign_out(tx: &mut Tx, mut user: User, hash: String, actor: &Actor) -> Result<usize> {
    tx.set_password(&mut user, hash).await?;
    Ok(revoke_and_record(tx, &user.id, WhichDevices::All, Revocation::PasswordChanged, actor).await?.len())
}

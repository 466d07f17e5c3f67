//! What the operator can do from the command line, with no password.

use anyhow::Context;

use super::devices::revoke_and_record;
use super::recovery::notices::inform;
use super::recovery::reset_and_sign_out;
use super::recovery::rules;
use super::sign_in::TAKEN;
use super::{Accounts, Field, Result};
use crate::domain::{Actor, DeviceId, EmailAddress, EventKind, Password, Revocation, User, UserId, Username};
use crate::store::{Locked, Tx, WhichDevices};

impl Accounts {
    pub async fn add_user(&self, name: &Username, password: &Password) -> Result<()> {
        let hash = self.hash_new(password, name.as_str(), Field::Password).await?;
        let mut tx = self.store.begin().await?;
        let user = tx.add_user(name, &hash).await?.ok_or_else(|| Field::Username.invalid(TAKEN))?;
        tx.record(&user.id, EventKind::Created, &Actor::operator(), None).await?;
        Ok(tx.commit().await?)
    }

    /// Sets a new password and signs every device out. Returns how many devices were signed out.
    pub async fn reset_password(&self, user: &User, password: &Password) -> Result<usize> {
        let hash = self.hash_new(password, &user.username, Field::Password).await?;
        let Locked { mut tx, user } = self.lock(&user.id).await?;
        tx.forget_wrong_codes(&user.id).await?;
        cancel_rights(&mut tx, &user).await?;
        tx.record(&user.id, EventKind::PasswordReset, &Actor::operator(), None).await?;
        let ended = reset_and_sign_out(&mut tx, user, hash, &Actor::operator()).await?;
        tx.commit().await?;
        Ok(ended)
    }

    /// Sets or removes the account's email address. The change takes effect at once, with no confirmation.
    pub async fn set_email(&self, id: &UserId, email: Option<&EmailAddress>) -> Result<()> {
        let Locked { mut tx, user } = self.lock(id).await?;
        cancel_rights(&mut tx, &user).await?;
        tx.set_email(id, email, user.language.as_deref()).await?;
        let kind = if email.is_some() { EventKind::EmailChanged } else { EventKind::EmailRemoved };
        tx.record(id, kind, &Actor::operator(), email.map(EmailAddress::to_string)).await?;
        Ok(tx.commit().await?)
    }

    /// Signs out `device`, or all of the account's devices if it is `None`. Returns how many were signed out.
    pub async fn sign_out_user(&self, user: &UserId, device: Option<&DeviceId>) -> Result<usize> {
        let Locked { mut tx, .. } = self.lock(user).await?;
        let which = device.map_or(WhichDevices::All, WhichDevices::One);
        let ended = revoke_and_record(&mut tx, user, which, Revocation::Operator, &Actor::operator()).await?;
        tx.commit().await?;
        Ok(ended.len())
    }

    pub async fn delete_user(&self, user: &UserId) -> Result<()> {
        let Locked { mut tx, .. } = self.lock(user).await?;
        tx.delete_user(user).await?;
        Ok(tx.commit().await?)
    }

    pub(super) async fn lock(&self, user: &UserId) -> Result<Locked> {
        Ok(self.store.lock_account(user).await?.context("the account has just been deleted")?)
    }
}

/// Cancels every right and link, tells the mailboxes that held a right, and reopens the account if it is
/// closed. The operator has decided whose account it is, so no mailbox may undo that.
pub(super) async fn cancel_rights(tx: &mut Tx, user: &User) -> Result<()> {
    let rights = tx.rights(&user.id).await?;
    tx.end_all_rights(&user.id).await?;
    if let Some(right) = rights.first() {
        let holders = rules::one_for_each_mailbox(rights.iter().map(|right| &right.recipient));
        inform(
            tx,
            user,
            (&holders, &rights),
            (EventKind::RightsCancelled, None),
            (&Actor::operator(), right.strategy),
        )
        .await?;
    }
    Ok(tx.reopen_user(&user.id).await?)
}

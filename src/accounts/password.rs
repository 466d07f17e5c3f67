//! Verifying a signed-in user's password, and changing it.

use super::devices::revoke_and_record;
use super::recovery::notices::new_mail;
use super::sign_in::account_key;
use super::throttle::check_share_of_denylist;
use super::{AccountError, Accounts, Caller, CallerTx, Field, Result, SignedIn};
use crate::domain::{Checked, EventKind, Password, Revocation, User};
use crate::store::{PasswordAttempt, WhichDevices};
use crate::strategy::SignIn;
use crate::text::{Message, message};

const WRONG: Message = message("current-password-wrong");

impl Accounts {
    /// Changes the password. Returns this browser's new credential, and how many other devices were signed
    /// out.
    pub async fn change_password(
        &self,
        caller: Caller<'_>,
        current: &Password,
        new: &Password,
        sign_out_others: bool,
    ) -> Result<(SignedIn, usize)> {
        let verified = self.check_password(caller, current).await?;
        if new.expose() == current.expose() {
            return Err(Field::NewPassword.invalid(message("password-unchanged")));
        }
        let hash = self.hash_new(new, &verified.username, Field::NewPassword).await?;

        let mut locked = self.lock_verified(caller, &verified).await?;
        let kind = EventKind::PasswordChanged;
        check_share_of_denylist(&mut locked.tx, caller.strategy.id(), &verified.id, kind).await?;
        let notice = new_mail(kind, (&locked.actor, caller.strategy.id()));
        self.notify(&mut locked.tx, &locked.user, notice).await?;
        locked.tx.set_password(&mut locked.user, hash).await?;
        let CallerTx { mut tx, user, device, actor } = locked;
        let id = &caller.identity.device;
        let mut signed_out = 0;
        if sign_out_others {
            signed_out = revoke_and_record(
                &mut tx,
                &user.id,
                WhichDevices::AllBut(id),
                Revocation::PasswordChanged,
                &actor,
            )
            .await?
            .len();
        }

        // Whoever knew the old password may also have copied this browser's credential.
        if let Some(device) = &device {
            tx.revoke_credential(&user.id, device, Revocation::PasswordChanged).await?;
        }
        // Restoring a backup can lose the row while the token still works.
        if let Checked::Denylist(old) = &caller.identity.checked {
            let why = Revocation::PasswordChanged;
            tx.record_revocation(&user.id, &old.fingerprint, Some(old.expires_at), why).await?;
        }
        let signed_in_at = device.as_ref().map_or(tx.now, |device| device.signed_in_at);
        let shared = device.as_ref().map(|device| device.shared).unwrap_or_default();
        let sign_in = SignIn::new(&user, id, signed_in_at, shared, self.store.lifetimes);
        let credential = caller.strategy.issue(&mut tx, &sign_in).await?;
        // Under a lab strategy, a signed-out device can get this far. `issue` has just given it a new row, so
        // delete that row again.
        if device.is_none() {
            tx.revoke_devices(&user.id, WhichDevices::One(id), Revocation::Revoked).await?;
        }
        let browser_id = tx.replace_browser_id(&user.id, id).await?;
        tx.commit().await?;
        Ok((SignedIn { browser_id, ..SignedIn::new(&sign_in, credential) }, signed_out))
    }

    /// Checks a new password's strength, hashes it, and looks it up in the breach list. A weak password is
    /// refused before that lookup.
    pub(super) async fn hash_new(&self, password: &Password, username: &str, field: Field) -> Result<String> {
        let hash = self.hasher.hash_new(password, username, self.site_name.clone(), field).await?;
        if self.breached.has(password).await {
            return Err(field.invalid(message("password-breached")));
        }
        Ok(hash)
    }

    /// Verifies the caller's password. Returns the account as it was when the password was verified.
    pub(super) async fn check_password(&self, caller: Caller<'_>, password: &Password) -> Result<User> {
        let Caller { identity, address, .. } = caller;
        if password.is_empty() {
            return Err(Field::CurrentPassword.invalid(message("current-password-missing")));
        }
        let user = self.store.user(&identity.user).await?.ok_or(AccountError::SignedOut)?;
        let device = self.store.device(&user.id, &identity.device).await?;
        let actor = caller.actor(device.as_ref());
        let attempt = PasswordAttempt {
            account: account_key(&user.username),
            network: address.into(),
            device: Some(identity.device.clone()),
        };
        if !self.try_password(&attempt, Some(&user), password, &actor).await? {
            return Err(Field::CurrentPassword.wrong_guess(WRONG));
        }
        Ok(user)
    }

    /// Locks the caller's account after `check_password`, and records that the device has just entered the
    /// password. Fails if the password has changed since `verified` was read.
    pub(super) async fn lock_verified(&self, caller: Caller<'_>, verified: &User) -> Result<CallerTx> {
        let mut locked = self.lock_caller(caller).await?;
        if locked.user.password_version != verified.password_version {
            return Err(Field::CurrentPassword.invalid(WRONG));
        }
        locked.tx.note_password_given(&caller.identity.device).await?;
        Ok(locked)
    }
}

//! Turning two-step sign-in on, changing it and turning it off.

use serde::{Deserialize, Serialize};

use super::code::{self, WRONG, cipher_for};
use super::devices::revoke_and_record;
use super::operator::cancel_rights;
use super::recovery::notices::new_mail;
use super::{Accounts, Caller, CallerTx, Field, Result};
use crate::domain::{
    Actor, Authenticator, Code, EventKind, Password, Revocation, User, UserId, random_recovery_code,
};
use crate::signing::Keys;
use crate::store::{Locked, Tx, WhichDevices};

const RECOVERY_CODES: usize = 10;

/// The password and code that a signed-in user must enter again to change the second step or the email
/// address.
pub struct Reauthentication<'a> {
    pub password: &'a Password,
    /// The form field and the code in it, which is from the account's current app or is a recovery code.
    pub code: (Field, &'a Code),
    pub keys: &'a Keys,
}

/// The recovery codes that result from setting up two-step sign-in, or from asking for new codes.
#[derive(Serialize, Deserialize)]
pub struct RecoveryCodes {
    pub codes: Vec<String>,
    /// The account's `two_step_version` for as long as these are its current codes.
    pub version: i64,
    /// How many other devices were signed out during setup. `None` if only the recovery codes were replaced.
    pub signed_out: Option<u64>,
    /// Whether these came with a phone that replaced another.
    #[serde(default)]
    pub replaced_a_phone: bool,
}

impl Accounts {
    /// Turns two-step sign-in on, or replaces the authenticator app. Any old app keeps working until
    /// `first_code` has shown that the new `app` is set up correctly.
    pub async fn set_up_two_step(
        &self,
        caller: Caller<'_>,
        reauthentication: Reauthentication<'_>,
        app: &Authenticator,
        first_code: &Code,
        sign_out_others: bool,
    ) -> Result<RecoveryCodes> {
        let verified = self.check_password(caller, reauthentication.password).await?;
        let CallerTx { mut tx, user, actor, device } = self.lock_verified(caller, &verified).await?;
        // A wrong first code is not counted as a guess, because the page is showing the secret anyway.
        let step = app.step_of(first_code, tx.now).ok_or_else(|| Field::Code.invalid(WRONG))?;
        let mut what = EventKind::TwoStepOn;
        if user.has_two_step() {
            if !device.is_some_and(|device| device.is_recovering(tx.now)) {
                tx = code::spend(tx, &user, reauthentication.keys, reauthentication.code, &actor).await?;
            }
            what = EventKind::TwoStepReplaced;
        }
        self.notify(&mut tx, &user, new_mail(what, (&actor, caller.strategy.id()))).await?;
        tx.set_authenticator(
            &user.id,
            Some(&cipher_for(&user.id, reauthentication.keys)?.encrypt(app)?),
            step,
        )
        .await?;
        let mut signed_out = 0;
        if sign_out_others {
            let others = WhichDevices::AllBut(&caller.identity.device);
            signed_out =
                revoke_and_record(&mut tx, &user.id, others, Revocation::Revoked, &actor).await?.len();
        }
        finish_with_new_codes(tx, &user, Some(signed_out as u64)).await
    }

    /// Replaces the recovery codes, so that the old ones stop working. Returns `None` if two-step sign-in is
    /// off.
    pub async fn new_recovery_codes(
        &self,
        caller: Caller<'_>,
        reauthentication: Reauthentication<'_>,
    ) -> Result<Option<RecoveryCodes>> {
        let Some(CallerTx { mut tx, user, actor, .. }) =
            self.lock_after_code(reauthentication, caller).await?
        else {
            return Ok(None);
        };
        self.notify(&mut tx, &user, new_mail(EventKind::RecoveryCodesMade, (&actor, caller.strategy.id())))
            .await?;
        finish_with_new_codes(tx, &user, None).await.map(Some)
    }

    pub async fn turn_off_two_step(
        &self,
        caller: Caller<'_>,
        reauthentication: Reauthentication<'_>,
    ) -> Result<()> {
        let Some(CallerTx { mut tx, user, actor, .. }) =
            self.lock_after_code(reauthentication, caller).await?
        else {
            return Ok(());
        };
        self.notify(&mut tx, &user, new_mail(EventKind::TwoStepOff, (&actor, caller.strategy.id()))).await?;
        turn_off(tx, &user.id).await
    }

    /// Whether these keys can decrypt the accounts' authenticator secrets, judging by a sample of accounts.
    pub async fn can_read_authenticators(&self, keys: &Keys) -> Result<bool> {
        for user in self.store.some_two_step_users().await? {
            if code::authenticator_of(&user, keys)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Turns two-step sign-in off, for the operator. Returns false if it was off already.
    pub async fn reset_two_step(&self, user: &UserId) -> Result<bool> {
        let Locked { mut tx, user } = self.lock(user).await?;
        if user.has_two_step() {
            tx.record(&user.id, EventKind::TwoStepOff, &Actor::operator(), None).await?;
            cancel_rights(&mut tx, &user).await?;
            turn_off(tx, &user.id).await?;
        }
        Ok(user.has_two_step())
    }

    /// Verifies the password and the code, and locks the account. Returns `None` if two-step sign-in is off.
    async fn lock_after_code(
        &self,
        reauthentication: Reauthentication<'_>,
        caller: Caller<'_>,
    ) -> Result<Option<CallerTx>> {
        let verified = self.check_password(caller, reauthentication.password).await?;
        let mut locked = self.lock_verified(caller, &verified).await?;
        if !locked.user.has_two_step() {
            return Ok(None);
        }
        locked.tx =
            code::spend(locked.tx, &locked.user, reauthentication.keys, reauthentication.code, &locked.actor)
                .await?;
        Ok(Some(locked))
    }
}

async fn finish_with_new_codes(mut tx: Tx, user: &User, signed_out: Option<u64>) -> Result<RecoveryCodes> {
    let codes: Vec<String> = std::iter::repeat_with(random_recovery_code).take(RECOVERY_CODES).collect();
    let hashes: Vec<_> = codes.iter().map(|code| Code::from(code.clone()).fingerprint(&user.id)).collect();
    tx.set_recovery_codes(&user.id, &hashes).await?;
    tx.commit().await?;
    let replaced_a_phone = signed_out.is_some() && user.has_two_step();
    Ok(RecoveryCodes { codes, version: user.two_step_version + 1, signed_out, replaced_a_phone })
}

async fn turn_off(mut tx: Tx, user: &UserId) -> Result<()> {
    tx.set_authenticator(user, None, 0).await?;
    tx.set_recovery_codes(user, &[]).await?;
    tx.forget_wrong_codes(user).await?;
    Ok(tx.commit().await?)
}

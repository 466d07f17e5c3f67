//! Signing in with two steps: the correct password starts a pending sign-in, and the code finishes it.

use serde::{Deserialize, Serialize};

use super::recovery::notices::TIME_FOR_THE_CODE;
use super::{AccountError, Accounts, Caller, Field, Result, SignedIn, code};
use crate::domain::{Actor, Client, Code, EventKind, Fingerprint, User, random_id};
use crate::signing::Keys;
use crate::store::{self, Locked, Tx};
use crate::strategy::Strategy;

/// The secret that shows that a browser entered the correct password. It is random and the database stores
/// only its fingerprint, so nobody can forge one, even with a backup and the key file.
#[derive(Serialize, Deserialize)]
pub struct PendingSignIn(String);

impl PendingSignIn {
    pub fn expose(&self) -> &str {
        &self.0
    }

    fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of("half-done", &self.0)
    }
}

impl Accounts {
    /// Starts a pending sign-in. It records "right password, no code" in the account's history, where that
    /// event stays unless a code is entered.
    pub(super) async fn wait_for_code(
        &self,
        strategy: &dyn Strategy,
        client: &Client,
        verified: &User,
    ) -> Result<PendingSignIn> {
        let Locked { mut tx, user } = self.lock_if_unchanged(verified).await?;
        let pending = PendingSignIn(random_id());
        let event =
            self.notify_of_sign_in(&mut tx, &user, EventKind::NoCode, (client, strategy.id())).await?;
        tx.add_pending_sign_in(&pending.fingerprint(), &user, event).await?;
        tx.commit().await?;
        Ok(pending)
    }

    /// Replaces a browser's pending sign-in when it submits the password again, such as from a second tab.
    /// The two count as one attempt. The first attempt's notice is the one that is kept. Otherwise,
    /// submitting the password over and over would delay the notice for ever.
    pub async fn merge_pending(&self, old: &PendingSignIn, new: &PendingSignIn) -> store::Result<()> {
        let (old, new) = (old.fingerprint(), new.fingerprint());
        if old != new
            && let (Some(earlier), Some(later)) =
                (self.store.pending_sign_in(&old).await?, self.store.pending_sign_in(&new).await?)
            && earlier.user_id == later.user_id
            && let Some(Locked { mut tx, user }) = self.store.lock_account(&earlier.user_id).await?
        {
            tx.forget_event(&user.id, later.event).await?;
            tx.withdraw_no_code_notice(&user.id, later.event).await?;
            tx.set_pending_event(&new, earlier.event).await?;
            tx.end_pending_sign_in(&old).await?;
            tx.commit().await?;
        }
        Ok(())
    }

    /// Returns the username of a pending sign-in, or `None` if it can no longer be finished.
    pub async fn waiting_for_code(&self, pending: &PendingSignIn) -> store::Result<Option<String>> {
        Ok(self.store.pending_sign_in(&pending.fingerprint()).await?.map(|row| row.username))
    }

    /// Finishes a pending sign-in with a code. Fails with [`AccountError::SignedOut`] if the sign-in can no
    /// longer be finished.
    pub async fn finish_sign_in(
        &self,
        strategy: &dyn Strategy,
        client: &Client,
        pending: &PendingSignIn,
        (code, keys): (&Code, &Keys),
        previous: Option<Caller<'_>>,
    ) -> Result<SignedIn> {
        let fingerprint = pending.fingerprint();
        let row = self.store.pending_sign_in(&fingerprint).await?.ok_or(AccountError::SignedOut)?;
        let Locked { mut tx, user } =
            self.store.lock_account(&row.user_id).await?.ok_or(AccountError::SignedOut)?;
        // Read it again: another request may have finished this sign-in while we waited for the lock.
        tx.pending_sign_in(&fingerprint).await?.ok_or(AccountError::SignedOut)?;
        tx.forget_event(&user.id, row.event).await?;
        let mut tx = code::spend(tx, &user, keys, (Field::Code, code), &client.into()).await?;
        tx.withdraw_no_code_notice(&user.id, row.event).await?;
        if client.browser_ids.is_none() {
            withdraw_no_code_notices(&mut tx, &user, client.into()).await?;
        }
        tx.end_pending_sign_in(&fingerprint).await?;
        tx.commit().await?;
        let client = Client { gave_recovery_code: !code.looks_like_totp(), ..client.clone() };
        match self.create_device(strategy, &client, &user, previous).await {
            Err(AccountError::InvalidField(..)) => Err(AccountError::SignedOut),
            outcome => outcome,
        }
    }
}

/// Removes the "right password, no code" events and notices that an API client has just caused. Such a client
/// learns that it needs a code by first sending the password alone. It has no cookie to link that request to
/// the next one, so it is recognised by its IP address and its User-Agent's description.
async fn withdraw_no_code_notices(tx: &mut Tx, user: &User, program: Actor) -> store::Result<()> {
    for mail in tx.mails_within(&user.id, TIME_FOR_THE_CODE).await? {
        if mail.event.kind == EventKind::NoCode
            && mail.event.address == program.address
            && mail.event.actor == program.browser
        {
            tx.forget_event(&user.id, mail.event.number).await?;
            tx.withdraw_no_code_notice(&user.id, mail.event.number).await?;
        }
    }
    Ok(())
}

//! # The short JWT with a refresh token
//!
//! - **The browser holds** the stateless token, valid for 15 minutes, and a refresh token.
//! - **The server holds** a signing key, a device row, and the refresh token's hash.
//! - **A request costs** one signature check. Every 15 minutes, a refresh also costs a read and a commit.
//! - **It is revoked** by deleting the row, which takes effect at the next refresh.
//!
//! Limit: a signed-out device keeps working until its short token expires.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use secrecy::SecretString;

use super::stateless::{Profile, TYPE};
use super::{CheckError, Credential, Identity, Presented, Result, SignIn, Strategy, device_row};
use crate::domain::trace::{self, Check};
use crate::domain::{Actor, Checked, DeviceRow, EventKind, Fingerprint, Revocation, StrategyId, random_id};
use crate::signing::Keys;
use crate::signing::tokens::Tokens;
use crate::store::{Locked, Store, StoreError, Tx, WhichDevices};

/// How long a used refresh token still works. An honest browser can use one twice: when two tabs refresh
/// together, or when it retries after a lost response.
const GRACE: Duration = Duration::from_secs(30);

pub struct Refresh {
    store: Store,
    tokens: Tokens,
    access_lifetime: Duration,
}

impl Refresh {
    pub fn new(store: Store, keys: Arc<Keys>, access_lifetime: Duration) -> Self {
        let tokens = Tokens::new(keys, store.clock.clone(), StrategyId::Refresh, TYPE);
        Self { store, tokens, access_lifetime }
    }

    /// Issues an access token and a refresh token. A refresh token has the form `family.secret`. The family
    /// stays the same at each refresh, so even an old token identifies its device.
    async fn pair(&self, tx: &mut Tx, row: &DeviceRow, family: &str) -> Result<Credential> {
        let expires_at =
            (tx.now + self.access_lifetime).min(row.signed_in_at + self.store.lifetimes.of(row.shared).max);
        let (access, refresh) =
            (self.tokens.sign(&Profile::new(row, expires_at))?, format!("{family}.{}", random_id()));
        tx.add_refresh_token(&row.id, &Fingerprint::of("refresh-token", &refresh)).await?;
        Ok(Credential { token: access.into(), refresh_token: Some(refresh.into()) })
    }

    /// Exchanges a refresh token for a new pair of tokens. It costs one read, and one transaction that only
    /// writes.
    async fn rotate(&self, refresh_token: &str) -> Result<Identity, CheckError> {
        let (family, _) = refresh_token.split_once('.').ok_or(CheckError::Invalid)?;
        let row = device_row(&self.store, Fingerprint::of("refresh", family)).await?;

        let mut tx = self.store.begin().await?;
        if !tx.spend_refresh_token(&row, &Fingerprint::of("refresh-token", refresh_token), GRACE).await? {
            drop(tx);
            self.end_for_reuse(&row).await?;
            return Err(CheckError::SignedOut(row.fingerprint.clone()));
        }
        // Within the grace period, each caller gets its own new token. Using one of them deletes the
        // others, so a thief who refreshed in that period is caught at the next refresh.
        let credential = self.pair(&mut tx, &row, family).await?;
        tx.commit().await?;
        trace::note(Check::Rotation);
        Ok(Identity { renewed: Some(credential), ..row.into() })
    }

    /// Signs the device out because an old refresh token was reused. Reuse means that two browsers have
    /// tokens of this family, and either could be the thief.
    async fn end_for_reuse(&self, row: &Arc<DeviceRow>) -> Result<(), StoreError> {
        let locked = self.store.lock_as_device(&row.user_id, &row.id, &Checked::Row(row.clone())).await?;
        let Some((Locked { mut tx, user }, Some(device))) = locked else { return Ok(()) };
        tx.revoke_devices(&user.id, WhichDevices::One(&row.id), Revocation::TokenReused).await?;
        tx.record_about_device(&user.id, EventKind::TokenReused, &Actor::default(), &device).await?;
        tx.commit().await
    }
}

#[async_trait]
impl Strategy for Refresh {
    fn id(&self) -> StrategyId {
        StrategyId::Refresh
    }

    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential> {
        let family = random_id();
        let row = DeviceRow { fingerprint: Fingerprint::of("refresh", &family), ..sign_in.row(tx.now) };
        tx.add_device(self.id(), &row).await?;
        self.pair(tx, &row, &family).await
    }

    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError> {
        match self.tokens.verify::<Profile>(sent.token) {
            // Until the access token expires, trust its claims. No read.
            Ok(profile) => Ok(profile.into()),
            Err(why) if sent.refresh_token.is_empty() => Err(why.into()),
            // After that, only a device that still has a row gets a new one.
            Err(_) => self.rotate(sent.refresh_token).await,
        }
    }

    fn with_display_name(&self, token: &str, display_name: &str) -> Option<SecretString> {
        Profile::with_display_name(&self.tokens, token, display_name)
    }
}

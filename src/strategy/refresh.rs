//! # The short JWT with a refresh token
//!
//! - **The browser holds** the stateless token, good for 15 minutes, and a refresh token.
//! - **The server holds** a signing key, a device row, and the refresh token's hash.
//! - **A request costs** one signature check. Every 15 minutes, one also costs a transaction.
//! - **It is taken back** by deleting the row, which bites at the next refresh.
//!
//! Limit: a signed-out device stays in until its short token runs out.

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use secrecy::SecretString;

use super::stateless::{Profile, TYPE};
use super::{
    Credential, Grant, Held, Identity, Issued, Refusal, Strategy, device_row, refresh_token_fingerprint,
};
use crate::domain::trace::{Check, Timer};
use crate::domain::{Actor, Ending, EventKind, Fingerprint, StrategyId, random_id};
use crate::signing::Keys;
use crate::signing::tokens::Tokens;
use crate::store::{Locked, Spending, Store, Which};

/// Tabs that refresh together, or a retry after a lost answer, spend one token twice in good faith.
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

    /// A refresh token is `family.secret`. The family stays, so even an old token finds its device.
    fn pair(&self, grant: &Grant<'_>, family: &str) -> anyhow::Result<(Credential, Fingerprint)> {
        let access = self.tokens.sign(&Profile::new(grant, self.tokens.now() + self.access_lifetime))?;
        let refresh = format!("{family}.{}", random_id());
        let fingerprint = refresh_token_fingerprint(&refresh);
        Ok((Credential { token: access.into(), refresh_token: Some(refresh.into()) }, fingerprint))
    }

    async fn rotate(&self, refresh_token: &str) -> Result<Identity, Refusal> {
        let (family, _) = refresh_token.split_once('.').ok_or(Refusal::Invalid)?;
        let row = device_row(&self.store, Fingerprint::of("refresh", family)).await?;
        let signed_out = || Refusal::SignedOut(row.fingerprint.clone());

        let timer = Timer::start();
        let locked = self.store.lock_as_device(&row.user_id, &row.id, Some(&row.fingerprint)).await?;
        let Some((Locked { mut tx, user }, Some(device))) = locked else { return Err(signed_out()) };
        match tx.spend_refresh_token(&row.id, &refresh_token_fingerprint(refresh_token)).await? {
            Spending::First => {}
            Spending::Again { first_spent_at }
                if (tx.now - GRACE..=tx.now.horizon()).contains(&first_spent_at) => {}
            // Two browsers hold this family, and there is no telling which is the thief.
            Spending::Again { .. } | Spending::Outdated => {
                tx.end_devices(&user.id, Which::One(&row.id), Ending::TokenReused).await?;
                tx.record(&user.id, EventKind::TokenReused, &Actor::default(), Some(device.label())).await?;
                tx.commit().await?;
                return Err(signed_out());
            }
        }
        // Within the grace each caller gets a successor of its own. Spending one outdates the
        // rest, so a thief who slipped in then is caught at the next refresh.
        let grant =
            Grant { user: &user, device: &row.id, expires_at: row.signed_in_at + self.store.lifetimes.max };
        let (credential, fingerprint) = self.pair(&grant, family).map_err(Refusal::Unavailable)?;
        tx.add_refresh_token(&row.id, &fingerprint).await?;
        tx.commit().await?;
        timer.finish(Check::Rotation);
        Ok(Identity { renewed: Some(credential), ..row.into() })
    }
}

#[async_trait]
impl Strategy for Refresh {
    fn id(&self) -> StrategyId {
        StrategyId::Refresh
    }

    fn issue(&self, grant: &Grant<'_>) -> anyhow::Result<Issued> {
        let family = random_id();
        Ok(Issued {
            credential: self.pair(grant, &family)?.0,
            fingerprint: Fingerprint::of("refresh", &family),
        })
    }

    async fn check(&self, held: Held<'_>) -> Result<Identity, Refusal> {
        match self.tokens.verify::<Profile>(held.token) {
            Ok(profile) => Ok(profile.into()),
            Err(refusal) if held.refresh_token.is_empty() => Err(refusal.into()),
            Err(_) => self.rotate(held.refresh_token).await,
        }
    }

    fn restate(&self, token: &str, display_name: &str) -> Option<SecretString> {
        Profile::restate(&self.tokens, token, display_name)
    }
}

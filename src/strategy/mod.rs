//! A strategy decides two things: what the browser holds, and what the server checks on each
//! request. Everything else is shared. Start with `session.rs` and `jwt.rs`.

mod jwt;
mod session;

mod cutoff;
mod refresh;
mod stateless;

mod session_store;

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use secrecy::{ExposeSecret, SecretString};

use crate::domain::{DeviceId, DeviceRow, Fingerprint, StrategyId, Timestamp, User, UserId};
use crate::signing::Keys;
use crate::signing::tokens::BadToken;
use crate::store::{Lookup, Store, StoreError};

#[async_trait]
pub trait Strategy: Send + Sync {
    fn id(&self) -> StrategyId;

    /// Makes what the browser will hold. The account flows write the device row.
    fn issue(&self, grant: &Grant<'_>) -> anyhow::Result<Issued>;

    /// Runs on every request: whose credential is this, and does it still count?
    async fn check(&self, held: Held<'_>) -> Result<Identity, Refusal>;

    /// A credential that carries the display name is rewritten when this browser changes it.
    fn restate(&self, _token: &str, _display_name: &str) -> Option<SecretString> {
        None
    }
}

/// How long `refresh`'s access token lasts, unless the lab's visitor chooses otherwise.
pub const ACCESS_LIFETIME: Duration = Duration::from_mins(15);

pub fn build(
    id: StrategyId,
    store: &Store,
    keys: &Arc<Keys>,
    access_lifetime: Duration,
) -> Arc<dyn Strategy> {
    let (store, keys) = (store.clone(), keys.clone());
    match id {
        StrategyId::Session => Arc::new(session::CookieSession::new(store)),
        StrategyId::Jwt => Arc::new(jwt::DeviceBoundJwt::new(store, keys)),
        StrategyId::Stateless => Arc::new(stateless::Stateless::new(store, keys)),
        StrategyId::Refresh => Arc::new(refresh::Refresh::new(store, keys, access_lifetime)),
        StrategyId::Cutoff => Arc::new(cutoff::Cutoff::new(store, keys)),
    }
}

/// A sign-in that the account flows have approved.
pub struct Grant<'a> {
    pub user: &'a User,
    pub device: &'a DeviceId,
    pub expires_at: Timestamp,
}

/// What goes to the browser.
#[derive(Clone)]
pub struct Credential {
    pub token: SecretString,
    pub refresh_token: Option<SecretString>,
}

impl Credential {
    pub fn expose(&self) -> &str {
        self.token.expose_secret()
    }
}

impl From<String> for Credential {
    fn from(token: String) -> Self {
        Self { token: token.into(), refresh_token: None }
    }
}

pub struct Issued {
    pub credential: Credential,
    /// What the device row keeps of it.
    pub fingerprint: Fingerprint,
}

/// What a request came with. Anything absent is empty.
#[derive(Clone, Copy)]
pub struct Held<'a> {
    pub token: &'a str,
    pub refresh_token: &'a str,
}

/// Who a request is from.
pub struct Identity {
    pub user: UserId,
    pub username: String,
    pub display_name: String,
    pub device: DeviceId,
    /// The row that vouched for this, unless the token's word was taken for it.
    pub row: Option<Arc<DeviceRow>>,
    /// A replacement credential that must reach the browser.
    pub renewed: Option<Credential>,
}

impl From<Arc<DeviceRow>> for Identity {
    fn from(row: Arc<DeviceRow>) -> Self {
        Self {
            user: row.user_id.clone(),
            username: row.username.clone(),
            display_name: row.display_name.clone(),
            device: row.id.clone(),
            row: Some(row),
            renewed: None,
        }
    }
}

#[derive(Debug)]
pub enum Refusal {
    /// The request holds no credential.
    Missing,
    /// Garbled, altered, or not ours.
    Invalid,
    Expired,
    /// No row has this fingerprint.
    SignedOut(Fingerprint),
    PasswordChanged,
    /// The device is bound to a key, and the request shows no recent proof of it.
    Unproven,
    /// The check could not be made. That lets nobody in, and signs nobody out.
    Unavailable(anyhow::Error),
}

impl From<BadToken> for Refusal {
    fn from(why: BadToken) -> Self {
        match why {
            BadToken::Invalid => Self::Invalid,
            BadToken::Expired => Self::Expired,
        }
    }
}

impl From<StoreError> for Refusal {
    fn from(error: StoreError) -> Self {
        Self::Unavailable(error.into())
    }
}

/// The read that `session` and `jwt` both come down to.
async fn device_row(store: &Store, fingerprint: Fingerprint) -> Result<Arc<DeviceRow>, Refusal> {
    match store.live_device(&fingerprint).await? {
        Lookup::Live(row) => Ok(row),
        Lookup::Expired => Err(Refusal::Expired),
        Lookup::Gone => Err(Refusal::SignedOut(fingerprint)),
    }
}

pub fn refresh_token_fingerprint(token: &str) -> Fingerprint {
    Fingerprint::of("refresh-token", token)
}

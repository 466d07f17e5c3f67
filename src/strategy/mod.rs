//! A strategy decides two things: what the browser holds, and what the server checks on each
//! request. Everything else is shared. Start with `session.rs` and `jwt.rs`.

mod jwt;
mod session;

mod cutoff;
mod denylist;
mod refresh;
mod sealed;
mod stateless;

mod session_record;

use std::sync::Arc;
use std::time::Duration;

use async_trait::async_trait;
use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize, Serializer};

use crate::domain::{
    Checked, DeviceId, DeviceRow, Fingerprint, Flag, Lifetimes, Revocation, StrategyId, Timestamp, User,
    UserId, random_id,
};
use crate::signing::Keys;
use crate::signing::tokens::TokenError;
use crate::store::{Lookup, Store, StoreError, Tx, WhichDevices};

pub type Result<T, E = StrategyError> = std::result::Result<T, E>;

#[async_trait]
pub trait Strategy: Send + Sync {
    fn id(&self) -> StrategyId;

    /// Creates the credential that the browser will hold, and writes the device's row. A password change
    /// calls this again for the same device, which keeps its row and gets a new credential.
    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential>;

    /// Authenticates a request: finds whose credential it carries, or refuses it. Runs on every request.
    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError>;

    /// Signs out the device that made this request. Other devices are signed out by deleting their rows, with
    /// no strategy involved.
    async fn revoke(&self, tx: &mut Tx, _: Presented<'_>, who: &Identity, why: Revocation) -> Result<()> {
        tx.revoke_devices(&who.user, WhichDevices::One(&who.device), why).await?;
        Ok(())
    }

    /// Reissues the credential with a new display name, after this browser has changed the name. Returns
    /// `None` if the credential does not carry the name.
    fn with_display_name(&self, _token: &str, _display_name: &str) -> Option<SecretString> {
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
        StrategyId::Sealed => Arc::new(sealed::Sealed::new(store, keys)),
        StrategyId::Denylist => Arc::new(denylist::Denylist::new(store, keys)),
    }
}

/// A sign-in that the account flows have approved.
pub struct SignIn<'a> {
    pub user: &'a User,
    pub device: &'a DeviceId,
    pub signed_in_at: Timestamp,
    pub expires_at: Timestamp,
    pub shared: Flag,
}

impl<'a> SignIn<'a> {
    pub fn new(
        user: &'a User,
        device: &'a DeviceId,
        signed_in_at: Timestamp,
        shared: Flag,
        lifetimes: Lifetimes,
    ) -> Self {
        let expires_at = signed_in_at + lifetimes.of(shared).max;
        Self { user, device, signed_in_at, expires_at, shared }
    }

    /// Builds the device's row. Its fingerprint is a placeholder, which a strategy replaces if it looks rows
    /// up by fingerprint.
    pub fn row(&self, now: Timestamp) -> DeviceRow {
        DeviceRow {
            fingerprint: Fingerprint::of("unused", &random_id()),
            id: self.device.clone(),
            user_id: self.user.id.clone(),
            username: self.user.username.clone(),
            display_name: self.user.display_name.clone(),
            signed_in_at: self.signed_in_at,
            last_active_at: now,
            key_bound_at: None,
            shared: self.shared,
            two_step: self.user.has_two_step().into(),
        }
    }
}

/// Why a credential could not be issued or revoked.
#[derive(Debug, thiserror::Error)]
pub enum StrategyError {
    #[error(transparent)]
    Store(#[from] StoreError),
    #[error(transparent)]
    Internal(#[from] anyhow::Error),
}

/// The credential that is sent to the browser.
#[derive(Clone, Deserialize)]
pub struct Credential {
    pub token: SecretString,
    pub refresh_token: Option<SecretString>,
}

impl Credential {
    pub fn expose(&self) -> &str {
        self.token.expose_secret()
    }
}

/// A credential is serialised so that a form that is submitted twice can return the same one. It is stored
/// encrypted between the two submissions.
impl Serialize for Credential {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let refresh_token = self.refresh_token.as_ref().map(ExposeSecret::expose_secret);
        serde_json::json!({"token": self.expose(), "refresh_token": refresh_token}).serialize(serializer)
    }
}

impl From<String> for Credential {
    fn from(token: String) -> Self {
        Self { token: token.into(), refresh_token: None }
    }
}

/// The credential that a request carries. A missing token is an empty string.
#[derive(Clone, Copy)]
pub struct Presented<'a> {
    pub token: &'a str,
    pub refresh_token: &'a str,
}

/// Who a request is from.
pub struct Identity {
    pub user: UserId,
    pub username: String,
    pub display_name: String,
    pub device: DeviceId,
    pub checked: Checked,
    /// A replacement credential, which the response must send to the browser.
    pub renewed: Option<Credential>,
}

impl Identity {
    /// Returns the device row, if the check read it.
    pub fn row(&self) -> Option<&Arc<DeviceRow>> {
        match &self.checked {
            Checked::Row(row) => Some(row),
            _ => None,
        }
    }

    /// Whether the account has two-step sign-in. This costs no read if the check has read the device row.
    pub async fn has_two_step(&self, store: &Store) -> Result<bool, StoreError> {
        match self.row() {
            Some(row) => Ok(row.two_step.is_set()),
            None => Ok(Box::pin(store.user(&self.user)).await?.is_some_and(|user| user.has_two_step())),
        }
    }
}

impl From<Arc<DeviceRow>> for Identity {
    fn from(row: Arc<DeviceRow>) -> Self {
        Self {
            user: row.user_id.clone(),
            username: row.username.clone(),
            display_name: row.display_name.clone(),
            device: row.id.clone(),
            checked: Checked::Row(row),
            renewed: None,
        }
    }
}

/// Why a check refused a request.
#[derive(Debug)]
pub enum CheckError {
    /// The request carries no credential.
    Missing,
    /// The credential is malformed, has been altered, or was not issued by us.
    Invalid,
    Expired,
    /// The credential with this fingerprint has been revoked, or no device has it.
    SignedOut(Fingerprint),
    PasswordChanged,
    /// The device is bound to a key, and the request has no valid bound cookie.
    KeyNotProven,
    /// The site requires two-step sign-in, and the account has yet to set it up.
    NeedsTwoStep,
    /// The check itself failed, as when the database is down. The request is refused, but nobody is signed
    /// out.
    Unavailable(anyhow::Error),
}

impl From<TokenError> for CheckError {
    fn from(why: TokenError) -> Self {
        match why {
            TokenError::Invalid => Self::Invalid,
            TokenError::Expired => Self::Expired,
        }
    }
}

impl From<StrategyError> for CheckError {
    fn from(error: StrategyError) -> Self {
        Self::Unavailable(error.into())
    }
}

impl From<StoreError> for CheckError {
    fn from(error: StoreError) -> Self {
        Self::Unavailable(error.into())
    }
}

/// Reads the device row that has this fingerprint. A session makes the same read, in its `load`.
async fn device_row(store: &Store, fingerprint: Fingerprint) -> Result<Arc<DeviceRow>, CheckError> {
    match store.live_device(&fingerprint).await? {
        Lookup::Live(row) => Ok(row),
        Lookup::Expired => Err(CheckError::Expired),
        Lookup::Gone => Err(CheckError::SignedOut(fingerprint)),
    }
}

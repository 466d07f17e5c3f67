//! # The stateless JWT
//!
//! - **The browser holds** a signed token with the username and display name, valid for 24 hours.
//! - **The server holds** a signing key. The device row is only there to be listed.
//! - **A request costs** one signature check, and no read.
//! - **It is revoked** by nothing. It works until it expires.
//!
//! Limit: signing out, changing the password and deleting the account all leave the token working.

use std::sync::Arc;

use async_trait::async_trait;
use secrecy::SecretString;
use serde::{Deserialize, Serialize};

use super::{CheckError, Credential, Identity, Presented, Result, SignIn, Strategy};
use crate::domain::{Checked, DeviceId, DeviceRow, Lifetimes, StrategyId, Timestamp, UserId};
use crate::signing::Keys;
use crate::signing::tokens::{Expiring, Tokens};
use crate::store::{Store, Tx};

pub const TYPE: &str = "access+jwt";

pub struct Stateless {
    tokens: Tokens,
}

impl Stateless {
    pub fn new(store: Store, keys: Arc<Keys>) -> Self {
        Self { tokens: Tokens::new(keys, store.clock, StrategyId::Stateless, TYPE) }
    }
}

#[async_trait]
impl Strategy for Stateless {
    fn id(&self) -> StrategyId {
        StrategyId::Stateless
    }

    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential> {
        tx.add_device(self.id(), &sign_in.row(tx.now)).await?;
        Ok(self.tokens.sign(&Profile::for_a_day(sign_in, tx.now))?.into())
    }

    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError> {
        // Did we sign it, and is it unexpired? Then trust its claims. No read.
        let profile: Profile = self.tokens.verify(sent.token)?;
        Ok(profile.into())
    }

    fn with_display_name(&self, token: &str, display_name: &str) -> Option<SecretString> {
        Profile::with_display_name(&self.tokens, token, display_name)
    }
}

/// Claims that contain everything a page needs, so that a check makes no read. Other strategies use them too.
#[derive(Serialize, Deserialize)]
pub struct Profile {
    pub sub: UserId,
    pub device: DeviceId,
    pub username: String,
    pub name: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub password_version: Option<i64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub jti: Option<String>,
    pub exp: Timestamp,
}

impl Profile {
    pub fn new(row: &DeviceRow, exp: Timestamp) -> Self {
        Self {
            sub: row.user_id.clone(),
            device: row.id.clone(),
            username: row.username.clone(),
            name: row.display_name.clone(),
            password_version: None,
            jti: None,
            exp,
        }
    }

    pub fn for_a_day(sign_in: &SignIn<'_>, now: Timestamp) -> Self {
        Self::new(&sign_in.row(now), sign_in.expires_at.min(now + Lifetimes::STATELESS))
    }

    /// Signs the token again with a new display name. `exp` is unchanged, or a stolen token could renew
    /// itself for ever.
    pub fn with_display_name(tokens: &Tokens, token: &str, display_name: &str) -> Option<SecretString> {
        let profile = Self { name: display_name.to_owned(), ..tokens.verify(token).ok()? };
        tokens.sign(&profile).ok().map(SecretString::from)
    }
}

impl Expiring for Profile {
    fn expires_at(&self) -> Timestamp {
        self.exp
    }
}

impl From<Profile> for Identity {
    fn from(profile: Profile) -> Self {
        Self {
            user: profile.sub,
            username: profile.username,
            display_name: profile.name,
            device: profile.device,
            checked: Checked::CredentialAlone,
            renewed: None,
        }
    }
}

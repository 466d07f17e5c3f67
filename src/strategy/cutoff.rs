//! # The JWT with a password cutoff
//!
//! - **The browser holds** the stateless token, plus a count of the account's password changes.
//! - **The server holds** a signing key, and that count.
//! - **A request costs** one signature check, then one read of the account.
//! - **It is revoked** by changing the password, which revokes all of the account's tokens at once.
//!
//! Limit: it pays for a read on every request, and still cannot tell one device from another.

use std::sync::Arc;

use async_trait::async_trait;
use secrecy::SecretString;

use super::stateless::{Profile, TYPE};
use super::{CheckError, Credential, Identity, Presented, Result, SignIn, Strategy};
use crate::domain::{Checked, StrategyId};
use crate::signing::Keys;
use crate::signing::tokens::Tokens;
use crate::store::{Store, Tx};

pub struct Cutoff {
    store: Store,
    tokens: Tokens,
}

impl Cutoff {
    pub fn new(store: Store, keys: Arc<Keys>) -> Self {
        let tokens = Tokens::new(keys, store.clock.clone(), StrategyId::Cutoff, TYPE);
        Self { store, tokens }
    }
}

#[async_trait]
impl Strategy for Cutoff {
    fn id(&self) -> StrategyId {
        StrategyId::Cutoff
    }

    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential> {
        tx.add_device(self.id(), &sign_in.row(tx.now)).await?;
        // Use a counter, because comparing `iat` with the time of the change is ambiguous within one second.
        let password_version = Some(sign_in.user.password_version);
        Ok(self.tokens.sign(&Profile { password_version, ..Profile::for_a_day(sign_in, tx.now) })?.into())
    }

    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError> {
        let profile: Profile = self.tokens.verify(sent.token)?;
        // One read: has the password changed since the token was made?
        match self.store.password_version(&profile.sub).await? {
            None => Err(CheckError::Invalid),
            Some(current) if Some(current) == profile.password_version => {
                let checked = Checked::PasswordVersion(current);
                Ok(Identity { checked, ..profile.into() })
            }
            Some(_) => Err(CheckError::PasswordChanged),
        }
    }

    fn with_display_name(&self, token: &str, display_name: &str) -> Option<SecretString> {
        Profile::with_display_name(&self.tokens, token, display_name)
    }
}

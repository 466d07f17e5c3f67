//! # The JWT with a denylist
//!
//! - **The browser holds** the stateless token, plus an id.
//! - **The server holds** a signing key, and a list of the hashes of revoked ids.
//! - **A request costs** one signature check, then one look at that list. With `--device-cache memory` each
//!   server holds the whole list, so that is no read, even for a token that the server has never seen.
//! - **It is revoked** by adding its id to the list, where it stays until the token has expired.
//!
//! The list is short because it has only the sign-outs, where a table of sessions has every device.
//!
//! Limit: the token's claims still go stale, and whoever has the key can make a token for any account. Losing
//! a list entry makes a revoked token work again, whereas losing a session only signs a device out.

use std::sync::Arc;

use async_trait::async_trait;
use secrecy::SecretString;

use super::stateless::{Profile, TYPE};
use super::{CheckError, Credential, Identity, Presented, Result, SignIn, Strategy};
use crate::domain::{Checked, DeviceRow, Fingerprint, RevocableToken, Revocation, StrategyId, random_id};
use crate::signing::Keys;
use crate::signing::tokens::Tokens;
use crate::store::{Store, Tx, WhichDevices};

pub struct Denylist {
    store: Store,
    tokens: Tokens,
}

impl Denylist {
    pub fn new(store: Store, keys: Arc<Keys>) -> Self {
        let tokens = Tokens::new(keys, store.clock.clone(), StrategyId::Denylist, TYPE);
        Self { store, tokens }
    }
}

#[async_trait]
impl Strategy for Denylist {
    fn id(&self) -> StrategyId {
        StrategyId::Denylist
    }

    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential> {
        // Signing a device out puts its row's fingerprint on the list. So one device can revoke another's
        // token without having seen it.
        let jti = random_id();
        tx.add_device(self.id(), &DeviceRow { fingerprint: fingerprint(&jti), ..sign_in.row(tx.now) })
            .await?;
        // The token must expire no later than that row. Once the row is gone, nothing could revoke the token.
        let profile = Profile::for_a_day(sign_in, tx.now);
        let exp = profile.exp.min(tx.now + self.store.lifetimes.of(sign_in.shared).idle);
        tx.set_token_expiry(sign_in.device, exp).await?;
        Ok(self.tokens.sign(&Profile { jti: Some(jti), exp, ..profile })?.into())
    }

    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError> {
        let profile: Profile = self.tokens.verify(sent.token)?;
        let fingerprint = fingerprint(profile.jti.as_deref().ok_or(CheckError::Invalid)?);
        let token = RevocableToken { fingerprint, expires_at: profile.exp };
        if self.store.is_revoked(&profile.sub, &token).await? {
            return Err(CheckError::SignedOut(token.fingerprint));
        }
        Ok(Identity { checked: Checked::Denylist(token), ..profile.into() })
    }

    async fn revoke(&self, tx: &mut Tx, _: Presented<'_>, who: &Identity, why: Revocation) -> Result<()> {
        tx.revoke_devices(&who.user, WhichDevices::One(&who.device), why).await?;
        // Restoring a backup can lose the row while the token still works, so list the token itself too.
        if let Checked::Denylist(token) = &who.checked {
            tx.record_revocation(&who.user, &token.fingerprint, Some(token.expires_at), why).await?;
        }
        Ok(())
    }

    fn with_display_name(&self, token: &str, display_name: &str) -> Option<SecretString> {
        Profile::with_display_name(&self.tokens, token, display_name)
    }
}

fn fingerprint(jti: &str) -> Fingerprint {
    Fingerprint::of("denylist", jti)
}

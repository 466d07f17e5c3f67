//! # The device-bound JWT
//!
//! - **The browser holds** a signed token that names a device, and holds no personal data.
//! - **The server holds** a signing key, and a device row with the hash of the token's `jti`.
//! - **A request costs** one signature check, then one read of that row.
//! - **It is revoked** by deleting the row. The signature is still valid, but the read finds nothing.
//!
//! Read this beside `session.rs`, which has the same functions in the same order.
//!
//! Limit: another service can verify the signature with the public key alone, but it then skips step 2 below,
//! and never learns of a sign-out.

use std::sync::Arc;

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::{CheckError, Credential, Identity, Presented, Result, SignIn, Strategy, device_row};
use crate::domain::{DeviceId, DeviceRow, Fingerprint, Revocation, StrategyId, Timestamp, UserId, random_id};
use crate::signing::Keys;
use crate::signing::tokens::{Expiring, Tokens};
use crate::store::{Store, Tx, WhichDevices};

pub struct DeviceBoundJwt {
    store: Store,
    tokens: Tokens,
}

impl DeviceBoundJwt {
    pub fn new(store: Store, keys: Arc<Keys>) -> Self {
        let tokens = Tokens::new(keys, store.clock.clone(), StrategyId::Jwt, "device+jwt");
        Self { store, tokens }
    }
}

#[async_trait]
impl Strategy for DeviceBoundJwt {
    fn id(&self) -> StrategyId {
        StrategyId::Jwt
    }

    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential> {
        // Anyone who holds the token can read it, so it carries ids and nothing else.
        let (sub, device) = (sign_in.user.id.clone(), sign_in.device.clone());
        let claims = Claims { sub, device, jti: random_id(), exp: sign_in.expires_at };
        // The row stores only a hash, so even a thief with the database and the key cannot forge this token.
        let row = DeviceRow { fingerprint: fingerprint(&claims), ..sign_in.row(tx.now) };
        tx.add_device(self.id(), &row).await?;
        Ok(self.tokens.sign(&claims)?.into())
    }

    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError> {
        // 1. Did we sign it, for this use, and is it unexpired? No read yet.
        let claims: Claims = self.tokens.verify(sent.token)?;

        // 2. Is its device still signed in? Hash the `jti`, and read one row.
        //    Only this step can revoke a token. It makes `jti` a session id.
        let device = device_row(&self.store, fingerprint(&claims)).await?;

        // 3. Is that the device, and the account, that the token names?
        if device.id != claims.device || device.user_id != claims.sub {
            return Err(CheckError::Invalid);
        }
        Ok(device.into())
    }

    async fn revoke(&self, tx: &mut Tx, _: Presented<'_>, who: &Identity, why: Revocation) -> Result<()> {
        // Nothing can make the token's signature invalid, so delete the row that step 2 looks for.
        tx.revoke_devices(&who.user, WhichDevices::One(&who.device), why).await?;
        Ok(())
    }
}

/// The token's claims. `Tokens::sign` adds `iss`, `aud` and `iat`.
#[derive(Serialize, Deserialize)]
struct Claims {
    sub: UserId,
    device: DeviceId,
    /// The token's random id. A password change gives the device's row the hash of a new `jti`, so no copy of
    /// the old token finds the row any more.
    jti: String,
    exp: Timestamp,
}

impl Expiring for Claims {
    fn expires_at(&self) -> Timestamp {
        self.exp
    }
}

fn fingerprint(claims: &Claims) -> Fingerprint {
    Fingerprint::of("jwt", &claims.jti)
}

//! # The device-bound JWT
//!
//! - **The browser holds** a signed token that names a device, and holds no personal data.
//! - **The server holds** a signing key, and a device row with the hash of the token's `jti`.
//! - **A request costs** one signature check, then one read of that row.
//! - **It is taken back** by deleting the row. The signature stays good, and no longer matters.
//!
//! Read this beside `session.rs`, which has the same functions in the same order.
//!
//! Limit: another service can check the signature with the public key alone, but it then skips
//! step 2 below, and never hears of a sign-out.

use std::sync::Arc;

use async_trait::async_trait;
use serde::{Deserialize, Serialize};

use super::{Grant, Held, Identity, Issued, Refusal, Strategy, device_row};
use crate::domain::{DeviceId, Fingerprint, StrategyId, Timestamp, UserId, random_id};
use crate::signing::Keys;
use crate::signing::tokens::{Expiring, Tokens};
use crate::store::Store;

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

    fn issue(&self, grant: &Grant<'_>) -> anyhow::Result<Issued> {
        // Anyone who holds the token can read it, so it carries ids and nothing else.
        let claims = Claims {
            sub: grant.user.id.clone(),
            device: grant.device.clone(),
            jti: random_id(),
            exp: grant.expires_at,
        };
        Ok(Issued {
            credential: self.tokens.sign(&claims)?.into(),
            // The row keeps only a hash, so even a stolen database and key together hold no token.
            fingerprint: fingerprint(&claims),
        })
    }

    async fn check(&self, held: Held<'_>) -> Result<Identity, Refusal> {
        // 1. Did we sign it, for this use, and is it unexpired? No read so far.
        let claims: Claims = self.tokens.verify(held.token)?;

        // 2. Is its device still signed in? One read. Without it, nothing could end the token
        //    early. With it, `jti` is doing the job of a session id.
        let row = device_row(&self.store, fingerprint(&claims)).await?;
        if row.id != claims.device || row.user_id != claims.sub {
            return Err(Refusal::Invalid);
        }
        Ok(row.into())
    }
}

/// `Tokens` adds `iss`, `aud` and `iat`.
#[derive(Serialize, Deserialize)]
struct Claims {
    sub: UserId,
    device: DeviceId,
    /// New with each token, so that a device can keep its row and lose its old token.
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

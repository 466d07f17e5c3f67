//! # Service tokens
//!
//! A device's own credential must never be sent to another service. That service could replay it here, and
//! would keep accepting it until it expired. So the device exchanges its credential for a short-lived JWT for
//! one service. That service needs only our public keys, and the token is useless anywhere else.
//!
//! Limit: a signed-out device gets no new service tokens, but one that it already has works until it expires,
//! unless the service polls `/revoked` for the token's `sid`.

use std::time::Duration;

use serde::Serialize;

use super::{Keys, tokens};
use crate::domain::{DeviceId, DeviceRow, Fingerprint, Lifetimes, Timestamp, UserId};

pub const TYPE: &str = "service+jwt";
pub const LIFETIME: Duration = Duration::from_mins(1);

/// The services that a token can be made for.
#[derive(Clone)]
pub struct Services {
    pub audiences: Vec<String>,
    pub lifetime: Duration,
}

pub struct ServiceToken {
    pub token: String,
    pub lasts: Duration,
}

#[derive(Serialize)]
struct Claims<'a> {
    sub: &'a UserId,
    device: &'a DeviceId,
    sid: Fingerprint,
    exp: Timestamp,
}

impl Services {
    pub fn has(&self, audience: &str) -> bool {
        self.audiences.iter().any(|listed| listed == audience)
    }

    /// Signs a token for `audience`. `row` must belong to a device whose request, which arrived `now`, has been
    /// fully checked.
    pub fn token_for(
        &self,
        audience: &str,
        row: &DeviceRow,
        keys: &Keys,
        lifetimes: Lifetimes,
        now: Timestamp,
    ) -> anyhow::Result<ServiceToken> {
        // A device that expires is never listed, so its tokens must not outlast it.
        let Lifetimes { idle, max } = lifetimes.of(row.shared);
        let exp = (now + self.lifetime.min(idle)).min(row.signed_in_at + max);
        let claims = Claims {
            sub: &row.user_id,
            device: &row.id,
            sid: Fingerprint::sid(row.fingerprint.as_ref()),
            exp,
        };
        let token = tokens::encode(&*keys.published_signing_key()?, TYPE, audience, now, &claims)?;
        Ok(ServiceToken { token, lasts: exp.since(now) })
    }
}

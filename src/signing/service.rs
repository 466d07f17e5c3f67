//! # Service tokens
//!
//! A device's own credential must never be sent to another service. That service could replay it here, and
//! would keep accepting it until it expired. So the device exchanges its credential for a short-lived JWT for
//! one service. That service needs only our public keys, and the token is useless anywhere else.
//!
//! Limit: a signed-out device gets no new service tokens, but one that it already has works until it expires.

use std::time::Duration;

use serde::Serialize;

use super::{Keys, tokens};
use crate::domain::{DeviceId, DeviceRow, Lifetimes, Timestamp, UserId};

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
    exp: Timestamp,
}

impl Services {
    /// Issues a token for `audience`, or returns `None` if that service is not listed. `row` must belong to a
    /// device whose request has just been fully checked.
    pub fn token_for(
        &self,
        audience: &str,
        row: &DeviceRow,
        keys: &Keys,
        lifetimes: Lifetimes,
        now: Timestamp,
    ) -> anyhow::Result<Option<ServiceToken>> {
        if !self.audiences.iter().any(|listed| listed == audience) {
            return Ok(None);
        }
        let exp = (now + self.lifetime).min(row.signed_in_at + lifetimes.of(row.shared).max);
        let claims = Claims { sub: &row.user_id, device: &row.id, exp };
        let token = tokens::encode(&*keys.published_signing_key()?, TYPE, audience, now, &claims)?;
        Ok(Some(ServiceToken { token, lasts: exp.since(now) }))
    }
}

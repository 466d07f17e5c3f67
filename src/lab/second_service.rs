//! Another service, which is shown a browser's token.

use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use serde_json::Value;

use super::browser::Browser;
use super::sandbox::Sandbox;
use super::script::Who;
use crate::domain::Timestamp;
use crate::signing::{ISSUER, audience};

/// It has the published keys and the time of day. It has no database.
pub struct SecondService {
    keys: JwkSet,
    audience: String,
    now: Timestamp,
}

impl SecondService {
    pub async fn new(sandbox: &Sandbox) -> anyhow::Result<Self> {
        let published = Browser::new(Who::Home).get(sandbox, "/.well-known/jwks.json").await?;
        Ok(Self {
            keys: serde_json::from_str(&published.body)?,
            audience: audience(sandbox.mount.id),
            now: sandbox.store.clock.now(),
        })
    }

    pub fn accepts(&self, token: &str) -> bool {
        self.expiry_of(token).is_some_and(|expiry| self.now < expiry)
    }

    fn expiry_of(&self, token: &str) -> Option<Timestamp> {
        let key =
            DecodingKey::from_jwk(self.keys.find(&jsonwebtoken::decode_header(token).ok()?.kid?)?).ok()?;
        let mut rules = Validation::new(Algorithm::EdDSA);
        rules.set_issuer(&[ISSUER]);
        rules.set_audience(&[&self.audience]);
        rules.validate_exp = false; // The sandbox's clock decides.
        jsonwebtoken::decode::<Value>(token, &key, &rules).ok()?.claims["exp"].as_i64().map(Timestamp)
    }
}

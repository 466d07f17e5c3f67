//! A simulated second service, to which one browser sends its tokens after each step.

use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use serde_json::Value;

use super::browser::Browser;
use super::moment::StepResult;
use super::sandbox::{AUDIENCE, Sandbox};
use super::script::Who;
use super::stage::Stage;
use crate::domain::Timestamp;
use crate::signing::{ISSUER, audience};

/// A service that verifies tokens with only the published keys and the current time. It has no database.
pub struct SecondService {
    keys: JwkSet,
    visitor: Who,
    /// Copies of the browser's credential and its latest service token. The app clears a cookie that no
    /// longer works, but a thief would keep both, so they are kept here.
    credential: String,
    service_token: String,
}

impl SecondService {
    pub async fn new(sandbox: &Sandbox, visitor: Who) -> anyhow::Result<Self> {
        let published = Browser::new(visitor).get(sandbox, "/.well-known/jwks.json").await?;
        let keys = serde_json::from_str(&published.body)?;
        Ok(Self { keys, visitor, credential: String::new(), service_token: String::new() })
    }

    /// Records in `moment` whether this service accepts the browser's own credential, and whether it accepts
    /// the browser's service token.
    pub async fn receive(&mut self, stage: &mut Stage, moment: &mut StepResult) -> anyhow::Result<()> {
        let (sandbox, browser) = (&stage.sandbox, &mut stage.browsers[self.visitor as usize]);
        let now = sandbox.store.clock.now();
        if self.credential.is_empty() {
            browser.token(sandbox).clone_into(&mut self.credential);
        }
        let own_audience = audience(sandbox.mount.id);
        moment
            .second_service
            .insert(self.visitor, self.expiry_of(&self.credential, &own_audience) > Some(now));

        if sandbox.mount.id.reads_device_row() {
            if let Some(token) = browser.ask_for_service_token(sandbox).await? {
                self.service_token = token;
            }
            moment.exchanges.append(&mut browser.log);
            moment
                .service_token
                .insert(self.visitor, self.expiry_of(&self.service_token, AUDIENCE) > Some(now));
        }
        Ok(())
    }

    fn expiry_of(&self, token: &str, audience: &str) -> Option<Timestamp> {
        let key =
            DecodingKey::from_jwk(self.keys.find(&jsonwebtoken::decode_header(token).ok()?.kid?)?).ok()?;
        let mut rules = Validation::new(Algorithm::EdDSA);
        rules.set_issuer(&[ISSUER]);
        rules.set_audience(&[audience]);
        rules.validate_exp = false; // The sandbox's clock decides.
        jsonwebtoken::decode::<Value>(token, &key, &rules).ok()?.claims["exp"].as_i64().map(Timestamp)
    }
}

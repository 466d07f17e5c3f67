//! Two things to do with a token that are not steps: edit it, and show it to another service.

use anyhow::Context;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use serde_json::Value;

use super::browser::Browser;
use super::sandbox::{Sandbox, USERNAME};
use super::script::Who;
use super::stage::Stage;
use crate::domain::{StrategyId, Timestamp};
use crate::strategy::{ACCESS_LIFETIME, ISSUER, audience};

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

/// A real `stateless` token, sent back with the visitor's name in its claims.
pub struct Forgery {
    pub name: String,
    pub token: String,
    pub claims: String,
    pub edited: bool,
    pub status: u16,
}

impl Forgery {
    pub async fn attempt(name: Option<&str>) -> anyhow::Result<Self> {
        let mut stage = Stage::new(Sandbox::new(StrategyId::Stateless, ACCESS_LIFETIME).await?);
        stage.take(&"signin:home".parse()?).await?;
        let (sandbox, browser) = (&stage.sandbox, &mut stage.browsers[Who::Home as usize]);

        let name: String = name.unwrap_or(USERNAME).chars().take(100).collect();
        let original = browser.token(sandbox).to_owned();
        let encoded = original.split('.').nth(1).context("a token has three parts")?;
        let field = |name: &str| format!(r#""name":{}"#, Value::from(name));
        let claims = String::from_utf8(BASE64_URL_SAFE_NO_PAD.decode(encoded)?)?
            .replace(&field(USERNAME), &field(&name));
        let token = original.replace(encoded, &BASE64_URL_SAFE_NO_PAD.encode(&claims));

        browser.cookies.insert(sandbox.mount.token_cookie.clone(), token.clone());
        let status = browser.get(sandbox, &sandbox.mount.path("verify")).await?.status.as_u16();
        sandbox.store.close().await;
        let claims = serde_json::to_string_pretty(&serde_json::from_str::<Value>(&claims)?)?;
        Ok(Self { name, edited: token != original, token, claims, status })
    }
}

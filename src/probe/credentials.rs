//! What a signed-in browser holds, described without giving it away.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use percent_encoding::percent_decode_str;
use serde::Serialize;
use serde_json::{Map, Value};

use super::browser::Browser;
use super::stories::Player;
use crate::domain::{Clock, Timestamp, named_enum};
use crate::signing::Decoded;

/// Beyond this many, cookies are not tried one by one.
const MOST_TRIED: usize = 8;

named_enum! {
    pub enum Kind {
        Opaque = "opaque",
        Jwt = "jwt",
        EncryptedJwt = "encrypted_jwt",
    }
}

#[derive(Serialize)]
pub struct Credential {
    pub name: String,
    pub kind: Kind,
    pub bytes: usize,
    /// `None` for a value from an answer's JSON.
    pub cookie: Option<Flags>,
    pub algorithm: Option<String>,
    /// Their names only.
    pub claims: Vec<String>,
    /// What the token says of itself. It has not been measured.
    pub stated_lifetime_seconds: Option<u64>,
}

#[derive(Serialize)]
pub struct Flags {
    pub http_only: bool,
    pub secure: bool,
    pub same_site: Option<String>,
    /// `None` for one that ends with the browser.
    pub stated_lifetime_seconds: Option<u64>,
}

impl Credential {
    fn describe(name: &str, value: &str, cookie: Option<Flags>) -> Self {
        let plain = percent_decode_str(value).decode_utf8_lossy();
        let token = plain.trim_matches('"').trim_start_matches("Bearer ");
        let header: Option<Map<String, Value>> = token
            .split('.')
            .next()
            .and_then(|part| serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(part).ok()?).ok());
        let named = |field: &str| Some(header.as_ref()?.get(field)?.as_str()?.to_owned());
        let (kind, claims) = match (token.split('.').count(), named("alg"), Decoded::of(token)) {
            (3, Some(_), Some(token)) => (Kind::Jwt, token.claims),
            (5, Some(_), _) if named("enc").is_some() => (Kind::EncryptedJwt, Map::new()),
            _ => (Kind::Opaque, Map::new()),
        };
        let time = |claim: &str| Some(Timestamp(claims.get(claim)?.as_f64()? as i64));
        Self {
            name: name.to_owned(),
            kind,
            bytes: value.len(),
            cookie,
            algorithm: named("alg").filter(|_| kind != Kind::Opaque),
            stated_lifetime_seconds: time("exp")
                .map(|exp| exp.since(time("iat").unwrap_or(Clock::system().now())).as_secs()),
            claims: claims.keys().take(30).cloned().collect(),
        }
    }
}

impl Player<'_> {
    /// The kept values, and the cookies that matter: those that are enough alone, or cannot be left
    /// out, or are kept for another path.
    pub async fn credentials_of(&self, browser: &Browser<'_>) -> Vec<Credential> {
        let kept = self.plan.signin.keep.keys().filter_map(|name| Some((name, browser.values.get(name)?)));
        let mut found: Vec<Credential> =
            kept.map(|(name, value)| Credential::describe(name, value, None)).collect();
        let mut cookies: Vec<_> = browser.jar.iter_unexpired().collect();
        cookies.sort_by_key(|cookie| cookie.name());
        let must_try = cookies.len() + found.len() > 1 && cookies.len() <= MOST_TRIED;
        let private = self.plan.private.url(&self.plan.url, browser).unwrap_or(self.plan.url.clone());

        for cookie in &cookies {
            let is_in_with = async |only_this: bool| {
                let mut part = if only_this { self.plan.stranger(self.net) } else { browser.clone() };
                let chosen = cookies.iter().filter(|other| (other.name() == cookie.name()) == only_this);
                part.jar.clear();
                chosen.for_each(|chosen| drop(part.jar.insert((*chosen).clone(), &private)));
                self.gate.look(self.plan, &mut part).await.is_ok_and(|look| look.is_in)
            };
            let is_for_another_path = !cookie.path.matches(&private) && cookie.http_only() == Some(true);
            if !must_try || is_for_another_path || is_in_with(true).await || !is_in_with(false).await {
                let ends_at = cookie
                    .expires_datetime()
                    .map(|at| Timestamp(at.unix_timestamp()).since(Clock::system().now()));
                let flags = Flags {
                    http_only: cookie.http_only() == Some(true),
                    secure: cookie.secure() == Some(true),
                    same_site: cookie.same_site().map(|rule| rule.to_string()),
                    stated_lifetime_seconds: cookie
                        .max_age()
                        .map(|age| age.unsigned_abs())
                        .or(ends_at)
                        .map(|span| span.as_secs()),
                };
                found.push(Credential::describe(cookie.name(), cookie.value(), Some(flags)));
            }
        }
        found
    }
}

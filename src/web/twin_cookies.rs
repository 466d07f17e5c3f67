//! Several cookies with a credential's name, in one request.
//!
//! Over plain HTTP there is no `__Host-` prefix, so a parent domain or a longer path can leave a twin of our
//! cookie. The browser sends both, in an order that says nothing, and our `Set-Cookie` cannot remove the twin.

use axum::extract::Request;
use axum::http::header::COOKIE;
use axum::http::{HeaderMap, HeaderValue};

use super::{App, Mount, cookies};
use crate::domain::StrategyId;
use crate::strategy::{CheckError, Identity, Presented};

/// Each value may cost a database read.
const MOST_TRIED: usize = 4;

/// A request extension with every twin that is a working credential.
#[derive(Clone, Default)]
pub struct LiveTwins(Vec<Twin>);

#[derive(Clone)]
struct Twin {
    strategy: StrategyId,
    token: String,
    identity: std::sync::Arc<Identity>,
}

impl LiveTwins {
    pub fn under(&self, mount: &Mount) -> impl Iterator<Item = (Presented<'_>, &Identity)> {
        let twins = self.0.iter().filter(|twin| twin.strategy == mount.id);
        twins.map(|twin| (Presented { token: &twin.token, refresh_token: "" }, &*twin.identity))
    }

    /// If they are for two accounts, one may have been planted, and nothing tells which.
    pub fn disagree(&self, mount: &Mount) -> bool {
        self.under(mount).zip(self.under(mount).skip(1)).any(|((_, one), (_, next))| one.user != next.user)
    }
}

pub fn are_in(headers: &HeaderMap, app: &App) -> bool {
    app.mounts.iter().any(|mount| cookies::find_all(headers, &mount.token_cookie).nth(1).is_some())
}

/// Puts the value to use in front of its twins, where the rest of the app finds it. That is one that works, or
/// an empty one if working ones disagree.
pub async fn resolve(mut request: Request, app: &App) -> Request {
    let mut live = LiveTwins::default();
    for mount in &app.mounts {
        let values = cookies::find_all(request.headers(), &mount.token_cookie);
        let (tokens, mut chosen) = (Vec::from_iter(values.take(MOST_TRIED).map(String::from)), None);
        if tokens.len() < 2 {
            continue;
        }
        for token in tokens {
            match mount.strategy.check(Presented { token: &token, refresh_token: "" }).await {
                Ok(identity) => {
                    chosen.get_or_insert(token.clone());
                    live.0.push(Twin { strategy: mount.id, token, identity: identity.into() });
                }
                // The handler checks it again, and answers 503 if the outage lasts.
                Err(CheckError::Unavailable(_)) => drop(chosen.get_or_insert(token)),
                Err(_) => {}
            }
        }
        if let Some(token) = if live.disagree(mount) { Some(String::new()) } else { chosen } {
            put_first(request.headers_mut(), &format!("{}={token}", mount.token_cookie));
        }
    }
    request.extensions_mut().insert(live);
    request
}

fn put_first(headers: &mut HeaderMap, pair: &str) {
    let rest: Vec<_> = headers.get_all(COOKIE).iter().cloned().collect();
    headers.remove(COOKIE);
    for line in HeaderValue::from_str(pair).into_iter().chain(rest) {
        headers.append(COOKIE, line);
    }
}

//! `/{strategy}/verify` and `/{strategy}/forward`: the endpoints that a reverse proxy calls to check whether
//! a request is signed in.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::{ACCEPT, HeaderName, REFERER, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::token::{self, NotIssued};
use crate::domain::DeviceId;
use crate::strategy::CheckError;
use crate::web::error::challenge;
use crate::web::extract::clear_and_explain;
use crate::web::next;
use crate::web::{App, Context, Mount, PageResult, Query, WebError};

pub const VERIFY: &str = "verify";
pub const FORWARD: &str = "forward";

const USER: HeaderName = HeaderName::from_static("x-auth-user");
const ID: HeaderName = HeaderName::from_static("x-auth-id");
const TOKEN: HeaderName = HeaderName::from_static("x-auth-token");
const LOGIN: HeaderName = HeaderName::from_static("x-auth-login");
const ORIGINAL_URI: HeaderName = HeaderName::from_static("x-original-uri");
const FORWARDED_URI: HeaderName = HeaderName::from_static("x-forwarded-uri");
const FORWARDED_METHOD: HeaderName = HeaderName::from_static("x-forwarded-method");
/// Any signed-in visitor can make up an audience, so the names that are remembered are limited.
const MOST_WARNINGS: usize = 100;
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[derive(Deserialize)]
pub struct Wanted {
    /// The name of the service behind the proxy, if that service should get a service token.
    audience: Option<String>,
}

#[derive(Serialize)]
struct Verified<'a> {
    user: &'a str,
    device: &'a DeviceId,
}

/// Checks a request for nginx, which reads only the status and the headers that it is configured to read.
pub async fn verify(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    Query(wanted): Query<Wanted>,
) -> PageResult {
    match admit(&mount, &ctx, wanted).await {
        Ok(response) => Ok(response),
        Err(reason) => refuse(entry_path(&mount, &ctx, &reason, [ORIGINAL_URI, FORWARDED_URI]), reason),
    }
}

/// Checks a request for Caddy or Traefik. They relay any response other than a success to the browser, so
/// this endpoint can redirect to the sign-in page itself.
pub async fn forward(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    Query(wanted): Query<Wanted>,
) -> PageResult {
    let reason = match admit(&mount, &ctx, wanted).await {
        Ok(response) => return Ok(response),
        Err(reason) => reason,
    };
    let login = entry_path(&mount, &ctx, &reason, [FORWARDED_URI, ORIGINAL_URI]);
    if !ctx.header(&ACCEPT).is_some_and(|kinds| kinds.to_ascii_lowercase().contains("text/html")) {
        return refuse(login, reason);
    }
    clear_and_explain(&ctx, &mount, reason).await?;
    // Use an absolute URL. Traefik would resolve a bare path against the URL that it calls for the check.
    Err(WebError::Redirect(format!("{}{login}", ctx.app().settings.origin)))
}

/// Returns the path to send a refused browser to, which leads back to the URL that it asked the proxy for.
/// The first of `headers` must be the one that this kind of proxy sets, because the client may have forged
/// the other.
fn entry_path(mount: &Mount, ctx: &Context, reason: &CheckError, headers: [HeaderName; 2]) -> String {
    let wanted = match ctx.header(&FORWARDED_METHOD) {
        None | Some("GET" | "HEAD") => headers.iter().find_map(|name| ctx.header(name)),
        // The browser will come back with a GET, which a form's address may not take. So lead to the form's page.
        Some(_) => ctx.header(&REFERER).and_then(|page| page.strip_prefix(&ctx.app().settings.origin)),
    };
    next::entry_path(ctx, mount, reason, wanted.unwrap_or_default())
}

/// A proxy turns our 422 into an error page of its own, so only the log can tell the operator what is wrong.
fn warn_once_if_unlisted(app: &App, audience: &str) {
    if app.settings.services.has(audience) {
        return;
    }
    let (mut warned, audience) = (app.unlisted_audiences.lock(), format!("{audience:.200}"));
    if warned.len() < MOST_WARNINGS && warned.insert(audience.clone()) {
        tracing::warn!(
            audience,
            "a proxy's check asked for a token for a service that is not in --audiences"
        );
    }
}

/// Checks the request, and returns the response that tells the proxy who it is from.
async fn admit(mount: &Mount, ctx: &Context, wanted: Wanted) -> Result<Response, CheckError> {
    let wanted = wanted.audience.map(|audience| (audience, ctx.now()));
    let identity = mount.authenticate(ctx).await?;
    let mut token = None;
    if let Some((audience, arrived)) = wanted {
        warn_once_if_unlisted(ctx.app(), &audience);
        // Boxed, because its large future would be copied on every check.
        match Box::pin(token::issue(ctx, &identity, &audience, arrived)).await {
            Ok(issued) => token = Some([(TOKEN, issued.token)]),
            Err(NotIssued::Refused(error)) => return Ok(error.into_response()),
            Err(NotIssued::CheckFailed(error)) => return Err(error),
        }
    }
    let user = utf8_percent_encode(&identity.username, RESERVED).to_string();
    let names = [(USER, user), (ID, identity.user.to_string())];
    Ok((names, token, Json(Verified { user: &identity.username, device: &identity.device })).into_response())
}

/// Responds with 401. nginx cannot percent-encode, so `X-Auth-Login` gives it the finished URL to redirect
/// to.
fn refuse(login: String, reason: CheckError) -> PageResult {
    let had_credential = match reason {
        CheckError::Unavailable(cause) => return Err(WebError::Unavailable(cause)),
        CheckError::Missing => false,
        _ => true,
    };
    let (challenge, error) =
        ([(WWW_AUTHENTICATE, challenge(had_credential))], json!({"error": "not signed in"}));
    Ok((StatusCode::UNAUTHORIZED, challenge, [(LOGIN, login)], Json(error)).into_response())
}

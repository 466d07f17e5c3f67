//! `/{s}/verify` and `/{s}/forward`: the check, for proxies.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::{ACCEPT, HeaderName, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::token;
use crate::domain::DeviceId;
use crate::strategy::{CheckError, Identity};
use crate::web::error::challenge;
use crate::web::extract::clear_and_explain;
use crate::web::next;
use crate::web::{Mount, PageResult, Query, RequestContext, WebError};

pub const VERIFY: &str = "verify";
pub const FORWARD: &str = "forward";

const USER: HeaderName = HeaderName::from_static("x-auth-user");
const ID: HeaderName = HeaderName::from_static("x-auth-id");
const TOKEN: HeaderName = HeaderName::from_static("x-auth-token");
const LOGIN: HeaderName = HeaderName::from_static("x-auth-login");
const ORIGINAL_URI: HeaderName = HeaderName::from_static("x-original-uri");
const FORWARDED_URI: HeaderName = HeaderName::from_static("x-forwarded-uri");
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[derive(Deserialize)]
pub struct Wanted {
    /// The service behind the proxy, if it is to be handed a token.
    audience: Option<String>,
}

#[derive(Serialize)]
struct Verified<'a> {
    user: &'a str,
    device: &'a DeviceId,
}

/// For nginx, which looks only at the status and the headers that it is told to.
pub async fn verify(
    State(mount): State<Arc<Mount>>,
    ctx: RequestContext,
    Query(wanted): Query<Wanted>,
) -> PageResult {
    match mount.authenticate(&ctx).await {
        Ok(identity) => Ok(admit(&ctx, &identity, wanted)),
        Err(reason) => refuse(entry_path(&mount, &ctx, &reason, [ORIGINAL_URI, FORWARDED_URI]), reason),
    }
}

/// For Caddy and Traefik, which pass any answer but a success on to the browser.
pub async fn forward(
    State(mount): State<Arc<Mount>>,
    ctx: RequestContext,
    Query(wanted): Query<Wanted>,
) -> PageResult {
    let reason = match mount.authenticate(&ctx).await {
        Ok(identity) => return Ok(admit(&ctx, &identity, wanted)),
        Err(reason) => reason,
    };
    let login = entry_path(&mount, &ctx, &reason, [FORWARDED_URI, ORIGINAL_URI]);
    if !ctx.header(&ACCEPT).is_some_and(|kinds| kinds.to_ascii_lowercase().contains("text/html")) {
        return refuse(login, reason);
    }
    clear_and_explain(&ctx, &mount, reason).await?;
    // Traefik would resolve a bare path against the address that it checks at.
    Err(WebError::Redirect(format!("{}{login}", ctx.app().settings.origin)))
}

/// `headers` begins with the one that this kind of proxy sets, since the client may have sent the other.
fn entry_path(mount: &Mount, ctx: &RequestContext, reason: &CheckError, headers: [HeaderName; 2]) -> String {
    next::entry_path(mount, reason, headers.iter().find_map(|name| ctx.header(name)).unwrap_or_default())
}

fn admit(ctx: &RequestContext, identity: &Identity, wanted: Wanted) -> Response {
    let token = match wanted.audience.map(|audience| token::issue(ctx, identity, &audience)).transpose() {
        Ok(issued) => issued.map(|issued| [(TOKEN, issued.token)]),
        Err(error) => return error.into_response(),
    };
    let user = utf8_percent_encode(&identity.username, RESERVED).to_string();
    let names = [(USER, user), (ID, identity.user.to_string())];
    (names, token, Json(Verified { user: &identity.username, device: &identity.device })).into_response()
}

/// nginx cannot percent-encode, so it is handed the whole address to redirect to.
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

//! The HTTP endpoints of key binding, as the W3C's Device Bound Session Credentials specifies them.
//!
//! When a browser renews its bound cookie, the status tells it what to do: 403 means "sign this challenge",
//! any other 4xx means "stop renewing", and 5xx means "retry later".

use std::sync::Arc;
use std::time::Duration;

use axum::Json;
use axum::extract::State;
use axum::http::header::WWW_AUTHENTICATE;
use axum::http::{HeaderName, StatusCode};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use crate::domain::{DeviceId, DeviceRow};
use crate::signing::binding::{ALGORITHMS, BOUND_COOKIE_LIFETIME, BindingError};
use crate::web::error::challenge;
use crate::web::{Context, Mount, PageResult, WebError, cookies};

pub const REGISTER: &str = "binding/register";
pub const RENEW: &str = "binding/renew";

const NOT_BOUND: &str = "not signed in with a key-bound device";

pub const REGISTRATION: HeaderName = HeaderName::from_static("secure-session-registration");
pub const CHALLENGE: HeaderName = HeaderName::from_static("secure-session-challenge");
pub const RESPONSE: HeaderName = HeaderName::from_static("secure-session-response");
pub const SESSION_ID: HeaderName = HeaderName::from_static("sec-secure-session-id");

/// How much earlier the bound cookie expires in the browser than on the server. A browser renews only when
/// the cookie is gone, so it must drop the cookie before the server starts to refuse it.
const DROPPED_EARLY_BY: Duration = Duration::from_secs(10);

/// Builds the header that invites a browser to register a key, for the response to a sign-in. A browser
/// without key binding ignores it.
pub fn offer(
    ctx: &Context,
    mount: &Mount,
    device: &DeviceId,
) -> anyhow::Result<Option<[(HeaderName, String); 1]>> {
    let settings = &ctx.app().settings;
    if !(settings.key_binding && settings.is_https() && mount.id.binds_keys()) {
        return Ok(None);
    }
    let (path, challenge) = (mount.path(REGISTER), mount.binding.offer(device)?);
    Ok(Some([(REGISTRATION, format!(r#"({ALGORITHMS});path="{path}";challenge="{challenge}""#))]))
}

pub async fn register(State(mount): State<Arc<Mount>>, ctx: Context) -> PageResult {
    let Some(row) = device_row(&ctx, &mount).await? else {
        return Ok(refuse(StatusCode::UNAUTHORIZED, "not signed in"));
    };
    let proof = text_of(&ctx, &RESPONSE).unwrap_or_default();
    answer(&ctx, &mount, &row.id, mount.binding.register(&row, &proof).await)
}

pub async fn renew(State(mount): State<Arc<Mount>>, ctx: Context) -> PageResult {
    let named = text_of(&ctx, &SESSION_ID).and_then(|id| DeviceId::parse(&id));
    // A browser that has signed in again must stop renewing for its old device. Otherwise the old device's
    // bound cookie would overwrite the new device's.
    let current = device_row(&ctx, &mount).await?;
    let Some(id) = named.filter(|id| current.is_none_or(|row| row.id == *id)) else {
        return Ok(refuse(StatusCode::UNAUTHORIZED, NOT_BOUND));
    };
    let outcome = mount.binding.renew(&id, text_of(&ctx, &RESPONSE).as_deref()).await;
    if matches!(outcome, Err(BindingError::BadChallenge)) {
        let challenge = format!(r#""{}";id="{id}""#, mount.binding.challenge(&id)?);
        return Ok(
            ([(CHALLENGE, challenge)], refuse(StatusCode::FORBIDDEN, "sign this challenge")).into_response()
        );
    }
    answer(&ctx, &mount, &id, outcome)
}

async fn device_row(ctx: &Context, mount: &Mount) -> Result<Option<Arc<DeviceRow>>, WebError> {
    Ok(mount.identify_if_signed_in(ctx).await?.and_then(|identity| identity.row().cloned()))
}

fn answer(
    ctx: &Context,
    mount: &Mount,
    device: &DeviceId,
    cookie: Result<String, BindingError>,
) -> PageResult {
    match cookie {
        Ok(cookie) => ctx.set_cookie(&mount.bound_cookie, &cookie, BOUND_COOKIE_LIFETIME - DROPPED_EARLY_BY),
        Err(BindingError::BadProof) => {
            return Ok(refuse(StatusCode::UNAUTHORIZED, "the proof is not signed by this device's key"));
        }
        Err(BindingError::BadChallenge) => {
            return Ok(refuse(StatusCode::UNAUTHORIZED, "the challenge is expired or not this device's"));
        }
        Err(BindingError::NotBound) => return Ok(refuse(StatusCode::UNAUTHORIZED, NOT_BOUND)),
        Err(BindingError::AlreadyBound) => {
            return Ok(refuse(StatusCode::CONFLICT, "this device has a key already"));
        }
        Err(BindingError::Unavailable(cause)) => return Err(WebError::Unavailable(cause)),
    }
    let instructions = json!({
        "session_identifier": device,
        "refresh_url": mount.path(RENEW),
        "scope": {"include_site": false},
        "credentials": [{"type": "cookie", "name": mount.bound_cookie, "attributes": cookies::ATTRIBUTES}],
        // Without this, a request that follows a link from another site would arrive with no bound cookie,
        // and look signed out.
        "allowed_refresh_initiators": ["*"],
    });
    Ok(Json(instructions).into_response())
}

fn refuse(status: StatusCode, why: &str) -> Response {
    let challenge = (status == StatusCode::UNAUTHORIZED).then_some([(WWW_AUTHENTICATE, challenge(false))]);
    (status, challenge, Json(json!({"error": why}))).into_response()
}

/// Reads a key-binding header. The draft standard says that its value is a quoted string, but Chromium has
/// also sent it without quotes, so both forms are accepted.
fn text_of(ctx: &Context, name: &HeaderName) -> Option<String> {
    let raw = ctx.header(name)?;
    let quoted = sfv::Parser::new(raw).parse::<sfv::Item>().ok();
    let quoted = quoted.as_ref().and_then(|item| item.bare_item.as_string());
    Some(quoted.map_or(raw, |text| text.as_str()).to_owned())
}

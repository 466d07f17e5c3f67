//! The routes for programs: `/{s}/verify`, the public keys, and health.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, HeaderName, WWW_AUTHENTICATE};
use axum::response::IntoResponse;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Serialize;
use serde_json::json;

use super::next::login_path;
use super::{Mount, Page, Problem, Visit};
use crate::domain::DeviceId;
use crate::strategy::Refusal;

const USER: HeaderName = HeaderName::from_static("x-auth-user");
const LOGIN: HeaderName = HeaderName::from_static("x-auth-login");
const ORIGINAL_URI: HeaderName = HeaderName::from_static("x-original-uri");
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

#[derive(Serialize)]
struct Verified<'a> {
    user: &'a str,
    device: &'a DeviceId,
}

pub async fn verify(State(mount): State<Arc<Mount>>, visit: Visit) -> Page {
    match mount.authenticate(&visit).await {
        Ok(identity) => {
            let user = utf8_percent_encode(&identity.username, RESERVED).to_string();
            Ok(([(USER, user)], Json(Verified { user: &identity.username, device: &identity.device }))
                .into_response())
        }
        Err(Refusal::Unavailable(cause)) => Err(Problem::Unavailable(cause)),
        Err(_) => {
            // nginx cannot percent-encode, so it is handed the whole address to redirect to.
            let login = login_path(&mount, visit.header(&ORIGINAL_URI).unwrap_or_default());
            let challenge = mount.strategy.takes_bearer().then_some([(WWW_AUTHENTICATE, "Bearer")]);
            Ok((
                StatusCode::UNAUTHORIZED,
                challenge,
                [(LOGIN, login)],
                Json(json!({"error": "not signed in"})),
            )
                .into_response())
        }
    }
}

pub async fn public_keys(visit: Visit) -> impl IntoResponse {
    ([(CACHE_CONTROL, "no-cache")], Json(visit.app().keys.public_keys()))
}

pub async fn alive() -> &'static str {
    "ok\n"
}

pub async fn ready(visit: Visit) -> Result<&'static str, Problem> {
    visit.store().ensure_ready().await?;
    Ok("ok\n")
}

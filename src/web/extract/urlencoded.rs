//! Parses query strings and form bodies. Unlike axum's own extractors, these reject a request with one of our
//! error pages.

use axum::body::Bytes;
use axum::extract::{FromRequest, FromRequestParts, Request};
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use crate::domain::Password;
use crate::text::message;
use crate::web::WebError;

/// Extracts the query string.
pub struct Query<T>(pub T);

impl<S: Sync, T: DeserializeOwned> FromRequestParts<S> for Query<T> {
    type Rejection = WebError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, WebError> {
        parse(parts.uri.query().unwrap_or_default().as_bytes()).map(Self)
    }
}

pub fn parse<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, WebError> {
    serde_urlencoded::from_bytes(bytes).map_err(|error| {
        WebError::bad_request(message("error-unreadable-fields").with("cause", error.to_string()))
    })
}

/// Reads the body of a submitted form. An empty body counts as a form with nothing filled in.
pub async fn body_of(request: Request, state: &(impl Send + Sync)) -> Result<Bytes, WebError> {
    let body = Bytes::from_request(request, state)
        .await
        .map_err(|_| WebError::bad_request(message("error-not-understood")))?;
    // JSON or multipart would otherwise read as a form with every field missing.
    if body.starts_with(b"{") || body.starts_with(b"--") {
        return Err(WebError::status(StatusCode::UNSUPPORTED_MEDIA_TYPE, message("error-not-a-form")));
    }
    Ok(body)
}

/// A form whose only field is the current password.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct PasswordForm {
    pub current_password: Password,
}

/// A checkbox field. A browser leaves it out when it is not ticked. A script may instead send `off`, `false`,
/// `0` or an empty value.
#[derive(Clone, Copy, Default, Deserialize)]
#[serde(from = "String")]
pub struct Checkbox(pub bool);

impl From<String> for Checkbox {
    fn from(value: String) -> Self {
        Self(!matches!(value.as_str(), "" | "off" | "false" | "0"))
    }
}

//! `WebError`, the error type of handlers. The cause goes to the log, and the user sees a plain message.

use axum::Extension;
use axum::http::header::RETRY_AFTER;
use axum::http::{StatusCode, Uri};
use axum::response::{IntoResponse, Redirect, Response};

use crate::domain::InvalidInput;
use crate::store::StoreError;
use crate::strategy::StrategyError;
use crate::text::{Text, ToText};

/// A larger request body gets 413.
pub const BODY_LIMIT: usize = 64 * 1024;

pub type PageResult = Result<Response, WebError>;

pub enum WebError {
    Redirect(String),
    Status(StatusCode, Text),
    Busy,
    Unavailable(anyhow::Error),
    Internal(anyhow::Error),
}

/// A response extension with the text for an error. The outer layer in `layers.rs` turns it into the body.
#[derive(Clone)]
pub struct Explanation(pub Text);

/// A response extension with the cause of a database outage. The outer layer in `layers.rs` logs it.
#[derive(Clone)]
pub struct Outage(pub String);

impl WebError {
    /// Creates an error with this status. `why` is a translatable `Message` for a page, or plain English for
    /// the API.
    pub fn status(status: StatusCode, why: impl ToText) -> Self {
        Self::Status(status, why.to_text())
    }

    pub fn bad_request(why: impl ToText) -> Self {
        Self::status(StatusCode::BAD_REQUEST, why)
    }
}

/// Whether this URL belongs to the JSON API, whose errors are JSON too.
pub fn is_api(uri: &Uri) -> bool {
    uri.path().split('/').nth(2) == Some("api")
}

/// Returns the part of an emailed link's path that comes before its secret token, or `None` for any other
/// URL.
pub fn before_link_token(uri: &Uri) -> Option<&str> {
    const MAIL: &str = "/mail/";
    Some(&uri.path()[..uri.path().find(MAIL)? + MAIL.len()])
}

/// Returns the `WWW-Authenticate` value that every 401 must have. As RFC 6750 asks, it has no error code if
/// the request carried no credential.
pub fn challenge(had_credential: bool) -> &'static str {
    if had_credential {
        r#"Bearer realm="session-vs-jwt", error="invalid_token""#
    } else {
        r#"Bearer realm="session-vs-jwt""#
    }
}

impl From<InvalidInput> for WebError {
    fn from(InvalidInput(why): InvalidInput) -> Self {
        Self::bad_request(why)
    }
}

impl From<StoreError> for WebError {
    fn from(error: StoreError) -> Self {
        Self::Unavailable(error.into())
    }
}

impl From<StrategyError> for WebError {
    fn from(error: StrategyError) -> Self {
        match error {
            StrategyError::Store(error) => error.into(),
            StrategyError::Internal(error) => error.into(),
        }
    }
}

impl From<anyhow::Error> for WebError {
    fn from(error: anyhow::Error) -> Self {
        Self::Internal(error)
    }
}

impl IntoResponse for WebError {
    fn into_response(self) -> Response {
        let try_again = (StatusCode::SERVICE_UNAVAILABLE, [(RETRY_AFTER, "5")]);
        match self {
            Self::Redirect(path) => Redirect::to(&path).into_response(),
            Self::Status(status, message) => (status, Extension(Explanation(message))).into_response(),
            Self::Busy => try_again.into_response(),
            Self::Unavailable(cause) => (Extension(Outage(cause.to_string())), try_again).into_response(),
            Self::Internal(cause) => {
                tracing::error!(error = format!("{cause:#}"), "a request failed");
                StatusCode::INTERNAL_SERVER_ERROR.into_response()
            }
        }
    }
}

//! The JSON API's errors, which are sent as problem details (RFC 9457).

use std::time::Duration;

use axum::Json;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_TYPE, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::accounts::{AccountError, Field, PASSWORD_FRESH_FOR};
use crate::store::StoreError;
use crate::strategy::{CheckError, StrategyError};
use crate::text::{Message, words};
use crate::web::WebError;
use crate::web::error::challenge;

pub const PROBLEM_JSON: &str = "application/problem+json";

/// What went wrong.
#[derive(Serialize, ToSchema)]
#[schema(as = Problem)]
pub struct ProblemDetails {
    /// Always `about:blank`: the status says what kind of problem it is.
    r#type: &'static str,
    title: &'static str,
    status: u16,
    /// The cause, in words for a person.
    detail: String,
    /// The field that is missing or wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    field: Option<String>,
}

impl ProblemDetails {
    pub fn new(status: StatusCode, detail: impl ToString) -> Self {
        let title = status.canonical_reason().unwrap_or_default();
        Self {
            r#type: "about:blank",
            title,
            status: status.as_u16(),
            detail: detail.to_string(),
            field: None,
        }
    }
}

pub type ApiResult<T = Response> = Result<T, ApiError>;

pub enum ApiError {
    Field(String, String),
    NotSignedIn {
        had_credential: bool,
        why: &'static str,
    },
    NeedsTwoStep,
    Wait(Duration, Option<Message>),
    /// The outer layer renders it as `application/problem+json`.
    Other(WebError),
}

impl ApiError {
    pub fn field(field: Field, why: impl ToString) -> Self {
        Self::Field(field.to_string(), why.to_string())
    }
}

impl IntoResponse for ApiError {
    fn into_response(self) -> Response {
        let answer = |status, detail: &str, field| {
            (
                status,
                [(CONTENT_TYPE, PROBLEM_JSON)],
                Json(ProblemDetails { field, ..ProblemDetails::new(status, detail) }),
            )
        };
        match self {
            Self::Field(field, why) => {
                answer(StatusCode::UNPROCESSABLE_ENTITY, &why, Some(field)).into_response()
            }
            Self::NotSignedIn { had_credential, why } => {
                ([(WWW_AUTHENTICATE, challenge(had_credential))], answer(StatusCode::UNAUTHORIZED, why, None))
                    .into_response()
            }
            Self::NeedsTwoStep => {
                let challenge = format!(r#"{}, error="insufficient_scope""#, challenge(false));
                let advice = "This site requires two-step sign-in. Set it up in a browser, on the account's two-step page.";
                ([(WWW_AUTHENTICATE, challenge)], answer(StatusCode::FORBIDDEN, advice, None)).into_response()
            }
            Self::Wait(wait, meanwhile) => {
                let (seconds, status) = (wait.as_secs(), StatusCode::TOO_MANY_REQUESTS);
                let meanwhile = meanwhile.as_ref().map(Message::to_string).unwrap_or_default();
                let detail = format!("Too many attempts. Try again in {seconds} s. {meanwhile}");
                ([(RETRY_AFTER, seconds)], answer(status, detail.trim_end(), None)).into_response()
            }
            Self::Other(error) => error.into_response(),
        }
    }
}

impl From<AccountError> for ApiError {
    fn from(error: AccountError) -> Self {
        match error {
            AccountError::InvalidField(field, why) | AccountError::WrongGuess(field, why) => {
                Self::field(field, why)
            }
            AccountError::NeedsPassword => Self::field(
                Field::CurrentPassword,
                format!(
                    "Send current_password: this device has not given it in the last {}.",
                    words::span(PASSWORD_FRESH_FOR)
                ),
            ),
            AccountError::Throttled { retry_after, meanwhile } => Self::Wait(retry_after, meanwhile),
            AccountError::SignedOut => CheckError::PasswordChanged.into(),
            AccountError::NoSuchDevice => {
                Self::Other(WebError::status(StatusCode::NOT_FOUND, "The account has no such device."))
            }
            AccountError::Busy => Self::Other(WebError::Busy),
            AccountError::Store(error) => error.into(),
            AccountError::Internal(error) => Self::Other(error.into()),
        }
    }
}

impl From<CheckError> for ApiError {
    fn from(reason: CheckError) -> Self {
        let had_credential = !matches!(reason, CheckError::Missing);
        let why = match reason {
            CheckError::Unavailable(cause) => return Self::Other(WebError::Unavailable(cause)),
            CheckError::NeedsTwoStep => return Self::NeedsTwoStep,
            CheckError::Missing => "Send the token from signing in, as Authorization: Bearer.",
            CheckError::Invalid => "That is not a credential for this strategy.",
            CheckError::KeyNotProven => {
                "This device is bound to a key, and the request shows no proof of it."
            }
            CheckError::Expired | CheckError::SignedOut(_) | CheckError::PasswordChanged => {
                "This device is no longer signed in."
            }
        };
        Self::NotSignedIn { had_credential, why }
    }
}

impl From<StoreError> for ApiError {
    fn from(error: StoreError) -> Self {
        Self::Other(error.into())
    }
}

impl From<StrategyError> for ApiError {
    fn from(error: StrategyError) -> Self {
        Self::Other(error.into())
    }
}

//! Every way a request can fail. The log gets the cause, and the visitor a plain message.

use askama::Template;
use axum::Extension;
use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;
use axum::response::{IntoResponse, Redirect, Response};

use super::api::document::Document;
use super::{App, Shell};
use crate::store::StoreError;
use crate::strategy::Fault;

pub type Page = Result<Response, Problem>;

pub enum Problem {
    SignInAt(String),
    Refused(StatusCode, String),
    Busy,
    Unavailable(anyhow::Error),
    Internal(anyhow::Error),
}

/// Left on a response for the outer layer, which makes a page of it.
#[derive(Clone)]
pub struct Explanation(pub String);

/// Left on a response for the outer layer, which logs it.
#[derive(Clone)]
pub struct Outage(pub String);

impl Problem {
    pub fn bad_request(message: impl ToString) -> Self {
        Self::Refused(StatusCode::BAD_REQUEST, message.to_string())
    }
}

/// The `WWW-Authenticate` that every 401 must have. RFC 6750 names no error if nothing was sent.
pub fn challenge(had_credential: bool) -> &'static str {
    if had_credential {
        r#"Bearer realm="session-vs-jwt", error="invalid_token""#
    } else {
        r#"Bearer realm="session-vs-jwt""#
    }
}

impl From<StoreError> for Problem {
    fn from(error: StoreError) -> Self {
        Self::Unavailable(error.into())
    }
}

impl From<Fault> for Problem {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Store(error) => error.into(),
            Fault::Internal(error) => error.into(),
        }
    }
}

impl From<anyhow::Error> for Problem {
    fn from(error: anyhow::Error) -> Self {
        Self::Internal(error)
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let try_again = (StatusCode::SERVICE_UNAVAILABLE, [(RETRY_AFTER, "5")]);
        match self {
            Self::SignInAt(path) => Redirect::to(&path).into_response(),
            Self::Refused(status, message) => (status, Extension(Explanation(message))).into_response(),
            Self::Busy => try_again.into_response(),
            Self::Unavailable(cause) => (Extension(Outage(cause.to_string())), try_again).into_response(),
            Self::Internal(cause) => {
                tracing::error!("a request failed: {cause:#}");
                StatusCode::INTERNAL_SERVER_ERROR.into_response()
            }
        }
    }
}

#[derive(Template)]
#[template(path = "problem.html")]
struct ProblemPage<'a> {
    shell: Shell,
    status: u16,
    message: &'a str,
}

pub fn page_for(app: &App, status: StatusCode, explanation: Option<&Explanation>) -> String {
    let (title, message) = words_for(app, status, explanation);
    let page = ProblemPage { shell: Shell::bare(app, title), status: status.as_u16(), message: &message };
    page.render().unwrap_or_else(|_| title.to_owned())
}

pub fn document_for(app: &App, status: StatusCode, explanation: Option<&Explanation>) -> String {
    let detail = match status {
        StatusCode::METHOD_NOT_ALLOWED => "This address does not take that method. See /openapi.json.".into(),
        _ => words_for(app, status, explanation).1,
    };
    serde_json::to_string(&Document::new(status, detail)).unwrap_or_default()
}

/// A title, and what to tell the visitor.
fn words_for(app: &App, status: StatusCode, explanation: Option<&Explanation>) -> (&'static str, String) {
    let elsewhere = format!(
        "That request was sent from another site, so nothing was changed. Open {} and try again.",
        app.settings.origin
    );
    let (title, usual) = match status.as_u16() {
        403 => ("Not allowed", elsewhere.as_str()),
        404 => ("Not found", "There is nothing at this address."),
        405 => (
            "Not a page",
            "This address cannot be used that way. Go back, and use the page’s own links and buttons.",
        ),
        408 => ("Too slow", "The request took too long to arrive, so nothing was changed. Try again."),
        413 => ("Too large", "A request can hold at most 64 KiB, so nothing was changed."),
        503 => (
            "Back in a moment",
            "The server cannot answer just now. You have not been signed out. Try again shortly.",
        ),
        500.. => ("Something went wrong", "The fault is ours, and the server’s log has the cause."),
        _ => ("That did not work", "The request could not be understood."),
    };
    (title, explanation.map_or(usual, |explanation| &explanation.0).to_owned())
}

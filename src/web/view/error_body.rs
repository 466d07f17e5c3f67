//! Builds the body of an error response: a page for a browser, or problem details for an API client.

use askama::Template;
use axum::http::{Method, StatusCode, Uri};

use crate::text::{Message, Text, ToText, message};
use crate::web::api::error::ProblemDetails;
use crate::web::error::{BODY_LIMIT, Explanation};
use crate::web::extract::RequestState;
use crate::web::{App, Shell};

#[derive(Template)]
#[template(path = "error.html")]
struct ErrorPage {
    shell: Shell,
    status: u16,
    why: Text,
}

pub fn page_for(state: &RequestState, status: StatusCode, explanation: Option<&Explanation>) -> String {
    let (title, why) = words_for(&state.app, status, explanation);
    let page = ErrorPage { shell: Shell::bare(state, &title), status: status.as_u16(), why };
    page.render().unwrap_or_else(|_| title.to_string())
}

pub fn json_for(app: &App, status: StatusCode, explanation: Option<&Explanation>) -> String {
    let detail = match status {
        StatusCode::METHOD_NOT_ALLOWED => "This address does not take that method. See /openapi.json.".into(),
        StatusCode::FORBIDDEN if explanation.is_none() => {
            "That request was sent from another site, whose origin is not in --allowed-origins, so nothing was changed.".into()
        }
        _ => words_for(app, status, explanation).1.to_string(),
    };
    serde_json::to_string(&ProblemDetails::new(status, detail)).unwrap_or_default()
}

/// Returns what a 503 says to a request that was meant to sign a device out. The usual words, that nobody has
/// been signed out, would sound like good news.
pub fn still_signed_in(method: &Method, uri: &Uri) -> Option<Message> {
    match (method.as_str(), uri.path().rsplit('/').next()?) {
        ("POST", "logout") => Some(message("error-unavailable-for-sign-out")),
        ("POST", "revoke") | ("DELETE", _) => Some(message("error-unavailable-for-device")),
        ("POST", "revoke-others" | "password") => Some(message("error-unavailable-for-others")),
        _ => None,
    }
}

/// Returns the error's title, and the explanation to show the user.
fn words_for(app: &App, status: StatusCode, explanation: Option<&Explanation>) -> (Message, Text) {
    let usual = match status.as_u16() {
        403 => message("error-forbidden").with("origin", &app.settings.origin),
        404 => message("error-not-found"),
        405 => message("error-not-a-page"),
        408 => message("error-too-slow"),
        409 => message("error-other-account"),
        413 => message("error-too-large").with("kibibytes", BODY_LIMIT / 1024),
        503 => message("error-unavailable"),
        500.. => message("error-our-fault"),
        _ => message("error-not-understood"),
    };
    (usual.attribute("title"), explanation.map_or(usual.to_text(), |explanation| explanation.0.clone()))
}

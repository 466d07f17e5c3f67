//! The middleware that runs around every handler. It picks the language, reads the body, refuses cross-site
//! requests, and adds security headers, cookies and error pages to the response.

use std::sync::Arc;

use anyhow::Context;
use axum::Router;
use axum::body::{Body, HttpBody};
use axum::extract::{Request, State};
use axum::http::header;
use axum::http::{HeaderValue, StatusCode, Uri};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use tower_http::csrf::CsrfLayer;
use url::Url;

use super::api::{binding, verify};
use super::security_headers::SECURITY_HEADERS;
use super::{App, WebError, body, language, twin_cookies};
use crate::http_client::is_loopback;
use crate::text::{ToText, message};
use crate::web::api::error::PROBLEM_JSON;
use crate::web::error::{Explanation, Outage, before_link_token, is_api};
use crate::web::extract::RequestState;
use crate::web::view::error_body::{json_for, page_for, still_signed_in};

pub fn wrap(router: Router, app: &Arc<App>) -> anyhow::Result<Router> {
    // This CSRF check reads the Sec-Fetch-Site and Origin headers. So forms need no CSRF token, which could
    // go stale in a second tab.
    let cross_site =
        CsrfLayer::new().add_trusted_origin(&app.settings.origin).context("--public-url is not an origin")?;
    let cross_site = cross_site.with_insecure_bypass(|_, uri| !takes_forms(uri));
    Ok(router.layer((from_fn_with_state(app.clone(), outer), cross_site)))
}

/// Whether the cross-site check and the body limits apply to this route. Two kinds of route skip them.
///
/// A proxy's check (`verify` and `forward`) changes nothing, and carries the method and headers of a request
/// that was meant for another site. Renewing a bound cookie is authenticated by a signature, and a link from
/// any site may trigger it.
fn takes_forms(uri: &Uri) -> bool {
    let page = uri.path().get(1..).and_then(|path| path.split_once('/')).map(|(_, page)| page);
    !matches!(page, Some(verify::VERIFY | verify::FORWARD | binding::RENEW))
}

/// Whether the response is a page, which needs a language. A proxy's check, a health check and a static file
/// skip the work of choosing one.
fn is_page(uri: &Uri) -> bool {
    takes_forms(uri)
        && !["/healthz", "/readyz", ".json", ".css", ".svg"].iter().any(|end| uri.path().ends_with(end))
}

/// The outer layer. It creates the `RequestState` before the handler runs, and completes the response
/// afterwards.
async fn outer(State(app): State<Arc<App>>, mut request: Request, next: Next) -> Response {
    let (is_api, is_link) = (is_api(request.uri()), before_link_token(request.uri()).is_some());
    let if_unavailable = still_signed_in(request.method(), request.uri());
    let (choice, language, switch_link) = if is_api || !is_page(request.uri()) {
        (None, app.settings.language, "/?lang=".into())
    } else {
        let choice = language::take_choice(request.uri_mut());
        let language = choice.unwrap_or_else(|| language::preferred(request.headers(), &app.settings));
        (choice, language, language::switch_link(request.uri()))
    };
    let state = Arc::new(RequestState { app, language, switch_link, set_cookies: Default::default() });
    request.extensions_mut().insert(state.clone());
    if twin_cookies::are_in(request.headers(), &state.app) {
        request = Box::pin(twin_cookies::resolve(request, &state.app)).await;
    }
    if choice.is_some() {
        request = Box::pin(language::remember(request)).await;
    }
    let mut response = if let Some(reason) = refuse_if_cookies_would_be_lost(&state.app, &request) {
        reason.into_response()
    } else if request.body().is_end_stream() || !takes_forms(request.uri()) {
        next.run(request).await
    } else {
        match Box::pin(body::read_whole(request, &state.app.body_budget)).await {
            Ok((request, _reservation)) => next.run(request).await,
            Err(status) => body::refusal(status),
        }
    };
    if let Some(Outage(cause)) = response.extensions().get().filter(|_| state.app.settings.logs_failures) {
        tracing::error!(%cause, "the database is unavailable");
    }
    if let Some(why) = if_unavailable.filter(|_| response.status() == StatusCode::SERVICE_UNAVAILABLE) {
        response.extensions_mut().insert(Explanation(why.into_text()));
    }
    add_error_body(&state, is_api, &mut response);

    let headers = response.headers_mut();
    headers.reserve(SECURITY_HEADERS.len() + 4);
    for (name, value) in &SECURITY_HEADERS {
        headers.entry(name).or_insert_with(|| value.clone());
    }
    if headers.get(header::CONTENT_TYPE).is_some_and(|kind| kind.as_bytes().starts_with(b"text/html")) {
        headers.insert(header::CONTENT_LANGUAGE, HeaderValue::from_static(language.tag()));
        headers.append(header::VARY, HeaderValue::from_static("Accept-Language, Cookie"));
    }
    if is_link {
        // This page's URL contains a token, so keep it out of the Referer header, even within this site.
        headers.insert(header::REFERRER_POLICY, HeaderValue::from_static("strict-origin"));
    }
    if state.app.settings.is_https() {
        headers.insert(header::STRICT_TRANSPORT_SECURITY, HeaderValue::from_static("max-age=31536000"));
    }
    // Forbid caching unless the handler has set its own policy, so that the Back button shows nothing private
    // after signing out.
    headers.entry(header::CACHE_CONTROL).or_insert(HeaderValue::from_static("no-store"));
    for cookie in state.set_cookies.lock().drain(..) {
        headers.append(header::SET_COOKIE, cookie);
    }
    response
}

/// Refuses a form that was submitted from a plain-HTTP page when the site is set up for HTTPS.
///
/// A browser drops `Secure` cookies on plain HTTP, except on loopback. Signing in there would create a device
/// whose credential no browser has, and then show the empty sign-in form again.
fn refuse_if_cookies_would_be_lost(app: &App, request: &Request) -> Option<WebError> {
    if request.method().is_safe() || !app.settings.is_https() || !takes_forms(request.uri()) {
        return None;
    }
    let page = Url::parse(request.headers().get(header::ORIGIN)?.to_str().ok()?).ok()?;
    (page.scheme() == "http" && !is_loopback(&page)).then(|| {
        WebError::status(
            StatusCode::FORBIDDEN,
            message("error-needs-https").with("origin", &app.settings.origin),
        )
    })
}

/// Adds a body to an error response that has none, or only plain text: an HTML page, or problem details in
/// the API. This also covers the errors that axum and other libraries produce.
fn add_error_body(state: &RequestState, is_api: bool, response: &mut Response) {
    let is_bare = |kind: &HeaderValue| kind.as_bytes().starts_with(b"text/plain");
    if response.status() >= StatusCode::BAD_REQUEST
        && response.headers().get(header::CONTENT_TYPE).is_none_or(is_bare)
    {
        let (status, explanation) = (response.status(), response.extensions().get());
        let (kind, body) = if is_api {
            (PROBLEM_JSON, json_for(&state.app, status, explanation))
        } else {
            ("text/html; charset=utf-8", page_for(state, status, explanation))
        };
        *response.body_mut() = Body::from(body);
        response.headers_mut().remove(header::CONTENT_LENGTH);
        response.headers_mut().insert(header::CONTENT_TYPE, HeaderValue::from_static(kind));
    }
}

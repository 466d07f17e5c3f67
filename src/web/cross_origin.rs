//! CORS. Scripts on any origin may read the public documents. Scripts on the allowed origins may also call
//! the JSON API, with a Bearer token.

use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::extract::{Request, State};
use axum::http::header::{COOKIE, ORIGIN, RETRY_AFTER, WWW_AUTHENTICATE};
use axum::http::{HeaderName, HeaderValue, Method};
use axum::middleware::map_request_with_state;
use tower_http::cors::{Any, CorsLayer};

use super::Settings;

const PREFLIGHT_LASTS: Duration = Duration::from_mins(10);
/// Every request header is allowed, because client libraries add their own and the API ignores them. The
/// usual headers are also listed by name: `*` never covers `Authorization`, and older browsers do not support
/// `*` at all.
const ALLOWED_HEADERS: [&str; 6] =
    ["authorization", "content-type", "traceparent", "tracestate", "x-requested-with", "*"];

pub fn open_to_all(router: Router) -> Router {
    router.layer(CorsLayer::new().allow_origin(Any).allow_methods([Method::GET]).allow_headers(Any))
}

/// Lets scripts on the `--allowed-origins` call `router`. This layer wraps all the others, so that a script
/// can read error responses too.
pub fn open_to_allowed(router: Router, settings: &Settings) -> Router {
    let others = settings.allowed_origins.iter().filter(|origin| **origin != settings.origin);
    let others: Arc<[HeaderValue]> = others.cloned().collect();
    if others.is_empty() {
        return router;
    }
    let cors = CorsLayer::new()
        .allow_origin(others.to_vec())
        .allow_methods([Method::GET, Method::POST, Method::DELETE])
        .allow_headers(ALLOWED_HEADERS.map(HeaderName::from_static))
        .expose_headers([RETRY_AFTER, WWW_AUTHENTICATE])
        .max_age(PREFLIGHT_LASTS);
    router.layer((cors, map_request_with_state(others, strip_cookies)))
}

/// Strips the cookies from a request that comes from an allowed origin, and exempts it from the cross-site
/// check.
///
/// A browser attaches our cookies to requests from a sibling domain or another port. Without them, the
/// request can only do what its own Bearer token allows, so the cross-site check has nothing to protect.
async fn strip_cookies(State(allowed): State<Arc<[HeaderValue]>>, mut request: Request) -> Request {
    let headers = request.headers_mut();
    if headers.get(ORIGIN).is_some_and(|origin| allowed.contains(origin)) {
        for name in [COOKIE.as_str(), ORIGIN.as_str(), "sec-fetch-site"] {
            headers.remove(name);
        }
    }
    request
}

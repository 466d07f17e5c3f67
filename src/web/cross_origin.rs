//! What scripts on other origins may call (CORS): the JSON API with a Bearer token, and two public documents.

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
/// Any header will do, since libraries add their own and the API ignores them. `*` never covers
/// `Authorization`, and older browsers do not know it at all, so the usual ones are named too.
const ALLOWED_HEADERS: [&str; 6] =
    ["authorization", "content-type", "traceparent", "tracestate", "x-requested-with", "*"];

pub fn open_to_all(router: Router) -> Router {
    router.layer(CorsLayer::new().allow_origin(Any).allow_methods([Method::GET]).allow_headers(Any))
}

/// It goes around every other layer, so that a script can read an error too.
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
    router.layer((cors, map_request_with_state(others, as_a_program)))
}

/// A browser sends our cookies along from a sibling domain or another port. With them taken off, the request
/// has only the power of its own token, so the cross-site check has nothing to guard.
async fn as_a_program(State(allowed): State<Arc<[HeaderValue]>>, mut request: Request) -> Request {
    let headers = request.headers_mut();
    if headers.get(ORIGIN).is_some_and(|origin| allowed.contains(origin)) {
        for name in [COOKIE.as_str(), ORIGIN.as_str(), "sec-fetch-site"] {
            headers.remove(name);
        }
    }
    request
}

//! `/.well-known/jwks.json`.

use axum::Json;
use axum::http::header::CACHE_CONTROL;
use axum::response::IntoResponse;

use crate::web::Visit;

pub async fn public_keys(visit: Visit) -> impl IntoResponse {
    ([(CACHE_CONTROL, "no-cache")], Json(visit.app().keys.public_keys()))
}

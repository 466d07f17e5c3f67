//! `/.well-known/jwks.json`: the public keys that other services verify our tokens with.

use axum::Json;
use axum::http::header::CACHE_CONTROL;
use axum::response::IntoResponse;

use crate::web::Context;

pub async fn public_keys(ctx: Context) -> impl IntoResponse {
    ([(CACHE_CONTROL, "no-cache")], Json(ctx.app().keys.public_keys()))
}

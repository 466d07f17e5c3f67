//! The stylesheet and the icon, built into the binary.

use std::sync::LazyLock;

use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE};
use axum::response::IntoResponse;

use crate::domain::Fingerprint;

pub const STYLESHEET: &str = include_str!("../../../static/app.css");
const FOR_A_DAY: &str = "public, max-age=86400";

/// Returns the stylesheet's URL. It includes a hash of the contents, so that browsers do not use a cached old
/// stylesheet after an upgrade.
pub fn stylesheet_url() -> &'static str {
    static URL: LazyLock<String> =
        LazyLock::new(|| format!("/static/app.css?v={:.8}", Fingerprint::of("asset", STYLESHEET)));
    &URL
}

pub async fn stylesheet() -> impl IntoResponse {
    ([(CONTENT_TYPE, "text/css; charset=utf-8"), (CACHE_CONTROL, FOR_A_DAY)], STYLESHEET)
}

pub async fn icon() -> impl IntoResponse {
    ([(CONTENT_TYPE, "image/svg+xml"), (CACHE_CONTROL, FOR_A_DAY)], include_str!("../../../static/icon.svg"))
}

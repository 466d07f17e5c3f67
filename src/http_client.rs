//! Helpers for acting as an HTTP client, or for predicting what one does.

use reqwest::Response;
use url::{Host, Url};

/// Reads the response's body, or returns `None` as soon as it exceeds `limit` bytes. Without a limit, the
/// other server could send any amount.
pub async fn read_at_most(response: &mut Response, limit: usize) -> reqwest::Result<Option<Vec<u8>>> {
    let mut body = Vec::new();
    while let Some(chunk) = response.chunk().await? {
        body.extend(chunk);
        if body.len() > limit {
            return Ok(None);
        }
    }
    Ok(Some(body))
}

/// Whether a browser takes the URL for this machine, and so treats it as secure even without HTTPS.
pub fn is_loopback(url: &Url) -> bool {
    match url.host() {
        Some(Host::Ipv4(address)) => address.is_loopback(),
        Some(Host::Ipv6(address)) => address.is_loopback(),
        _ => url.domain().is_some_and(|name| name == "localhost" || name.ends_with(".localhost")),
    }
}

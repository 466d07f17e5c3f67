//! A helper for the HTTP requests that this program sends.

use reqwest::Response;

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

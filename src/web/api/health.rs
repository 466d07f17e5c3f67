//! `/healthz` and `/readyz`.

use crate::web::{Problem, Visit};

pub async fn alive() -> &'static str {
    "ok\n"
}

pub async fn ready(visit: Visit) -> Result<&'static str, Problem> {
    visit.store().ensure_ready().await?;
    Ok("ok\n")
}

//! The health checks: `/healthz` says that the process is up, and `/readyz` that the store is ready.

use crate::web::{Context, WebError};

pub async fn alive() -> &'static str {
    "ok\n"
}

pub async fn ready(ctx: Context) -> Result<&'static str, WebError> {
    ctx.store().ensure_ready().await?;
    Ok("ok\n")
}

//! One browser, signed in every way in a sandbox, for a page that needs something to show.

use axum::Router;
use axum::http::Extensions;

use super::browser::Browser;
use super::sandbox::{Sandbox, USERNAME, password};
use super::script::Who;
use crate::domain::StrategyId;
use crate::strategy::ACCESS_LIFETIME;

/// Has that browser open `path` among `routes`, and returns what the handler left on its answer.
pub async fn visit(strategies: &[StrategyId], routes: Router, path: &str) -> anyhow::Result<Extensions> {
    let mut sandbox = Sandbox::sharing(strategies, ACCESS_LIFETIME, routes).await?;
    let mut browser = Browser::new(Who::Home);
    for mount in sandbox.app.mounts.clone() {
        sandbox.mount = mount;
        browser.post(&sandbox, "login", &[("username", USERNAME), ("password", &password(0))]).await?;
    }
    // The first visit pays for preparing its query.
    browser.get(&sandbox, path).await?;
    let reply = browser.get(&sandbox, path).await?;
    sandbox.store.close().await;
    Ok(reply.extensions)
}

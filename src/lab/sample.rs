//! Signs one sandbox browser in under several strategies, for a page that needs sample data to show.

use axum::Router;
use axum::http::Extensions;

use super::browser::Browser;
use super::sandbox::{Sandbox, USERNAME, password};
use super::script::Who;
use crate::domain::StrategyId;
use crate::strategy::ACCESS_LIFETIME;

const VISITS: usize = 7;

/// Signs a browser in under each of `strategies`, and requests `path` from `routes` a few times. Returns the
/// extensions that the handler put on each response.
pub async fn visit(strategies: &[StrategyId], routes: Router, path: &str) -> anyhow::Result<Vec<Extensions>> {
    let mut sandbox = Sandbox::sharing(strategies, ACCESS_LIFETIME, routes).await?;
    let mut browser = Browser::new(Who::Home);
    for mount in sandbox.app.mounts.clone() {
        sandbox.mount = mount;
        browser.post(&sandbox, "login", &[("username", USERNAME), ("password", &password(0))]).await?;
    }
    let mut answers = Vec::new();
    for _ in 0..VISITS {
        answers.push(browser.get(&sandbox, path).await?.extensions);
    }
    sandbox.store.close().await;
    Ok(answers)
}

//! One browser, signed in every way in a sandbox, for a page that needs something to show.

use axum::Router;
use axum::http::Extensions;

use super::browser::Browser;
use super::sandbox::{Sandbox, USERNAME, password};
use super::script::Who;
use crate::domain::StrategyId;
use crate::strategy::ACCESS_LIFETIME;

const VISITS: usize = 7;

/// Has that browser open `path` among `routes` a few times, and returns what the handler left on each answer.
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

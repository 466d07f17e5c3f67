//! The flow suite again, on PostgreSQL and with each cache.

use std::process::Command;

use crate::support::postgres::Postgres;
use crate::support::services::Redis;

#[tokio::test]
#[ignore = "needs PostgreSQL and Redis"]
async fn the_flow_suite_passes_on_each_database_with_each_cache() {
    let (postgres, redis) = (Postgres::new(), Redis::new().await);
    postgres.stop_using_scram();
    let (url, redis_url) = (postgres.url(), redis.url());
    // To save minutes, each cache meets one strategy on SQLite and the other on PostgreSQL.
    for (database, cache, skipped) in [
        (None, "memory", Some("session")),
        (None, &redis_url, Some("jwt")),
        (Some(&url), "off", None),
        (Some(&url), "memory", Some("jwt")),
        (Some(&url), &redis_url, Some("session")),
    ] {
        let mut suite = Command::new(std::env::current_exe().unwrap());
        suite
            .args(["flows::", "--test-threads=4"])
            .args(skipped.map(|strategy| format!("--skip=::{strategy}")))
            .env("TEST_DEVICE_CACHE", cache)
            .envs(database.map(|url| ("TEST_POSTGRES_URL", url)));
        let output = suite.output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        assert!(
            output.status.success() && !report.contains(" 0 passed"),
            "{database:?} with {cache}:\n{report}"
        );
    }
}

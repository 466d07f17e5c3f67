//! The flow suite again, on PostgreSQL and with each cache.
//!
//! To save minutes, each cache meets one strategy on SQLite and the other on PostgreSQL.

use std::process::Command;

use crate::support::postgres::Postgres;
use crate::support::services::Redis;

/// The flows in these files do not depend on whether a device is still signed in, which is all that a cache
/// holds. Every other file, and so any new one, runs with each cache.
const UNTOUCHED_BY_A_CACHE: [&str; 5] = ["activity", "breached", "language", "notices", "throttle"];

fn run_flows(postgres: Option<Postgres>, cache: &str, skipped_strategy: Option<&str>) {
    // With a cache, a test waits out the lease at each change, so more of them can run at once.
    let threads = if cache == "off" { "--test-threads=2" } else { "--test-threads=6" };
    let skipped_files = UNTOUCHED_BY_A_CACHE.iter().filter(|_| cache != "off");
    let output = Command::new(std::env::current_exe().unwrap())
        .args(["flows::", threads])
        .args(skipped_strategy.map(|strategy| format!("--skip=::{strategy}")))
        .args(skipped_files.map(|file| format!("--skip=flows::{file}::")))
        .env("TEST_DEVICE_CACHE", cache)
        .envs(postgres.as_ref().map(|postgres| ("TEST_POSTGRES_URL", postgres.allow_cheap_connections())))
        .output()
        .unwrap();
    let report = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success() && !report.contains(" 0 passed"), "{report}");
}

#[test]
#[ignore = "repeats the flow suite"]
fn the_flows_pass_on_sqlite_with_the_memory_cache() {
    run_flows(None, "memory", Some("session"));
}

#[tokio::test]
#[ignore = "needs Redis"]
async fn the_flows_pass_on_sqlite_with_redis() {
    run_flows(None, &Redis::new().await.url(), Some("jwt"));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_flows_pass_on_postgres() {
    run_flows(Some(Postgres::new()), "off", None);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn the_flows_pass_on_postgres_with_the_memory_cache() {
    run_flows(Some(Postgres::new()), "memory", Some("jwt"));
}

#[tokio::test]
#[ignore = "needs PostgreSQL and Redis"]
async fn the_flows_pass_on_postgres_with_redis() {
    run_flows(Some(Postgres::new()), &Redis::new().await.url(), Some("session"));
}

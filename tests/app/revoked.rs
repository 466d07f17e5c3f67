//! `/revoked` beside a failing database, a sweep and `sign-out --all`.

use sqlx::Executor;
use tempfile::tempdir;

use crate::support::*;

const SERVICES: &str = "--audiences=billing";

#[tokio::test]
async fn signing_everyone_out_lists_only_the_devices_that_may_hold_a_token() {
    let folder = tempdir().unwrap();
    let server = Process::start(folder.path(), &[SERVICES]);
    let active = server.browser("session").registered("deniz").await;
    server.browser("jwt").signed_in("deniz").await;
    let mut database = connect(&format!("sqlite:{}/app.db", folder.path().display())).await;
    database.execute("UPDATE devices SET last_active_at = last_active_at - 240").await.unwrap();
    let sid = active.sid().await;

    run(command(folder.path()).args(["user", "sign-out", "--all"]), "").unwrap();
    assert_eq!(active.revoked().await, [sid]);
}

#[tokio::test]
async fn no_token_is_issued_while_last_active_cannot_be_written() {
    for cache in ["off", "memory"] {
        let site = Site::with("session", &[SERVICES, "--device-cache", cache]).await;
        let mut home = site.owner().await;
        site.wait(minutes(5)).await;
        let mut database = connect(&site.database_url).await;
        let refuse = "CREATE TRIGGER refuse BEFORE UPDATE ON devices BEGIN SELECT RAISE(FAIL, 'no'); END";
        database.execute(refuse).await.unwrap();
        for _ in 0..2 {
            home.get("verify?audience=billing").await.expect(503);
            home.get("verify").await.expect(200);
        }
        database.execute("DROP TRIGGER refuse").await.unwrap();
        home.sid().await;
        assert_eq!(site.count(&format!("devices WHERE last_active_at = {}", START + 300)).await, 1);
    }
}

#[tokio::test]
async fn a_server_with_short_lifetimes_does_not_sweep_an_entry_away() {
    let site = Site::with("jwt", &[SERVICES, "--service-token-lifetime=1h"]).await;
    let cafe = site.owner().await;
    let sid = cafe.sid().await;
    cafe.clone().post("logout", &[]).await.expect(303);
    let older =
        "INSERT INTO endings (fingerprint, reason, ended_at, last_token_at) VALUES ('x', 'revoked', 0, 0)";
    connect(&site.database_url).await.execute(older).await.unwrap();

    let _other = site.second_server(&["--max-lifetime=1m"], minutes(30)).await;
    until("it has swept", async || site.count("endings WHERE ended_at = 0").await == 0).await;
    assert_eq!(cafe.revoked().await, [sid]);
}

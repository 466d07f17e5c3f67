//! Jobs that work in batches, on more rows than one batch holds. `scripts/measure_size.py` times them.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use sqlx::AssertSqlSafe;
use tempfile::tempdir;

use crate::support::postgres::Postgres;
use crate::support::services::signal;
use crate::support::*;

/// Adds `accounts` accounts of 100 devices each. `last_active` is an SQL expression of the device's number, `i`.
async fn add_crowd(url: &str, accounts: u32, last_active: &str) {
    let up_to = |end: u32| {
        format!("WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < {end})")
    };
    let crowd = format!(
        "{} INSERT INTO users (id, username, username_key, display_name, password_hash, password_version, last_event,
         created_at) SELECT 'u' || i, 'u' || i, 'u' || i, '', '', 1, 0, 0 FROM n;
         {} INSERT INTO devices (id, user_id, strategy, fingerprint, address, signed_in_at, last_active_at,
         password_given_at, sign_in_event, seen_event)
         SELECT 'd' || i, 'u' || (i / 100), 'jwt', 'f' || i, '', {last_active}, {last_active}, 0, 0, 0 FROM n",
        up_to(accounts),
        up_to(accounts * 100)
    );
    sqlx::raw_sql(AssertSqlSafe(crowd)).execute(&mut connect(url).await).await.unwrap();
}

/// A time that the real clock will not reach.
const FAR_OFF: &str = "9000000000";

async fn a_sweep_deletes_every_expired_device_and_no_other(url: &str) {
    let folder = tempdir().unwrap();
    drop(Process::start(folder.path(), &["--database-url", url]));
    add_crowd(url, 40, &format!("(i % 2) * {FAR_OFF}")).await;
    let _server = Process::start(folder.path(), &["--database-url", url]);
    until("it has swept", async || count(url, "devices WHERE last_active_at = 0").await == 0).await;
    assert_eq!(count(url, "devices").await, 2000);
}

#[tokio::test]
async fn a_large_sweep_on_sqlite() {
    let folder = tempdir().unwrap();
    a_sweep_deletes_every_expired_device_and_no_other(&format!("sqlite:{}/app.db", folder.path().display()))
        .await;
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_large_sweep_on_postgres() {
    a_sweep_deletes_every_expired_device_and_no_other(&Postgres::new().url()).await;
}

#[tokio::test]
async fn signing_everyone_out_shows_its_progress_and_says_what_an_interruption_left() {
    let folder = tempdir().unwrap();
    let url = format!("sqlite:{}/app.db", folder.path().display());
    run(command(folder.path()).args(["user", "add", "deniz"]), PASSWORD).unwrap();
    add_crowd(&url, 300, FAR_OFF).await;

    let mut sign_out = command(folder.path());
    let mut running = sign_out.args(["user", "sign-out", "--all"]).stderr(Stdio::piped()).spawn().unwrap();
    let mut said = BufReader::new(running.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(said.next().unwrap(), "2,000 done, 28,000 left");
    signal(&running, "INT");
    let last_words = said.last().unwrap();
    assert!(!running.wait().unwrap().success());
    let left = count(&url, "devices").await;
    assert_has!(last_words, format!("with {},000 left (interrupted): run the command again", left / 1000));

    assert_eq!(run(&mut sign_out, "").unwrap(), format!("Signed out {},000 devices.\n", left / 1000));
    assert_eq!(count(&url, "devices").await, 0);
    assert_eq!(count(&url, "users WHERE last_event = 100").await, 300);
}

//! Making one connection.

use std::time::Duration;

use anyhow::anyhow;
use sqlx::Executor;

use super::backend::Connection;
use crate::files::{CHOWN, DISK_IS_FULL};
use crate::store::{Location, Result, StoreError};

/// How long one query may take before the request gets a 503.
pub const QUERY_TIMEOUT: Duration = Duration::from_secs(5);

/// With `FULL`, a commit is on the disk before it is acknowledged, so a power cut cannot bring a
/// signed-out device back. macOS needs `fullfsync` for that.
const SQLITE_SETTINGS: &str = "PRAGMA busy_timeout = 3000; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; \
     PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 67108864; PRAGMA cache_size = -1000";

/// These timeouts make PostgreSQL release the locks and connections of a server that has vanished.
const POSTGRES_SETTINGS: &str = "SET idle_in_transaction_session_timeout = '10s'; SET statement_timeout = '10s'; \
     SET tcp_keepalives_idle = 10; SET tcp_keepalives_interval = 3; SET tcp_keepalives_count = 3; \
     SET default_transaction_isolation = 'read committed'";

pub async fn with_timeout<T, E>(work: impl Future<Output = std::result::Result<T, E>>) -> Result<T>
where
    StoreError: From<E>,
{
    Ok(tokio::time::timeout(QUERY_TIMEOUT, work).await.map_err(|_| StoreError::TimedOut)??)
}

/// Connects and applies the settings above. A PostgreSQL standby is refused, because it may not have replayed
/// a sign-out yet. A primary becomes a standby only by restarting, so testing each connection once is enough.
pub async fn connect(location: &Location) -> Result<Connection> {
    with_timeout(async {
        let mut connection = dial(location).await?;
        if !location.is_postgres() {
            connection.execute(SQLITE_SETTINGS).await?;
        } else if sqlx::query_scalar("SELECT pg_is_in_recovery()").fetch_one(&mut connection).await? {
            return Err(StoreError::Standby);
        } else {
            connection.execute(POSTGRES_SETTINGS).await?;
        }
        Ok(connection)
    })
    .await
}

/// Opens a bare connection, with no settings applied. It accepts a standby too.
pub async fn dial(location: &Location) -> Result<Connection> {
    with_timeout(Connection::open(location)).await
}

/// Returns a function that turns a connection error at start-up into advice for the operator.
pub fn explain(location: &Location) -> impl FnOnce(StoreError) -> anyhow::Error {
    move |error| {
        let advice = match (&error, location) {
            (StoreError::Database(cause), _) if is_disk_full(cause) => DISK_IS_FULL.to_owned(),
            (_, Location::Postgres(_)) => "check that it is there, and check --database-url".to_owned(),
            _ => format!("if it is damaged, restore a backup; if it cannot be read or written, {CHOWN}"),
        };
        anyhow!("cannot open the database at {location} ({error}): {advice}")
    }
}

pub fn is_disk_full(error: &sqlx::Error) -> bool {
    // SQLITE_FULL; SQLITE_IOERR_SHMSIZE, when there is no room for the journal's index; PostgreSQL's disk_full.
    const CODES: [&str; 3] = ["13", "4874", "53100"];
    error.as_database_error().and_then(|error| error.code()).is_some_and(|code| CODES.contains(&&*code))
}

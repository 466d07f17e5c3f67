//! Connecting and migrating.

use std::path::Path;

use anyhow::{Context, anyhow};
use sqlx::any::AnyPoolOptions;
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::{AnyConnection, AnyPool, Connection, Executor};

use super::Location;
use super::db::{Db, PATIENCE, patiently};
use crate::domain::files;

static MIGRATOR: Migrator = sqlx::migrate!();

/// With `FULL`, a commit is on the disk before it is acknowledged, so a power cut cannot bring a
/// signed-out device back. macOS needs `fullfsync` for that.
const SQLITE_SETTINGS: &str = "PRAGMA busy_timeout = 3000; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON; \
     PRAGMA foreign_keys = ON; PRAGMA journal_size_limit = 67108864";

/// A server that vanishes in mid-transaction must not keep its locks.
const POSTGRES_SETTINGS: &str = "SET idle_in_transaction_session_timeout = '10s'; SET statement_timeout = '10s'; \
     SET default_transaction_isolation = 'read committed'";

pub async fn open(location: &Location) -> anyhow::Result<Db> {
    sqlx::any::install_default_drivers();
    let (readers, writers) = match location {
        Location::Memory => {
            let pool = pool(location, 1)?;
            MIGRATOR.run(&pool).await?;
            (pool.clone(), pool)
        }
        Location::Sqlite(path) => {
            migrate_file(location, path).await?;
            // SQLite takes one writer at a time. A pool of one makes them queue in order.
            (pool(location, 4)?, pool(location, 1)?)
        }
        Location::Postgres(_) => {
            migrate(location).await?.close().await?;
            (pool(location, 6)?, pool(location, 6)?)
        }
    };
    Ok(Db { location: location.clone(), readers, writers, read_count: 0.into() })
}

/// A connection outside the pools.
pub async fn connect(location: &Location) -> super::Result<AnyConnection> {
    sqlx::any::install_default_drivers();
    patiently(AnyConnection::connect(&location.url())).await
}

/// For start-up, where a failure is a message to the operator.
pub async fn connect_or_explain(location: &Location) -> anyhow::Result<AnyConnection> {
    connect(location).await.map_err(|error| {
        anyhow!("cannot open the database at {location} ({error}): check that it is there, and check --database-url")
    })
}

fn pool(location: &Location, size: u32) -> sqlx::Result<AnyPool> {
    let postgres = matches!(location, Location::Postgres(_));
    let settings = if postgres { POSTGRES_SETTINGS } else { SQLITE_SETTINGS };
    AnyPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(PATIENCE)
        .idle_timeout(None)
        .max_lifetime(None)
        // Only a network connection can die while it is idle.
        .test_before_acquire(postgres)
        .after_connect(move |connection, _| {
            Box::pin(async move { connection.execute(settings).await.map(drop) })
        })
        .connect_lazy(&location.url())
}

async fn migrate_file(location: &Location, path: &Path) -> anyhow::Result<()> {
    let unwritable = || format!("cannot write {}; choose another place with --data-dir", path.display());
    // sqlx has no migration lock for SQLite, and processes may start together.
    let turn = files::open_private(&files::beside(path, ".migrate.lock")).with_context(unwritable)?;
    let _turn = tokio::task::spawn_blocking(move || turn.lock().map(|()| turn)).await??;
    // Closing a second handle on an open database would drop SQLite's locks on it.
    if !path.exists() {
        files::open_private(path).with_context(unwritable)?;
    }
    let mut connection = migrate(location).await?;
    connection.execute("PRAGMA journal_mode = WAL").await.with_context(unwritable)?;
    Ok(connection.close().await?)
}

async fn migrate(location: &Location) -> anyhow::Result<AnyConnection> {
    let mut connection = connect_or_explain(location).await?;
    let problem = match MIGRATOR.run_direct(None, &mut connection, false).await {
        Ok(()) => return Ok(connection),
        Err(MigrateError::VersionMissing(version)) => format!(
            "the database at {location} comes from a newer release (schema {version}) and was left untouched: \
             run that release, or restore a backup"
        ),
        Err(error) => format!(
            "cannot use the database at {location} ({error}): check its permissions, or restore a backup"
        ),
    };
    let _ = connection.close().await;
    Err(anyhow!(problem))
}

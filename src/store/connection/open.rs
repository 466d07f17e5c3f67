//! Opening the database.

use std::path::Path;

use anyhow::{Context, ensure};
use sqlx::Executor;

use super::backend::Connection;
use super::connect::{connect, dial, explain, with_timeout};
use super::db::Db;
use super::direct::Direct;
use super::schema::{MIGRATOR, Schema, migrate};
use crate::files;
use crate::store::{Location, StoreError};

pub async fn open(location: &Location) -> anyhow::Result<Db> {
    let mut db = Db::new(location.clone());
    match location {
        Location::Memory => db.writers.acquire().await?.begin_work().migrate(&MIGRATOR).await?,
        Location::Sqlite(path) => {
            migrate_file(location, path).await?;
            db.direct = Direct::open(path)?;
        }
        Location::Postgres(_) => {
            connect(location).await.map_err(explain(location))?.close().await?;
            migrate(location).await?.close().await?;
        }
    }
    Ok(db)
}

impl Location {
    /// Fails unless this app's database already exists here. A command that is pointed at the wrong place
    /// must not create a new database there.
    pub async fn ensure_installed(&self) -> anyhow::Result<()> {
        let advice = if self.is_postgres() {
            "check --database-url"
        } else {
            "name the server's folder with --data-dir"
        };
        let connection = self.dial_if_installed().await?;
        let connection =
            connection.with_context(|| format!("there is no session-vs-jwt database at {self}: {advice}"))?;
        Ok(connection.close().await?)
    }

    /// Counts the accounts that have two-step sign-in. It writes nothing, and works with any version of the
    /// schema, or with no schema.
    pub async fn count_two_step_accounts(&self) -> anyhow::Result<i64> {
        let Some(mut connection) = self.dial_if_installed().await? else { return Ok(0) };
        // Another server may be migrating. That can add the column, which would clash with the stand-in of
        // `Schema::table`, but never takes it away.
        let count = if Schema::of(&mut connection, self).await?.has_two_step() {
            sqlx::query_scalar("SELECT COUNT(authenticator) FROM users").fetch_one(&mut connection).await?
        } else {
            0
        };
        connection.close().await?;
        Ok(count)
    }

    async fn dial_if_installed(&self) -> anyhow::Result<Option<Connection>> {
        let sql = match self {
            Self::Postgres(_) => "SELECT 1 WHERE to_regclass('change_head') IS NOT NULL",
            Self::Sqlite(path) if matches!(path.try_exists(), Ok(false)) => return Ok(None),
            _ => "SELECT 1 FROM sqlite_master WHERE name = 'change_head'",
        };
        let mut connection = dial(self).await.map_err(explain(self))?;
        let found = with_timeout(connection.fetch_optional(sql)).await.map_err(explain(self));
        if matches!(found, Ok(Some(_))) {
            return Ok(Some(connection));
        }
        connection.close().await?;
        found.map(|_| None)
    }
}

async fn migrate_file(location: &Location, path: &Path) -> anyhow::Result<()> {
    let unwritable = files::cannot_write(path);
    ensure!(
        !files::has_hard_links(path),
        "{} has a second name (a hard link), and SQLite would keep a journal for each: remove the other name, or \
         make it a copy or a symbolic link",
        path.display()
    );
    // sqlx has no migration lock for SQLite, and processes may start together.
    let turn = files::open_private(&files::beside(path, ".migrate.lock")).map_err(&unwritable)?;
    let _turn = tokio::task::spawn_blocking(move || turn.lock().map(|()| turn)).await??;
    // Create the file only if it is missing. Opening and closing a database that this process already has
    // open would drop SQLite's locks on it.
    if !path.exists() {
        files::open_private(path).map_err(unwritable)?;
    }
    let mut connection = migrate(location).await?;
    connection
        .execute("PRAGMA journal_mode = WAL")
        .await
        .map_err(StoreError::from)
        .map_err(explain(location))?;
    Ok(connection.close().await?)
}

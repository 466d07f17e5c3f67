//! The schema's versions, and migrating from one to the next.

use std::sync::LazyLock;
use std::time::Duration;

use anyhow::{anyhow, ensure};
use sqlx::migrate::{MigrateError, Migration, MigrationType, Migrator};
use sqlx::{Executor, SqlSafeStr};

use super::backend::Connection;
use super::connect::{dial, explain, is_disk_full};
use crate::files::DISK_IS_FULL;
use crate::store::Location;

/// The files in `migrations/`, in order. A database stores the checksum of each migration that it has
/// applied.
const MIGRATIONS: [(&str, &str); 11] = [
    ("schema", include_str!("../../../migrations/0001_schema.sql")),
    ("submissions", include_str!("../../../migrations/0002_submissions.sql")),
    ("prevention", include_str!("../../../migrations/0003_prevention.sql")),
    ("second step", include_str!("../../../migrations/0004_second_step.sql")),
    ("mail", include_str!("../../../migrations/0005_mail.sql")),
    ("language", include_str!("../../../migrations/0006_language.sql")),
    ("rights", include_str!("../../../migrations/0007_rights.sql")),
    ("denylist", include_str!("../../../migrations/0008_denylist.sql")),
    ("recovery", include_str!("../../../migrations/0009_recovery.sql")),
    ("size", include_str!("../../../migrations/0010_size.sql")),
    ("service tokens", include_str!("../../../migrations/0011_service_tokens.sql")),
];

/// In PostgreSQL, every query on a table queues behind a migration that is waiting for that table. So the
/// migration waits only briefly, and retries after a pause.
const WAIT_BRIEFLY: &str = "SET lock_timeout = '500ms'";
const LOCK_NOT_AVAILABLE: &str = "55P03";
const PAUSE: Duration = Duration::from_secs(2);
const MOST_TRIES: u32 = 24;

pub static MIGRATOR: LazyLock<Migrator> = LazyLock::new(|| {
    let numbered = (1..).zip(MIGRATIONS).map(|(version, (name, sql))| {
        Migration::new(version, name.into(), MigrationType::Simple, sql.into_sql_str(), false)
    });
    Migrator::with_migrations(numbered.collect())
});

/// The migrations that have been applied to a database, each with its checksum.
pub struct Schema(Vec<(i64, Vec<u8>)>);

impl Schema {
    /// Reads the applied migrations, of which a new database has none. Fails if the database is from a newer
    /// release.
    pub async fn of(connection: &mut Connection, location: &Location) -> anyhow::Result<Self> {
        let select =
            sqlx::query_as("SELECT version, checksum FROM _sqlx_migrations WHERE success ORDER BY version");
        let schema = Self(select.fetch_all(connection).await.unwrap_or_default());
        ensure!(
            schema.version() <= MIGRATIONS.len() as i64,
            "the database at {location} comes from a newer release (schema {}) and was left untouched: \
             run that release, or restore a backup",
            schema.version()
        );
        Ok(schema)
    }

    fn version(&self) -> i64 {
        self.0.last().map_or(0, |(version, _)| *version)
    }

    /// Whether `users` has the `authenticator` column, which the third migration adds.
    pub fn has_two_step(&self) -> bool {
        self.version() >= 3
    }

    fn is_current(&self) -> bool {
        let known: Vec<_> = MIGRATOR.iter().map(|each| (each.version, each.checksum.to_vec())).collect();
        known == self.0
    }

    /// Returns a subquery that reads the table as if it had been migrated. Each column that a later migration
    /// would add is given its default value.
    pub fn table(&self, name: &str) -> String {
        let add_column = format!("ALTER TABLE {name} ADD COLUMN ");
        let lines = MIGRATIONS[self.0.len()..].iter().flat_map(|(_, sql)| sql.lines());
        let stand_in = |line: &str| {
            let (column, rest) = line.strip_prefix(&add_column)?.trim_end_matches(';').split_once(' ')?;
            let default = rest.split_once(" DEFAULT ").map_or("NULL", |(_, value)| value);
            Some(format!(", CAST({default} AS {}) AS {column}", rest.split(' ').next()?))
        };
        format!("(SELECT *{} FROM {name}) AS {name}", lines.filter_map(stand_in).collect::<String>())
    }
}

/// Applies any missing migrations, and returns the connection that it used.
pub async fn migrate(location: &Location) -> anyhow::Result<Connection> {
    for _ in 0..MOST_TRIES {
        // Connect without the usual timeouts, because a migration may take a long time once it has its locks.
        let mut connection = dial(location).await.map_err(explain(location))?;
        let outcome = try_to_migrate(&mut connection, location).await;
        if matches!(outcome, Ok(true)) {
            return Ok(connection);
        }
        let _ = connection.close().await;
        outcome?;
        tracing::warn!("the migration is waiting for another user of the database to let go of a table");
        tokio::time::sleep(PAUSE).await;
    }
    Err(anyhow!(
        "cannot migrate the database at {location}, because something has held a lock on it for a minute: \
         let that finish (pg_stat_activity lists it), and start again"
    ))
}

/// Makes one attempt to migrate. Returns false if it timed out waiting for a lock.
async fn try_to_migrate(connection: &mut Connection, location: &Location) -> anyhow::Result<bool> {
    let before = Schema::of(connection, location).await?;
    // Skip the migrator if possible: it needs permission to create tables even when it has none to create.
    if before.is_current() {
        return Ok(true);
    }
    if location.is_postgres() {
        connection.execute(WAIT_BRIEFLY).await?;
    }
    match connection.migrate(&MIGRATOR).await {
        Ok(()) if before.version() == 0 => Ok(true),
        Ok(()) => {
            tracing::info!(from = before.version(), to = MIGRATIONS.len(), "migrated the database's schema");
            Ok(true)
        }
        Err(MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _))
            if cause.as_database_error().and_then(|cause| cause.code()).as_deref()
                == Some(LOCK_NOT_AVAILABLE) =>
        {
            Ok(false)
        }
        Err(MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _))
            if is_disk_full(&cause) =>
        {
            Err(anyhow!("cannot upgrade the database at {location}, which has lost nothing: {DISK_IS_FULL}"))
        }
        Err(error) => Err(anyhow!(
            "cannot use the database at {location} ({error}): check its permissions, or restore a backup"
        )),
    }
}

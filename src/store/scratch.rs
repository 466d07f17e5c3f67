//! Throwaway data for the benchmark and the lab, kept apart from real accounts.

use std::path::Path;

use anyhow::{Context, ensure};
use sqlx::{AssertSqlSafe, Executor, query};

use super::connection::connect::{dial, explain};
use super::{Location, Result, Store, Tx};
use crate::domain::{DeviceId, Fingerprint, Lifetimes, User, random_id};

pub struct ScratchDatabase {
    pub location: Location,
    schema: Option<String>,
}

impl ScratchDatabase {
    /// Creates an empty database: a new schema in `real` if that is PostgreSQL, and otherwise a new file in
    /// `folder`.
    pub async fn create(real: &Location, folder: &Path) -> anyhow::Result<Self> {
        let Location::Postgres(url) = real else {
            return Ok(Self { location: Location::in_folder(folder), schema: None });
        };
        let schema = format!("svj_bench_{:016x}", rand::random::<u64>());
        let mut connection = dial(real).await.map_err(explain(real))?;
        let created = connection.execute(AssertSqlSafe(format!("CREATE SCHEMA {schema}"))).await;
        created.context("the benchmark needs the right to create a schema of its own")?;
        // This overrides any search path in the URL. With only this schema on the path, no query can see the
        // real tables.
        let mut url = url.clone();
        url.query_pairs_mut().append_pair("options[search_path]", &schema);
        let scratch = Self { location: Location::Postgres(url), schema: Some(schema) };
        if let Err(error) = scratch.ensure_isolated().await {
            scratch.remove().await?;
            return Err(error);
        }
        Ok(scratch)
    }

    /// Fails unless connections really use the scratch schema. A connection pooler may drop the search path,
    /// and queries would then reach the real tables.
    async fn ensure_isolated(&self) -> anyhow::Result<()> {
        let mut connection = dial(&self.location).await.map_err(explain(&self.location))?;
        let current = sqlx::query_scalar("SELECT CAST(current_schema() AS TEXT)");
        let current: Option<String> = current.fetch_one(&mut connection).await?;
        ensure!(
            current == self.schema,
            "the benchmark cannot keep to its own schema: connect to PostgreSQL directly"
        );
        Ok(())
    }

    pub async fn remove(self) -> anyhow::Result<()> {
        if let Some(schema) = self.schema {
            let mut connection = dial(&self.location).await.map_err(explain(&self.location))?;
            connection.execute(AssertSqlSafe(format!("DROP SCHEMA {schema} CASCADE"))).await?;
        }
        Ok(())
    }
}

impl Tx {
    /// Inserts filler accounts, each with the given number of devices. Nobody has those devices' credentials.
    pub async fn fill(&mut self, accounts: &[(User, usize)]) -> Result<()> {
        let now = self.now.0;
        for accounts in accounts.chunks(100) {
            let users = values(
                accounts.len(),
                |n| format!("(${n}, ${0}, ${0}, ${0}, ${1}, 1, 0, {now})", n + 1, n + 2),
                3,
            );
            let mut insert = query(AssertSqlSafe(format!(
                "INSERT INTO users (id, username, username_key, display_name, password_hash, password_version,
                 last_event, created_at) VALUES {users}"
            )));
            for (user, _) in accounts {
                insert = insert.bind(&user.id).bind(&user.username).bind(&user.password_hash);
            }
            self.write(insert).await?;

            let owners: Vec<_> =
                accounts.iter().flat_map(|(user, count)| std::iter::repeat_n(user, *count)).collect();
            if owners.is_empty() {
                continue;
            }
            let rest = format!("'session', 'Firefox', 'Linux', '127.0.0.1', {now}, {now}, {now}, 0, 0");
            let devices = values(owners.len(), |n| format!("(${n}, ${}, ${}, {rest})", n + 1, n + 2), 3);
            let mut insert = query(AssertSqlSafe(format!(
                "INSERT INTO devices (id, user_id, fingerprint, strategy, browser, system, address, signed_in_at,
                 last_active_at, password_given_at, sign_in_event, seen_event) VALUES {devices}"
            )));
            for user in owners {
                insert = insert
                    .bind(DeviceId::random())
                    .bind(&user.id)
                    .bind(Fingerprint::of("unused", &random_id()));
            }
            self.write(insert).await?;
        }
        Ok(())
    }

    /// Puts `count` tokens that nobody has on the denylist, for a day.
    pub async fn fill_denylist(&mut self, count: usize) -> Result<()> {
        let (now, tomorrow) = (self.now.0, (self.now + Lifetimes::STATELESS).0);
        let tokens: Vec<_> = (0..count).map(|_| Fingerprint::of("unused", &random_id())).collect();
        for tokens in tokens.chunks(500) {
            let rows = values(tokens.len(), |n| format!("(${n}, 'signed-out', {now}, {tomorrow})"), 1);
            let sql = format!(
                "INSERT INTO endings (fingerprint, reason, ended_at, token_expires_at) VALUES {rows}"
            );
            self.write(tokens.iter().fold(query(AssertSqlSafe(sql)), |insert, token| insert.bind(token)))
                .await?;
        }
        Ok(())
    }
}

impl Store {
    /// Simulates an outage by renaming the tables that every flow and check needs, or renames them back.
    pub async fn set_outage(&self, down: bool) -> anyhow::Result<()> {
        ensure!(matches!(self.db.location, Location::Memory), "only a sandbox may be broken");
        let mut tx = self.begin().await?;
        for table in ["users", "devices", "endings", "change_head"] {
            let (from, to) = if down { ("", "_away") } else { ("_away", "") };
            tx.write(query(AssertSqlSafe(format!("ALTER TABLE {table}{from} RENAME TO {table}{to}"))))
                .await?;
        }
        Ok(tx.commit().await?)
    }

    /// Call this after `fill`, to put the database in the state that it would have after running for a while.
    pub async fn finish_filling(&self) -> Result<()> {
        let tidy = if self.db.is_postgres() {
            "ANALYZE users, devices, endings"
        } else {
            "PRAGMA wal_checkpoint(TRUNCATE)"
        };
        dial(&self.db.location).await?.execute(tidy).await?;
        Ok(())
    }
}

/// Builds the `VALUES` list for `rows` rows of `width` placeholders. `tuple` formats one row, given the
/// number of its first placeholder.
fn values(rows: usize, tuple: impl Fn(usize) -> String, width: usize) -> String {
    (0..rows).map(|row| tuple(row * width + 1)).collect::<Vec<_>>().join(", ")
}

//! A write transaction.

use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, Transaction};

use super::db::{Row, Rows, patiently};
use super::{Result, Store};
use crate::domain::{Timestamp, UserId};

/// Dropping it without [`commit`](Self::commit) undoes everything.
pub struct Tx<'s> {
    pub(super) store: &'s Store,
    inner: Transaction<'static, Any>,
    /// The account whose cached rows this transaction makes stale.
    changed: Option<UserId>,
    pub now: Timestamp,
}

impl Store {
    pub async fn begin(&self) -> Result<Tx<'_>> {
        // Without IMMEDIATE, SQLite fails a read that turns into a write, whatever the timeout.
        let begin = if self.db.is_postgres() { "BEGIN" } else { "BEGIN IMMEDIATE" };
        let inner = patiently(self.db.writers.begin_with(begin)).await?;
        Ok(Tx { store: self, inner, changed: None, now: self.clock.now() })
    }
}

impl Tx<'_> {
    /// Returns the number of rows written.
    pub(super) async fn write(&mut self, query: Query<'_, Any, AnyArguments>) -> Result<u64> {
        Ok(patiently(query.execute(&mut *self.inner)).await?.rows_affected())
    }

    pub(super) async fn read<T: Row>(&mut self, query: Rows<'_, T>) -> Result<Vec<T>> {
        self.store.db.count_read();
        patiently(query.fetch_all(&mut *self.inner)).await
    }

    /// Waits for every other transaction that has asked for `name`, on any server.
    pub(super) async fn take_turn(&mut self, name: &'static str) -> Result<()> {
        // SQLite runs one write transaction at a time anyway.
        if self.store.db.is_postgres() {
            let lock = "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended(current_schema() || $1, 0))";
            self.write(sqlx::query(lock).bind(name)).await?;
        }
        Ok(())
    }

    pub(super) fn mark_changed(&mut self, user: &UserId) {
        debug_assert!(self.changed.as_ref().is_none_or(|other| other == user), "one account a transaction");
        self.changed = Some(user.clone());
    }

    /// When this returns, the change is durable and no server's cache can contradict it.
    pub async fn commit(mut self) -> Result<()> {
        let cached = match self.changed.take() {
            Some(user) => self.log_change(Some(&user)).await?,
            None => false,
        };
        patiently(self.inner.commit()).await?;
        if cached {
            self.store.outlast_caches().await;
        }
        Ok(())
    }
}

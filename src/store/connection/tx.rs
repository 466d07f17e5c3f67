//! A write transaction.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use serde::de::DeserializeOwned;
use tokio::sync::{MappedMutexGuard, Mutex, MutexGuard};

use super::connect::with_timeout;
use super::pool::PooledConnection;
use super::row::Query;
use crate::domain::{Timestamp, UserId};
use crate::store::cache::wait_out_lease;
use crate::store::{Result, Store};

/// A write transaction. Dropping it without calling [`commit`](Self::commit) rolls it back.
pub struct Tx {
    pub(in crate::store) store: Store,
    shared: Arc<Shared>,
    /// True for a handle made by `part`, whose own `commit` does nothing.
    is_part: bool,
    pub now: Timestamp,
}

struct Shared {
    /// `None` once the transaction has been committed.
    connection: Mutex<Option<PooledConnection>>,
    /// The account whose cached rows this transaction makes stale.
    changed: parking_lot::Mutex<Option<UserId>>,
    has_changed_list: AtomicBool,
    has_queued_mail: AtomicBool,
}

impl Store {
    pub async fn begin(&self) -> Result<Tx> {
        // Without IMMEDIATE, SQLite can fail a transaction that reads and then writes, whatever the busy
        // timeout.
        let begin = if self.db.is_postgres() { "BEGIN" } else { "BEGIN IMMEDIATE" };
        let connection = Some(with_timeout(self.db.writers.acquire()).await?).into();
        let shared = Arc::new(Shared {
            connection,
            changed: None.into(),
            has_changed_list: false.into(),
            has_queued_mail: false.into(),
        });
        shared.connection().await?.run(begin).await?;
        Ok(Tx { store: self.clone(), shared, is_part: false, now: self.clock.now() })
    }

    /// Pauses between the batches of a long job, the last of which `took` this long. SQLite does not queue the
    /// writers of different processes. Each retries, up to 100 ms apart, and gets in only if it finds a gap.
    pub(in crate::store) async fn let_other_writers_in(&self, took: Duration) {
        if !self.db.is_postgres() {
            tokio::time::sleep(took.min(Duration::from_millis(110))).await;
        }
    }
}

impl Tx {
    /// Returns a second handle on this transaction, for a library to own. Its writes are committed or rolled
    /// back with the rest of the transaction.
    pub fn part(&self) -> Self {
        Self { store: self.store.clone(), shared: self.shared.clone(), is_part: true, now: self.now }
    }

    /// Returns the number of rows written.
    pub(in crate::store) async fn write(&mut self, query: Query<'_>) -> Result<u64> {
        self.shared.connection().await?.write(query).await
    }

    pub(in crate::store) async fn read<T: DeserializeOwned>(&mut self, query: Query<'_>) -> Result<Vec<T>> {
        self.store.db.count_read();
        self.shared.connection().await?.read(query).await
    }

    /// Takes the lock called `name`, across all servers, until the transaction ends.
    pub(in crate::store) async fn advisory_lock(&mut self, name: &'static str) -> Result<()> {
        // SQLite runs one write transaction at a time anyway.
        if self.store.db.is_postgres() {
            let lock = "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended(current_schema() || $1, 0))";
            self.write(sqlx::query(lock).bind(name)).await?;
        }
        Ok(())
    }

    /// Marks the account's cached device rows as stale. `commit` then logs the change and waits for the
    /// caches.
    pub(in crate::store) fn mark_changed(&mut self, user: &UserId) {
        let before = self.shared.changed.lock().replace(user.clone());
        debug_assert!(before.is_none_or(|other| other == *user), "one account a transaction");
    }

    /// Makes `commit` change the denylist's stamp, so that the next poll reads the list again.
    pub(in crate::store) fn mark_list_changed(&mut self) {
        self.shared.has_changed_list.store(true, Ordering::Relaxed);
    }

    pub(in crate::store) fn mark_mail_queued(&mut self) {
        self.shared.has_queued_mail.store(true, Ordering::Relaxed);
    }

    /// Commits. When this returns, the change is durable and no server's cache can contradict it.
    pub async fn commit(mut self) -> Result<()> {
        if self.is_part {
            return Ok(());
        }
        if self.shared.has_changed_list.load(Ordering::Relaxed) {
            self.write(sqlx::query("UPDATE change_head SET list_stamp = $1").bind(rand::random::<i64>()))
                .await?;
        }
        let changed = self.shared.changed.lock().take();
        let cached = changed.is_some() && self.log_change(changed.as_ref()).await?;
        self.shared.connection().await?.run("COMMIT").await?;
        *self.shared.connection.lock().await = None;
        if self.shared.has_queued_mail.load(Ordering::Relaxed) {
            self.store.mail_queued.notify_one();
        }
        if cached {
            wait_out_lease().await;
        }
        Ok(())
    }
}

impl Shared {
    async fn connection(&self) -> Result<MappedMutexGuard<'_, PooledConnection>> {
        Ok(MutexGuard::try_map(self.connection.lock().await, Option::as_mut)
            .map_err(|_| sqlx::Error::PoolClosed)?)
    }
}

impl Drop for Shared {
    fn drop(&mut self) {
        if let Some(connection) = self.connection.get_mut().take() {
            tokio::spawn(connection.roll_back());
        }
    }
}

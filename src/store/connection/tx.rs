//! A write transaction.

use sqlx::Any;
use sqlx::any::AnyArguments;
use sqlx::query::Query;

use super::connect::patiently;
use super::db::{Row, Rows};
use super::pool::Loan;
use crate::domain::{Timestamp, UserId};
use crate::store::{Result, Store};

/// Dropping it without [`commit`](Self::commit) undoes everything.
pub struct Tx<'s> {
    pub(in crate::store) store: &'s Store,
    /// `None` once it has ended.
    loan: Option<Loan>,
    /// The account whose cached rows this transaction makes stale.
    changed: Option<UserId>,
    pub now: Timestamp,
}

impl Store {
    pub async fn begin(&self) -> Result<Tx<'_>> {
        // Without IMMEDIATE, SQLite fails a read that turns into a write, whatever the timeout.
        let begin = if self.db.is_postgres() { "BEGIN" } else { "BEGIN IMMEDIATE" };
        let loan = Some(patiently(self.db.writers.lend()).await?);
        let mut tx = Tx { store: self, loan, changed: None, now: self.clock.now() };
        tx.loan().run(begin).await?;
        tx.now = self.clock.now();
        Ok(tx)
    }
}

impl Tx<'_> {
    fn loan(&mut self) -> &mut Loan {
        self.loan.as_mut().expect("ending a transaction consumes it")
    }

    /// Returns the number of rows written.
    pub(in crate::store) async fn write(&mut self, query: Query<'_, Any, AnyArguments>) -> Result<u64> {
        self.loan().write(query).await
    }

    pub(in crate::store) async fn read<T: Row>(&mut self, query: Rows<'_, T>) -> Result<Vec<T>> {
        self.store.db.count_read();
        self.loan().read(query).await
    }

    /// Waits for every other transaction that has asked for `name`, on any server.
    pub(in crate::store) async fn take_turn(&mut self, name: &'static str) -> Result<()> {
        // SQLite runs one write transaction at a time anyway.
        if self.store.db.is_postgres() {
            let lock = "SELECT 1 FROM pg_advisory_xact_lock(hashtextextended(current_schema() || $1, 0))";
            self.write(sqlx::query(lock).bind(name)).await?;
        }
        Ok(())
    }

    pub(in crate::store) fn mark_changed(&mut self, user: &UserId) {
        debug_assert!(self.changed.as_ref().is_none_or(|other| other == user), "one account a transaction");
        self.changed = Some(user.clone());
    }

    /// When this returns, the change is durable and no server's cache can contradict it.
    pub async fn commit(mut self) -> Result<()> {
        self.claim_submission().await?;
        let cached = match self.changed.take() {
            Some(user) => self.log_change(Some(&user)).await?,
            None => false,
        };
        self.loan().run("COMMIT").await?;
        self.loan = None;
        if cached {
            self.store.outlast_caches().await;
        }
        Ok(())
    }
}

impl Drop for Tx<'_> {
    fn drop(&mut self) {
        if let Some(loan) = self.loan.take() {
            tokio::spawn(loan.roll_back());
        }
    }
}

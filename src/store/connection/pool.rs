//! A connection pool that reuses a connection only if its last query succeeded.
//!
//! sqlx's own pool pings each returned connection with no timeout, and the connection keeps its slot while it
//! waits. After a failover, a few connections that never respond would fill that pool for good.

use std::sync::{Arc, Weak};
use std::time::Duration;

use parking_lot::Mutex;
use serde::de::DeserializeOwned;
use sqlx::Executor;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::backend::Connection;
use super::connect::{connect, with_timeout};
use super::row::{Query, decode_all};
use crate::domain::Stopwatch;
use crate::store::{Location, Result};

/// A PostgreSQL connection that has been idle for longer than this is pinged before it is used.
const TRUSTED_FOR: Duration = Duration::from_secs(1);
const PING_WITHIN: Duration = Duration::from_secs(1);
/// A spare PostgreSQL connection is closed after once or twice this time. A pooler such as PgBouncer makes other
/// servers wait for it, and they give up after `QUERY_TIMEOUT`.
const SPARE_KEPT_FOR: Duration = Duration::from_secs(1);

pub struct Pool {
    location: Location,
    size: u32,
    permits: Arc<Semaphore>,
    /// The idle connections, with the most recently used last.
    idle: Mutex<Vec<(Connection, Stopwatch)>>,
}

impl Pool {
    pub fn new(location: &Location, size: u32) -> Arc<Self> {
        let permits = Arc::new(Semaphore::new(size as usize));
        let pool = Arc::new(Self { location: location.clone(), size, permits, idle: Mutex::default() });
        if location.is_postgres() {
            tokio::spawn(keep_closing_spares(Arc::downgrade(&pool)));
        }
        pool
    }

    pub async fn acquire(self: &Arc<Self>) -> Result<PooledConnection> {
        let permit = self.permits.clone().acquire_owned().await.map_err(|_| sqlx::Error::PoolClosed)?;
        let connection = match self.take_idle().await {
            Some(connection) => connection,
            None => Box::pin(connect(&self.location)).await?,
        };
        Ok(PooledConnection {
            connection: Some(connection),
            may_be_broken: false,
            pool: self.clone(),
            _permit: permit,
        })
    }

    async fn take_idle(&self) -> Option<Connection> {
        let (mut connection, idle_for) = self.idle.lock().pop()?;
        if self.location.is_postgres()
            && idle_for.elapsed() > TRUSTED_FOR
            && !matches!(tokio::time::timeout(PING_WITHIN, connection.ping()).await, Ok(Ok(())))
        {
            self.drop_idle();
            return None;
        }
        Some(connection)
    }

    /// Closes every idle PostgreSQL connection. Whatever broke one connection has most likely broken the
    /// rest. New connections also resolve the host name again, which is how the pool follows a failover.
    fn drop_idle(&self) {
        if self.location.is_postgres() {
            self.idle.lock().clear();
        }
    }

    /// Takes the connections that have been idle for too long, apart from the most recently used.
    fn take_spares(&self) -> Vec<(Connection, Stopwatch)> {
        let mut idle = self.idle.lock();
        let older = ..idle.len().saturating_sub(1);
        idle.extract_if(older, |(_, idle_for)| idle_for.elapsed() > SPARE_KEPT_FOR).collect()
    }

    /// Closes the pool, after waiting for the connections that are in use.
    pub async fn close(&self) {
        let Ok(_all) = self.permits.acquire_many(self.size).await else { return };
        self.permits.close();
        let idle = std::mem::take(&mut *self.idle.lock());
        for (connection, _) in idle {
            let _ = connection.close().await;
        }
    }
}

async fn keep_closing_spares(pool: Weak<Pool>) {
    while let Some(spares) = pool.upgrade().map(|pool| pool.take_spares()) {
        for (connection, _) in spares {
            tokio::spawn(with_timeout(connection.close()));
        }
        tokio::time::sleep(SPARE_KEPT_FOR).await;
    }
}

pub struct PooledConnection {
    /// `None` only while this value is being dropped.
    connection: Option<Connection>,
    /// The last query failed, timed out or was cancelled.
    may_be_broken: bool,
    pool: Arc<Pool>,
    _permit: OwnedSemaphorePermit,
}

impl PooledConnection {
    pub async fn read<T: DeserializeOwned>(&mut self, query: Query<'_>) -> Result<Vec<T>> {
        let outcome = with_timeout(query.fetch_all(self.begin_work())).await;
        Ok(decode_all(self.end_work(outcome)?)?)
    }

    /// Returns the number of rows written.
    pub async fn write(&mut self, query: Query<'_>) -> Result<u64> {
        let outcome = with_timeout(query.execute(self.begin_work())).await;
        Ok(self.end_work(outcome)?.rows_affected())
    }

    pub async fn run(&mut self, statement: &'static str) -> Result<()> {
        let outcome = with_timeout(self.begin_work().execute(statement)).await;
        self.end_work(outcome).map(drop)
    }

    /// Rolls back. A connection that may be broken is closed instead, which rolls back too.
    pub async fn roll_back(mut self) {
        if self.is_reusable() {
            let _ = self.run("ROLLBACK").await;
        }
    }

    pub fn begin_work(&mut self) -> &mut Connection {
        self.may_be_broken = true;
        self.connection.as_mut().expect("it holds a connection until it is dropped")
    }

    fn end_work<T>(&mut self, outcome: Result<T>) -> Result<T> {
        self.may_be_broken = outcome.is_err();
        if self.may_be_broken {
            self.pool.drop_idle();
        }
        outcome
    }

    /// Whether the connection may go back into the pool. A SQLite connection always may: it has no network to
    /// fail, and closing an in-memory database would lose its data.
    fn is_reusable(&self) -> bool {
        !(self.may_be_broken && self.pool.location.is_postgres())
    }
}

impl Drop for PooledConnection {
    fn drop(&mut self) {
        if let Some(connection) = self.connection.take().filter(|_| self.is_reusable()) {
            self.pool.idle.lock().push((connection, Stopwatch::start()));
        }
    }
}

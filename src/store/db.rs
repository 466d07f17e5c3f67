//! The connections, and the one door that every read goes through.

use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::QueryAs;
use sqlx::{Any, AnyPool, FromRow};

use super::{Location, Result, StoreError};
use crate::domain::trace;

/// How long one query may take before the request gets a 503.
pub const PATIENCE: Duration = Duration::from_secs(5);

pub type Rows<'q, T> = QueryAs<'q, Any, T, AnyArguments>;

pub trait Row: for<'r> FromRow<'r, AnyRow> + Send + Unpin {}
impl<T: for<'r> FromRow<'r, AnyRow> + Send + Unpin> Row for T {}

/// Readers have a pool of their own, so that writers waiting for a lock cannot starve them.
pub struct Db {
    pub location: Location,
    pub readers: AnyPool,
    pub writers: AnyPool,
    pub read_count: AtomicU64,
}

impl Db {
    pub fn is_postgres(&self) -> bool {
        matches!(self.location, Location::Postgres(_))
    }

    pub fn count_read(&self) {
        self.read_count.fetch_add(1, Ordering::Relaxed);
        trace::count_read();
    }

    pub async fn read<T: Row>(&self, query: Rows<'_, T>) -> Result<Vec<T>> {
        self.count_read();
        patiently(query.fetch_all(&self.readers)).await
    }

    pub async fn close(&self) {
        let both = async { tokio::join!(self.readers.close(), self.writers.close()) };
        let _ = tokio::time::timeout(PATIENCE, both).await;
    }
}

pub async fn patiently<T>(work: impl Future<Output = sqlx::Result<T>>) -> Result<T> {
    Ok(tokio::time::timeout(PATIENCE, work).await.map_err(|_| StoreError::TimedOut)??)
}

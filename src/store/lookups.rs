//! Runs the reads that checks make. A check reads SQLite directly if a connection is free. Otherwise its key
//! joins a batched query.
//!
//! Batching pays because a round trip to the database costs far more than one more key in the query. A check
//! only joins a query that has not started yet, so it sees every sign-out that was acknowledged before the
//! request arrived.

use std::sync::Arc;

use futures_util::future::join_all;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use sqlx::{AssertSqlSafe, query};
use tokio::sync::{Mutex, mpsc, oneshot};

use super::connection::db::Db;
use super::{Result, StoreError};
use crate::domain::{DeviceRow, Fingerprint, Timestamp, UserId};

const LARGEST_BATCH: usize = 64;
/// How many batches run in parallel on PostgreSQL. With only one, a check would have to wait for another
/// check's round trip before making its own.
const QUERIES_AT_ONCE: usize = 4;

/// A row that is looked up by one key on every request.
pub trait Keyed: DeserializeOwned + Clone + Send + Sync + 'static {
    /// The query, up to and including the name of the key's column.
    const SELECT: &str;
    fn key(&self) -> &str;
}

/// The row that the `cutoff` strategy reads. The lab's strategies use the same batching as the others, so
/// that the benchmark compares designs and not tuning.
#[derive(Clone, Deserialize)]
pub struct PasswordVersion {
    id: UserId,
    pub password_version: i64,
}

impl Keyed for PasswordVersion {
    const SELECT: &str = "SELECT id, password_version FROM users WHERE id";

    fn key(&self) -> &str {
        self.id.as_ref()
    }
}

/// The row that the `denylist` strategy reads.
#[derive(Clone, Deserialize)]
pub struct Revoked {
    fingerprint: Fingerprint,
    pub token_expires_at: Option<Timestamp>,
}

impl Keyed for Revoked {
    const SELECT: &str = "SELECT fingerprint, token_expires_at FROM endings WHERE fingerprint";

    fn key(&self) -> &str {
        self.fingerprint.as_ref()
    }
}

pub struct Lookups {
    pub devices: Batcher<DeviceRow>,
    pub password_versions: Batcher<PasswordVersion>,
    pub endings: Batcher<Revoked>,
}

impl Lookups {
    pub fn start(db: &Arc<Db>) -> Self {
        Self {
            devices: Batcher::start(db),
            password_versions: Batcher::start(db),
            endings: Batcher::start(db),
        }
    }
}

/// Looks up rows of one type by key, and combines concurrent lookups into one query.
pub struct Batcher<T> {
    db: Arc<Db>,
    /// The queue needs no bound, because each client connection has at most one check in progress.
    queue: mpsc::UnboundedSender<Job<T>>,
    select_one: Arc<str>,
}

struct Job<T> {
    key: String,
    reply: oneshot::Sender<Result<Option<T>>>,
}

impl<T: Keyed> Batcher<T> {
    fn start(db: &Arc<Db>) -> Self {
        let (queue, jobs) = mpsc::unbounded_channel();
        let batcher = Self { db: db.clone(), queue, select_one: format!("{} = $1", T::SELECT).into() };
        let (db, jobs) = (db.clone(), Mutex::new(jobs));
        tokio::spawn(async move {
            let workers = if db.is_postgres() { QUERIES_AT_ONCE } else { 1 };
            tokio::select! {
                () = db.closed() => {}
                _ = join_all((0..workers).map(|_| work(&db, &jobs))) => {}
            }
        });
        batcher
    }

    pub async fn find(&self, key: &str) -> Result<Option<T>> {
        self.db.count_read();
        if let Some(mut found) = self.db.direct.read(&self.select_one, key) {
            return Ok(found.pop());
        }
        let (reply, found) = oneshot::channel();
        let _ = self.queue.send(Job { key: key.to_owned(), reply });
        found.await.unwrap_or(Err(sqlx::Error::PoolClosed.into()))
    }
}

async fn work<T: Keyed>(db: &Db, jobs: &Mutex<mpsc::UnboundedReceiver<Job<T>>>) {
    let mut batch = Vec::new();
    while jobs.lock().await.recv_many(&mut batch, LARGEST_BATCH).await > 0 {
        match fetch::<T>(db, batch.iter().map(|job| job.key.as_str()).collect()).await {
            Ok(rows) => {
                for Job { key, reply } in batch.drain(..) {
                    let _ = reply.send(Ok(rows.iter().find(|row| row.key() == key).cloned()));
                }
            }
            Err(error) => {
                // Also fail the checks that queued up during the failed query, rather than make them wait for
                // another.
                batch.extend(std::iter::from_fn(|| jobs.try_lock().ok()?.try_recv().ok()));
                for job in batch.drain(..) {
                    let _ = job.reply.send(Err(StoreError::Relayed(error.to_string())));
                }
            }
        }
    }
}

async fn fetch<T: Keyed>(db: &Db, keys: Vec<&str>) -> Result<Vec<T>> {
    let (is_among, list) = any_of(db.is_postgres(), "$1", keys);
    db.read_uncounted(query(AssertSqlSafe(format!("{} {is_among}", T::SELECT))).bind(list)).await
}

/// Returns the SQL that compares a column with each of `keys`, and the value to bind to its `placeholder`. The
/// keys are bound as a single value, so that one prepared statement serves any number of them. They are
/// base64url, so no key contains a comma or a quote.
pub fn any_of(is_postgres: bool, placeholder: &str, keys: Vec<&str>) -> (String, String) {
    if is_postgres {
        (format!("= ANY(string_to_array({placeholder}, ','))"), keys.join(","))
    } else {
        (
            format!("IN (SELECT value FROM json_each({placeholder}))"),
            serde_json::Value::from(keys).to_string(),
        )
    }
}

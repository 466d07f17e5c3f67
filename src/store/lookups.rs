//! The reads that checks make: at once if SQLite can answer so, and otherwise in a shared query.
//!
//! A trip to the database costs far more than one more key in it. A check only ever joins a query
//! that has not started, so it sees every sign-out that was acknowledged before it arrived.

use std::sync::Arc;

use futures_util::future::join_all;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use sqlx::{Any, AssertSqlSafe, SqlSafeStr, SqlStr};
use tokio::sync::{Mutex, mpsc, oneshot};

use super::connection::db::Db;
use super::{Result, StoreError, Tx};
use crate::domain::{DeviceRow, Fingerprint, UserId};

/// Keys are padded to one of these counts, so that a few prepared statements serve every batch.
const SIZES: [usize; 9] = [1, 2, 4, 8, 12, 16, 24, 32, 64];
/// With one, a check would wait for another's trip to a distant database before making its own.
const QUERIES_AT_ONCE: usize = 4;

/// A row that is looked up by one key on every request.
trait Keyed: DeserializeOwned + Clone + Send + Sync + 'static {
    type Key: AsRef<str> + Clone + PartialEq + Send + Sync + sqlx::Type<Any> + for<'q> sqlx::Encode<'q, Any>;
    /// In the order of the type's fields.
    const COLUMNS: &str;
    /// Ends where the list of keys begins.
    const FROM: &str;
    fn key(&self) -> &Self::Key;
}

impl Keyed for DeviceRow {
    type Key = Fingerprint;
    const COLUMNS: &str = "d.fingerprint, d.id, d.user_id, u.username, u.display_name,
                           d.signed_in_at, d.last_active_at, d.key_bound_at, d.shared,
                           CASE WHEN u.authenticator IS NULL THEN 0 ELSE 1 END";
    const FROM: &str = "devices d JOIN users u ON u.id = d.user_id WHERE d.fingerprint IN";

    fn key(&self) -> &Fingerprint {
        &self.fingerprint
    }
}

/// `cutoff` and `denylist` get the same treatment, so that the benchmark compares designs and not tuning.
#[derive(Clone, Deserialize)]
struct PasswordVersion(UserId, i64);

impl Keyed for PasswordVersion {
    type Key = UserId;
    const COLUMNS: &str = "id, password_version";
    const FROM: &str = "users WHERE id IN";

    fn key(&self) -> &UserId {
        &self.0
    }
}

#[derive(Clone, Deserialize)]
struct Ended([Fingerprint; 1]);

impl Keyed for Ended {
    type Key = Fingerprint;
    const COLUMNS: &str = "fingerprint";
    const FROM: &str = "endings WHERE fingerprint IN";

    fn key(&self) -> &Fingerprint {
        &self.0[0]
    }
}

#[derive(Clone)]
pub struct Lookups {
    devices: Queue<DeviceRow>,
    versions: Queue<PasswordVersion>,
    endings: Queue<Ended>,
}

impl Lookups {
    pub fn start(db: Arc<Db>) -> Self {
        Self {
            devices: Queue::start(db.clone()),
            versions: Queue::start(db.clone()),
            endings: Queue::start(db),
        }
    }

    pub async fn device(&self, db: &Db, fingerprint: &Fingerprint) -> Result<Option<DeviceRow>> {
        self.devices.find(db, fingerprint).await
    }

    pub async fn has_ended(&self, db: &Db, fingerprint: &Fingerprint) -> Result<bool> {
        Ok(self.endings.find(db, fingerprint).await?.is_some())
    }

    pub async fn password_version(&self, db: &Db, user: &UserId) -> Result<Option<i64>> {
        Ok(self.versions.find(db, user).await?.map(|found| found.1))
    }
}

struct Waiting<T: Keyed> {
    key: T::Key,
    answer: oneshot::Sender<Result<Option<T>>>,
}

/// Unbounded in type only: each connection has at most one check waiting.
#[derive(Clone)]
struct Queue<T: Keyed> {
    sender: mpsc::UnboundedSender<Waiting<T>>,
    select_one: Arc<str>,
}

impl<T: Keyed> Queue<T> {
    fn start(db: Arc<Db>) -> Self {
        let (sender, receiver) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            let (queue, at_once) = (Mutex::new(receiver), if db.is_postgres() { QUERIES_AT_ONCE } else { 1 });
            tokio::select! {
                () = db.closed() => {}
                _ = join_all((0..at_once).map(|_| serve(&db, &queue))) => {}
            }
        });
        Self { sender, select_one: format!("SELECT {} FROM {} ($1)", T::COLUMNS, T::FROM).into() }
    }

    async fn find(&self, db: &Db, key: &T::Key) -> Result<Option<T>> {
        db.count_read();
        if let Some(mut found) =
            db.direct.read(&self.select_one, key.as_ref(), |row| serde_json::from_value(row.into()))
        {
            return Ok(found.pop());
        }
        let (answer, answered) = oneshot::channel();
        let _ = self.sender.send(Waiting { key: key.clone(), answer });
        answered.await.unwrap_or(Err(sqlx::Error::PoolClosed.into()))
    }
}

async fn serve<T: Keyed>(db: &Db, queue: &Mutex<mpsc::UnboundedReceiver<Waiting<T>>>) {
    let statements = SIZES.map(|size| statement::<T>(db, size));
    let mut batch = Vec::new();
    while queue.lock().await.recv_many(&mut batch, SIZES[SIZES.len() - 1]).await > 0 {
        match fetch(db, &statements, &batch).await {
            Ok(rows) => {
                for Waiting { key, answer } in batch.drain(..) {
                    let _ = answer.send(Ok(rows.iter().find(|row| *row.key() == key).cloned()));
                }
            }
            Err(error) => {
                // Those that queued up meanwhile have waited long enough too.
                batch.extend(std::iter::from_fn(|| queue.try_lock().ok()?.try_recv().ok()));
                for waiting in batch.drain(..) {
                    let _ = waiting.answer.send(Err(StoreError::Relayed(error.to_string())));
                }
            }
        }
    }
}

async fn fetch<T: Keyed>(db: &Db, statements: &[SqlStr], batch: &[Waiting<T>]) -> Result<Vec<T>> {
    let fit = SIZES.partition_point(|size| *size < batch.len());
    let mut query = sqlx::query_as(statements[fit].clone());
    for index in 0..SIZES[fit] {
        query = query.bind(batch.get(index).map(|waiting| &waiting.key));
    }
    parse(db.read_uncounted(query).await?)
}

pub async fn device_within(tx: &mut Tx, fingerprint: &Fingerprint) -> Result<Option<DeviceRow>> {
    let select = sqlx::query_as(statement::<DeviceRow>(&tx.store.db, 1)).bind(fingerprint);
    Ok(parse(tx.read(select).await?)?.pop())
}

/// The rows come back as one JSON value, since sqlx would hand each across threads by itself.
fn statement<T: Keyed>(db: &Db, keys: usize) -> SqlStr {
    let (list, row) =
        if db.is_postgres() { ("json_agg", "json_build_array") } else { ("json_group_array", "json_array") };
    let keys = (1..=keys).map(|n| format!("${n}")).collect::<Vec<_>>().join(", ");
    let select = format!("SELECT CAST({list}({row}({})) AS TEXT) FROM {} ({keys})", T::COLUMNS, T::FROM);
    AssertSqlSafe(Arc::<str>::from(select)).into_sql_str()
}

fn parse<T: Keyed>(mut answer: Vec<(Option<String>,)>) -> Result<Vec<T>> {
    let (json,) = answer.pop().ok_or(sqlx::Error::RowNotFound)?;
    Ok(serde_json::from_str(json.as_deref().unwrap_or("[]"))
        .map_err(|error| sqlx::Error::Decode(error.into()))?)
}

//! Writes the change log, polls it, and holds this server's lock on the database.

use std::sync::Arc;
use std::time::Duration;

use anyhow::ensure;
use parking_lot::RwLock;
use serde::Deserialize;
use sqlx::query;
use tokio::time::sleep;

use super::change_log::{ChangeLog, LOG_LENGTH};
use super::denylist::Denylist;
use super::{LEASE, wait_out_lease};
use crate::domain::{Stopwatch, UserId, monotonic_now};
use crate::store::connection::connect::with_timeout;
use crate::store::connection::row::decode_all;
use crate::store::connection::server_lock::{LockMode, ServerLock};
use crate::store::{Result, Store, Tx};

const POLL_EVERY: Duration = Duration::from_millis(50);
/// How often a server with no cache pings the lock's connection to keep it alive, since it does not poll the
/// log.
const PING_EVERY: Duration = Duration::from_secs(2);
/// How long to wait for the lock: long enough for a server that is turning the log off to finish.
const LOCK_TIMEOUT: Duration = Duration::from_millis(1500);

pub struct Follower {
    store: Store,
    caching: bool,
    pub change_log: RwLock<ChangeLog>,
    pub denylist: Option<Denylist>,
}

impl Follower {
    pub async fn start(store: Store, caching: bool, denylist: Option<Denylist>) -> anyhow::Result<Arc<Self>> {
        let follower = Arc::new(Self { store, caching, denylist, change_log: RwLock::default() });
        if !caching {
            follower.stop_log_if_alone().await?;
        }
        let mut server_lock = follower.wait_for_lock().await?;
        follower.catch_up(&mut server_lock).await?;
        let running = follower.clone();
        tokio::spawn(async move {
            tokio::select! {
                () = running.store.db.closed() => {}
                () = running.follow(server_lock) => {}
            }
        });
        Ok(follower)
    }

    async fn wait_for_lock(&self) -> anyhow::Result<ServerLock> {
        let waiting = Stopwatch::start();
        loop {
            if let Some(server_lock) = self.take_lock().await? {
                return Ok(server_lock);
            }
            ensure!(
                waiting.elapsed() < LOCK_TIMEOUT,
                "another server holds this database alone, as an older release does with --device-cache memory: \
                 stop it first (one whose machine has vanished is forgotten after 10 seconds)"
            );
            sleep(POLL_EVERY).await;
        }
    }

    /// Reads the log's new entries. It uses the connection that holds the lock, so success also shows that
    /// the lock is still held.
    async fn catch_up(&self, ServerLock { connection, .. }: &mut ServerLock) -> Result<()> {
        if !self.caching {
            return with_timeout(connection.ping()).await;
        }
        let asked = monotonic_now();
        let from = self.change_log.read().head().map_or(0, |head| head.number);
        let select = query("SELECT number, nonce, user_id FROM changes WHERE number >= $1 ORDER BY number");
        let changes =
            with_timeout(async { decode_all(select.bind(from).fetch_all(&mut *connection).await?) }).await?;
        if let Some(denylist) = &self.denylist {
            let changed = self.change_log.read().accounts_changed_by(&changes);
            with_timeout(denylist.update(connection, changed, self.store.clock.now())).await?;
        }
        self.change_log.write().extend(changes, asked);
        Ok(())
    }

    async fn follow(&self, mut server_lock: ServerLock) {
        loop {
            sleep(if self.caching { POLL_EVERY } else { PING_EVERY }).await;
            if let Err(error) = self.catch_up(&mut server_lock).await {
                tracing::warn!(%error, "lost touch with the database; no cached device counts until it is back");
                drop(server_lock);
                server_lock = loop {
                    match self.take_lock().await {
                        Ok(Some(taken)) => break taken,
                        _ => sleep(LEASE).await,
                    }
                };
            }
        }
    }

    async fn take_lock(&self) -> Result<Option<ServerLock>> {
        let server_lock = ServerLock::try_take(&self.store.db.location, LockMode::Shared).await?;
        if server_lock.is_some() && self.caching {
            // From this commit on, every writer logs its changes and waits one lease, whatever its own flags
            // say.
            let mut tx = self.store.begin().await?;
            tx.write(query("UPDATE change_head SET cached = 1")).await?;
            // Restoring a backup may have rewound the log, which would make stale cached rows look current.
            tx.log_change_to_everyone().await?;
            tx.commit().await?;
        }
        Ok(server_lock)
    }

    /// Turns the log off if no other server is running, so that writers no longer wait for caches.
    async fn stop_log_if_alone(&self) -> Result<()> {
        let db = &self.store.db;
        if !self.store.is_cached_somewhere().await? {
            return Ok(());
        }
        if let Some(mut server_lock) = ServerLock::try_take(&db.location, LockMode::Exclusive).await? {
            // A server that has just lost its lock trusts its cache for one more lease.
            wait_out_lease().await;
            with_timeout(query("UPDATE change_head SET cached = 0").execute(&mut server_lock.connection))
                .await?;
        }
        Ok(())
    }
}

#[derive(Deserialize)]
struct Head {
    number: i64,
    cached: i64,
}

impl Tx {
    /// Logs a change to the account, and returns whether any server may be caching. The lock on `change_head`
    /// is held until the commit, so changes become visible in the order of their numbers.
    ///
    /// The change may be a sign-out, so this also makes the next poll read the revoked service tokens again.
    pub(in crate::store) async fn log_change(&mut self, user: Option<&UserId>) -> Result<bool> {
        let next = query(
            "UPDATE change_head SET number = number + 1, service_list_stamp = $1 RETURNING number, cached",
        );
        let next = next.bind(rand::random::<i64>());
        let Head { number, cached } = self.read(next).await?.pop().ok_or(sqlx::Error::RowNotFound)?;
        if cached == 1 {
            let insert = query("INSERT INTO changes (number, nonce, user_id) VALUES ($1, $2, $3)");
            self.write(insert.bind(number).bind(rand::random::<i64>()).bind(user)).await?;
            self.write(query("DELETE FROM changes WHERE number <= $1").bind(number - LOG_LENGTH)).await?;
        }
        Ok(cached == 1)
    }

    /// Invalidates every cached row, by skipping a number in the log. A server that sees a gap distrusts
    /// every row that was cached before the gap.
    pub(in crate::store) async fn log_change_to_everyone(&mut self) -> Result<()> {
        self.write(query("UPDATE change_head SET number = number + 1")).await?;
        self.log_change(None).await.map(drop)
    }
}

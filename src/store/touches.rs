//! Records when and where each device was last active (a "touch"). Most of these writes are batched, so that
//! requests do not wait for the disk.

use std::collections::HashMap;
use std::net::IpAddr;
use std::time::Duration;

use parking_lot::Mutex;
use sqlx::query;

use super::{Result, Store};
use crate::domain::{DeviceId, DeviceRow, Timestamp};

const GATHER_FOR: Duration = Duration::from_secs(1);
/// The most rows to update in one transaction, so that a sign-out never waits behind a large update.
const CHUNK: usize = 256;

pub type Touches = Mutex<HashMap<DeviceId, Touch>>;

#[derive(Clone, Copy)]
pub struct Touch {
    at: Timestamp,
    from: Option<IpAddr>,
}

impl Store {
    pub fn is_due_to_be_marked_active(&self, row: &DeviceRow) -> bool {
        self.clock.now() >= row.last_active_at + self.lifetimes.touch_interval()
    }

    /// Restarts the device's idle timeout. `row` is the device as the check read it. `from` is the request's
    /// IP address, or `None` to keep the stored address.
    pub async fn mark_active(&self, row: &DeviceRow, now: Timestamp, from: Option<IpAddr>) {
        let touch = Touch { at: now, from };
        // A device that was active recently is far from its idle timeout, so its write can be batched. Any
        // other device is written now, or its next check might find that it has expired.
        let far_from_timeout = (self.lifetimes.of(row.shared).idle / 20).min(Duration::from_hours(1));
        if now.since(row.last_active_at) > far_from_timeout {
            return self.write_touches(vec![(row.id.clone(), touch)]).await;
        }
        let mut pending = self.touches.lock();
        if pending.is_empty() {
            let store = self.clone();
            tokio::spawn(async move {
                tokio::time::sleep(GATHER_FOR).await;
                store.flush_touches().await;
            });
        }
        pending.entry(row.id.clone()).or_insert(touch);
    }

    pub async fn flush_touches(&self) {
        let pending = std::mem::take(&mut *self.touches.lock());
        self.write_touches(pending.into_iter().collect()).await;
    }

    /// Writes the touches. A failure is only logged and signs nobody out: the device's next request retries.
    async fn write_touches(&self, mut touches: Vec<(DeviceId, Touch)>) {
        touches.sort_by_key(|(_, touch)| touch.at);
        for same_second in touches.chunk_by(|a, b| a.1.at == b.1.at) {
            for chunk in same_second.chunks(CHUNK) {
                if let Err(error) = self.write_chunk(chunk).await {
                    if !self.db.is_closed() {
                        tracing::warn!(%error, "could not record when devices were last active");
                    }
                    return;
                }
            }
        }
    }

    /// Writes touches that share one timestamp. It only updates and never inserts, so that a slow request
    /// cannot bring a signed-out device back.
    async fn write_chunk(&self, chunk: &[(DeviceId, Touch)]) -> Result<()> {
        let at = chunk[0].1.at;
        let size = chunk.len();
        let ids: Vec<String> = (3..3 + size).map(|n| format!("${n}")).collect();
        let addresses: Vec<String> = (3..3 + size).map(|n| format!("WHEN ${n} THEN ${}", n + size)).collect();
        // Skip locked rows, because waiting for one row while holding others could deadlock with a sign-out.
        let skip_busy = if self.db.is_postgres() { "FOR UPDATE SKIP LOCKED" } else { "" };
        let sql = format!(
            "UPDATE devices SET last_active_at = $1, last_address = COALESCE(CASE id {} END, last_address)
             WHERE id IN (SELECT id FROM devices WHERE last_active_at <= $2 AND id IN ({}) {skip_busy})",
            addresses.join(" "),
            ids.join(", ")
        );
        // The SQL differs for each chunk size, so it is not worth caching as a prepared statement.
        let update = query(sqlx::AssertSqlSafe(sql)).persistent(false);
        let mut update = update.bind(at).bind(at - self.lifetimes.touch_interval());
        for (id, _) in chunk {
            update = update.bind(id);
        }
        for (_, touch) in chunk {
            update = update.bind(touch.from.map(|address| address.to_string()));
        }
        let mut tx = self.begin().await?;
        tx.write(update).await?;
        tx.commit().await
    }
}

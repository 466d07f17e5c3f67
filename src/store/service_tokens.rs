//! What must be stored before a service token is issued, so that a sign-out can revoke it, and the list of the
//! credentials whose tokens are revoked. The tokens themselves are never stored.

use std::net::IpAddr;
use std::time::Duration;

use futures_util::FutureExt;
use quick_cache::sync::Cache;
use serde::Deserialize;
use sqlx::query;
use tokio::sync::Mutex;

use super::connection::connect::with_timeout;
use super::lists::{JoinedList, List};
use super::{Result, Store};
use crate::domain::{DeviceRow, Fingerprint, Timestamp};

/// How long an entry outlasts its tokens, for a service whose clock is behind or that allows a leeway on `exp`.
const MARGIN: Duration = Duration::from_mins(1);
/// A server records its lifetime this far ahead, so that it need not write for every token.
const RECORD_AHEAD: Duration = Duration::from_secs(30);
const MOST_DEVICES_REMEMBERED: usize = 100_000;

/// What this server knows that the database holds already.
pub struct Recorded {
    lifetime_until: Mutex<Timestamp>,
    last_active: Cache<Fingerprint, Timestamp>,
}

impl Default for Recorded {
    fn default() -> Self {
        Self { lifetime_until: Mutex::new(Timestamp(0)), last_active: Cache::new(MOST_DEVICES_REMEMBERED) }
    }
}

/// Service tokens that last this many seconds may be valid until this time.
#[derive(Deserialize)]
struct LifetimeInUse {
    lifetime: u64,
    valid_until: Timestamp,
}

impl Store {
    /// Records that a token which lasts `lifetime` is being issued `now`. Whichever server publishes the list
    /// then keeps each entry for that long, even if its own tokens are shorter.
    pub async fn record_token_lifetime(&self, lifetime: Duration, now: Timestamp) -> Result<()> {
        let mut recorded = with_timeout(self.recorded.lifetime_until.lock().map(Result::Ok)).await?;
        if now + lifetime <= *recorded {
            return Ok(());
        }
        let (mut tx, until) = (self.begin().await?, now + lifetime + RECORD_AHEAD);
        let sql = "INSERT INTO service_token_lifetimes (lifetime, valid_until) VALUES ($1, $2)
                   ON CONFLICT (lifetime) DO UPDATE SET valid_until = $2 WHERE service_token_lifetimes.valid_until < $2";
        tx.write(query(sql).bind(lifetime.as_secs() as i64).bind(until)).await?;
        tx.write(query("UPDATE change_head SET service_list_stamp = $1").bind(rand::random::<i64>())).await?;
        tx.commit().await?;
        *recorded = until;
        Ok(())
    }

    /// Makes sure that the database has the device as active within the last minute, because `sign-out --all`
    /// does not list an idle one. Returns false if the device has been signed out since `row` was read.
    pub async fn confirm_active(&self, row: &DeviceRow, now: Timestamp, from: IpAddr) -> Result<bool> {
        let due_if_by = now - self.lifetimes.touch_interval();
        // A cached row has the time of a write that was only queued, and may have failed.
        let in_row = self.cache.is_none().then_some(row.last_active_at);
        if in_row > Some(due_if_by) || self.recorded.last_active.get(&row.fingerprint) > Some(due_if_by) {
            return Ok(true);
        }
        let mut tx = self.begin().await?;
        let sql = "UPDATE devices SET last_active_at = $2, last_address = $3 WHERE id = $1 AND last_active_at <= $4";
        tx.write(query(sql).bind(&row.id).bind(now).bind(from.to_string()).bind(due_if_by)).await?;
        let select =
            query("SELECT last_active_at FROM devices WHERE fingerprint = $1").bind(&row.fingerprint);
        let stored = tx.read(select).await?.pop();
        tx.commit().await?;
        let Some(stored) = self.wait_if_missing(stored).await? else { return Ok(false) };
        self.recorded.last_active.insert(row.fingerprint.clone(), stored);
        Ok(true)
    }

    /// Reads the `sid` of each revoked credential that may still have a valid token. `own_lifetime` is that of
    /// this server's tokens.
    pub(super) async fn revoked_sids(&self, own_lifetime: Duration, now: Timestamp) -> Result<List> {
        // Another server, or an earlier start, may have issued longer tokens.
        let longer =
            self.longest_lifetime(now).await?.filter(|in_use| in_use.lifetime > own_lifetime.as_secs());
        let listed_for =
            longer.as_ref().map_or(own_lifetime, |longer| Duration::from_secs(longer.lifetime)) + MARGIN;
        let sql = "SELECT string_agg(fingerprint, ',') AS entries, MIN(last_token_at) AS earliest
                   FROM endings WHERE last_token_at > $1";
        let found = JoinedList::read(self, query(sql).bind(now - listed_for)).await?;
        // The list shrinks when its oldest entry runs out, or when the longer lifetime stops counting.
        let oldest_entry_ends = found.earliest.map(|last_token_at| last_token_at + listed_for);
        let longer_lifetime_ends = longer.map(|longer| longer.valid_until + MARGIN);
        Ok(List {
            entries: found.entries().map(|fingerprint| Fingerprint::sid(fingerprint).to_string()).collect(),
            first_expiry: oldest_entry_ends.into_iter().chain(longer_lifetime_ends).min(),
        })
    }

    /// Returns the time before which a revoked credential's last token needs no entry on any server's list.
    pub(super) async fn service_tokens_matter_since(&self, now: Timestamp) -> Result<Timestamp> {
        let now = now - Timestamp::SKEW;
        let longest = self.longest_lifetime(now).await?.map_or(0, |longest| longest.lifetime);
        Ok(now - Duration::from_secs(longest) - MARGIN)
    }

    async fn longest_lifetime(&self, now: Timestamp) -> Result<Option<LifetimeInUse>> {
        let sql = "SELECT lifetime, valid_until FROM service_token_lifetimes
                   WHERE valid_until > $1 ORDER BY lifetime DESC LIMIT 1";
        Ok(self.db.read(query(sql).bind(now - MARGIN)).await?.pop())
    }
}

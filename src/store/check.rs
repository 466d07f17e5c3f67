//! The check on each request: from a credential's fingerprint to its live device row.

use std::sync::Arc;

use super::{Result, Store};
use crate::domain::trace::{Check, Source, Timer};
use crate::domain::{DeviceRow, Fingerprint};

#[derive(Debug, PartialEq)]
pub enum Lookup {
    Live(Arc<DeviceRow>),
    Expired,
    Gone,
}

impl Store {
    /// One read, or none if a cache can vouch for its copy. It counts as activity.
    pub async fn live_device(&self, fingerprint: &Fingerprint) -> Result<Lookup> {
        let timer = Timer::start();
        let now = self.clock.now();
        let has_expired =
            |row: &DeviceRow| self.lifetimes.has_expired(row.signed_in_at, row.last_active_at, now);
        let needs_touch = |row: &DeviceRow| now >= row.last_active_at + self.lifetimes.activity_grain();

        // A copy only ever says yes, and only for a minute. Every no comes from the database.
        if let Some(cache) = &self.cache
            && let Some(row) = cache.get(fingerprint).await
            && !has_expired(&row)
            && !needs_touch(&row)
        {
            timer.finish(Check::DeviceRow(cache.source()));
            return Ok(Lookup::Live(row));
        }

        // Stamped before the read: if a sign-out lands in between, the copy is born invalid.
        let stamp = self.cache.as_ref().and_then(|cache| cache.stamp());
        let found = self.lookups.device(&self.db, fingerprint).await?;
        timer.finish(Check::DeviceRow(Source::Database));
        let Some(mut row) = self.confirmed(found).await? else { return Ok(Lookup::Gone) };
        if has_expired(&row) {
            return Ok(Lookup::Expired);
        }
        if needs_touch(&row) {
            // Rare paths are boxed, or every check would carry their state around.
            Box::pin(self.touch(&row, now)).await;
            row.last_active_at = now;
        }
        let row = Arc::new(row);
        if let (Some(cache), Some(stamp)) = (&self.cache, stamp) {
            cache.put(stamp, row.clone()).await;
        }
        Ok(Lookup::Live(row))
    }

    /// Makes the check's read for no device, so that a timed one after it finds the database awake.
    pub async fn warm_up(&self) -> Result<()> {
        self.lookups.device(&self.db, &Fingerprint::of("warm-up", "")).await.map(drop)
    }
}

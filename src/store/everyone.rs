//! Signing out every device of every account, a batch at a time.

use std::time::Duration;

use sqlx::query;

use super::{Result, Store};
use crate::domain::{Actor, EventKind, Revocation, Stopwatch};

/// A batch is a range of accounts. It ends where it would pass this many accounts, devices or known browsers,
/// so that a sign-in never waits long for it.
const ROWS_A_BATCH: i64 = 2000;

const LAST_OF_BATCH: &str = "SELECT MIN(id) FROM (
    SELECT MAX(id) AS id FROM (SELECT id FROM users WHERE id > $1 ORDER BY id LIMIT $2) AS a
    UNION ALL SELECT MAX(user_id) FROM (SELECT user_id FROM devices WHERE user_id > $1 ORDER BY user_id LIMIT $2) AS b
    UNION ALL SELECT MAX(user_id)
        FROM (SELECT user_id FROM known_browsers WHERE user_id > $1 ORDER BY user_id LIMIT $2) AS c
    ) AS limits";

// In each statement below, the batch is the accounts whose ids are above `$1` and up to `$2`.

const LOCK: &str = "UPDATE users SET last_event = last_event WHERE id > $1 AND id <= $2";
/// Keeps a device from being marked active, and so from getting a token, after its last activity has been read.
const LOCK_DEVICES: &str = "SELECT 1 FROM devices WHERE user_id > $1 AND user_id <= $2 FOR UPDATE";
/// Records one event for each device that has not expired. The `subject` column is `Device::label`, computed in SQL.
const RECORD: &str =
    "INSERT INTO events (user_id, number, kind, actor, subject, happened_at, subject_browser, subject_address)
     SELECT user_id, last_event + ROW_NUMBER() OVER (PARTITION BY user_id ORDER BY sign_in_event), $5, $6,
            COALESCE(name, COALESCE(browser, 'Unknown browser') || COALESCE(' on ' || system, '')), $7,
            COALESCE(browser, 'Unknown browser') || COALESCE(' on ' || system, ''), COALESCE(last_address, address)
     FROM devices JOIN users ON users.id = user_id
     WHERE user_id > $1 AND user_id <= $2 AND users.id > $1 AND users.id <= $2
     AND ((signed_in_at > $3 AND last_active_at > $4) OR token_expires_at > $7)";
const COUNT_EVENTS: &str =
    "UPDATE users SET last_event = (SELECT MAX(number) FROM events WHERE user_id = users.id)
     WHERE id > $1 AND id <= $2 AND last_event < (SELECT MAX(number) FROM events WHERE user_id = users.id)";
/// `last_token_at` keeps idle devices out of `/revoked`, which would otherwise list every device that there was. A
/// device gets no service token later than 120 seconds after `last_active_at`: a minute is the longest
/// `touch_interval`, and another allows for the servers' clocks.
const NOTE_ENDINGS: &str =
    "INSERT INTO endings (fingerprint, reason, ended_at, token_expires_at, last_token_at)
     SELECT fingerprint, $3, $4, token_expires_at,
            CASE WHEN last_active_at + 120 < $4 THEN last_active_at + 120 ELSE $4 END
     FROM devices WHERE user_id > $1 AND user_id <= $2
     ON CONFLICT (fingerprint) DO NOTHING";
const DELETE: &str = "DELETE FROM devices WHERE user_id > $1 AND user_id <= $2";
const FORGET_BROWSERS: &str = "DELETE FROM known_browsers WHERE user_id > $1 AND user_id <= $2";

/// The progress of signing everyone out.
pub struct EveryoneOut {
    store: Store,
    /// The id of the last account that is done.
    done_up_to: String,
    last_batch_took: Duration,
    /// How many devices have been signed out, not counting those that had expired.
    pub signed_out: u64,
    pub expired: u64,
    /// How many of the devices that there were at the start have not been reached yet.
    pub left: u64,
}

impl EveryoneOut {
    pub async fn begin(store: &Store) -> Result<Self> {
        let left = store.db.read(query("SELECT COUNT(*) FROM devices")).await?.pop().unwrap_or(0);
        Ok(Self {
            store: store.clone(),
            done_up_to: String::new(),
            last_batch_took: Duration::ZERO,
            signed_out: 0,
            expired: 0,
            left,
        })
    }

    /// Signs out the next batch of devices, and records each in its account's history. Returns false if there
    /// was none left. A batch that fails changes nothing, and can be tried again.
    pub async fn next_batch(&mut self) -> Result<bool> {
        self.store.let_other_writers_in(self.last_batch_took).await;
        let (mut tx, began) = (self.store.begin().await?, Stopwatch::start());
        // Block registrations, so that no new account can fall inside the batch after it is locked.
        tx.advisory_lock("registrations").await?;
        let found = tx.read(query(LAST_OF_BATCH).bind(&self.done_up_to).bind(ROWS_A_BATCH)).await?.pop();
        let Some(last): Option<String> = found.flatten() else { return Ok(false) };

        let (now, lifetimes) = (tx.now, self.store.lifetimes);
        let batch = |sql: &'static str| query(sql).bind(&self.done_up_to).bind(&last);
        tx.write(batch(LOCK)).await?;
        if self.store.db.is_postgres() {
            tx.write(batch(LOCK_DEVICES)).await?;
        }
        let record = batch(RECORD).bind(now - lifetimes.max).bind(now - lifetimes.idle);
        let signed_out = tx
            .write(record.bind(EventKind::Revoked.as_str()).bind(Actor::operator().label).bind(now))
            .await?;
        tx.write(batch(COUNT_EVENTS)).await?;
        tx.write(batch(NOTE_ENDINGS).bind(Revocation::Operator.as_str()).bind(now)).await?;
        let deleted = tx.write(batch(DELETE)).await?;
        tx.write(batch(FORGET_BROWSERS)).await?;
        tx.mark_list_changed();
        tx.log_change_to_everyone().await?;
        tx.commit().await?;

        self.signed_out += signed_out;
        self.expired += deleted - signed_out;
        self.left = self.left.saturating_sub(deleted);
        (self.done_up_to, self.last_batch_took) = (last, began.elapsed());
        Ok(true)
    }

    /// Waits until no cache can still accept a device that has been signed out so far.
    pub async fn settle(&self) -> Result<()> {
        self.store.wait_for_caches().await
    }
}

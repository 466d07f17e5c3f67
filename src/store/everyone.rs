//! Signing out every device of every account, five thousand accounts at a time.

use std::time::Duration;

use sqlx::query;

use super::{Result, Store};
use crate::domain::{Actor, EventKind, Revocation};

/// The pause between batches. It gives a running server's writes a turn, since SQLite does not queue waiting
/// writers.
const PAUSE: Duration = Duration::from_millis(15);

/// The SQL condition for the unexpired devices of the accounts whose ids are above `$1` and up to `$2`.
macro_rules! live {
    () => {
        "user_id > $1 AND user_id <= $2 AND signed_in_at > $3 AND last_active_at > $4"
    };
}

const LAST_OF_BATCH: &str =
    "SELECT MAX(id) FROM (SELECT id FROM users WHERE id > $1 ORDER BY id LIMIT 5000) AS batch";
const LOCK: &str = "UPDATE users SET last_event = last_event WHERE id > $1 AND id <= $2";
/// Records one event for each device. The `subject` column is `Device::label`, computed in SQL.
const RECORD: &str = concat!(
    "INSERT INTO events (user_id, number, kind, actor, subject, happened_at, subject_browser, subject_address)
     SELECT user_id, last_event + ROW_NUMBER() OVER (PARTITION BY user_id ORDER BY sign_in_event), $5, $6,
            COALESCE(name, COALESCE(browser, 'Unknown browser') || COALESCE(' on ' || system, '')), $7,
            COALESCE(browser, 'Unknown browser') || COALESCE(' on ' || system, ''), COALESCE(last_address, address)
     FROM devices JOIN users ON users.id = user_id WHERE ",
    live!()
);
const COUNT_EVENTS: &str =
    "UPDATE users SET last_event = last_event + (SELECT COUNT(*) FROM devices WHERE user_id = users.id
     AND signed_in_at > $3 AND last_active_at > $4) WHERE id > $1 AND id <= $2";
const NOTE_ENDINGS: &str = concat!(
    "INSERT INTO endings (fingerprint, reason, ended_at, token_expires_at)
     SELECT fingerprint, $5, $6, token_expires_at FROM devices WHERE (",
    live!(),
    ") OR (user_id > $1 AND user_id <= $2 AND token_expires_at > $6)"
);
const DELETE: &str = "DELETE FROM devices WHERE user_id > $1 AND user_id <= $2";
const FORGET_BROWSERS: &str = "DELETE FROM known_browsers WHERE user_id > $1 AND user_id <= $2";

impl Store {
    /// Signs out every device, and records each in its account's history. Returns how many were signed out.
    pub async fn revoke_all_devices(&self, why: Revocation, actor: &Actor) -> Result<u64> {
        let (mut done_up_to, mut ended) = (String::new(), 0);
        loop {
            let mut tx = self.begin().await?;
            // Block registrations, so that no new account can fall inside the batch after it is locked.
            tx.advisory_lock("registrations").await?;
            let found = tx.read::<Option<String>>(query(LAST_OF_BATCH).bind(&done_up_to)).await?.pop();
            let Some(Some(last)) = found else { break };

            let (now, lifetimes) = (tx.now, self.lifetimes);
            let batch = |sql: &'static str| query(sql).bind(&done_up_to).bind(&last);
            let live = |sql| batch(sql).bind(now - lifetimes.max).bind(now - lifetimes.idle);
            tx.write(batch(LOCK)).await?;
            tx.write(live(RECORD).bind(EventKind::Revoked.as_str()).bind(&actor.label).bind(now)).await?;
            tx.write(live(COUNT_EVENTS)).await?;
            ended += tx.write(live(NOTE_ENDINGS).bind(why.as_str()).bind(now)).await?;
            tx.write(batch(DELETE)).await?;
            tx.write(batch(FORGET_BROWSERS)).await?;
            tx.mark_list_changed();
            tx.log_change_to_everyone().await?;
            tx.commit().await?;
            done_up_to = last;
            tokio::time::sleep(PAUSE).await;
        }
        self.wait_for_caches().await?;
        Ok(ended)
    }
}

//! Deletes expired rows. Expiry does not depend on this: each check works out for itself whether a row has
//! expired.

use std::time::Duration;

use sqlx::{AssertSqlSafe, query};

use super::{Result, Store, links, pending_sign_in, submissions, two_step};
use crate::domain::{BrowserId, Event, Right, Stopwatch, Timestamp};

/// How long rate limit counts are kept: longer than their windows, plus any difference between the servers'
/// clocks.
const COUNTS: Duration = Duration::from_hours(2);
/// The most rows to delete in one transaction, so that a sign-out never waits behind a large delete.
const ROWS_A_BATCH: usize = 500;
/// The most rows for one scan to find, which bounds the memory that their list takes.
const ROWS_A_SCAN: usize = 250_000;

impl Store {
    /// Deletes the expired rows of every table. Any number of servers may do this at once.
    pub async fn sweep(&self) -> Result<()> {
        self.flush_touches().await;
        let now = self.clock.now();
        // A denylist token can outlast its rows if the operator has shortened the lifetimes. Without its device it
        // could not be revoked, and without its ending it would work again.
        let has_no_live_token = format!("COALESCE(token_expires_at, 0) <= {}", (now - Timestamp::SKEW).0);
        let listed_since = self.service_tokens_matter_since(now).await?;
        let unlisted_ending = format!("COALESCE(last_token_at, 0) <= {} AND ended_at", listed_since.0);
        let shared = self.lifetimes.of(true.into());
        for (table, filter, up_to) in [
            ("devices", "shared = 1 AND signed_in_at", now - shared.max),
            ("devices", "shared = 1 AND last_active_at", now - shared.idle),
            ("devices", "signed_in_at", now - self.lifetimes.max),
            ("devices", "last_active_at", now - self.lifetimes.idle),
            ("endings", &unlisted_ending, now - self.lifetimes.max),
        ] {
            self.sweep_table(table, &format!("{filter} <= $1 AND {has_no_live_token}"), up_to).await?;
        }
        for (table, column, up_to) in [
            ("events", "happened_at", now - Event::KEPT_FOR),
            ("wrong_guesses", "made_at", now - COUNTS),
            ("registrations", "made_at", now - COUNTS),
            ("wrong_codes", "made_at", now - two_step::WRONG_CODES_KEPT_FOR),
            ("half_done_sign_ins", "made_at", now - pending_sign_in::LASTS),
            ("submissions", "made_at", now - submissions::KEPT_FOR),
            ("mails", "made_at", now - Right::LASTS - COUNTS),
            ("former_second_steps", "ended_at", now - Right::LASTS - COUNTS),
            ("link_guesses", "made_at", now - links::GUESSES_KEPT_FOR),
            ("users", "closed_until", now),
            ("known_browsers", "seen_at", now - BrowserId::LASTS),
            ("spent_challenges", "expires_at", now - COUNTS),
        ] {
            self.sweep_table(table, &format!("{column} <= $1"), up_to).await?;
        }
        // Also delete rows dated in the future, which were written while a clock was fast. They would
        // otherwise count again when that time comes.
        for table in ["wrong_guesses", "wrong_codes", "link_guesses", "registrations"] {
            self.sweep_table(table, "made_at > $1", self.clock.now() + Duration::from_mins(5)).await?;
        }
        Ok(())
    }

    /// Deletes the rows that match `filter`, which has `bound` as `$1`. One scan finds them, without the write
    /// lock. Each batch then names its rows, so the last batch costs the same as the first.
    async fn sweep_table(&self, table: &'static str, filter: &str, bound: Timestamp) -> Result<()> {
        let (row, is_listed, skip_busy) = if self.db.is_postgres() {
            ("ctid", "= ANY(CAST(string_to_array($2, ' ') AS tid[]))", "FOR UPDATE SKIP LOCKED")
        } else {
            ("rowid", "IN (SELECT value FROM json_each('[' || replace($2, ' ', ',') || ']'))", "")
        };
        let scan = format!(
            "SELECT string_agg(CAST(place AS TEXT), ' ')
             FROM (SELECT {row} AS place FROM {table} WHERE {filter} LIMIT {ROWS_A_SCAN}) AS expired"
        );
        // The filter is applied again, because a row may have changed, or another taken its place, since the scan.
        let delete = format!(
            "DELETE FROM {table} WHERE {row} IN
             (SELECT {row} FROM {table} WHERE {filter} AND {row} {is_listed} {skip_busy})"
        );
        loop {
            let found =
                self.db.read::<Option<String>>(query(AssertSqlSafe(scan.as_str())).bind(bound)).await?;
            let places: Vec<&str> = found.iter().flatten().flat_map(|joined| joined.split(' ')).collect();
            for batch in places.chunks(ROWS_A_BATCH) {
                let (mut tx, began) = (self.begin().await?, Stopwatch::start());
                let rows =
                    tx.write(query(AssertSqlSafe(delete.as_str())).bind(bound).bind(batch.join(" "))).await?;
                tx.commit().await?;
                tracing::debug!(table, rows, micros = began.elapsed().as_micros() as u64, "swept a batch");
                self.let_other_writers_in(began.elapsed()).await;
            }
            if places.len() < ROWS_A_SCAN {
                return Ok(());
            }
        }
    }
}

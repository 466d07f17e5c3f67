//! The `submissions` table, which makes a form that is submitted twice take effect only once.
//!
//! A request reserves its form before it acts. Afterwards it either stores its result, in the `answer`
//! column, or drops the reservation. If two requests arrive at once, even on different servers, one gets the
//! reservation and the other waits for that result.

use std::time::Duration;

use serde::Deserialize;
use sqlx::query;

use super::{Result, Store};
use crate::domain::{Fingerprint, Stopwatch, Timestamp};

/// How long a submitted form is remembered.
pub(super) const KEPT_FOR: Duration = Duration::from_mins(5);
/// A reservation that still has no result after this long is taken to belong to a request that died.
const RESERVATION_TIMEOUT: Duration = Duration::from_secs(10);
const POLL_EVERY: Duration = Duration::from_millis(25);

#[derive(Deserialize)]
struct Submission {
    answer: Option<String>,
    made_at: Timestamp,
}

impl Store {
    /// Returns the form's stored result, if it has one that `open` can decode. Otherwise it reserves the form
    /// for the caller, and returns `None`. A result that `open` refuses is dropped under the same lock, so
    /// that it cannot be used to test one password after another.
    pub async fn reserve_form<T>(
        &self,
        id: &Fingerprint,
        open: impl Fn(&str) -> Option<T>,
    ) -> Result<Option<T>> {
        let waiting = Stopwatch::start();
        let is_under_way = |Submission { answer, made_at }: &Submission| {
            answer.is_none()
                && made_at.is_within(RESERVATION_TIMEOUT, self.clock.now())
                && waiting.elapsed() < RESERVATION_TIMEOUT
        };
        loop {
            let select = query("SELECT answer, made_at FROM submissions WHERE id = $1").bind(id);
            if self.db.read(select).await?.iter().any(is_under_way) {
                tokio::time::sleep(POLL_EVERY).await;
                continue;
            }
            // Locks the form's row, first inserting an expired placeholder if there is none.
            let lock = "INSERT INTO submissions (id, made_at) VALUES ($1, 0)
                        ON CONFLICT (id) DO UPDATE SET made_at = submissions.made_at RETURNING answer, made_at";
            let mut tx = self.begin().await?;
            let found = tx.read(query(lock).bind(id)).await?.pop().ok_or(sqlx::Error::RowNotFound)?;
            if is_under_way(&found) {
                continue;
            }
            let answer = found.answer.filter(|_| found.made_at.is_within(KEPT_FOR, tx.now));
            if let Some(earlier) = answer.as_deref().and_then(&open) {
                return Ok(Some(earlier));
            }
            let reserve = query("UPDATE submissions SET answer = NULL, made_at = $2 WHERE id = $1");
            tx.write(reserve.bind(id).bind(tx.now)).await?;
            return tx.commit().await.map(|()| None);
        }
    }

    /// Releases the caller's reservation, and stores `answer` as the form's result. If `answer` is `None`,
    /// the form is forgotten.
    pub async fn finish_form(&self, id: &Fingerprint, answer: Option<&str>) -> Result<()> {
        let statement = match answer {
            Some(answer) => query("UPDATE submissions SET answer = $2 WHERE id = $1").bind(id).bind(answer),
            None => query("DELETE FROM submissions WHERE id = $1").bind(id),
        };
        let mut tx = self.begin().await?;
        tx.write(statement).await?;
        tx.commit().await
    }
}

//! The `submissions` table, which lets a form that is sent twice take effect once.
//!
//! A request claims its form in the first transaction that it commits, so one that changes nothing
//! stores nothing, and of two at once on any servers only one can commit.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use sqlx::{query, query_as};
use tokio::sync::Notify;

use super::{Result, Store, Tx};
use crate::domain::{Fingerprint, Stopwatch, Timestamp, from_row};

/// How long a form is remembered.
pub(super) const KEPT_FOR: Duration = Duration::from_mins(5);
/// A claim that has had no answer for this long was made by a request that died.
const ANSWERED_WITHIN: Duration = Duration::from_secs(8);
const LOOK_EVERY: Duration = Duration::from_millis(25);

tokio::task_local! {
    static SUBMITTING: Arc<Claim>;
}

struct Claim {
    id: Fingerprint,
    won: AtomicBool,
    lost: Notify,
}

pub enum Submitted<T> {
    /// It changed something, and must now keep its answer or forget the form.
    First(T),
    NothingWritten(T),
    /// Another request had claimed the form, so this one was stopped before it changed anything.
    Repeat,
}

struct Submission {
    answer: Option<String>,
    made_at: Timestamp,
}
from_row!(Submission: answer, made_at);

impl Store {
    /// Runs `work`, whose commits count as the form `id`.
    pub async fn submit<T>(&self, id: &Fingerprint, work: impl Future<Output = T>) -> Submitted<T> {
        let claim = Arc::new(Claim { id: id.clone(), won: false.into(), lost: Notify::new() });
        tokio::select! {
            output = SUBMITTING.scope(claim.clone(), work) => {
                if claim.won.load(Ordering::Relaxed) { Submitted::First(output) } else { Submitted::NothingWritten(output) }
            }
            () = claim.lost.notified() => Submitted::Repeat,
        }
    }

    /// The answer that the form was given, waiting for it if it is on its way. A claim that will
    /// never have one, or whose answer is too old, is forgotten.
    pub async fn earlier_answer(&self, id: &Fingerprint) -> Result<Option<String>> {
        let waiting = Stopwatch::start();
        loop {
            let select = query_as("SELECT answer, made_at FROM submissions WHERE id = $1").bind(id);
            let Some(Submission { answer, made_at }) = self.db.read(select).await?.pop() else {
                return Ok(None);
            };
            let is_within = |span| made_at.is_within(span, self.clock.now());
            match answer {
                Some(answer) if is_within(KEPT_FOR) => return Ok(Some(answer)),
                None if is_within(ANSWERED_WITHIN) && waiting.elapsed() < ANSWERED_WITHIN => {
                    tokio::time::sleep(LOOK_EVERY).await;
                }
                _ => return self.forget_submission(id, answer.as_deref()).await.map(|()| None),
            }
        }
    }

    pub async fn keep_answer(&self, id: &Fingerprint, answer: &str) -> Result<()> {
        let mut tx = self.begin().await?;
        tx.write(query("UPDATE submissions SET answer = $2 WHERE id = $1").bind(id).bind(answer)).await?;
        tx.commit().await
    }

    /// Only if it still has that `answer`, and not a newer request's claim.
    pub async fn forget_submission(&self, id: &Fingerprint, answer: Option<&str>) -> Result<()> {
        let mut tx = self.begin().await?;
        let delete = query("DELETE FROM submissions WHERE id = $1 AND COALESCE(answer, '') = $2");
        tx.write(delete.bind(id).bind(answer.unwrap_or_default())).await?;
        tx.commit().await
    }
}

impl Tx {
    /// If another request has the form, this never returns: [`Store::submit`] drops the work.
    pub(super) async fn claim_submission(&mut self) -> Result<()> {
        let claim = SUBMITTING.try_with(Arc::clone).ok();
        let Some(claim) = claim.filter(|claim| !claim.won.load(Ordering::Relaxed)) else { return Ok(()) };
        let insert = query("INSERT INTO submissions (id, made_at) VALUES ($1, $2) ON CONFLICT DO NOTHING");
        if self.write(insert.bind(&claim.id).bind(self.now)).await? == 0 {
            claim.lost.notify_one();
            std::future::pending::<()>().await;
        }
        claim.won.store(true, Ordering::Relaxed);
        Ok(())
    }
}

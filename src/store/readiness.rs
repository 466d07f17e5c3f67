//! The readiness test: whether the database accepts reads and writes.

use sqlx::query;
use tokio::sync::Mutex;

use super::connection::connect::with_timeout;
use super::{Result, Store};
use crate::domain::Stopwatch;

/// When the last successful readiness test began.
pub type LastTrial = Mutex<Option<Stopwatch>>;

impl Store {
    /// Fails unless the database accepts a read and a write. It makes a real commit, because only a commit
    /// reveals a full disk, a stuck lock or a lost synchronous standby. Concurrent callers share one test, so
    /// that health checks cannot crowd out a sign-out.
    pub async fn ensure_ready(&self) -> Result<()> {
        let asked = Stopwatch::start();
        with_timeout(async {
            let mut last = self.last_trial.lock().await;
            if last.is_none_or(|began| began.elapsed() > asked.elapsed()) {
                let began = Stopwatch::start();
                self.db.read::<i64>(query("SELECT beats FROM heartbeat")).await?;
                self.db
                    .writers
                    .acquire()
                    .await?
                    .write(query("UPDATE heartbeat SET beats = beats + 1"))
                    .await?;
                *last = Some(began);
            }
            Result::Ok(())
        })
        .await
    }
}

//! `user sign-out --all`. It is for an emergency, so it shows its progress, outlasts a busy database, and says what
//! is left if it stops.

use std::io::Write;
use std::pin::pin;
use std::time::Duration;

use anyhow::{anyhow, bail};
use futures_util::FutureExt;

use super::signals;
use crate::domain::Stopwatch;
use crate::store::{EveryoneOut, Store};
use crate::text::words;

const REPORT_EVERY: Duration = Duration::from_secs(2);
const TRIES_FOR_A_BATCH: u32 = 3;

pub async fn sign_out(store: &Store) -> anyhow::Result<String> {
    let mut job = EveryoneOut::begin(store).await?;
    let outcome = run_batches(&mut job).await;
    let settled = job.settle().await;
    let done = words::count(job.signed_out, "device");
    match outcome.and(settled.map_err(anyhow::Error::from)) {
        Ok(()) if job.expired == 0 => Ok(format!("Signed out {done}.")),
        Ok(()) => {
            Ok(format!("Signed out {done}. Another {} had expired already.", words::grouped(job.expired)))
        }
        Err(cause) => bail!(
            "stopped after signing out {done}, with {} left ({cause}): run the command again to finish",
            words::grouped(job.left)
        ),
    }
}

async fn run_batches(job: &mut EveryoneOut) -> anyhow::Result<()> {
    let mut interrupted = pin!(signals::stop_or_hang_up()?);
    let (mut failures, mut last_report) = (0, None::<Stopwatch>);
    // A signal is heeded only between batches, so that the count is exact.
    while interrupted.as_mut().now_or_never().is_none() {
        match job.next_batch().await {
            Ok(true) => failures = 0,
            Ok(false) => return Ok(()),
            Err(error) => {
                failures += 1;
                if failures == TRIES_FOR_A_BATCH {
                    return Err(error.into());
                }
            }
        }
        let is_under_way = job.signed_out + job.expired > 0 && job.left > 0;
        if is_under_way && last_report.is_none_or(|last| last.elapsed() >= REPORT_EVERY) {
            let (done, left) = (words::grouped(job.signed_out + job.expired), words::grouped(job.left));
            let _ = writeln!(std::io::stderr(), "{done} done, {left} left");
            last_report = Some(Stopwatch::start());
        }
    }
    Err(anyhow!("interrupted"))
}

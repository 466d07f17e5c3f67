//! Records the steps of one request's check, such as a signature check or a read, for the pages that show
//! them.
//!
//! The code that performs a step reports it, and the store reports each read. Outside [`record`], reporting
//! does nothing.

use std::cell::RefCell;
use std::time::Duration;

use super::Stopwatch;

/// Where a device row came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Database,
    Memory,
    Redis,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Check {
    Signature,
    RememberedSignature,
    DeviceRow(Source),
    Decryption,
    PasswordVersion,
    Denylist,
    Rotation,
    KeyProof,
}

#[derive(Clone, Debug, Default)]
pub struct Trace {
    pub checks: Vec<(Check, Duration)>,
    pub reads: u64,
    pub elapsed: Duration,
}

tokio::task_local! {
    static TRACE: RefCell<Trace>;
}

pub async fn record<T>(work: impl Future<Output = T>) -> (T, Trace) {
    let recorded = async {
        let watch = Stopwatch::start();
        let output = work.await;
        (output, Trace { elapsed: watch.elapsed(), ..TRACE.with(RefCell::take) })
    };
    TRACE.scope(RefCell::default(), recorded).await
}

pub fn count_read() {
    let _ = TRACE.try_with(|trace| trace.borrow_mut().reads += 1);
}

/// Times one step of a check.
pub struct Timer(Option<Stopwatch>);

impl Timer {
    pub fn start() -> Self {
        Self(TRACE.try_with(|_| Stopwatch::start()).ok())
    }

    pub fn finish(self, check: Check) {
        if let Some(watch) = self.0 {
            let _ = TRACE.try_with(|trace| trace.borrow_mut().checks.push((check, watch.elapsed())));
        }
    }
}

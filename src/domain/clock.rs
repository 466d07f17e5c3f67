//! The only module that reads the time. A lint in `clippy.toml` enforces that.

use std::fmt;
use std::ops::{Add, Sub};
use std::sync::Arc;
use std::sync::atomic::{AtomicI64, Ordering};
use std::time::{Duration, Instant};

use serde::{Deserialize, Serialize};
use time::OffsetDateTime;
use time::format_description::well_known::Rfc3339;

use super::stored_as;
use crate::text::{self, Message, Text, ToText};

/// Whole seconds since 1970.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Timestamp(pub i64);
stored_as!(Timestamp, i64);

impl Timestamp {
    /// How far apart the servers' clocks may be.
    pub const SKEW: Duration = Duration::from_secs(15);

    /// Returns the time since `earlier`, or zero if `earlier` is in fact later.
    pub fn since(self, earlier: Self) -> Duration {
        Duration::from_secs(self.0.saturating_sub(earlier.0).try_into().unwrap_or(0))
    }

    /// Whether this time falls in the `span` that ends at `now`. A time well after `now` does not count: it
    /// was written while a clock was fast, and would otherwise stay valid for hours too long.
    pub fn is_within(self, span: Duration, now: Self) -> bool {
        now - span < self && self <= now.with_skew()
    }

    /// Adds a margin for clock skew. The result is the latest timestamp that another server, or a request
    /// that overtook this one, could have written by now.
    pub fn with_skew(self) -> Self {
        self + Self::SKEW
    }

    pub fn ago(self, now: Self) -> Message {
        text::ago(now.since(self))
    }

    /// Shows the time of day, and also the date if that is not the date of `now`.
    pub fn clock_time(self, now: Self) -> Text {
        if self.to_datetime().date() == now.to_datetime().date() {
            Text::TimeOfDay(self.0)
        } else {
            Text::Time(self.0)
        }
    }

    pub fn to_datetime(self) -> OffsetDateTime {
        OffsetDateTime::from_unix_timestamp(self.0).unwrap_or(OffsetDateTime::UNIX_EPOCH)
    }

    pub fn rfc3339(self) -> String {
        self.to_datetime().format(&Rfc3339).unwrap_or_default()
    }
}

impl ToText for Timestamp {
    fn to_text(&self) -> Text {
        Text::Time(self.0)
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.to_text().fmt(f)
    }
}

impl Add<Duration> for Timestamp {
    type Output = Self;

    fn add(self, span: Duration) -> Self {
        Self(self.0.saturating_add_unsigned(span.as_secs()))
    }
}

impl Sub<Duration> for Timestamp {
    type Output = Self;

    fn sub(self, span: Duration) -> Self {
        Self(self.0.saturating_sub_unsigned(span.as_secs()))
    }
}

/// The clock that decides every expiry. The lab and the tests use a stopped clock, which moves only when told
/// to.
#[derive(Clone, Debug)]
pub struct Clock(Option<Arc<AtomicI64>>);

impl Clock {
    pub fn system() -> Self {
        Self(None)
    }

    pub fn stopped_at(time: Timestamp) -> Self {
        Self(Some(Arc::new(AtomicI64::new(time.0))))
    }

    #[expect(clippy::disallowed_methods)]
    pub fn now(&self) -> Timestamp {
        Timestamp(match &self.0 {
            Some(stopped) => stopped.load(Ordering::SeqCst),
            None => OffsetDateTime::now_utc().unix_timestamp(),
        })
    }

    /// Moves a stopped clock forward. It does nothing to the system clock.
    pub fn advance(&self, span: Duration) {
        if let Some(stopped) = &self.0 {
            stopped.store((self.now() + span).0, Ordering::SeqCst);
        }
    }
}

/// The system's time to a fraction of a second, for naming files in order.
#[expect(clippy::disallowed_methods)]
pub fn precise_now() -> OffsetDateTime {
    OffsetDateTime::now_utc()
}

/// Measures real elapsed time. It never decides a credential's expiry.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch(Instant);

/// The machine's monotonic time, for leases.
#[expect(clippy::disallowed_methods)]
pub fn monotonic_now() -> Instant {
    Instant::now()
}

impl Stopwatch {
    pub fn start() -> Self {
        Self(monotonic_now())
    }

    pub fn elapsed(self) -> Duration {
        self.0.elapsed()
    }
}

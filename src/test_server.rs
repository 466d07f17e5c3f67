//! The way in for tests.

use std::error::Error;
use std::net::SocketAddr;
use std::time::Duration;

use crate::domain::{Clock, Timestamp};
use crate::server::Server;

/// The real server, in this process, on a clock that moves only when told to.
pub struct TestServer(Server);

impl TestServer {
    /// Starts as `session-vs-jwt serve` would with `flags`, with its clock at `unix_time`.
    pub async fn start(flags: &[String], unix_time: i64) -> Result<Self, Box<dyn Error + Send + Sync>> {
        let config = crate::cli::config_from(flags)?;
        Ok(Self(Server::start(&config, Clock::stopped_at(Timestamp(unix_time))).await?))
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.0.address
    }

    /// Finishes the writes that were waiting, then moves the clock on.
    pub async fn advance(&self, span: Duration) {
        self.0.store.flush_touches().await;
        self.0.store.clock.advance(span);
    }

    /// Shuts down gracefully.
    pub async fn stop(self) {
        self.0.stop().await;
    }
}

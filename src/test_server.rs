//! The entry point for integration tests, which starts the real server in the test's process.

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

    /// Returns the address that the server listens on.
    pub fn address(&self) -> SocketAddr {
        self.0.address
    }

    /// Writes the buffered "last active" times to the database, then moves the clock forward by `span`.
    pub async fn advance(&self, span: Duration) {
        self.0.store.flush_touches().await;
        self.0.store.clock.advance(span);
    }

    /// Shuts down gracefully.
    pub async fn stop(self) {
        self.0.stop().await;
    }
}

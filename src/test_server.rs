//! The entry point for integration tests, which starts the real server in the test's process.

use std::net::SocketAddr;
use std::time::Duration;

use crate::accounts::Hasher;
use crate::domain::{Clock, Timestamp};
use crate::server::Server;

type StartError = Box<dyn std::error::Error + Send + Sync>;

/// The real server, in this process, on a clock that moves only when told to.
pub struct TestServer(Server);

impl TestServer {
    /// Starts as `session-vs-jwt serve` would with `flags`, with its clock at `unix_time`.
    pub async fn start(flags: &[String], unix_time: i64) -> Result<Self, StartError> {
        Self::launch(flags, unix_time, Hasher::strong()).await
    }

    /// The same, but new passwords are hashed with Argon2's cheapest parameters, which makes tests faster.
    pub async fn start_with_cheap_hashing(flags: &[String], unix_time: i64) -> Result<Self, StartError> {
        Self::launch(flags, unix_time, Hasher::cheap()).await
    }

    async fn launch(flags: &[String], unix_time: i64, hasher: Hasher) -> Result<Self, StartError> {
        let config = crate::cli::config_from(flags)?;
        Ok(Self(Server::start(&config, Clock::stopped_at(Timestamp(unix_time)), hasher).await?))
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

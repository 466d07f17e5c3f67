//! The lock that a running server holds on the database. It is released when the process ends, even if the
//! process is killed.

use std::fs::{File, TryLockError};

use sqlx::Executor;

use super::backend::Connection;
use super::connect::{connect, with_timeout};
use crate::files;
use crate::store::{Location, Result};

/// Makes PostgreSQL close the lock's connection after 10 idle seconds. A running server uses that connection
/// all the time, so silence means that its machine has vanished. Before PostgreSQL 14 there is no such
/// setting, and only TCP keepalives detect this.
const RELEASE_IF_SILENT: &str =
    "SELECT set_config(name, '10s', false) FROM pg_settings WHERE name = 'idle_session_timeout'";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum LockMode {
    /// Held by every running server.
    Shared,
    /// Proves that no server is running, and stops any from starting.
    Exclusive,
}

/// A lock that has been taken. It is held for as long as `connection` responds.
pub struct ServerLock {
    pub connection: Connection,
    _file: Option<File>,
}

impl ServerLock {
    /// Takes the lock without waiting. Returns `None` if another server holds it in a conflicting mode.
    pub async fn try_take(location: &Location, mode: LockMode) -> Result<Option<Self>> {
        if let Location::Sqlite(path) = location {
            let file = files::open_private(&files::beside(path, ".servers.lock")).map_err(sqlx::Error::Io)?;
            let locked = if mode == LockMode::Exclusive { file.try_lock() } else { file.try_lock_shared() };
            return match locked {
                Ok(()) => Ok(Some(Self { connection: connect(location).await?, _file: Some(file) })),
                Err(TryLockError::WouldBlock) => Ok(None),
                Err(TryLockError::Error(error)) => Err(sqlx::Error::Io(error).into()),
            };
        }
        let mut connection = connect(location).await?;
        with_timeout(connection.execute(RELEASE_IF_SILENT)).await?;
        let lock = match mode {
            LockMode::Exclusive => {
                "SELECT pg_try_advisory_lock(hashtextextended(current_schema() || 'servers', 0))"
            }
            LockMode::Shared => {
                "SELECT pg_try_advisory_lock_shared(hashtextextended(current_schema() || 'servers', 0))"
            }
        };
        let taken: bool = with_timeout(sqlx::query_scalar(lock).fetch_one(&mut connection)).await?;
        Ok(taken.then_some(Self { connection, _file: None }))
    }
}

//! A running server's claim on the database. It ends with the process, even one that is killed.

use std::fs::{File, TryLockError};

use sqlx::AnyConnection;

use super::db::patiently;
use super::{Location, Result, open};
use crate::domain::{Stopwatch, files};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Claim {
    Shared,
    Sole,
}

/// While `connection` answers, the claim holds.
pub struct Seat {
    pub connection: AnyConnection,
    pub held_for: Stopwatch,
    _file: Option<File>,
}

impl Seat {
    /// `None` if another server's claim on `group` is in the way.
    pub async fn try_take(location: &Location, group: &str, claim: Claim) -> Result<Option<Self>> {
        if let Location::Sqlite(path) = location {
            let file = files::open_private(&files::beside(path, &format!(".{group}.lock")))
                .map_err(sqlx::Error::Io)?;
            let locked = if claim == Claim::Sole { file.try_lock() } else { file.try_lock_shared() };
            return match locked {
                Ok(()) => Ok(Some(Self {
                    connection: open::connect(location).await?,
                    held_for: Stopwatch::start(),
                    _file: Some(file),
                })),
                Err(TryLockError::WouldBlock) => Ok(None),
                Err(TryLockError::Error(error)) => Err(sqlx::Error::Io(error).into()),
            };
        }
        let mut connection = open::connect(location).await?;
        let lock = match claim {
            Claim::Sole => "SELECT pg_try_advisory_lock(hashtextextended(current_schema() || $1, 0))",
            Claim::Shared => {
                "SELECT pg_try_advisory_lock_shared(hashtextextended(current_schema() || $1, 0))"
            }
        };
        let taken: bool = patiently(sqlx::query_scalar(lock).bind(group).fetch_one(&mut connection)).await?;
        Ok(taken.then_some(Self { connection, held_for: Stopwatch::start(), _file: None }))
    }
}

//! The two lists that are published for services to poll. The entries of both are rows of `endings`.

use std::time::Duration;

use serde::Deserialize;

use super::connection::row::Query;
use super::{Result, Store};
use crate::domain::Timestamp;

#[derive(Clone, Copy)]
pub enum WhichList {
    /// The revoked tokens of the `denylist` strategy.
    Denylist,
    /// The credentials whose service tokens are revoked. This server's own tokens last `lifetime`.
    ServiceTokens { lifetime: Duration },
}

/// A random number that changes whenever an entry is added. A counter would repeat itself after a restore.
#[derive(Clone, Copy, PartialEq, Deserialize)]
pub struct ListStamp(i64);

pub struct List {
    pub entries: Vec<String>,
    /// When the first of the entries will run out.
    pub first_expiry: Option<Timestamp>,
}

impl Store {
    pub async fn list_stamp(&self, which: WhichList) -> Result<ListStamp> {
        let sql = match which {
            WhichList::Denylist => "SELECT list_stamp FROM change_head WHERE id = CAST($1 AS BIGINT)",
            WhichList::ServiceTokens { .. } => {
                "SELECT service_list_stamp FROM change_head WHERE id = CAST($1 AS BIGINT)"
            }
        };
        // The table's one row has the id 1. Reading it by key takes SQLite's fast path.
        Ok(self.db.read_by_key(sql, "1").await?.pop().ok_or(sqlx::Error::RowNotFound)?)
    }

    /// Reads a whole list as it is at `now`.
    pub async fn list(&self, which: WhichList, now: Timestamp) -> Result<List> {
        match which {
            WhichList::Denylist => self.denylist(now).await,
            WhichList::ServiceTokens { lifetime } => self.revoked_sids(lifetime, now).await,
        }
    }
}

/// A list's fingerprints, joined by commas, and the earliest of their times. One row for each entry would take
/// many times the memory.
#[derive(Deserialize)]
pub(super) struct JoinedList {
    entries: Option<String>,
    pub earliest: Option<Timestamp>,
}

impl JoinedList {
    pub async fn read(store: &Store, select: Query<'_>) -> Result<Self> {
        Ok(store.db.read(select).await?.pop().ok_or(sqlx::Error::RowNotFound)?)
    }

    pub fn entries(&self) -> impl Iterator<Item = &str> {
        self.entries.iter().flat_map(|joined| joined.split(','))
    }
}

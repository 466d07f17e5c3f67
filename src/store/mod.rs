//! All SQL, and the device caches. Each query is written once, for SQLite and PostgreSQL.
//!
//! Reads are methods of [`Store`]. Writes are methods of [`Tx`], so that a flow can make several
//! in one transaction.

mod cache;
mod check;
mod connection;
mod denylist;
mod devices;
mod events;
mod everyone;
mod former_second_steps;
mod guesses;
mod known_browsers;
mod links;
mod listing;
mod lists;
mod lookups;
mod mails;
mod pending_sign_in;
mod readiness;
mod revocation;
mod rights;
mod scratch;
mod service_tokens;
mod submissions;
mod sweep;
mod tokens;
mod touches;
mod two_step;
mod users;

use std::sync::Arc;
use std::sync::atomic::Ordering;

use tokio::sync::Notify;

pub use cache::{CacheChoice, LONGEST_IN_MEMORY};
pub use check::Lookup;
pub use connection::location::Location;
pub use connection::tx::Tx;
pub use devices::WhichDevices;
pub use everyone::EveryoneOut;
pub use guesses::{FailureCounts, PasswordAttempt};
pub use links::Guess;
pub use listing::Listing;
pub use lists::{ListStamp, WhichList};
pub use mails::{Delivery, NewMail};
pub use revocation::Locked;
pub use rights::{ACCOUNTS_MAILED_AT_ONCE, Mailboxes};
pub use scratch::ScratchDatabase;

use self::connection::db::Db;
use self::connection::open;
use crate::domain::{Clock, Lifetimes};

#[derive(Debug, thiserror::Error)]
pub enum StoreError {
    #[error("{0}")]
    Database(#[from] sqlx::Error),
    #[error("the database did not answer in time")]
    TimedOut,
    #[error("it is a standby, which may not have heard of a sign-out yet")]
    Standby,
    /// An error that is available only as text, because it came from a query that several checks shared, or
    /// through a library.
    #[error("{0}")]
    Relayed(String),
}

pub type Result<T> = std::result::Result<T, StoreError>;

#[derive(Clone)]
pub struct Store {
    db: Arc<Db>,
    lookups: Arc<lookups::Lookups>,
    touches: Arc<touches::Touches>,
    last_trial: Arc<readiness::LastTrial>,
    recorded: Arc<service_tokens::Recorded>,
    cache: Option<Arc<cache::Cache>>,
    mail_queued: Arc<Notify>,
    pub clock: Clock,
    pub lifetimes: Lifetimes,
}

impl Store {
    pub async fn open(location: &Location, clock: Clock, lifetimes: Lifetimes) -> anyhow::Result<Self> {
        let db = Arc::new(open::open(location).await?);
        let store = Self {
            lookups: lookups::Lookups::start(&db).into(),
            touches: Arc::default(),
            last_trial: Arc::default(),
            recorded: Arc::default(),
            cache: None,
            mail_queued: Arc::default(),
            db,
            clock,
            lifetimes,
        };
        store.fill_in_mailbox_keys().await?;
        Ok(store)
    }

    /// Returns the number of database reads so far. Each check in a batched query counts as one read.
    pub fn reads(&self) -> u64 {
        self.db.read_count.load(Ordering::Relaxed)
    }

    pub async fn close(&self) {
        self.flush_touches().await;
        self.db.close().await;
    }
}

#[cfg(test)]
pub mod testing;

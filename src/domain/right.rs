//! A mailbox's right to take an account back, and what the right remembers of the account.

use std::time::Duration;

use serde::Deserialize;

use super::{EmailAddress, Event, EventNumber, MailboxKey, StrategyId, Timestamp, User};

/// What a notice gives the mailbox that receives it. Lists of rights are ordered earliest first.
#[derive(Deserialize)]
pub struct Right {
    /// The event that the notice reported.
    #[serde(flatten)]
    pub event: Event,
    pub recipient: EmailAddress,
    pub mailbox: MailboxKey,
    pub strategy: StrategyId,
    pub until: Timestamp,
    #[serde(flatten)]
    pub before: Snapshot,
    /// If the event was an undo: the `two_step_version` that it replaced.
    pub replaced_two_step_version: Option<i64>,
}

impl Right {
    pub const LASTS: Duration = Duration::from_hours(7 * 24);

    /// Returns the version of each second step that this right recorded.
    pub fn two_step_versions(&self) -> impl Iterator<Item = i64> {
        self.replaced_two_step_version.into_iter().chain([self.before.two_step_version])
    }
}

/// The account as it was just before an event.
#[derive(Deserialize)]
pub struct Snapshot {
    pub two_step_version: i64,
    /// `None` if a release that did not record it sent the notice.
    pub password_hash: Option<String>,
    #[serde(flatten)]
    pub languages: Languages,
}

impl From<&User> for Snapshot {
    fn from(user: &User) -> Self {
        let (latest, confirmed_in) = (user.language.clone(), user.email_language.clone());
        Self {
            two_step_version: user.two_step_version,
            password_hash: Some(user.password_hash.clone()),
            languages: Languages { latest, confirmed_in },
        }
    }
}

/// The hash in the snapshot of one notice.
#[derive(Deserialize)]
pub struct RecordedPassword {
    pub number: EventNumber,
    pub mailbox: MailboxKey,
    pub password_hash: String,
}

/// The tags of the languages that an account's email is written in. `None` means the site's default.
#[derive(Clone, Deserialize)]
pub struct Languages {
    #[serde(rename = "language")]
    pub latest: Option<String>,
    /// The language in which the address was confirmed.
    #[serde(rename = "email_language")]
    pub confirmed_in: Option<String>,
}

//! A message about one event in an account's history, and the link in it.
//!
//! What a link may do is decided in `accounts/rights.rs`.

use std::time::Duration;

use serde::Deserialize;

use super::{EmailAddress, EventKind, Fingerprint, Flag, MailboxKey, StrategyId, Timestamp, UserId};

#[derive(Clone, Copy, PartialEq)]
pub enum LinkKind {
    Confirm,
    Reset,
    /// "This was not me".
    Undo,
}

impl LinkKind {
    /// Counted from when the link is sent.
    pub fn lasts(self) -> Duration {
        Duration::from_hours(if self == Self::Confirm { 24 } else { 1 })
    }
}

impl EventKind {
    /// The link in a message about this event. One that only says that a right has ended has none.
    pub fn link_kind(self) -> Option<LinkKind> {
        match self {
            Self::EmailAsked => Some(LinkKind::Confirm),
            Self::ResetAsked => Some(LinkKind::Reset),
            Self::EmailPutBack | Self::RightsCancelled => None,
            _ => Some(LinkKind::Undo),
        }
    }

    /// Whether its message only carries a link that somebody asked for.
    pub fn is_request(self) -> bool {
        matches!(self, Self::EmailAsked | Self::ResetAsked | Self::UndoAsked)
    }

    /// Whether its message is a notice, which gives the mailbox the right to undo the event.
    pub fn gives_right(self) -> bool {
        !self.is_request() && self.link_kind().is_some()
    }
}

#[derive(Clone, Deserialize)]
pub struct Mail {
    pub user_id: UserId,
    pub username: String,
    /// The event's, so it orders an account's messages.
    pub number: i64,
    pub kind: EventKind,
    /// The actor's browser. In a message from format 4 it may be a name that a user chose.
    pub actor: Option<String>,
    /// The actor's network address.
    pub address: Option<String>,
    pub subject: Option<String>,
    pub recipient: EmailAddress,
    pub mailbox: MailboxKey,
    pub strategy: StrategyId,
    /// This and the next three are the account's, just before the event.
    pub two_step_version: i64,
    pub password_hash: Option<String>,
    pub language: Option<String>,
    pub email_language: Option<String>,
    pub made_at: Timestamp,
    /// `None` unless it is a notice.
    pub right_until: Option<Timestamp>,
    /// `None` once it has left the queue.
    pub due_at: Option<Timestamp>,
    pub tries: i64,
    /// Its right and its links have been ended.
    pub cancelled: Flag,
    /// The mail server would not take it.
    pub refused: Flag,
}

impl Mail {
    pub const RIGHT_LASTS: Duration = Duration::from_hours(7 * 24);
    /// How long a link that somebody asked for may wait in the queue.
    pub const REQUEST_WAITS: Duration = Duration::from_hours(24);

    /// The event that the reader came to undo: a notice's own, or that of the stale link which asked for this one.
    pub fn event_in_question(&self) -> Option<i64> {
        if self.kind.gives_right() { Some(self.number) } else { self.subject.as_ref()?.parse().ok() }
    }

    /// Whether it is too late to send it.
    pub fn is_outdated(&self, now: Timestamp) -> bool {
        let asked_until = self.kind.is_request().then(|| self.made_at + Self::REQUEST_WAITS);
        self.right_until.or(asked_until).is_some_and(|until| until <= now)
    }

    /// Whether it has reached its mailbox or still may, with a link that has not been cancelled.
    pub fn is_active(&self) -> bool {
        !self.cancelled.is_set() && !self.refused.is_set()
    }
}

/// The link in one copy of a message.
#[derive(Deserialize)]
pub struct Link {
    #[serde(flatten)]
    pub mail: Mail,
    pub sent_at: Timestamp,
    /// It, or another link to its mailbox, has set a password.
    pub spent: Flag,
}

/// The secret in a link. It is hex, because mail programs leave a final `-` or `_` out of a link.
pub struct LinkToken(pub String);

impl LinkToken {
    const LENGTH: usize = 32;

    pub fn random() -> Self {
        Self(hex::encode(rand::random::<[u8; Self::LENGTH / 2]>()))
    }

    /// Reads the end of a link's path, whatever a mail program has added to it or wrapped it with. `None` if
    /// it has been cut short.
    pub fn find_in(text: &str) -> Option<Self> {
        let digits = text.chars().filter(char::is_ascii_alphanumeric).take_while(char::is_ascii_hexdigit);
        let token: String = digits.take(Self::LENGTH).collect();
        (token.len() == Self::LENGTH).then(|| Self(token.to_ascii_lowercase()))
    }

    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of("link", &self.0)
    }
}

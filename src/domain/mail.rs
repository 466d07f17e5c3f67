//! An email about one event in an account's history, and the link in that email.
//!
//! What a link may do is decided in `accounts/recovery/rules.rs`.

use std::time::Duration;

use serde::Deserialize;

use super::{EmailAddress, EventKind, Fingerprint, Flag, MailboxKey, StrategyId, Timestamp, UserId};

#[derive(Clone, Copy, PartialEq)]
pub enum LinkKind {
    Confirm,
    Reset,
    /// The "This was not me" link.
    Undo,
}

impl LinkKind {
    /// How long a link works, counted from when it is sent.
    pub fn lasts(self) -> Duration {
        Duration::from_hours(if self == Self::Confirm { 24 } else { 1 })
    }
}

impl EventKind {
    /// Returns the kind of link in an email about this event. An email that only says that a right has been
    /// cancelled has no link.
    pub fn link_kind(self) -> Option<LinkKind> {
        match self {
            Self::EmailAsked => Some(LinkKind::Confirm),
            Self::ResetAsked => Some(LinkKind::Reset),
            Self::EmailPutBack | Self::RightsCancelled => None,
            _ => Some(LinkKind::Undo),
        }
    }

    /// Whether this event's email only delivers a link that somebody requested.
    pub fn is_request(self) -> bool {
        matches!(self, Self::EmailAsked | Self::ResetAsked | Self::UndoAsked)
    }

    /// Whether this event's email is a notice, which gives the mailbox the right to undo the event.
    pub fn gives_right(self) -> bool {
        !self.is_request() && self.link_kind().is_some()
    }
}

/// An email that is queued or has been sent: one row of the `mails` table.
#[derive(Clone, Deserialize)]
pub struct Mail {
    pub user_id: UserId,
    pub username: String,
    /// The event's number, which also orders an account's emails.
    pub number: i64,
    pub kind: EventKind,
    /// The actor's browser. In a row that was written under data format 4, it may be a name that a user
    /// chose.
    pub actor: Option<String>,
    /// The actor's IP address.
    pub address: Option<String>,
    pub subject: Option<String>,
    pub recipient: EmailAddress,
    pub mailbox: MailboxKey,
    pub strategy: StrategyId,
    /// This field and the next three record the account's state just before the event.
    pub two_step_version: i64,
    pub password_hash: Option<String>,
    pub language: Option<String>,
    pub email_language: Option<String>,
    pub made_at: Timestamp,
    /// When the right that this email gives expires. `None` unless the email is a notice.
    pub right_until: Option<Timestamp>,
    /// When to try sending next. `None` once the email has left the queue.
    pub due_at: Option<Timestamp>,
    pub tries: i64,
    /// The email's right and its links have been cancelled.
    pub cancelled: Flag,
    /// The mail server refused the email.
    pub refused: Flag,
}

impl Mail {
    pub const RIGHT_LASTS: Duration = Duration::from_hours(7 * 24);
    /// How long an email with a requested link may wait in the queue.
    pub const MAX_QUEUE_TIME: Duration = Duration::from_hours(24);

    /// Returns the event that the recipient wants to undo. For a notice, that is its own event. For a link
    /// that replaces a stale link, it is the stale link's event.
    pub fn event_to_undo(&self) -> Option<i64> {
        if self.kind.gives_right() { Some(self.number) } else { self.subject.as_ref()?.parse().ok() }
    }

    /// Whether it is too late to send this email.
    pub fn is_outdated(&self, now: Timestamp) -> bool {
        let asked_until = self.kind.is_request().then(|| self.made_at + Self::MAX_QUEUE_TIME);
        self.right_until.or(asked_until).is_some_and(|until| until <= now)
    }

    /// Whether this email has been or may still be delivered, and its link has not been cancelled.
    pub fn is_active(&self) -> bool {
        !self.cancelled.is_set() && !self.refused.is_set()
    }
}

/// The link in one copy of an email. Each attempt to send the email has its own link.
#[derive(Deserialize)]
pub struct Link {
    #[serde(flatten)]
    pub mail: Mail,
    pub sent_at: Timestamp,
    /// This link, or another link to the same mailbox, has been used to set a password.
    pub spent: Flag,
}

/// The secret in a link. It is hex, because mail programs leave a final `-` or `_` out of a link.
pub struct LinkToken(pub String);

impl LinkToken {
    const LENGTH: usize = 32;

    pub fn random() -> Self {
        Self(hex::encode(rand::random::<[u8; Self::LENGTH / 2]>()))
    }

    /// Extracts the token from the end of a link's path, ignoring anything that a mail program has added
    /// around it. Returns `None` if the token has been cut short.
    pub fn find_in(text: &str) -> Option<Self> {
        let digits = text.chars().filter(char::is_ascii_alphanumeric).take_while(char::is_ascii_hexdigit);
        let token: String = digits.take(Self::LENGTH).collect();
        (token.len() == Self::LENGTH).then(|| Self(token.to_ascii_lowercase()))
    }

    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of("link", &self.0)
    }
}

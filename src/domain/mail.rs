//! An email about one event in an account's history, and the link in that email.
//!
//! What a link may do is decided in `accounts/recovery/rules.rs`.

use std::time::Duration;

use serde::Deserialize;

use super::sql::from_json;
use super::{
    EmailAddress, Event, EventKind, EventNumber, Fingerprint, Flag, Languages, MailboxKey, Right, StrategyId,
    Timestamp, UndoResult, UserId,
};

/// What an email is for.
#[derive(Clone, Copy, PartialEq)]
pub enum Purpose {
    /// It delivers a link that confirms an address.
    Confirm,
    /// It delivers a link that resets the password.
    Reset,
    /// It delivers a link that takes the account back.
    TakeBack,
    /// It reports an event, and gives the mailbox a right. Its link is "This was not me".
    Notice,
    /// It says that the mailbox has lost its rights, and has no link.
    Farewell,
}

impl EventKind {
    /// Returns the purpose of an email about this event, or `None` if such an event is never mailed.
    pub fn purpose(self) -> Option<Purpose> {
        use EventKind::*;
        match self {
            EmailAsked => Some(Purpose::Confirm),
            ResetAsked => Some(Purpose::Reset),
            UndoAsked => Some(Purpose::TakeBack),
            SignedIn | NoCode | PasswordChanged | PasswordReset | EmailChanged | EmailRemoved => {
                Some(Purpose::Notice)
            }
            TwoStepOn | TwoStepReplaced | TwoStepOff | RecoveryCodesMade | TakenBack | Closed => {
                Some(Purpose::Notice)
            }
            EmailPutBack | RightsCancelled => Some(Purpose::Farewell),
            Created | WrongPassword | SignedOut | Revoked | Evicted | TokenReused | WrongCode
            | RecoveryCodeUsed => None,
        }
    }
}

/// An email that is about to be sent.
#[derive(Clone, Deserialize)]
pub struct QueuedMail {
    pub user_id: UserId,
    pub username: String,
    /// Its `actor` is a browser's description. Under data format 4, it may be a name that a user chose.
    #[serde(flatten)]
    pub event: Event,
    pub recipient: EmailAddress,
    pub mailbox: MailboxKey,
    pub strategy: StrategyId,
    #[serde(flatten)]
    pub languages: Languages,
    pub tries: i64,
    /// For a link that replaces a notice's stale link: that notice.
    pub renews: Option<EventNumber>,
    /// For the notice of an undo.
    #[serde(deserialize_with = "from_json")]
    pub undo_result: Option<UndoResult>,
    /// When the mailbox's earliest right expires, if it holds any.
    #[serde(skip)]
    pub deadline: Option<Timestamp>,
}

impl QueuedMail {
    /// How long an email with a requested link may wait in the queue.
    pub const REQUEST_LASTS: Duration = Duration::from_hours(24);

    /// Whether it is too late to send this email.
    pub fn is_outdated(&self, now: Timestamp) -> bool {
        let lasts = match self.event.kind.purpose() {
            Some(Purpose::Confirm | Purpose::Reset | Purpose::TakeBack) => Self::REQUEST_LASTS,
            Some(Purpose::Notice) => Right::LASTS,
            Some(Purpose::Farewell) | None => return false,
        };
        self.event.happened_at + lasts <= now
    }
}

/// What has become of an email. The limits on mail count these.
#[derive(Deserialize)]
pub struct LoggedMail {
    #[serde(flatten)]
    pub event: Event,
    pub recipient: EmailAddress,
    pub mailbox: MailboxKey,
    /// When to try sending next. `None` once the email has left the queue.
    pub due_at: Option<Timestamp>,
    /// The email's right and its links have been cancelled.
    pub cancelled: Flag,
    /// The mail server refused the email.
    pub refused: Flag,
}

impl LoggedMail {
    /// Whether this email has been or may still be delivered, and its link has not been cancelled.
    pub fn is_active(&self) -> bool {
        !self.cancelled.is_set() && !self.refused.is_set()
    }
}

/// The link in one copy of an email. Each attempt to send the email has its own link.
#[derive(Deserialize)]
pub struct Link {
    pub user_id: UserId,
    pub username: String,
    #[serde(flatten)]
    pub event: Event,
    pub recipient: EmailAddress,
    pub mailbox: MailboxKey,
    pub strategy: StrategyId,
    renews: Option<EventNumber>,
    pub sent_at: Timestamp,
    /// This link, or another link to the same mailbox, has been used to set a password.
    pub spent: Flag,
    /// When this very link set a password.
    pub used_at: Option<Timestamp>,
    pub cancelled: Flag,
}

impl Link {
    /// How long a link that sets a password works, counted from when it is sent.
    pub const LASTS: Duration = Duration::from_hours(1);
    pub const CONFIRMATION_LASTS: Duration = Duration::from_hours(24);

    pub fn is_for(&self, purpose: Purpose) -> bool {
        self.event.kind.purpose() == Some(purpose)
    }

    /// Returns the notice that this link came in, or whose stale link it replaces.
    pub fn notice(&self) -> Option<EventNumber> {
        if self.is_for(Purpose::Notice) { Some(self.event.number) } else { self.renews }
    }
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

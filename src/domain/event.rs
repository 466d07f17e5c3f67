//! An account's history.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::description::OPERATOR;
use super::{Client, Timestamp, stored_as};

named_enum! {
    pub enum EventKind {
        Created = "created",
        SignedIn = "signed-in",
        WrongPassword = "wrong-password",
        SignedOut = "signed-out",
        Revoked = "revoked",
        Evicted = "evicted",
        PasswordChanged = "password-changed",
        PasswordReset = "password-reset",
        TokenReused = "token-reused",
        NoCode = "no-code",
        WrongCode = "wrong-code",
        RecoveryCodeUsed = "recovery-code-used",
        RecoveryCodesMade = "recovery-codes-made",
        TwoStepOn = "two-step-on",
        TwoStepReplaced = "two-step-replaced",
        TwoStepOff = "two-step-off",
        EmailAsked = "email-asked",
        EmailChanged = "email-changed",
        EmailRemoved = "email-removed",
        ResetAsked = "reset-asked",
        TakenBack = "taken-back",
        EmailPutBack = "email-put-back",
        UndoAsked = "undo-asked",
        RightsCancelled = "rights-cancelled",
        Closed = "closed",
    }
}

/// An event's position in its account's history, counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct EventNumber(pub i64);
stored_as!(EventNumber, i64);

impl EventNumber {
    pub const LAST: Self = Self(i64::MAX);
}

impl std::fmt::Display for EventNumber {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl std::str::FromStr for EventNumber {
    type Err = std::num::ParseIntError;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        text.parse().map(Self)
    }
}

#[derive(Clone, Debug, Deserialize)]
pub struct Event {
    pub number: EventNumber,
    pub kind: EventKind,
    pub actor: Option<String>,
    pub address: Option<String>,
    /// The device or email address that this event is about.
    pub subject: Option<String>,
    pub happened_at: Timestamp,
}

impl Event {
    pub const KEPT_FOR: Duration = Duration::from_hours(90 * 24);
}

/// An event as the activity page shows it. A device's name can change, so its browser is shown too.
#[derive(Deserialize)]
pub struct Activity {
    #[serde(flatten)]
    pub event: Event,
    pub actor_browser: Option<String>,
    /// This and the next describe the device that the event signed out.
    pub subject_browser: Option<String>,
    pub subject_address: Option<String>,
}

/// Who caused an event.
#[derive(Clone, Debug, Default)]
pub struct Actor {
    /// The device's name, which a user may have chosen.
    pub label: Option<String>,
    /// The description, such as "Firefox on Windows", even if the device has a name. Email uses this field,
    /// so that it never quotes text that a user chose.
    pub browser: Option<String>,
    pub address: Option<String>,
}

impl Actor {
    pub fn operator() -> Self {
        Self { label: Some(OPERATOR.into()), browser: None, address: None }
    }
}

impl From<&Client> for Actor {
    fn from(client: &Client) -> Self {
        let browser = Some(client.description());
        Self { label: browser.clone(), browser, address: Some(client.address.to_string()) }
    }
}

//! The types that every other layer uses.

/// Declares an enum whose variants have fixed names, in the database and on the wire alike.
macro_rules! named_enum {
    ($(#[$meta:meta])* $vis:vis enum $name:ident {
        $($(#[$variant_meta:meta])* $variant:ident = $text:literal,)+
    }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[derive(serde::Serialize, serde::Deserialize)]
        $vis enum $name {
            $($(#[$variant_meta])* #[serde(rename = $text)] $variant,)+
        }

        impl $name {
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $text,)+
                }
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::domain::InvalidInput;

            fn from_str(text: &str) -> std::result::Result<Self, Self::Err> {
                Self::ALL.iter().copied().find(|each| each.as_str() == text).ok_or_else(|| {
                    let names = [$($text),+].join(", ");
                    let why = $crate::text::message("error-not-one-of").with("given", format!("{:.100}", format!("{text:?}")));
                    $crate::domain::InvalidInput(why.with("names", names))
                })
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(self.as_str())
            }
        }
    };
}
pub(crate) use named_enum;

mod checked;
mod client;
mod clock;
mod codes;
mod description;
mod device;
mod email;
mod event;
mod ids;
mod mail;
mod names;
mod password;
mod right;
mod second_step;
mod sql;
pub mod trace;
mod user_agent;

pub use checked::{Checked, RevocableToken};
pub use client::{Client, Network};
pub use clock::{Clock, Stopwatch, Timestamp, monotonic_now, precise_now};
pub use codes::{Authenticator, Code, random_recovery_code};
pub use description::{shown_browser, shown_label};
pub use device::{Device, DeviceRow, Lifetimes, Revocation, StrategyId};
pub use email::{EmailAddress, MailboxKey};
pub use event::{Activity, Actor, Event, EventKind, EventNumber};
pub use ids::{BrowserId, DeviceId, Fingerprint, UserId, random_id};
pub use mail::{Link, LinkToken, LoggedMail, Purpose, QueuedMail};
pub use names::{Label, Username};
pub use password::Password;
pub use right::{Languages, RecordedPassword, Right, Snapshot};
pub use second_step::{RecoveryCodesLeft, SecondStep, UndoResult};
pub use sql::Flag;
pub(crate) use sql::stored_as;

/// Why a value was not accepted, in words for the person who typed it.
#[derive(Clone, Debug, PartialEq, thiserror::Error, serde::Serialize, serde::Deserialize)]
#[error("{0}")]
pub struct InvalidInput(pub crate::text::Message);

/// An account as it is stored.
#[derive(Clone, serde::Deserialize)]
pub struct User {
    pub id: UserId,
    pub username: String,
    pub display_name: String,
    pub password_hash: String,
    /// Counts password changes. A timestamp could not order two changes within one second.
    pub password_version: i64,
    /// The encrypted authenticator secret. `None` while two-step sign-in is off.
    pub authenticator: Option<String>,
    /// Counts changes to the authenticator and to the set of recovery codes.
    pub two_step_version: i64,
    /// The confirmed email address. An address that is awaiting confirmation is not stored here.
    pub email: Option<EmailAddress>,
    /// The language tag for the account's email. `None` means the site's default language.
    pub language: Option<String>,
    /// The tag of the language in which the email address was confirmed.
    pub email_language: Option<String>,
    /// Set if the account is closed: its owner has deleted it, but a mailbox can undo that until this time.
    pub closed_until: Option<Timestamp>,
}

impl User {
    pub fn has_two_step(&self) -> bool {
        self.authenticator.is_some()
    }

    pub fn is_closed(&self) -> bool {
        self.closed_until.is_some()
    }

    pub fn mailbox(&self) -> Option<MailboxKey> {
        self.email.as_ref().map(EmailAddress::key)
    }

    /// A number that rises whenever the password or the second step changes. A pending sign-in, an unfinished
    /// two-step setup and a form's stored result each record this number, and stop working when it changes.
    pub fn secrets_version(&self) -> i64 {
        self.password_version + self.two_step_version
    }
}

/// The proptest settings. The seed is fixed, so that a property test that fails once fails again.
#[cfg(test)]
pub fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: 1000,
        rng_seed: proptest::test_runner::RngSeed::Fixed(20_261_220),
        failure_persistence: None,
        ..Default::default()
    }
}

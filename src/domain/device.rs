//! A device is one sign-in: one row, whichever strategy made it.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::description::{shown_description, stored_description};
use super::{DeviceId, EventNumber, Fingerprint, Flag, Timestamp, UserId};
use crate::text::{Message, Text, message};

named_enum! {
    pub enum StrategyId {
        Session = "session",
        Jwt = "jwt",
        Stateless = "stateless",
        Refresh = "refresh",
        Cutoff = "cutoff",
        Sealed = "sealed",
        Denylist = "denylist",
    }
}

impl StrategyId {
    pub fn title(self) -> Message {
        match self {
            Self::Session => message("design-session"),
            Self::Jwt => message("design-jwt"),
            Self::Stateless => message("design-stateless"),
            Self::Refresh => message("design-refresh"),
            Self::Cutoff => message("design-cutoff"),
            Self::Sealed => message("design-sealed"),
            Self::Denylist => message("design-denylist"),
        }
    }

    pub fn summary(self) -> Message {
        self.title().attribute("summary").with("lifetime", Lifetimes::STATELESS)
    }

    /// What the browser holds, in a few words.
    pub fn credential(self) -> Message {
        match self {
            Self::Session => message("credential-random-id"),
            Self::Sealed => message("credential-encrypted-cookie"),
            _ => message("credential-signed-token"),
        }
    }

    /// Whether the strategy is fit for real accounts. The others are for the lab: under them a signed-out device
    /// can stay in, or a leaked key opens every account.
    pub fn is_for_real_accounts(self) -> bool {
        matches!(self, Self::Session | Self::Jwt)
    }

    /// Whether the strategy has a JSON API, and so can issue service tokens.
    pub fn has_api(self) -> bool {
        self.is_for_real_accounts()
    }

    /// Whether a device can be bound to a key. Only the device row says that it is, so every check must read it.
    pub fn binds_keys(self) -> bool {
        matches!(self, Self::Session | Self::Jwt)
    }

    /// Whether `--device-cache` saves the strategy's checks a read of the device row.
    pub fn uses_row_cache(self) -> bool {
        matches!(self, Self::Session | Self::Jwt)
    }
}

named_enum! {
    /// Why a device was signed out.
    pub enum Revocation {
        SignedOut = "signed-out",
        Replaced = "replaced",
        Revoked = "revoked",
        PasswordChanged = "password-changed",
        Evicted = "evicted",
        Operator = "operator",
        AccountDeleted = "account-deleted",
        AccountClosed = "account-closed",
        TokenReused = "token-reused",
    }
}

/// The columns of a device and its account that each request's check reads.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DeviceRow {
    pub fingerprint: Fingerprint,
    pub id: DeviceId,
    pub user_id: UserId,
    pub username: String,
    pub display_name: String,
    pub signed_in_at: Timestamp,
    pub last_active_at: Timestamp,
    pub key_bound_at: Option<Timestamp>,
    pub shared: Flag,
    /// The account has two-step sign-in.
    pub two_step: Flag,
}

/// A device as its owner sees it.
#[derive(Clone, Debug, Deserialize)]
pub struct Device {
    pub id: DeviceId,
    pub fingerprint: Fingerprint,
    pub strategy: StrategyId,
    pub signed_in_at: Timestamp,
    pub last_active_at: Timestamp,
    /// The device signed in as a shared computer.
    pub shared: Flag,
    pub name: Option<String>,
    pub browser: Option<String>,
    pub system: Option<String>,
    /// The IP address that the device signed in from.
    pub address: String,
    pub last_address: Option<String>,
    pub password_given_at: Timestamp,
    /// The number of this device's sign-in in the account's history.
    pub sign_in_event: EventNumber,
    /// The newest `sign_in_event` that this device has seen in the list of devices.
    pub seen_event: EventNumber,
    pub public_key: Option<String>,
    /// When the device signed in with a recovery code. It is cleared when the second step changes.
    pub recovered_at: Option<Timestamp>,
    /// When the device's token expires, if revoking the device must put that token on the denylist.
    pub token_expires_at: Option<Timestamp>,
}

impl Device {
    /// How long a device that signed in with a recovery code may set up a new phone without another code.
    /// Someone who has lost their phone may have just used their last recovery code.
    pub const RECOVERY_LASTS: Duration = Duration::from_mins(10);

    /// Whether the device may set up a new phone without a code from the old one.
    pub fn is_recovering(&self, now: Timestamp) -> bool {
        self.recovered_at.is_some_and(|at| at.is_within(Self::RECOVERY_LASTS, now))
    }

    pub fn description(&self) -> String {
        stored_description(self.browser.as_deref(), self.system.as_deref())
    }

    /// Returns the device's name, or else its English description, for events, the API and the command line.
    pub fn label(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.description())
    }

    pub fn shown_description(&self) -> Text {
        shown_description(self.browser.as_deref(), self.system.as_deref())
    }

    pub fn last_address(&self) -> &str {
        self.last_address.as_ref().unwrap_or(&self.address)
    }

    pub fn is_live(&self, lifetimes: Lifetimes, now: Timestamp) -> bool {
        // A token goes by its own expiry, which is the later one if the operator has shortened the lifetimes.
        self.token_expires_at > Some(now)
            || !lifetimes.of(self.shared).has_expired(self.signed_in_at, self.last_active_at, now)
    }

    pub fn is_handheld(&self) -> bool {
        matches!(self.system.as_deref(), Some("Android" | "HarmonyOS" | "iOS" | "iPadOS"))
    }
}

/// How long a device stays signed in: `idle` since its last activity, and `max` since it signed in.
#[derive(Clone, Copy, Debug)]
pub struct Lifetimes {
    pub idle: Duration,
    pub max: Duration,
}

impl Lifetimes {
    pub const DEFAULT: Self =
        Self { idle: Duration::from_hours(14 * 24), max: Duration::from_hours(30 * 24) };

    /// The lifetime of a credential whose contents are trusted without a device row, in the lab's strategies.
    pub const STATELESS: Duration = Duration::from_hours(24);

    pub const SHARED: Self = Self { idle: Duration::from_mins(30), max: Duration::from_hours(8) };

    /// Returns the lifetimes for one device: these, or shorter ones if it is a shared computer.
    pub fn of(self, shared: Flag) -> Self {
        let Self { idle, max } = if shared.is_set() { Self::SHARED } else { self };
        Self { idle: idle.min(self.idle), max: max.min(self.max) }
    }

    pub fn has_expired(&self, signed_in_at: Timestamp, last_active_at: Timestamp, now: Timestamp) -> bool {
        now >= signed_in_at + self.max || now >= last_active_at + self.idle
    }

    /// How often a device's last activity is written: once a minute, or more often if the idle timeout is
    /// very short. `NOTE_ENDINGS` in `store/everyone.rs` relies on that minute.
    pub fn touch_interval(&self) -> Duration {
        (self.idle / 10).clamp(Duration::from_secs(1), Duration::from_mins(1))
    }
}

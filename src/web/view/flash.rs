//! The flash: a one-time message on the next page that says what the last action did.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use crate::accounts::{CONFIRM_AGAIN_AFTER, MAX_DEVICES, PasswordSet};
use crate::domain::{Device, Link, Revocation, Timestamp, shown_label};
use crate::store::ACCOUNTS_MAILED_AT_ONCE;
use crate::text::{Message, message};

#[derive(PartialEq, Serialize, Deserialize)]
pub enum Flash {
    Registered,
    NameSaved,
    PasswordChanged { signed_out: usize },
    DeviceSignedOut(NamedDevice),
    OthersSignedOut(usize),
    DeviceRenamed(String),
    Ended(Revocation),
    Expired,
    Unrecognised,
    KeyNotProven,
    StartOver { username: String },
    CookiesBlocked,
    RecoveryCodeUsed { left: u64 },
    TwoStepOff,
    TwoStepAlreadyOn,
    ConfirmationSent,
    ConfirmationAlreadySent { at: Timestamp },
    EmailRemoved,
    EmailKept,
    ResetSent,
    ResetAskedForOddAddress,
    LinkWasStale,
    LinkWasUsed { at: Timestamp },
    SignInToConfirm,
    EmailConfirmed,
    PasswordSet { username: String, how: PasswordSet },
    AccountClosed { until: Timestamp },
}

/// Enough about a device to tell it from another with the same label.
#[derive(PartialEq, Serialize, Deserialize)]
pub struct NamedDevice {
    label: String,
    address: String,
    signed_in_at: Timestamp,
}

impl From<&Device> for NamedDevice {
    fn from(device: &Device) -> Self {
        Self {
            label: device.label(),
            address: device.last_address().to_owned(),
            signed_in_at: device.signed_in_at,
        }
    }
}

impl NamedDevice {
    /// Gives `message` the arguments `device`, `address` and `time`.
    pub fn fill(&self, message: Message) -> Message {
        message
            .with("device", shown_label(&self.label))
            .with("address", &self.address)
            .with("time", self.signed_in_at)
    }
}

impl Flash {
    pub fn encode(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(self).unwrap_or_default())
    }

    pub fn decode(text: &str) -> Option<Self> {
        serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(text).ok()?).ok()
    }

    /// Whether the flash reports the success of something that the user asked for. It is false for something
    /// that happened to them, such as an expired sign-in.
    pub fn is_success(&self) -> bool {
        match self {
            Self::Ended(ending) => matches!(ending, Revocation::SignedOut | Revocation::AccountDeleted),
            Self::Expired
            | Self::Unrecognised
            | Self::KeyNotProven
            | Self::StartOver { .. }
            | Self::CookiesBlocked
            | Self::LinkWasStale
            | Self::LinkWasUsed { .. }
            | Self::ConfirmationAlreadySent { .. }
            | Self::ResetAskedForOddAddress
            | Self::SignInToConfirm
            | Self::TwoStepAlreadyOn => false,
            _ => true,
        }
    }

    pub fn message(&self) -> Message {
        match self {
            Self::Registered => message("flash-registered"),
            Self::NameSaved => message("flash-name-saved"),
            Self::PasswordChanged { signed_out } => {
                message("flash-password-changed").with("count", signed_out)
            }
            Self::DeviceSignedOut(device) => device.fill(message("flash-device-signed-out")),
            Self::OthersSignedOut(count) => message("flash-others-signed-out").with("count", count),
            Self::DeviceRenamed(label) => message("flash-device-renamed").with("device", shown_label(label)),
            Self::Ended(Revocation::SignedOut) => message("ended-by-signing-out"),
            Self::Ended(Revocation::Replaced) => message("ended-by-newer-sign-in"),
            Self::Ended(Revocation::Revoked) => message("ended-from-elsewhere"),
            Self::Ended(Revocation::PasswordChanged) => message("ended-by-new-password"),
            Self::Ended(Revocation::Evicted) => message("ended-to-make-room").with("most", MAX_DEVICES),
            Self::Ended(Revocation::Operator) => message("ended-by-operator"),
            Self::Ended(Revocation::AccountDeleted) => message("ended-with-account"),
            Self::Ended(Revocation::AccountClosed) => message("ended-with-closed-account"),
            Self::Ended(Revocation::TokenReused) => message("ended-by-reuse"),
            Self::Expired => message("ended-by-time"),
            Self::Unrecognised => message("ended-as-invalid"),
            Self::KeyNotProven => message("ended-as-unproven"),
            Self::CookiesBlocked => message("flash-cookies-blocked"),
            Self::StartOver { .. } => message("flash-start-over"),
            Self::RecoveryCodeUsed { left } => {
                message("flash-recovery-code-used").with("count", left).with("span", Device::RECOVERY_LASTS)
            }
            Self::TwoStepOff => message("flash-two-step-off"),
            Self::TwoStepAlreadyOn => message("flash-two-step-already-on"),
            Self::ConfirmationSent => message("flash-confirmation-sent"),
            Self::ConfirmationAlreadySent { at } => {
                message("flash-confirmation-already-sent").with("time", at).with("span", CONFIRM_AGAIN_AFTER)
            }
            Self::EmailRemoved => message("flash-email-removed"),
            Self::EmailKept => message("flash-email-kept"),
            Self::ResetSent => {
                message("flash-reset-sent").with("span", Link::LASTS).with("most", ACCOUNTS_MAILED_AT_ONCE)
            }
            Self::ResetAskedForOddAddress => message("flash-reset-for-odd-address"),
            Self::LinkWasStale => message("flash-link-was-stale").with("span", Link::LASTS),
            Self::LinkWasUsed { at } => message("flash-link-was-used").with("time", at),
            Self::SignInToConfirm => message("flash-sign-in-to-confirm"),
            Self::AccountClosed { until } => message("flash-account-closed").with("time", until),
            Self::EmailConfirmed => message("flash-email-confirmed"),
            Self::PasswordSet { username, how } => match how {
                PasswordSet::Reset => message("flash-password-reset"),
                PasswordSet::TakenBack(result) => {
                    message("flash-taken-back").with("result", result.message())
                }
            }
            .with("username", username),
        }
    }
}

//! What the last action did, shown once on the next page.

use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use crate::accounts::{MAX_DEVICES, PasswordSet};
use crate::domain::{Device, LinkKind, SignOutReason, Timestamp, shown_label};
use crate::text::{Message, message};

#[derive(PartialEq, Serialize, Deserialize)]
pub enum Notice {
    Registered,
    NameSaved,
    PasswordChanged { signed_out: usize },
    DeviceSignedOut(String),
    OthersSignedOut(usize),
    DeviceRenamed(String),
    Ended(SignOutReason),
    Expired,
    Unrecognised,
    Unproven,
    StartOver,
    RecoveryCodeUsed { left: u64 },
    TwoStepOff,
    TwoStepAlreadyOn,
    ConfirmationSent,
    EmailRemoved,
    EmailKept,
    ResetSent,
    ResetAskedForOddAddress,
    LinkWasStale,
    SignInToConfirm,
    EmailConfirmed,
    PasswordSet { username: String, how: PasswordSet },
    AccountClosed { until: Timestamp },
}

impl Notice {
    pub fn encode(&self) -> String {
        BASE64_URL_SAFE_NO_PAD.encode(serde_json::to_vec(self).unwrap_or_default())
    }

    pub fn decode(text: &str) -> Option<Self> {
        serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(text).ok()?).ok()
    }

    /// True for something that the reader asked for, and false for something that happened to them.
    pub fn is_success(&self) -> bool {
        match self {
            Self::Ended(ending) => matches!(ending, SignOutReason::SignedOut | SignOutReason::AccountDeleted),
            Self::Expired
            | Self::Unrecognised
            | Self::Unproven
            | Self::StartOver
            | Self::LinkWasStale
            | Self::ResetAskedForOddAddress
            | Self::SignInToConfirm
            | Self::TwoStepAlreadyOn => false,
            _ => true,
        }
    }

    pub fn message(&self) -> Message {
        match self {
            Self::Registered => message("notice-registered"),
            Self::NameSaved => message("notice-name-saved"),
            Self::PasswordChanged { signed_out } => {
                message("notice-password-changed").with("count", signed_out)
            }
            Self::DeviceSignedOut(label) => {
                message("notice-device-signed-out").with("device", shown_label(label))
            }
            Self::OthersSignedOut(count) => message("notice-others-signed-out").with("count", count),
            Self::DeviceRenamed(label) => message("notice-device-renamed").with("device", shown_label(label)),
            Self::Ended(SignOutReason::SignedOut) => message("ended-by-signing-out"),
            Self::Ended(SignOutReason::Replaced) => message("ended-by-newer-sign-in"),
            Self::Ended(SignOutReason::Revoked) => message("ended-from-elsewhere"),
            Self::Ended(SignOutReason::PasswordChanged) => message("ended-by-new-password"),
            Self::Ended(SignOutReason::Evicted) => message("ended-to-make-room").with("most", MAX_DEVICES),
            Self::Ended(SignOutReason::Operator) => message("ended-by-operator"),
            Self::Ended(SignOutReason::AccountDeleted) => message("ended-with-account"),
            Self::Ended(SignOutReason::AccountClosed) => message("ended-with-closed-account"),
            Self::Ended(SignOutReason::TokenReused) => message("ended-by-reuse"),
            Self::Expired => message("ended-by-time"),
            Self::Unrecognised => message("ended-as-invalid"),
            Self::Unproven => message("ended-as-unproven"),
            Self::StartOver => message("notice-start-over"),
            Self::RecoveryCodeUsed { left } => {
                message("notice-recovery-code-used").with("count", left).with("span", Device::RECOVERY_LASTS)
            }
            Self::TwoStepOff => message("notice-two-step-off"),
            Self::TwoStepAlreadyOn => message("notice-two-step-already-on"),
            Self::ConfirmationSent => message("notice-confirmation-sent"),
            Self::EmailRemoved => message("notice-email-removed"),
            Self::EmailKept => message("notice-email-kept"),
            Self::ResetSent => message("notice-reset-sent").with("span", LinkKind::Reset.lasts()),
            Self::ResetAskedForOddAddress => message("notice-reset-for-odd-address"),
            Self::LinkWasStale => message("notice-link-was-stale").with("span", LinkKind::Undo.lasts()),
            Self::SignInToConfirm => message("notice-sign-in-to-confirm"),
            Self::AccountClosed { until } => message("notice-account-closed").with("time", until),
            Self::EmailConfirmed => message("notice-email-confirmed"),
            Self::PasswordSet { username, how } => match how {
                PasswordSet::Reset => message("notice-password-reset"),
                PasswordSet::TakenBack { has_two_step: false } => message("notice-taken-back"),
                PasswordSet::TakenBack { has_two_step: true } => message("notice-taken-back-with-two-step"),
            }
            .with("username", username),
        }
    }
}

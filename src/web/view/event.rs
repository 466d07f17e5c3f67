//! Describes an account event in a few words, for the activity page and the page that an emailed link opens.

use crate::accounts::MAX_DEVICES;
use crate::domain::{EventKind, shown_label};
use crate::text::{Message, message};

pub fn headline(kind: EventKind, subject: Option<&str>) -> Message {
    let subject = subject.unwrap_or_default();
    match kind {
        EventKind::Created => message("event-created"),
        EventKind::SignedIn => message("event-signed-in"),
        EventKind::WrongPassword => message("event-wrong-password"),
        EventKind::SignedOut => message("event-signed-out"),
        EventKind::Revoked => message("event-revoked").with("subject", shown_label(subject)),
        EventKind::Evicted => {
            message("event-evicted").with("subject", shown_label(subject)).with("most", MAX_DEVICES)
        }
        EventKind::PasswordChanged => message("event-password-changed"),
        EventKind::PasswordReset => message("event-password-reset"),
        EventKind::TokenReused => message("event-token-reused").with("subject", shown_label(subject)),
        EventKind::NoCode => message("event-no-code"),
        EventKind::WrongCode => message("event-wrong-code"),
        EventKind::RecoveryCodeUsed => message("event-recovery-code-used"),
        EventKind::RecoveryCodesMade => message("event-recovery-codes-made"),
        EventKind::TwoStepOn => message("event-two-step-on"),
        EventKind::TwoStepReplaced => message("event-two-step-replaced"),
        EventKind::TwoStepOff => message("event-two-step-off"),
        EventKind::EmailAsked => message("event-email-asked").with("subject", subject),
        EventKind::EmailChanged => message("event-email-changed").with("subject", subject),
        EventKind::EmailRemoved => message("event-email-removed"),
        EventKind::ResetAsked => message("event-reset-asked"),
        EventKind::TakenBack => message("event-taken-back"),
        EventKind::EmailPutBack => message("event-email-put-back").with("subject", subject),
        EventKind::UndoAsked => message("event-undo-asked"),
        EventKind::RightsCancelled => message("event-rights-cancelled").with("subject", subject),
        EventKind::Closed => message("event-closed"),
    }
}

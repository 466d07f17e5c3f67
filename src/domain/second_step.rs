//! An account's second step: a phone with its recovery codes, or none.

use std::collections::HashSet;

use serde::{Deserialize, Serialize};

use super::sql::from_json;
use super::{Fingerprint, Timestamp};
use crate::text::{Message, Text, ToText, message};

/// A second step, as it is or as it once was.
#[derive(Clone, Default, Deserialize)]
pub struct SecondStep {
    pub two_step_version: i64,
    /// The encrypted secret, which also tells one phone from another. `None` if two-step sign-in is off.
    pub authenticator: Option<String>,
    /// The TOTP time step of the latest code that was ever accepted from this phone.
    pub last_code_step: i64,
    /// Those that have not been used.
    #[serde(deserialize_with = "from_json")]
    pub recovery_codes: HashSet<Fingerprint>,
    /// This and the next are `None` if a release that did not record them was running then.
    pub phone_set_up_at: Option<Timestamp>,
    pub codes_made_at: Option<Timestamp>,
}

impl SecondStep {
    pub fn is_on(&self) -> bool {
        self.authenticator.is_some()
    }

    /// Whether the same codes would sign in.
    pub fn is_same_as(&self, other: &Self) -> bool {
        self.authenticator == other.authenticator && self.recovery_codes == other.recovery_codes
    }
}

/// What an undo leaves of two-step sign-in, with no secret in it. The form, the next page and the mail show it.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum UndoResult {
    Off,
    On { phone_set_up_at: Option<Timestamp>, codes: RecoveryCodesLeft, used_app_code: bool },
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum RecoveryCodesLeft {
    None,
    MadeAt(Option<Timestamp>),
}

impl UndoResult {
    /// Describes the result on the form, before it is chosen.
    pub fn preview(self) -> Message {
        match self {
            Self::Off => message("undo-preview-off"),
            Self::On { phone_set_up_at, codes, .. } => {
                message("undo-preview-on").with("time", when(phone_set_up_at)).with("codes", codes.message())
            }
        }
    }

    pub fn message(self) -> Message {
        let Self::On { phone_set_up_at, codes, used_app_code } = self else {
            return message("undo-result-off");
        };
        let result =
            message("undo-result-on").with("time", when(phone_set_up_at)).with("codes", codes.message());
        if used_app_code { message("undo-result-and-wait").with("result", result) } else { result }
    }
}

impl RecoveryCodesLeft {
    fn message(self) -> Message {
        match self {
            Self::None => message("undo-result-no-codes"),
            Self::MadeAt(time) => message("undo-result-codes").with("time", when(time)),
        }
    }
}

fn when(time: Option<Timestamp>) -> Text {
    time.map_or(message("time-not-known").to_text(), |time| time.to_text())
}

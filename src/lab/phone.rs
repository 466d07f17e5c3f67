//! A simulated authenticator app, and the recovery codes that were issued when it was set up.

use totp_rs::{Builder, Secret, Totp};

use super::script::Who;
use crate::domain::Timestamp;

pub struct Phone {
    totp: Totp,
    is_thiefs: bool,
    used_step: Option<u64>,
    pub recovery_codes: Vec<String>,
}

impl Phone {
    /// Sets up the app. `key` is the Base32 key as the page shows it, spaces included.
    pub fn with(key: &str, set_up_by: Who) -> anyhow::Result<Self> {
        let totp =
            Builder::new().with_secret(Secret::try_from_base32(key.replace(' ', ""))?).build_noncompliant();
        Ok(Self { totp, is_thiefs: set_up_by == Who::Thief, used_step: None, recovery_codes: Vec::new() })
    }

    /// Returns the two-step code that the person at browser `who` would type.
    ///
    /// A code works only once, and the lab's clock moves only during a wait. So once the app's current code
    /// is used, this returns recovery codes. Someone who has neither gets a wrong guess.
    pub fn code_for(&mut self, who: Who, now: Timestamp) -> String {
        let (seconds, guess) = (now.0.unsigned_abs(), "a guess".to_owned());
        let step = Some(seconds / self.totp.step());
        if self.is_thiefs != (who == Who::Thief) {
            guess
        } else if std::mem::replace(&mut self.used_step, step) == step {
            self.recovery_codes.pop().unwrap_or(guess)
        } else {
            self.totp.generate(seconds).to_string()
        }
    }
}

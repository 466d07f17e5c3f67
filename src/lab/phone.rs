//! A lab person's authenticator app, and the recovery codes that came with it.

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
    /// `key` is as the page shows it.
    pub fn with(key: &str, set_up_by: Who) -> anyhow::Result<Self> {
        let totp =
            Builder::new().with_secret(Secret::try_from_base32(key.replace(' ', ""))?).build_noncompliant();
        Ok(Self { totp, is_thiefs: set_up_by == Who::Thief, used_step: None, recovery_codes: Vec::new() })
    }

    /// What the person at that browser would type. A code works once, and the clock moves only when
    /// told to, so the app's code is followed by the recovery codes. Someone with neither guesses.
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

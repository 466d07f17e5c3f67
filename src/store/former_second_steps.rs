//! The `former_second_steps` table: past authenticators and recovery codes, which an undo ("This was not me")
//! can restore. Each write requires the account to be locked.

use std::collections::HashMap;

use sqlx::query;

use super::{Result, Tx};
use crate::domain::{Fingerprint, SecondStep, UserId};

/// A thief can change the second step without end. Past this many versions, only those that a notice recorded
/// are read, and notices are limited.
const MOST_IN_A_ROW: i64 = 1000;

impl Tx {
    /// Saves the current second step, and is called before each change to it. It saves nothing if the account
    /// has no mail, since no right could then restore it.
    pub(super) async fn archive_second_step(&mut self, user: &UserId) -> Result<()> {
        let codes = serde_json::json!(self.recovery_codes(user).await?).to_string();
        let sql = "INSERT INTO former_second_steps (user_id, two_step_version, authenticator, last_code_step,
                   phone_set_up_at, codes_made_at, recovery_codes, ended_at)
                   SELECT id, two_step_version, authenticator, last_code_step, phone_set_up_at, codes_made_at, $2, $3
                   FROM users WHERE id = $1 AND EXISTS (SELECT 1 FROM mails WHERE user_id = $1)
                   ON CONFLICT (user_id, two_step_version) DO NOTHING";
        self.write(query(sql).bind(user).bind(codes).bind(self.now)).await.map(drop)
    }

    /// Removes a used recovery code from every saved copy of its set, so that no undo can bring it back.
    pub(super) async fn unarchive_recovery_code(&mut self, user: &UserId, code: &Fingerprint) -> Result<()> {
        // The column is a JSON list, and the code may be in its middle, at its end, or alone.
        let sql = "UPDATE former_second_steps
                   SET recovery_codes = REPLACE(REPLACE(REPLACE(recovery_codes, $2 || ',', ''), ',' || $2, ''), $2, '')
                   WHERE user_id = $1 AND authenticator = (SELECT authenticator FROM users WHERE id = $1)";
        self.write(query(sql).bind(user).bind(serde_json::json!(code).to_string())).await.map(drop)
    }

    /// Returns the account's second steps from version `first` on. The last is the present one.
    pub async fn second_steps_since(&mut self, user: &UserId, first: i64) -> Result<Vec<SecondStep>> {
        let sql = "SELECT two_step_version, authenticator, last_code_step, phone_set_up_at, codes_made_at, recovery_codes
                   FROM former_second_steps WHERE user_id = $1 AND two_step_version >= $2 AND (two_step_version < $3
                       OR two_step_version IN (SELECT two_step_version FROM mails WHERE user_id = $1)
                       OR two_step_version IN (SELECT replaced_two_step_version FROM mails WHERE user_id = $1))
                   UNION ALL SELECT two_step_version, authenticator, last_code_step, phone_set_up_at, codes_made_at, $4
                   FROM users WHERE id = $1 ORDER BY two_step_version";
        let present_codes = serde_json::json!(self.recovery_codes(user).await?).to_string();
        let select = query(sql).bind(user).bind(first).bind(first + MOST_IN_A_ROW).bind(present_codes);
        let mut steps: Vec<SecondStep> = self.read(select).await?;
        // One phone can appear in several versions. A code that any of them accepted is used.
        let mut latest = HashMap::new();
        for step in steps.iter_mut().rev() {
            step.last_code_step = *latest.entry(step.authenticator.clone()).or_insert(step.last_code_step);
        }
        Ok(steps)
    }

    pub async fn restore_second_step(&mut self, user: &UserId, step: &SecondStep) -> Result<()> {
        self.set_authenticator(user, step.authenticator.as_deref(), step.last_code_step).await?;
        self.set_recovery_codes(user, &Vec::from_iter(step.recovery_codes.iter().cloned())).await?;
        let update = query("UPDATE users SET phone_set_up_at = $2, codes_made_at = $3 WHERE id = $1");
        self.write(update.bind(user).bind(step.phone_set_up_at).bind(step.codes_made_at)).await.map(drop)
    }

    async fn recovery_codes(&mut self, user: &UserId) -> Result<Vec<Fingerprint>> {
        self.read(query("SELECT fingerprint FROM recovery_codes WHERE user_id = $1").bind(user)).await
    }
}

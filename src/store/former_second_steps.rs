//! The `former_second_steps` table: past authenticators and recovery codes, which an undo ("This was not me")
//! can restore. Each write requires the account to be locked.

use std::collections::HashMap;

use serde::Deserialize;
use sqlx::query;

use super::{Result, Tx};
use crate::domain::{Fingerprint, User, UserId};

/// An account's second step, as it is or as it once was.
pub struct SecondStep {
    /// The encrypted authenticator secret. `None` if two-step sign-in is off.
    pub authenticator: Option<String>,
    /// The TOTP time step of the latest code that was ever accepted from this authenticator.
    pub last_code_step: i64,
    pub recovery_codes: Vec<Fingerprint>,
}

#[derive(Deserialize)]
struct Former {
    authenticator: Option<String>,
    /// A JSON list.
    recovery_codes: String,
}

impl Tx {
    /// Saves the current second step, and is called before each change to it. It saves nothing if the account
    /// has no mail, since no right could then restore it. Recovery codes that are already used are not saved.
    pub(super) async fn archive_second_step(&mut self, user: &UserId) -> Result<()> {
        let codes = serde_json::json!(self.recovery_codes(user).await?).to_string();
        let sql = "INSERT INTO former_second_steps
                   (user_id, two_step_version, authenticator, last_code_step, recovery_codes, ended_at)
                   SELECT id, two_step_version, authenticator, last_code_step, $2, $3 FROM users
                   WHERE id = $1 AND EXISTS (SELECT 1 FROM mails WHERE user_id = $1)
                   ON CONFLICT (user_id, two_step_version) DO NOTHING";
        self.write(query(sql).bind(user).bind(codes).bind(self.now)).await.map(drop)
    }

    /// Returns the encrypted authenticator secret for each past `two_step_version`.
    pub async fn former_authenticators(&mut self, user: &UserId) -> Result<HashMap<i64, Option<String>>> {
        #[derive(Deserialize)]
        struct Row {
            two_step_version: i64,
            authenticator: Option<String>,
        }
        let select =
            query("SELECT two_step_version, authenticator FROM former_second_steps WHERE user_id = $1");
        let rows: Vec<Row> = self.read(select.bind(user)).await?;
        Ok(rows.into_iter().map(|row| (row.two_step_version, row.authenticator)).collect())
    }

    pub async fn second_step_at(&mut self, user: &User, version: i64) -> Result<SecondStep> {
        let sql = "SELECT authenticator, recovery_codes FROM former_second_steps
                   WHERE user_id = $1 AND two_step_version = $2";
        let (authenticator, recovery_codes) =
            match self.read(query(sql).bind(&user.id).bind(version)).await?.pop() {
                Some(Former { authenticator, recovery_codes }) => {
                    let codes = serde_json::from_str(&recovery_codes);
                    (authenticator, codes.map_err(|error| sqlx::Error::Decode(error.into()))?)
                }
                None => (user.authenticator.clone(), self.recovery_codes(&user.id).await?),
            };
        // The same authenticator can appear in several versions, since new recovery codes also raise the
        // version. Take its latest code from any of them.
        let sql = "SELECT last_code_step FROM former_second_steps WHERE user_id = $1 AND authenticator = $2
                   UNION SELECT last_code_step FROM users WHERE id = $1 AND authenticator = $2";
        let steps = self.read::<i64>(query(sql).bind(&user.id).bind(&authenticator)).await?;
        Ok(SecondStep { authenticator, last_code_step: steps.into_iter().max().unwrap_or(0), recovery_codes })
    }

    /// Restores the second step to what it was at `version`: off, or the same authenticator and recovery
    /// codes.
    pub async fn restore_second_step(&mut self, user: &User, version: i64) -> Result<()> {
        if version == user.two_step_version {
            return Ok(());
        }
        let former = self.second_step_at(user, version).await?;
        self.set_authenticator(&user.id, former.authenticator.as_deref(), former.last_code_step).await?;
        self.set_recovery_codes(&user.id, &former.recovery_codes).await?;
        // Point the rights for the old version at the new one, so that they cannot restore a recovery code
        // that is used from now on.
        let sql = "UPDATE mails SET two_step_version = $3 WHERE user_id = $1 AND two_step_version = $2";
        self.write(query(sql).bind(&user.id).bind(version).bind(user.two_step_version + 1)).await.map(drop)
    }

    async fn recovery_codes(&mut self, user: &UserId) -> Result<Vec<Fingerprint>> {
        self.read(query("SELECT fingerprint FROM recovery_codes WHERE user_id = $1").bind(user)).await
    }
}

//! The `former_second_steps` table, from which "This was not me" puts a second step back.
//! Each write needs the account to be locked.

use std::collections::HashMap;

use serde::Deserialize;
use sqlx::query;

use super::{Result, Tx};
use crate::domain::{Fingerprint, User, UserId};

/// An account's second step, as it is or as it once was.
pub struct SecondStep {
    /// Encrypted. `None` for no second step.
    pub authenticator: Option<String>,
    /// The step of the last code that this phone gave, at any time.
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
    /// Called before each change. It keeps nothing unless some right could ask for it. A code that
    /// was spent before the change is not among those kept.
    pub(super) async fn keep_second_step(&mut self, user: &UserId) -> Result<()> {
        let codes = serde_json::json!(self.recovery_codes(user).await?).to_string();
        let sql = "INSERT INTO former_second_steps
                   (user_id, two_step_version, authenticator, last_code_step, recovery_codes, ended_at)
                   SELECT id, two_step_version, authenticator, last_code_step, $2, $3 FROM users
                   WHERE id = $1 AND EXISTS (SELECT 1 FROM mails WHERE user_id = $1)
                   ON CONFLICT (user_id, two_step_version) DO NOTHING";
        self.write(query(sql).bind(user).bind(codes).bind(self.now)).await.map(drop)
    }

    /// The authenticator at each `two_step_version` that is past.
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
        // The same phone may have given later codes, after new recovery codes were made.
        let sql = "SELECT last_code_step FROM former_second_steps WHERE user_id = $1 AND authenticator = $2
                   UNION SELECT last_code_step FROM users WHERE id = $1 AND authenticator = $2";
        let steps = self.read::<i64>(query(sql).bind(&user.id).bind(&authenticator)).await?;
        Ok(SecondStep { authenticator, last_code_step: steps.into_iter().max().unwrap_or(0), recovery_codes })
    }

    /// Makes the second step what it was at `version`: none, or the same phone and codes.
    pub async fn restore_second_step(&mut self, user: &User, version: i64) -> Result<()> {
        if version == user.two_step_version {
            return Ok(());
        }
        let former = self.second_step_at(user, version).await?;
        self.set_authenticator(&user.id, former.authenticator.as_deref(), former.last_code_step).await?;
        self.set_recovery_codes(&user.id, &former.recovery_codes).await?;
        // An earlier right must not bring back a code that is spent from now on.
        let sql = "UPDATE mails SET two_step_version = $3 WHERE user_id = $1 AND two_step_version = $2";
        self.write(query(sql).bind(&user.id).bind(version).bind(user.two_step_version + 1)).await.map(drop)
    }

    async fn recovery_codes(&mut self, user: &UserId) -> Result<Vec<Fingerprint>> {
        self.read(query("SELECT fingerprint FROM recovery_codes WHERE user_id = $1").bind(user)).await
    }
}

//! Secrets that work once: refresh tokens and key-binding challenges.

use std::time::Duration;

use sqlx::query;

use super::{Result, Tx};
use crate::domain::{DeviceId, DeviceRow, Fingerprint, Timestamp};

impl Tx {
    pub async fn add_refresh_token(&mut self, device: &DeviceId, token: &Fingerprint) -> Result<()> {
        let insert = query("INSERT INTO refresh_tokens (fingerprint, device_id) VALUES ($1, $2)");
        self.write(insert.bind(token).bind(device)).await.map(drop)
    }

    /// Marks a refresh token as used and its device as active. On the token's first use, this also deletes
    /// the device's other refresh tokens. It makes no reads.
    ///
    /// Returns false if the device is gone, the token has been deleted, or the token was first used more than
    /// `grace` ago.
    pub async fn spend_refresh_token(
        &mut self,
        row: &DeviceRow,
        token: &Fingerprint,
        grace: Duration,
    ) -> Result<bool> {
        // This update also locks the device's row, so that its refreshes and its sign-out run one at a time.
        let hold = query("UPDATE devices SET last_active_at = $3 WHERE id = $1 AND fingerprint = $2");
        if self.write(hold.bind(&row.id).bind(&row.fingerprint).bind(self.now)).await? == 0 {
            return Ok(false);
        }
        let on = |sql: &'static str| query(sql).bind(&row.id).bind(token);
        let first = "UPDATE refresh_tokens SET spent_at = $3 WHERE device_id = $1 AND fingerprint = $2 AND spent_at IS NULL";
        if self.write(on(first).bind(self.now)).await? == 1 {
            self.write(on("DELETE FROM refresh_tokens WHERE device_id = $1 AND fingerprint <> $2")).await?;
            return Ok(true);
        }
        let again = "UPDATE refresh_tokens SET spent_at = spent_at
                     WHERE device_id = $1 AND fingerprint = $2 AND spent_at BETWEEN $3 AND $4";
        Ok(self.write(on(again).bind(self.now - grace).bind(self.now.with_skew())).await? == 1)
    }

    /// Marks a key-binding challenge as used. Returns false if it had been used already.
    pub async fn spend_challenge(&mut self, id: &str, expires_at: Timestamp) -> Result<bool> {
        let insert =
            query("INSERT INTO spent_challenges (id, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING");
        Ok(self.write(insert.bind(id).bind(expires_at)).await? == 1)
    }
}

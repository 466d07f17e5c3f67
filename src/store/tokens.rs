//! Secrets that work once: refresh tokens and key-binding challenges.

use sqlx::{query, query_as};

use super::{Result, Tx};
use crate::domain::{DeviceId, Fingerprint, Timestamp};

/// What became of an attempt to spend a refresh token.
pub enum Spending {
    First,
    Again {
        first_spent_at: Timestamp,
    },
    /// Not one of the device's current tokens.
    Outdated,
}

impl Tx {
    pub async fn add_refresh_token(&mut self, device: &DeviceId, token: &Fingerprint) -> Result<()> {
        let insert = query("INSERT INTO refresh_tokens (fingerprint, device_id) VALUES ($1, $2)");
        self.write(insert.bind(token).bind(device)).await.map(drop)
    }

    /// Spending a token outdates every other token of its device. The account must be locked.
    pub async fn spend_refresh_token(&mut self, device: &DeviceId, token: &Fingerprint) -> Result<Spending> {
        let select =
            query_as("SELECT spent_at FROM refresh_tokens WHERE device_id = $1 AND fingerprint = $2");
        match self.read(select.bind(device).bind(token)).await?.pop() {
            None => Ok(Spending::Outdated),
            Some((Some(first_spent_at),)) => Ok(Spending::Again { first_spent_at }),
            Some((None,)) => {
                let others = query("DELETE FROM refresh_tokens WHERE device_id = $1 AND fingerprint <> $2");
                self.write(others.bind(device).bind(token)).await?;
                let spend = query("UPDATE refresh_tokens SET spent_at = $2 WHERE fingerprint = $1");
                self.write(spend.bind(token).bind(self.now)).await?;
                Ok(Spending::First)
            }
        }
    }

    /// False if it was spent before.
    pub async fn spend_challenge(&mut self, id: &str, expires_at: Timestamp) -> Result<bool> {
        let insert =
            query("INSERT INTO spent_challenges (id, expires_at) VALUES ($1, $2) ON CONFLICT DO NOTHING");
        Ok(self.write(insert.bind(id).bind(expires_at)).await? == 1)
    }
}

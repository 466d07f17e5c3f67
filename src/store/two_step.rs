//! An account's second step: its authenticator, its recovery codes, and recent wrong codes. Each write
//! requires the account to be locked.

use std::time::Duration;

use sqlx::query;

use super::{Result, Store, Tx};
use crate::domain::{Fingerprint, Timestamp, User, UserId};

pub(super) const WRONG_CODES_KEPT_FOR: Duration = Duration::from_hours(24);

impl Store {
    pub async fn some_two_step_users(&self) -> Result<Vec<User>> {
        self.db.read(query("SELECT * FROM users WHERE authenticator IS NOT NULL LIMIT 100")).await
    }

    pub async fn recovery_codes_left(&self, user: &UserId) -> Result<u64> {
        let select = query("SELECT COUNT(*) FROM recovery_codes WHERE user_id = $1").bind(user);
        Ok(self.db.read(select).await?.pop().unwrap_or(0))
    }
}

impl Tx {
    /// Sets or removes the encrypted authenticator secret. `step` is the TOTP time step of the last code that
    /// was accepted from it.
    pub async fn set_authenticator(&mut self, user: &UserId, sealed: Option<&str>, step: i64) -> Result<()> {
        self.mark_changed(user);
        self.archive_second_step(user).await?;
        let update = query(
            "UPDATE users SET authenticator = $2, last_code_step = $3, phone_set_up_at = $4 WHERE id = $1",
        );
        self.write(update.bind(user).bind(sealed.map(String::from)).bind(step).bind(self.now)).await.map(drop)
    }

    /// Marks a TOTP time step as used. Returns false if a code for this step or a later one has been used
    /// already.
    pub async fn spend_code_step(&mut self, user: &UserId, step: i64) -> Result<bool> {
        let update = query("UPDATE users SET last_code_step = $2 WHERE id = $1 AND last_code_step < $2");
        Ok(self.write(update.bind(user).bind(step)).await? == 1)
    }

    /// Replaces the recovery codes. Every change to the second step calls this, so it also raises
    /// `two_step_version`. It clears `recovered_at` too, so a device that signed in with a recovery code can
    /// no longer replace the authenticator without a code.
    pub async fn set_recovery_codes(&mut self, user: &UserId, codes: &[Fingerprint]) -> Result<()> {
        self.archive_second_step(user).await?;
        self.write(
            query(
                "UPDATE users SET two_step_version = two_step_version + 1, codes_made_at = $2 WHERE id = $1",
            )
            .bind(user)
            .bind(self.now),
        )
        .await?;
        self.write(query("UPDATE devices SET recovered_at = NULL WHERE user_id = $1").bind(user)).await?;
        self.write(query("DELETE FROM recovery_codes WHERE user_id = $1").bind(user)).await?;
        for code in codes {
            let insert = query("INSERT INTO recovery_codes (user_id, fingerprint) VALUES ($1, $2)");
            self.write(insert.bind(user).bind(code)).await?;
        }
        Ok(())
    }

    /// Uses up a recovery code. Returns false if the account has no such code, or has used it already.
    pub async fn spend_recovery_code(&mut self, user: &UserId, code: &Fingerprint) -> Result<bool> {
        let delete = query("DELETE FROM recovery_codes WHERE user_id = $1 AND fingerprint = $2");
        let was_unused = self.write(delete.bind(user).bind(code)).await? == 1;
        if was_unused {
            self.unarchive_recovery_code(user, code).await?;
        }
        Ok(was_unused)
    }

    /// Returns the times of the account's wrong codes in the last day, newest first.
    pub async fn wrong_codes(&mut self, user: &UserId) -> Result<Vec<Timestamp>> {
        let sql = "SELECT made_at FROM wrong_codes WHERE user_id = $1 AND made_at > $2 AND made_at <= $3
                   ORDER BY made_at DESC";
        let select = query(sql).bind(user).bind(self.now - WRONG_CODES_KEPT_FOR).bind(self.now.with_skew());
        self.read(select).await
    }

    pub async fn add_wrong_code(&mut self, user: &UserId) -> Result<()> {
        let insert = query("INSERT INTO wrong_codes (user_id, made_at) VALUES ($1, $2)");
        self.write(insert.bind(user).bind(self.now)).await.map(drop)
    }

    pub async fn forget_wrong_codes(&mut self, user: &UserId) -> Result<()> {
        self.write(query("DELETE FROM wrong_codes WHERE user_id = $1").bind(user)).await.map(drop)
    }
}

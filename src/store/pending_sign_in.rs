//! Pending sign-ins, which are stored in the `half_done_sign_ins` table.

use std::time::Duration;

use serde::Deserialize;
use sqlx::query;

use super::connection::row::Query;
use super::{Result, Store, Tx};
use crate::domain::{EventNumber, Fingerprint, Timestamp, User, UserId};

pub(super) const LASTS: Duration = Duration::from_mins(10);

#[derive(Deserialize)]
pub struct PendingRow {
    pub user_id: UserId,
    pub username: String,
    pub event: EventNumber,
}

fn select(fingerprint: &Fingerprint, now: Timestamp) -> Query<'_> {
    let sql = "SELECT user_id, username, event FROM half_done_sign_ins JOIN users ON users.id = user_id
               WHERE fingerprint = $1 AND made_at > $2 AND made_at <= $3
               AND secrets_version = password_version + two_step_version";
    query(sql).bind(fingerprint).bind(now - LASTS).bind(now.with_skew())
}

impl Store {
    /// Finds a pending sign-in. Returns `None` if it has finished or expired, or if the account's password or
    /// second step has changed.
    pub async fn pending_sign_in(&self, fingerprint: &Fingerprint) -> Result<Option<PendingRow>> {
        Ok(self.db.read(select(fingerprint, self.clock.now())).await?.pop())
    }
}

impl Tx {
    pub async fn pending_sign_in(&mut self, fingerprint: &Fingerprint) -> Result<Option<PendingRow>> {
        Ok(self.read(select(fingerprint, self.now)).await?.pop())
    }

    pub async fn add_pending_sign_in(
        &mut self,
        fingerprint: &Fingerprint,
        user: &User,
        event: EventNumber,
    ) -> Result<()> {
        let sql = "INSERT INTO half_done_sign_ins (fingerprint, user_id, secrets_version, event, made_at)
                   VALUES ($1, $2, $3, $4, $5)";
        let insert = query(sql).bind(fingerprint).bind(&user.id).bind(user.secrets_version());
        self.write(insert.bind(event).bind(self.now)).await.map(drop)
    }

    pub async fn set_pending_event(&mut self, fingerprint: &Fingerprint, event: EventNumber) -> Result<()> {
        let update = query("UPDATE half_done_sign_ins SET event = $2 WHERE fingerprint = $1");
        self.write(update.bind(fingerprint).bind(event)).await.map(drop)
    }

    pub async fn end_pending_sign_in(&mut self, fingerprint: &Fingerprint) -> Result<()> {
        self.write(query("DELETE FROM half_done_sign_ins WHERE fingerprint = $1").bind(fingerprint))
            .await
            .map(drop)
    }
}

//! The `events` table: each account's history.

use sqlx::query;

use super::{Result, Store, Tx};
use crate::domain::{Activity, Actor, Device, EventKind, EventNumber, Timestamp, UserId};

/// How many events an account keeps. The limit is for each kind, so that a flood of failed attempts cannot
/// push a sign-in out of the history.
const KEPT_OF_EACH_KIND: i64 = 200;

impl Store {
    /// Returns up to `limit` events with a number below `before`, newest first.
    pub async fn events(&self, user: &UserId, before: EventNumber, limit: i64) -> Result<Vec<Activity>> {
        let sql = "SELECT number, kind, actor, address, subject, happened_at,
                   actor_browser, subject_browser, subject_address FROM events
                   WHERE user_id = $1 AND number < $2 ORDER BY number DESC LIMIT $3";
        self.db.read(query(sql).bind(user).bind(before).bind(limit)).await
    }
}

impl Tx {
    /// Adds an event to the account's history, and returns its number. The account must be locked.
    pub async fn record(
        &mut self,
        user: &UserId,
        kind: EventKind,
        actor: &Actor,
        subject: Option<String>,
    ) -> Result<EventNumber> {
        let next = query("UPDATE users SET last_event = last_event + 1 WHERE id = $1 RETURNING last_event");
        let number: EventNumber = self.read(next.bind(user)).await?.pop().ok_or(sqlx::Error::RowNotFound)?;
        let sql =
            "INSERT INTO events (user_id, number, kind, actor, address, subject, happened_at, actor_browser)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8)";
        let insert = query(sql).bind(user).bind(number).bind(kind.as_str()).bind(&actor.label);
        self.write(insert.bind(&actor.address).bind(subject).bind(self.now).bind(&actor.browser)).await?;
        if number > EventNumber(KEPT_OF_EACH_KIND) {
            let sql = "DELETE FROM events WHERE user_id = $1 AND kind = $2 AND number <=
                       (SELECT number FROM events WHERE user_id = $1 AND kind = $2
                        ORDER BY number DESC LIMIT 1 OFFSET $3)";
            self.write(query(sql).bind(user).bind(kind.as_str()).bind(KEPT_OF_EACH_KIND)).await?;
        }
        Ok(number)
    }

    /// Adds an event that signed `device` out.
    pub async fn record_about_device(
        &mut self,
        user: &UserId,
        kind: EventKind,
        actor: &Actor,
        device: &Device,
    ) -> Result<()> {
        let number = self.record(user, kind, actor, Some(device.label())).await?;
        let sql =
            "UPDATE events SET subject_browser = $3, subject_address = $4 WHERE user_id = $1 AND number = $2";
        let update = query(sql).bind(user).bind(number).bind(device.description());
        self.write(update.bind(device.last_address())).await.map(drop)
    }

    /// Returns when the account's latest event of this kind happened.
    pub async fn latest_event(&mut self, user: &UserId, kind: EventKind) -> Result<Option<Timestamp>> {
        let sql =
            "SELECT happened_at FROM events WHERE user_id = $1 AND kind = $2 ORDER BY number DESC LIMIT 1";
        Ok(self.read(query(sql).bind(user).bind(kind.as_str())).await?.pop())
    }

    pub async fn forget_event(&mut self, user: &UserId, number: EventNumber) -> Result<()> {
        let delete = query("DELETE FROM events WHERE user_id = $1 AND number = $2");
        self.write(delete.bind(user).bind(number)).await.map(drop)
    }
}

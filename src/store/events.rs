//! The `events` table: each account's history.

use sqlx::query;

use super::{Result, Store, Tx};
use crate::domain::{Actor, Event, EventKind, EventNumber, UserId};

/// How many events an account keeps. The limit is for each kind, so that a flood of failed attempts cannot
/// push a sign-in out of the history.
const KEPT_OF_EACH_KIND: i64 = 200;

impl Store {
    /// Returns up to `limit` events with a number below `before`, newest first.
    pub async fn events(&self, user: &UserId, before: EventNumber, limit: i64) -> Result<Vec<Event>> {
        let sql = "SELECT number, kind, actor, address, subject, happened_at FROM events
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
        let sql = "INSERT INTO events (user_id, number, kind, actor, address, subject, happened_at)
                   VALUES ($1, $2, $3, $4, $5, $6, $7)";
        let insert = query(sql).bind(user).bind(number).bind(kind.as_str()).bind(&actor.label);
        self.write(insert.bind(&actor.address).bind(subject).bind(self.now)).await?;
        if number > EventNumber(KEPT_OF_EACH_KIND) {
            let sql = "DELETE FROM events WHERE user_id = $1 AND kind = $2 AND number <=
                       (SELECT number FROM events WHERE user_id = $1 AND kind = $2
                        ORDER BY number DESC LIMIT 1 OFFSET $3)";
            self.write(query(sql).bind(user).bind(kind.as_str()).bind(KEPT_OF_EACH_KIND)).await?;
        }
        Ok(number)
    }

    pub async fn forget_event(&mut self, user: &UserId, number: EventNumber) -> Result<()> {
        let delete = query("DELETE FROM events WHERE user_id = $1 AND number = $2");
        self.write(delete.bind(user).bind(number)).await.map(drop)
    }
}

//! Read-only listings of users and devices, for the operator. They never migrate the database, so a newer
//! binary can read the database of an older server.

use serde::Deserialize;
use sqlx::{AssertSqlSafe, query};

use super::Location;
use super::connection::backend::Connection;
use super::connection::connect::{connect, explain};
use super::connection::row::decode_all;
use super::connection::schema::Schema;
use crate::domain::{Device, Flag, Timestamp, UserId, Username};

pub struct Listing {
    connection: Connection,
    schema: Schema,
}

#[derive(Deserialize)]
pub struct UserSummary {
    pub username: String,
    pub display_name: String,
    pub created_at: Timestamp,
    pub devices: i64,
    pub two_step: Flag,
    pub email: Option<String>,
    pub closed_until: Option<Timestamp>,
}

impl Listing {
    pub async fn open(location: &Location) -> anyhow::Result<Self> {
        location.ensure_installed().await?;
        let mut connection = connect(location).await.map_err(explain(location))?;
        Ok(Self { schema: Schema::of(&mut connection, location).await?, connection })
    }

    pub async fn users(mut self) -> anyhow::Result<Vec<UserSummary>> {
        let sql = format!(
            "SELECT username, display_name, created_at, email, closed_until,
             (SELECT COUNT(*) FROM devices WHERE user_id = users.id) AS devices,
             CAST(CASE WHEN authenticator IS NULL THEN 0 ELSE 1 END AS BIGINT) AS two_step
             FROM {} ORDER BY username_key",
            self.schema.table("users")
        );
        let users = query(AssertSqlSafe(sql)).fetch_all(&mut self.connection).await?;
        self.connection.close().await?;
        Ok(decode_all(users)?)
    }

    /// Lists an account's devices, most recently active first, including expired ones. Returns `None` if
    /// there is no such account.
    pub async fn devices(mut self, name: &Username) -> anyhow::Result<Option<Vec<Device>>> {
        let select = query("SELECT id FROM users WHERE username_key = $1").bind(name.key());
        let Some(user) = decode_all::<UserId>(select.fetch_all(&mut self.connection).await?)?.pop() else {
            return Ok(None);
        };
        let sql = format!(
            "SELECT * FROM {} WHERE user_id = $1 ORDER BY last_active_at DESC, sign_in_event DESC",
            self.schema.table("devices")
        );
        let devices = query(AssertSqlSafe(sql)).bind(user).fetch_all(&mut self.connection).await?;
        self.connection.close().await?;
        Ok(Some(decode_all(devices)?))
    }
}

//! One connection to either SQLite or PostgreSQL, which runs the same queries on both.
//!
//! sqlx's `AnyConnection` does this too, but can only be opened from a URL. That makes it send
//! `extra_float_digits` to PostgreSQL at start-up, and PgBouncer refuses such a client.

use futures_util::future::{self, BoxFuture};
use futures_util::stream::{self, BoxStream};
use futures_util::{FutureExt, StreamExt};
use sqlx::any::{AnyQueryResult, AnyRow, AnyStatement, AnyTypeInfo};
use sqlx::migrate::{MigrateError, Migrator};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{Any, ConnectOptions, Either, Error, Execute, Executor, PgConnection, SqlStr, SqliteConnection};
use sqlx_core::any::AnyConnectionBackend;

use super::postgres_tls;
use crate::store::Location;

#[derive(Debug)]
pub enum Connection {
    Sqlite(SqliteConnection),
    Postgres(PgConnection),
}

impl Connection {
    pub async fn open(location: &Location) -> sqlx::Result<Self> {
        Ok(match location {
            Location::Postgres(url) => {
                Self::Postgres(postgres_tls::connect_options(url)?.extra_float_digits(None).connect().await?)
            }
            _ => Self::Sqlite(location.url().parse::<SqliteConnectOptions>()?.connect().await?),
        })
    }

    pub async fn migrate(&mut self, migrator: &Migrator) -> Result<(), MigrateError> {
        match self {
            Self::Sqlite(connection) => migrator.run_direct(None, connection, false).await,
            Self::Postgres(connection) => migrator.run_direct(None, connection, false).await,
        }
    }

    pub async fn ping(&mut self) -> sqlx::Result<()> {
        self.backend().ping().await
    }

    pub async fn close(self) -> sqlx::Result<()> {
        match self {
            Self::Sqlite(connection) => sqlx::Connection::close(connection).await,
            Self::Postgres(connection) => sqlx::Connection::close(connection).await,
        }
    }

    fn backend(&mut self) -> &mut dyn AnyConnectionBackend {
        match self {
            Self::Sqlite(connection) => connection,
            Self::Postgres(connection) => connection,
        }
    }
}

impl<'c> Executor<'c> for &'c mut Connection {
    type Database = Any;

    fn fetch_many<'e, 'q: 'e, E>(
        self,
        mut query: E,
    ) -> BoxStream<'e, sqlx::Result<Either<AnyQueryResult, AnyRow>>>
    where
        'c: 'e,
        E: 'q + Execute<'q, Any>,
    {
        match (query.take_arguments(), query.persistent()) {
            (Ok(arguments), is_cached) => self.backend().fetch_many(query.sql(), is_cached, arguments),
            (Err(cause), _) => stream::iter([Err(Error::Encode(cause))]).boxed(),
        }
    }

    fn fetch_optional<'e, 'q: 'e, E>(self, mut query: E) -> BoxFuture<'e, sqlx::Result<Option<AnyRow>>>
    where
        'c: 'e,
        E: 'q + Execute<'q, Any>,
    {
        match (query.take_arguments(), query.persistent()) {
            (Ok(arguments), is_cached) => self.backend().fetch_optional(query.sql(), is_cached, arguments),
            (Err(cause), _) => future::err(Error::Encode(cause)).boxed(),
        }
    }

    fn prepare_with<'e>(self, sql: SqlStr, types: &[AnyTypeInfo]) -> BoxFuture<'e, sqlx::Result<AnyStatement>>
    where
        'c: 'e,
    {
        self.backend().prepare_with(sql, types)
    }
}

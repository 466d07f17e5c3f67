//! Converts between tower-sessions' records and rows of the `devices` table, for `session.rs`.
//!
//! A session holds one value, its device row. It expires at the row's last activity plus the idle timeout.
//! The row's other limits, such as a shared computer's, are checked when it is loaded. The table has no room
//! for other values, so saving a record that has any is an error.
//!
//! The library's middleware is not used here, though `examples/session.rs` shows it. There are two reasons.
//! Its cookie parser drops the whole `Cookie` header if another app's cookie contains one unusual byte. And
//! it saves the session after the handler has returned, so a password change could be committed without its
//! new session id.

use std::fmt;
use std::sync::Arc;

use anyhow::Context;
use serde_json::Value;
use tower_sessions::Session;
use tower_sessions::session::{self, Id, Record};
use tower_sessions::session_store::{Error, Result};

use super::{Credential, StrategyError};
use crate::domain::{DeviceRow, Fingerprint, Revocation, StrategyId, Timestamp};
use crate::store::{Lookup, Store, StoreError, Tx};

/// The key under which a session holds its device row. The row is kept as JSON text, because the library
/// copies a value each time that it is read, and copying one string costs far less than copying a map.
const DEVICE: &str = "device";

/// Saves a new session. Returns its id, which is what the browser will hold.
pub async fn save_with_device(session: &Session, row: &DeviceRow) -> super::Result<Credential> {
    session.insert(DEVICE, serde_json::to_string(row).map_err(anyhow::Error::from)?).await?;
    session.save().await?;
    Ok(session.id().context("a saved session has an id")?.to_string().into())
}

/// Loads the session's device row. Returns `None` if the device has been signed out or has expired.
pub async fn device_in(session: &Session) -> super::Result<Option<Arc<DeviceRow>>> {
    let json: Option<String> = session.get(DEVICE).await?;
    Ok(json.map(|json| serde_json::from_str(&json)).transpose().map_err(anyhow::Error::from)?)
}

pub fn row_of(record: &Record) -> Result<DeviceRow> {
    let value = record.data.get(DEVICE).and_then(Value::as_str).filter(|_| record.data.len() == 1);
    let value = value.ok_or_else(|| Error::Encode("a session holds its device and nothing else".into()))?;
    serde_json::from_str(value).map_err(|error| Error::Encode(error.to_string()))
}

/// The `devices` table, as a place for tower-sessions to keep sessions.
pub struct DeviceTable {
    pub store: Store,
    /// The account flow's transaction, if writes are to be committed or rolled back with it.
    tx: Option<Tx>,
    /// The sign-out reason to record when a session is deleted, which its browser will be shown.
    why: Revocation,
}

impl DeviceTable {
    pub fn new(store: Store) -> Arc<Self> {
        Arc::new(Self { store, tx: None, why: Revocation::SignedOut })
    }

    pub fn within(&self, tx: &Tx) -> Self {
        Self { store: self.store.clone(), tx: Some(tx.part()), why: self.why }
    }

    pub fn deleting_for(self, why: Revocation) -> Self {
        Self { why, ..self }
    }

    /// Inserts the device's row. After a password change the row exists already, and only gets the new
    /// fingerprint. Returns false if that fingerprint is in use.
    pub async fn insert(&self, row: &DeviceRow) -> Result<bool> {
        let mut tx = self.begin().await?;
        let is_new = tx.add_device(StrategyId::Session, row).await?;
        Ok(tx.commit().await.map(|()| is_new)?)
    }

    pub fn record_of(&self, id: Id, device: Lookup) -> Result<Option<Record>> {
        let Lookup::Live(row) = device else { return Ok(None) };
        let value = serde_json::to_string(&row).map_err(|error| Error::Encode(error.to_string()))?.into();
        let expiry_date = (row.last_active_at + self.store.lifetimes.idle).to_datetime();
        Ok(Some(Record { id, data: [(DEVICE.to_owned(), value)].into(), expiry_date }))
    }

    /// Saves the record's expiry as the device's last activity. `SessionStore` requires this, though no flow
    /// changes a session after creating it.
    pub async fn update_expiry(&self, record: &Record) -> Result<()> {
        let last_active_at = Timestamp(record.expiry_date.unix_timestamp()) - self.store.lifetimes.idle;
        self.store.mark_active(&row_of(record)?, last_active_at.min(self.store.clock.now()), None).await;
        Ok(())
    }

    pub async fn delete_row(&self, fingerprint: &Fingerprint) -> Result<()> {
        let mut tx = self.begin().await?;
        tx.revoke_by_fingerprint(fingerprint, self.why).await?;
        Ok(tx.commit().await?)
    }

    async fn begin(&self) -> Result<Tx> {
        match &self.tx {
            Some(tx) => Ok(tx.part()),
            None => Ok(self.store.begin().await?),
        }
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        Self::Backend(error.to_string())
    }
}

impl From<session::Error> for StrategyError {
    fn from(error: session::Error) -> Self {
        match error {
            session::Error::Store(Error::Backend(cause)) => Self::Store(StoreError::Relayed(cause)),
            other => Self::Internal(other.into()),
        }
    }
}

impl fmt::Debug for DeviceTable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("DeviceTable")
    }
}

#[cfg(test)]
mod tests {
    //! Tests that `DeviceTable` meets the contract of `SessionStore`.

    use std::time::Duration;

    use tower_sessions::SessionStore;

    use super::*;
    use crate::domain::DeviceId;
    use crate::store::testing::TestStore;

    const DAY: Duration = Duration::from_hours(24);

    fn new_record(table: &DeviceTable, id: Id, row: DeviceRow) -> Record {
        table.record_of(id, Lookup::Live(row.into())).unwrap().unwrap()
    }

    async fn created() -> (TestStore, Arc<DeviceTable>, Record) {
        let fixture = TestStore::new().await;
        let (sessions, id) = (DeviceTable::new(fixture.store.clone()), Id::default());
        let row =
            DeviceRow { fingerprint: Fingerprint::of("session", &id.to_string()), ..fixture.new_row().await };
        let mut record = new_record(&sessions, id, row);
        sessions.create(&mut record).await.unwrap();
        (fixture, sessions, record)
    }

    #[tokio::test]
    async fn a_record_loads_as_it_was_created_until_it_is_deleted() {
        let (_fixture, sessions, record) = created().await;
        assert_eq!(sessions.load(&record.id).await.unwrap().as_ref(), Some(&record));
        for _ in 0..2 {
            sessions.delete(&record.id).await.unwrap();
            assert_eq!(sessions.load(&record.id).await.unwrap(), None);
        }
    }

    #[tokio::test]
    async fn creating_under_an_id_that_is_taken_picks_another() {
        let (_fixture, sessions, first) = created().await;
        let row = DeviceRow { id: DeviceId::random(), ..row_of(&first).unwrap() };
        let mut second = new_record(&sessions, first.id, row);
        sessions.create(&mut second).await.unwrap();
        assert_ne!(first.id, second.id);
        assert_eq!(sessions.load(&first.id).await.unwrap(), Some(first));
    }

    #[tokio::test]
    async fn a_record_lasts_until_the_expiry_that_was_saved() {
        let (fixture, sessions, mut record) = created().await;
        fixture.store.clock.advance(DAY);
        record.expiry_date += DAY;
        sessions.save(&record).await.unwrap();

        fixture.store.clock.advance(fixture.store.lifetimes.idle - Duration::from_secs(1));
        assert_eq!(sessions.load(&record.id).await.unwrap().unwrap().expiry_date, record.expiry_date);
        fixture.store.clock.advance(Duration::from_secs(1));
        assert_eq!(sessions.load(&record.id).await.unwrap(), None);
    }

    #[tokio::test]
    async fn a_save_neither_revives_a_session_nor_drops_a_value_in_silence() {
        let (_fixture, sessions, mut record) = created().await;
        sessions.delete(&record.id).await.unwrap();
        record.expiry_date += DAY;
        sessions.save(&record).await.unwrap();
        assert_eq!(sessions.load(&record.id).await.unwrap(), None);

        record.data.insert("basket".into(), 3.into());
        assert!(matches!(sessions.save(&record).await, Err(Error::Encode(_))));
    }

    #[tokio::test]
    async fn a_new_id_falls_with_the_transaction_that_it_was_part_of() {
        let (fixture, sessions, record) = created().await;
        let tx = fixture.store.begin().await.unwrap();
        let session = Session::new(None, sessions.within(&tx).into(), None);
        save_with_device(&session, &row_of(&record).unwrap()).await.unwrap();
        let new_id = session.id().unwrap();
        drop((session, tx));

        assert_eq!(sessions.load(&new_id).await.unwrap(), None);
        assert_eq!(sessions.load(&record.id).await.unwrap(), Some(record));
    }
}

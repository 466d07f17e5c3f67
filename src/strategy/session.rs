//! # The cookie session
//!
//! - **The browser holds** a random id: 128 bits that mean nothing by themselves.
//! - **The server holds** a device row, with the id's hash.
//! - **A request costs** one read of that row.
//! - **It is revoked** by deleting the row. The very next request finds nothing.
//!
//! Read this beside `jwt.rs`, which has the same functions in the same order. Here they use tower-sessions,
//! which in turn calls the `SessionStore` at the end of this file.
//!
//! Limit: only a service that can reach the database can tell whose session an id belongs to.

use std::sync::Arc;

use async_trait::async_trait;
use tower_sessions::session::{Id, Record};
use tower_sessions::{Session, SessionStore, session_store};

use super::session_record::{DeviceTable, device_in, row_of, save_with_device};
use super::{CheckError, Credential, Identity, Presented, Result, SignIn, Strategy};
use crate::domain::{DeviceRow, Fingerprint, Revocation, StrategyId};
use crate::store::{Store, Tx};

pub struct CookieSession {
    table: Arc<DeviceTable>,
}

impl CookieSession {
    pub fn new(store: Store) -> Self {
        Self { table: DeviceTable::new(store) }
    }
}

#[async_trait]
impl Strategy for CookieSession {
    fn id(&self) -> StrategyId {
        StrategyId::Session
    }

    async fn issue(&self, tx: &mut Tx, sign_in: &SignIn<'_>) -> Result<Credential> {
        // Always create a new id. An attacker may have planted the browser's id (session fixation).
        // Saving the session makes tower-sessions call `create`, below.
        let session = Session::new(None, self.table.within(tx).into(), None);
        save_with_device(&session, &sign_in.row(tx.now)).await
    }

    async fn check(&self, sent: Presented<'_>) -> Result<Identity, CheckError> {
        let id = sent.token.parse().map_err(|_| CheckError::Invalid)?;
        // tower-sessions calls `load`, which hashes the id and reads one row.
        let session = Session::new(Some(id), self.table.clone(), None);
        let device = device_in(&session).await?;
        Ok(device.ok_or_else(|| CheckError::SignedOut(fingerprint(&id)))?.into())
    }

    async fn revoke(&self, tx: &mut Tx, sent: Presented<'_>, _: &Identity, why: Revocation) -> Result<()> {
        // Clearing the cookie would not be enough, since a copy of it may exist. So delete the row.
        // `flush` is tower-sessions' word for that, and it calls `delete`, below.
        let table = self.table.within(tx).deleting_for(why);
        Ok(Session::new(sent.token.parse().ok(), table.into(), None).flush().await?)
    }
}

#[async_trait]
impl SessionStore for DeviceTable {
    async fn create(&self, record: &mut Record) -> session_store::Result<()> {
        // The row keeps only a hash, so a thief with the database still does not have the id.
        // If another session has this id already, pick a new one.
        while !self.insert(&DeviceRow { fingerprint: fingerprint(&record.id), ..row_of(record)? }).await? {
            record.id = Id::default();
        }
        Ok(())
    }

    async fn load(&self, id: &Id) -> session_store::Result<Option<Record>> {
        let device = self.store.live_device(&fingerprint(id)).await?;
        self.record_of(*id, device)
    }

    async fn save(&self, record: &Record) -> session_store::Result<()> {
        // Never insert here, or a slow request could bring a signed-out session back.
        self.update_expiry(record).await
    }

    async fn delete(&self, id: &Id) -> session_store::Result<()> {
        self.delete_row(&fingerprint(id)).await
    }
}

fn fingerprint(id: &Id) -> Fingerprint {
    Fingerprint::of("session", &id.to_string())
}

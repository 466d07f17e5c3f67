//! tower-sessions' view of the device table: a session's one value is its device row.
//!
//! The library's own middleware is not used. Its cookie parser drops the whole header over one odd
//! byte in another app's cookie, and it saves after the handler, outside the flow's transaction.

use std::fmt;

use async_trait::async_trait;
use tower_sessions::SessionStore;
use tower_sessions::session::{Id, Record};
use tower_sessions::session_store::{Error, Result};

use crate::domain::{DeviceRow, Ending, Fingerprint};
use crate::store::{Locked, Lookup, Store, StoreError, Which};

pub const DEVICE: &str = "device";

pub fn fingerprint(id: &Id) -> Fingerprint {
    Fingerprint::of("session", &id.to_string())
}

pub struct DeviceSessions(pub Store);

impl DeviceSessions {
    async fn row(&self, id: &Id) -> Result<Option<std::sync::Arc<DeviceRow>>> {
        Ok(match self.0.live_device(&fingerprint(id)).await? {
            Lookup::Live(row) => Some(row),
            Lookup::Expired | Lookup::Gone => None,
        })
    }
}

#[async_trait]
impl SessionStore for DeviceSessions {
    /// There are no anonymous sessions, so a visitor can make the server store nothing.
    async fn create(&self, _: &mut Record) -> Result<()> {
        Err(Error::Backend("only signing in makes a session".into()))
    }

    /// Marks the device active. It never inserts, or a slow request could undo a sign-out.
    async fn save(&self, record: &Record) -> Result<()> {
        self.row(&record.id).await.map(drop)
    }

    async fn load(&self, id: &Id) -> Result<Option<Record>> {
        let Some(row) = self.row(id).await? else { return Ok(None) };
        // A list of the fields in order reads back as a `DeviceRow`, and is far cheaper than a map.
        let fields = (
            &row.fingerprint,
            &row.id,
            &row.user_id,
            &row.username,
            &row.display_name,
            row.signed_in_at,
            row.last_active_at,
            row.key_bound_at,
        );
        let value = serde_json::to_value(fields).map_err(|error| Error::Encode(error.to_string()))?;
        Ok(Some(Record {
            id: *id,
            data: [(DEVICE.to_owned(), value)].into(),
            expiry_date: (row.signed_in_at + self.0.lifetimes.max).to_datetime(),
        }))
    }

    async fn delete(&self, id: &Id) -> Result<()> {
        let Some(row) = self.row(id).await? else { return Ok(()) };
        let Some(Locked { mut tx, .. }) = self.0.lock_account(&row.user_id).await? else { return Ok(()) };
        tx.end_devices(&row.user_id, Which::One(&row.id), Ending::SignedOut).await?;
        Ok(tx.commit().await?)
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        Self::Backend(error.to_string())
    }
}

impl fmt::Debug for DeviceSessions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("DeviceSessions")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::store::testing::Scene;

    #[tokio::test]
    async fn saving_after_a_sign_out_does_not_bring_the_session_back() {
        let scene = Scene::new().await;
        let id = Id::default();
        scene.add_device(&fingerprint(&id)).await;
        let sessions = DeviceSessions(scene.store.clone());

        let mut record = sessions.load(&id).await.unwrap().expect("signed in");
        let read_back = serde_json::from_value(record.data[DEVICE].clone()).unwrap();
        assert_eq!(sessions.row(&id).await.unwrap(), Some(read_back));
        sessions.delete(&id).await.unwrap();
        sessions.save(&record).await.unwrap();
        assert!(sessions.create(&mut record).await.is_err());

        assert_eq!(sessions.load(&id).await.unwrap(), None);
    }
}

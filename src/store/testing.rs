//! A store in a temporary SQLite file, for unit tests.

use tempfile::TempDir;

use super::{Location, Store};
use crate::domain::{Clock, DeviceId, DeviceRow, Fingerprint, Lifetimes, Timestamp, Username, random_id};

pub struct TestStore {
    pub store: Store,
    _folder: TempDir,
}

impl TestStore {
    pub async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let clock = Clock::stopped_at(Timestamp(1_800_000_000));
        let store =
            Store::open(&Location::in_folder(folder.path()), clock, Lifetimes::DEFAULT).await.unwrap();
        Self { store, _folder: folder }
    }

    /// Adds an account, and returns a device row for it that has not been inserted yet.
    pub async fn new_row(&self) -> DeviceRow {
        let mut tx = self.store.begin().await.unwrap();
        let user = tx.add_user(&Username::parse(&random_id()).unwrap(), "").await.unwrap().unwrap();
        let now = tx.now;
        tx.commit().await.unwrap();
        DeviceRow {
            fingerprint: Fingerprint::of("test", &random_id()),
            id: DeviceId::random(),
            user_id: user.id,
            username: user.username,
            display_name: user.display_name,
            signed_in_at: now,
            last_active_at: now,
            key_bound_at: None,
            shared: false.into(),
            two_step: false.into(),
        }
    }
}

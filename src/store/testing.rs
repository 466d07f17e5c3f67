//! A store on a file of its own, for unit tests.

use tempfile::TempDir;

use super::{Location, NewDevice, Store};
use crate::domain::{
    Client, Clock, DeviceId, Fingerprint, Lifetimes, StrategyId, Timestamp, UserId, Username, random_id,
};

pub struct Scene {
    pub store: Store,
    _folder: TempDir,
}

impl Scene {
    pub async fn new() -> Self {
        let folder = TempDir::new().unwrap();
        let clock = Clock::stopped_at(Timestamp(1_800_000_000));
        let store =
            Store::open(&Location::in_folder(folder.path()), clock, Lifetimes::DEFAULT).await.unwrap();
        Self { store, _folder: folder }
    }

    /// Adds an account with one device.
    pub async fn add_device(&self, fingerprint: &Fingerprint) -> UserId {
        let mut tx = self.store.begin().await.unwrap();
        let user = tx.add_user(&Username::parse(&random_id()).unwrap(), "").await.unwrap().unwrap().id;
        let (id, client) = (&DeviceId::random(), &Client::new("", [127, 0, 0, 1].into()));
        let device = NewDevice {
            id,
            user: &user,
            strategy: StrategyId::Session,
            fingerprint,
            client,
            sign_in_event: 0,
        };
        tx.add_device(device).await.unwrap();
        tx.commit().await.unwrap();
        user
    }
}

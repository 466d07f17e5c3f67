//! The promise: once a sign-out is acknowledged, no server accepts that credential.
//!
//! It follows from one rule. **The store reports a device as gone only once no cache can still accept
//! it.** That applies to a commit that ends a device. It also applies to a read that finds one missing,
//! since the commit that ended it may still be waiting for the caches. The store does the waiting
//! itself, so no flow can forget to. Whether any server caches is read from the database, and not from
//! this process's flags.

use sqlx::query;

use super::cache::wait_out_lease;
use super::{Location, Result, Store, Tx};
use crate::domain::{Device, DeviceId, Fingerprint, User, UserId};

/// A transaction on one account. Every flow that writes to an account has one, so that they happen
/// one after another.
pub struct Locked {
    pub tx: Tx,
    pub user: User,
}

impl Store {
    /// `None` if the account is gone. A closed one is returned.
    pub async fn lock_account(&self, id: &UserId) -> Result<Option<Locked>> {
        let mut tx = self.begin().await?;
        match tx.lock_user(id).await? {
            Some(user) => Ok(Some(Locked { tx, user })),
            None => tx.not_found(id).await,
        }
    }

    /// Repeats a request's check under the lock, so that a device which is signed out during a slow
    /// request cannot finish it. `None` if it has been. With no `checked` fingerprint, the device
    /// was let in without its row, and may have none.
    pub async fn lock_as_device(
        &self,
        user: &UserId,
        id: &DeviceId,
        checked: Option<&Fingerprint>,
    ) -> Result<Option<(Locked, Option<Device>)>> {
        let Some(mut locked) = self.lock_account(user).await? else { return Ok(None) };
        let device = locked.tx.device(user, id).await?;
        let is_revoked = checked.is_some() && checked != device.as_ref().map(|device| &device.fingerprint);
        if is_revoked || locked.user.is_closed() {
            return locked.tx.not_found(user).await;
        }
        Ok(Some((locked, device)))
    }

    /// Returns `found`. If that is nothing, it first waits until no cache can disagree.
    pub(super) async fn wait_if_missing<T>(&self, found: Option<T>) -> Result<Option<T>> {
        if found.is_none() {
            Box::pin(self.wait_for_caches()).await?;
        }
        Ok(found)
    }

    /// Returns once no cache can contradict what anyone has committed so far.
    pub(super) async fn wait_for_caches(&self) -> Result<()> {
        // Nobody else can open a database in memory.
        let is_private = matches!(self.db.location, Location::Memory);
        if self.cache.is_some() || (!is_private && self.is_cached_somewhere().await?) {
            wait_out_lease().await;
        }
        Ok(())
    }

    pub(super) async fn is_cached_somewhere(&self) -> Result<bool> {
        let select = query("SELECT cached FROM change_head WHERE cached = 1");
        Ok(!self.db.read::<i64>(select).await?.is_empty())
    }
}

impl Tx {
    /// Returns the transaction with the device, or `None` if the account does not have it.
    pub async fn with_device(mut self, user: &UserId, id: &DeviceId) -> Result<Option<(Self, Device)>> {
        match self.device(user, id).await? {
            Some(device) => Ok(Some((self, device))),
            None => self.not_found(user).await,
        }
    }

    /// The row is missing, perhaps after a restore, which logs no change. This logs one, so that the
    /// caches distrust their copies of the account's devices.
    async fn not_found<T>(mut self, user: &UserId) -> Result<Option<T>> {
        self.mark_changed(user);
        self.commit().await.map(|()| None)
    }
}

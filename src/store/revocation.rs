//! Guarantees that once a sign-out is acknowledged, no server accepts that credential.
//!
//! The guarantee follows from one rule: **the store reports a device as gone only once no cache can still
//! accept it.** So a commit that revokes a device waits for the caches. A read that finds a device missing
//! waits too, because the commit that revoked the device may still be waiting.
//!
//! The store does this waiting itself, so that no flow can forget to. It learns whether any server has a
//! cache from the database, and not from this process's flags.

use sqlx::query;

use super::cache::wait_out_lease;
use super::{Location, Result, Store, Tx};
use crate::domain::{Checked, Device, DeviceId, User, UserId};

/// A transaction that holds the lock on one account. Every flow that writes to an account takes this lock, so
/// those flows run one at a time.
pub struct Locked {
    pub tx: Tx,
    pub user: User,
}

impl Store {
    /// Begins a transaction and locks the account, even if it is closed. Returns `None` if the account does
    /// not exist.
    pub async fn lock_account(&self, id: &UserId) -> Result<Option<Locked>> {
        let mut tx = self.begin().await?;
        match tx.lock_user(id).await? {
            Some(user) => Ok(Some(Locked { tx, user })),
            None => tx.not_found(id).await,
        }
    }

    /// Locks the account and repeats the request's check, so that a device which is signed out during a slow
    /// request cannot finish that request. Returns `None` if the device has been signed out.
    ///
    /// If the check read no device row, the device may have none.
    pub async fn lock_as_device(
        &self,
        user: &UserId,
        id: &DeviceId,
        checked: &Checked,
    ) -> Result<Option<(Locked, Option<Device>)>> {
        let Some(mut locked) = self.lock_account(user).await? else { return Ok(None) };
        let device = locked.tx.device(user, id).await?;
        let is_revoked = match checked {
            Checked::Row(row) => device.as_ref().is_none_or(|device| device.fingerprint != row.fingerprint),
            Checked::Denylist(token) => locked.tx.list_if_revoked(user, token).await?,
            Checked::PasswordVersion(version) => locked.user.password_version != *version,
            Checked::CredentialAlone => false,
        };
        if is_revoked || locked.user.is_closed() {
            return locked.tx.not_found(user).await;
        }
        Ok(Some((locked, device)))
    }

    /// Returns `found`. If it is `None`, this first waits until no cache can still accept the missing row.
    pub(super) async fn wait_if_missing<T>(&self, found: Option<T>) -> Result<Option<T>> {
        if found.is_none() {
            Box::pin(self.wait_for_caches()).await?;
        }
        Ok(found)
    }

    /// Waits until no cache can contradict anything that has been committed so far.
    pub(super) async fn wait_for_caches(&self) -> Result<()> {
        // No other process can open an in-memory database, so no other process can be caching it.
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
    /// Reads one of the account's devices, and returns it along with the transaction. Returns `None` if the
    /// account has no such device.
    pub async fn with_device(mut self, user: &UserId, id: &DeviceId) -> Result<Option<(Self, Device)>> {
        match self.device(user, id).await? {
            Some(device) => Ok(Some((self, device))),
            None => self.not_found(user).await,
        }
    }

    /// Ends the transaction and returns `None`, for a row that is missing. The row may have been lost when a
    /// backup was restored, which logs no change. So this logs a change, which makes the caches distrust
    /// their rows for the account's devices.
    async fn not_found<T>(mut self, user: &UserId) -> Result<Option<T>> {
        self.mark_changed(user);
        self.commit().await.map(|()| None)
    }
}

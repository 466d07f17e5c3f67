//! Listing, renaming and signing out devices.

use std::net::IpAddr;
use std::time::Duration;

use super::{AccountError, Accounts, Caller, CallerTx, Field, Result};
use crate::domain::{
    Actor, Device, DeviceId, EventKind, EventNumber, Label, Network, Password, Revocation, UserId,
};
use crate::store::{self, Tx, WhichDevices};
use crate::strategy::Identity;

pub const MAX_DEVICES: usize = 100;

/// For this long after entering the password, a device can sign other devices out without entering it again.
/// After that the password is required, so that someone who finds the device signed in cannot sign the owner
/// out.
pub const PASSWORD_FRESH_FOR: Duration = Duration::from_mins(10);

pub struct ListedDevice {
    pub device: Device,
    pub is_current: bool,
    /// This is the same browser as the current device, signed in under another strategy.
    pub is_same_browser: bool,
    /// This is another browser, last seen on the network that the current device is using.
    pub is_same_network: bool,
    /// This device signed in after the current device last opened the list. Each device tracks its own last
    /// visit, so a thief who opens the list does not clear this marker for the owner.
    pub is_new: bool,
}

impl Accounts {
    /// Lists the account's devices, with the current device first. It costs one read, plus one write if a
    /// device is new.
    pub async fn list_devices(
        &self,
        identity: &Identity,
        address: IpAddr,
        same_browser: &[DeviceId],
    ) -> store::Result<Vec<ListedDevice>> {
        let devices = self.store.devices(&identity.user).await?;
        let seen = devices
            .iter()
            .find(|device| device.id == identity.device)
            .map_or(EventNumber::LAST, |own| own.seen_event);
        if let Some(newest) =
            devices.iter().map(|device| device.sign_in_event).max().filter(|newest| *newest > seen)
        {
            let noted = async {
                let mut tx = self.store.begin().await?;
                tx.note_devices_seen(&identity.device, newest).await?;
                tx.commit().await
            };
            if let Err(error) = noted.await {
                tracing::warn!(%error, "could not record a visit to the devices page");
            }
        }
        let network = Network::from(address);
        let listed = devices.into_iter().map(|mut device| {
            let is_same_browser = same_browser.contains(&device.id);
            let is_new = device.sign_in_event > seen && !is_same_browser;
            let is_current = device.id == identity.device;
            let is_here = is_current || is_same_browser;
            let is_same_network = !is_here
                && device.last_address().parse().is_ok_and(|last: IpAddr| Network::from(last) == network);
            if is_here {
                // The row is updated at most once a minute, so show this request's time and address instead.
                device.last_active_at = self.store.clock.now();
                device.last_address = Some(address.to_string());
            }
            ListedDevice { is_current, is_same_browser, is_same_network, is_new, device }
        });
        let mut listed: Vec<_> = listed.collect();
        listed.sort_by_key(|each| (!each.is_current, !each.is_same_browser));
        Ok(listed)
    }

    /// Signs out `target`, or every other device if `target` is `None`. `password` may be empty if the caller
    /// entered it within [`PASSWORD_FRESH_FOR`].
    pub async fn revoke(
        &self,
        caller: Caller<'_>,
        target: Option<&DeviceId>,
        password: &Password,
    ) -> Result<Vec<Device>> {
        let CallerTx { mut tx, user, device, actor } = if password.is_empty() {
            self.lock_caller(caller).await?
        } else {
            self.lock_verified(caller, &self.check_password(caller, password).await?).await?
        };
        if let Some(target) = target {
            (tx, _) = tx.with_device(&user.id, target).await?.ok_or(AccountError::NoSuchDevice)?;
        }
        let fresh = device.is_some_and(|own| own.password_given_at.is_within(PASSWORD_FRESH_FOR, tx.now));
        if password.is_empty() && !fresh {
            return Err(AccountError::NeedsPassword);
        }
        let which = target.map_or(WhichDevices::AllBut(&caller.identity.device), WhichDevices::One);
        let ended = revoke_and_record(&mut tx, &user.id, which, Revocation::Revoked, &actor).await?;
        tx.commit().await?;
        Ok(ended)
    }

    /// Renames a device, and returns its new name. An empty name restores the default, such as "Firefox on
    /// Windows".
    pub async fn rename_device(&self, caller: Caller<'_>, target: &DeviceId, name: &str) -> Result<String> {
        let CallerTx { tx, user, .. } = self.lock_caller(caller).await?;
        let (mut tx, device) = tx.with_device(&user.id, target).await?.ok_or(AccountError::NoSuchDevice)?;
        let name = Label::parse(name).map_err(|why| AccountError::InvalidField(Field::DeviceName, why))?;
        tx.rename_device(target, name.as_ref()).await?;
        tx.commit().await?;
        Ok(name.map_or_else(|| device.description(), |name| name.as_str().to_owned()))
    }
}

/// Signs devices out, and records each sign-out in the account's history.
pub(super) async fn revoke_and_record(
    tx: &mut Tx,
    user: &UserId,
    which: WhichDevices<'_>,
    why: Revocation,
    actor: &Actor,
) -> Result<Vec<Device>> {
    let ended = tx.revoke_devices(user, which, why).await?;
    // Forget these browsers, so that the owner gets a notice if one of them signs in again.
    tx.forget_browsers(user, which).await?;
    for device in &ended {
        tx.record_about_device(user, EventKind::Revoked, actor, device).await?;
    }
    Ok(ended)
}

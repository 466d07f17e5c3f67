//! The `devices` table, apart from the check on each request (`check.rs`).

use std::cmp::Reverse;

use serde::Deserialize;
use sqlx::query;

use super::{Result, Store, Tx};
use crate::domain::{
    Client, Device, DeviceId, DeviceRow, EventNumber, Fingerprint, Label, Revocation, StrategyId, Timestamp,
    UserId,
};

/// The columns for the fields of `Device`.
macro_rules! columns {
    () => {
        "id, fingerprint, strategy, signed_in_at, last_active_at, shared,
         name, browser, system, address, last_address, password_given_at, sign_in_event, seen_event, public_key,
         recovered_at, token_expires_at"
    };
}

const ONE_DEVICE: &str = concat!("SELECT ", columns!(), " FROM devices WHERE user_id = $1 AND id = $2");

/// Which of an account's devices to sign out.
#[derive(Clone, Copy)]
pub enum WhichDevices<'a> {
    One(&'a DeviceId),
    AllBut(&'a DeviceId),
    All,
}

impl Store {
    /// Returns the account's unexpired devices, most recently active first.
    pub async fn devices(&self, user: &UserId) -> Result<Vec<Device>> {
        let sql = concat!("SELECT ", columns!(), " FROM devices WHERE user_id = $1");
        let mut devices: Vec<Device> = self.db.read_by_key(sql, user.as_ref()).await?;
        devices.retain(|device| self.is_live(device));
        // SQLite would encode and copy every row to sort them.
        devices.sort_by_key(|device| Reverse((device.last_active_at, device.sign_in_event)));
        Ok(devices)
    }

    pub async fn device(&self, user: &UserId, id: &DeviceId) -> Result<Option<Device>> {
        self.wait_if_missing(self.db.read(query(ONE_DEVICE).bind(user).bind(id)).await?.pop()).await
    }

    pub async fn device_by_id(&self, id: &DeviceId) -> Result<Option<Device>> {
        let select = query(concat!("SELECT ", columns!(), " FROM devices WHERE id = $1")).bind(id);
        self.wait_if_missing(self.db.read(select).await?.pop()).await
    }

    pub fn is_live(&self, device: &Device) -> bool {
        device.is_live(self.lifetimes, self.clock.now())
    }

    pub async fn revocation(&self, fingerprint: &Fingerprint) -> Result<Option<Revocation>> {
        let select = query("SELECT reason FROM endings WHERE fingerprint = $1").bind(fingerprint);
        Ok(self.db.read(select).await?.pop())
    }
}

impl Tx {
    pub(super) async fn device(&mut self, user: &UserId, id: &DeviceId) -> Result<Option<Device>> {
        Ok(self.read(query(ONE_DEVICE).bind(user).bind(id)).await?.pop())
    }

    /// Inserts a device, with the columns that a check needs. If the device already has a row, only its
    /// fingerprint and its last activity change. Returns false if the fingerprint is already in use.
    pub async fn add_device(&mut self, strategy: StrategyId, row: &DeviceRow) -> Result<bool> {
        let sql = "INSERT INTO devices (id, user_id, strategy, fingerprint, signed_in_at, last_active_at,
                   key_bound_at, shared, address, password_given_at, sign_in_event, seen_event)
                   SELECT $1, $2, $3, $4, $5, $6, $7, $8, '', 0, 0, 0
                   WHERE NOT EXISTS (SELECT 1 FROM devices WHERE fingerprint = $4)
                   ON CONFLICT (id) DO UPDATE SET fingerprint = $4, last_active_at = $6";
        let insert =
            query(sql).bind(&row.id).bind(&row.user_id).bind(strategy.as_str()).bind(&row.fingerprint);
        let insert = insert.bind(row.signed_in_at).bind(row.last_active_at).bind(row.key_bound_at);
        Ok(self.write(insert.bind(row.shared)).await? == 1)
    }

    /// Fills in the columns that `add_device` leaves empty, for a device that `client` has just signed in.
    pub async fn describe_device(
        &mut self,
        id: &DeviceId,
        client: &Client,
        sign_in_event: EventNumber,
    ) -> Result<()> {
        let sql = "UPDATE devices SET browser = $2, system = $3, address = $4, password_given_at = $5,
                   sign_in_event = $6, seen_event = $6, recovered_at = $7 WHERE id = $1";
        let update = query(sql)
            .bind(id)
            .bind(client.browser)
            .bind(client.system)
            .bind(client.address.to_string())
            .bind(self.now)
            .bind(sign_in_event)
            .bind(client.gave_recovery_code.then_some(self.now));
        self.write(update).await.map(drop)
    }

    /// Returns the account's devices other than the `keep` most recently active.
    pub async fn surplus_devices(&mut self, user: &UserId, keep: usize) -> Result<Vec<DeviceId>> {
        let sql = "SELECT id FROM devices WHERE user_id = $1
                   ORDER BY CASE WHEN signed_in_at > $2 THEN 0 ELSE 1 END, last_active_at DESC, sign_in_event DESC";
        let rows: Vec<DeviceId> =
            self.read(query(sql).bind(user).bind(self.now - self.store.lifetimes.max)).await?;
        Ok(rows.into_iter().skip(keep).collect())
    }

    /// Signs devices out by deleting their rows, and records why. Returns the devices that had not expired.
    pub async fn revoke_devices(
        &mut self,
        user: &UserId,
        which: WhichDevices<'_>,
        why: Revocation,
    ) -> Result<Vec<Device>> {
        macro_rules! delete {
            ($filter:literal) => {
                query(concat!("DELETE FROM devices WHERE user_id = $1", $filter, " RETURNING ", columns!()))
                    .bind(user)
            };
        }
        self.mark_changed(user);
        let delete = match which {
            WhichDevices::One(id) => delete!(" AND id = $2").bind(id),
            WhichDevices::AllBut(id) => delete!(" AND id <> $2").bind(id),
            WhichDevices::All => delete!(""),
        };
        let mut ended: Vec<Device> = self.read(delete).await?;
        // Record those that look expired too. A server whose clock is behind ours may still accept them.
        for device in &ended {
            self.record_revocation(user, &device.fingerprint, device.token_expires_at, why).await?;
        }
        ended.retain(|device| self.store.is_live(device));
        Ok(ended)
    }

    /// Signs out the device that has this fingerprint, for a caller that knows only the credential.
    pub async fn revoke_by_fingerprint(&mut self, fingerprint: &Fingerprint, why: Revocation) -> Result<()> {
        #[derive(Deserialize)]
        struct Ids {
            user_id: UserId,
            id: DeviceId,
        }
        let select = query("SELECT user_id, id FROM devices WHERE fingerprint = $1").bind(fingerprint);
        match self.read(select).await?.pop() {
            Some(Ids { user_id, id }) => {
                self.revoke_devices(&user_id, WhichDevices::One(&id), why).await.map(drop)
            }
            None => Ok(()),
        }
    }

    /// Revokes the device's credential but keeps its row. The caller must then issue it a new credential.
    pub async fn revoke_credential(&mut self, user: &UserId, device: &Device, why: Revocation) -> Result<()> {
        self.write(query("DELETE FROM refresh_tokens WHERE device_id = $1").bind(&device.id)).await?;
        self.record_revocation(user, &device.fingerprint, device.token_expires_at, why).await
    }

    pub async fn device_name(&mut self, id: &DeviceId) -> Result<Option<Label>> {
        let select = query("SELECT name FROM devices WHERE id = $1 AND name IS NOT NULL").bind(id);
        Ok(self.read::<String>(select).await?.pop().and_then(|name| Label::parse(&name).ok()?))
    }

    pub async fn rename_device(&mut self, id: &DeviceId, name: Option<&Label>) -> Result<()> {
        let update = query("UPDATE devices SET name = $2 WHERE id = $1");
        self.write(update.bind(id).bind(name.map(Label::as_str))).await.map(drop)
    }

    pub async fn note_password_given(&mut self, id: &DeviceId) -> Result<()> {
        let update = query("UPDATE devices SET password_given_at = $2 WHERE id = $1");
        self.write(update.bind(id).bind(self.now)).await.map(drop)
    }

    pub async fn note_devices_seen(&mut self, id: &DeviceId, up_to_event: EventNumber) -> Result<()> {
        let update = query("UPDATE devices SET seen_event = $2 WHERE id = $1 AND seen_event < $2");
        self.write(update.bind(id).bind(up_to_event)).await.map(drop)
    }

    /// Stores the device's public key. Returns false if the device is gone or already has a key: a key is
    /// never replaced.
    pub async fn bind_key(&mut self, user: &UserId, id: &DeviceId, public_key: &str) -> Result<bool> {
        self.mark_changed(user);
        let sql =
            "UPDATE devices SET public_key = $2, key_bound_at = $3 WHERE id = $1 AND public_key IS NULL";
        Ok(self.write(query(sql).bind(id).bind(public_key).bind(self.now)).await? == 1)
    }

    /// Records why a credential was revoked, which also revokes its service tokens. Given `token_expires_at`, the
    /// record is an entry on the denylist until then. A credential that has a record already keeps it.
    pub async fn record_revocation(
        &mut self,
        user: &UserId,
        fingerprint: &Fingerprint,
        token_expires_at: Option<Timestamp>,
        why: Revocation,
    ) -> Result<()> {
        self.mark_changed(user);
        if token_expires_at.is_some() {
            self.mark_list_changed();
        }
        let sql =
            "INSERT INTO endings (fingerprint, reason, ended_at, token_expires_at, user_id, last_token_at)
                   VALUES ($1, $2, $3, $4, $5, $3) ON CONFLICT (fingerprint) DO NOTHING";
        let insert = query(sql).bind(fingerprint).bind(why.as_str()).bind(self.now);
        self.write(insert.bind(token_expires_at).bind(token_expires_at.and(Some(user)))).await.map(drop)
    }
}

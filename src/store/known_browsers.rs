//! The `known_browsers` table: the browsers whose sign-ins cause no notice. Each write requires the account
//! to be locked.

use sqlx::query;

use super::{Result, Tx, WhichDevices};
use crate::domain::{BrowserId, DeviceId, Fingerprint, UserId};

const KEPT_FOR_AN_ACCOUNT: i64 = 100;

impl Tx {
    /// Returns whichever of the ids in a browser's cookie this account knows, if any.
    pub async fn known_browser(&mut self, user: &UserId, ids: &[BrowserId]) -> Result<Option<BrowserId>> {
        let select = query("SELECT fingerprint FROM known_browsers WHERE user_id = $1 AND seen_at > $2");
        let known: Vec<Fingerprint> = self.read(select.bind(user).bind(self.now - BrowserId::LASTS)).await?;
        Ok(ids.iter().find(|id| known.contains(&id.fingerprint())).cloned())
    }

    /// Gives the device's browser a new id, so that a copy of the old id is no longer recognised. Returns
    /// `None` if the browser had no id.
    pub async fn replace_browser_id(
        &mut self,
        user: &UserId,
        device: &DeviceId,
    ) -> Result<Option<BrowserId>> {
        let id = BrowserId::random();
        let update =
            query("UPDATE known_browsers SET fingerprint = $3 WHERE user_id = $1 AND device_id = $2");
        Ok((self.write(update.bind(user).bind(device).bind(id.fingerprint())).await? > 0).then_some(id))
    }

    pub async fn remember_browser(
        &mut self,
        user: &UserId,
        browser: &BrowserId,
        device: &DeviceId,
    ) -> Result<()> {
        let sql =
            "INSERT INTO known_browsers (user_id, fingerprint, device_id, seen_at) VALUES ($1, $2, $3, $4)
                   ON CONFLICT (user_id, fingerprint) DO UPDATE SET device_id = $3, seen_at = $4";
        self.write(query(sql).bind(user).bind(browser.fingerprint()).bind(device).bind(self.now)).await?;
        let sql = "DELETE FROM known_browsers WHERE user_id = $1 AND fingerprint NOT IN
                   (SELECT fingerprint FROM known_browsers WHERE user_id = $1 ORDER BY seen_at DESC LIMIT $2)";
        self.write(query(sql).bind(user).bind(KEPT_FOR_AN_ACCOUNT)).await.map(drop)
    }

    /// Forgets the browsers of these devices. A browser is matched by its latest device, even if that device
    /// has signed out since.
    pub async fn forget_browsers(&mut self, user: &UserId, which: WhichDevices<'_>) -> Result<()> {
        let delete = match which {
            WhichDevices::One(id) => {
                query("DELETE FROM known_browsers WHERE user_id = $1 AND device_id = $2").bind(user).bind(id)
            }
            WhichDevices::AllBut(id) => {
                query("DELETE FROM known_browsers WHERE user_id = $1 AND device_id <> $2").bind(user).bind(id)
            }
            WhichDevices::All => query("DELETE FROM known_browsers WHERE user_id = $1").bind(user),
        };
        self.write(delete).await.map(drop)
    }
}

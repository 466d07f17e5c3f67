//! The counts behind the rate limits. They are in the database so that every server shares them.

use std::time::Duration;

use serde::Deserialize;
use sqlx::query;

use super::connection::row::Query;
use super::{Result, Store, Tx};
use crate::domain::{Actor, DeviceId, EventKind, Fingerprint, Network, Timestamp, UserId};

/// Who is trying a password, and for which account.
pub struct PasswordAttempt {
    pub account: Fingerprint,
    pub network: Network,
    /// The device that is trying, if it is already signed in.
    pub device: Option<DeviceId>,
}

/// Counts of the recent wrong guesses that share an account, network or device with a [`PasswordAttempt`].
#[derive(Default, Deserialize)]
pub struct FailureCounts {
    pub at_account: i64,
    pub from_network: i64,
    pub at_account_from_network: i64,
    pub from_device: i64,
    pub latest_from_network: Option<Timestamp>,
}

fn failures(who: &PasswordAttempt, window: Duration, now: Timestamp) -> Query<'_> {
    let sql = "SELECT COUNT(CASE WHEN account = $1 THEN 1 END) AS at_account,
               COUNT(CASE WHEN network = $2 THEN 1 END) AS from_network,
               COUNT(CASE WHEN account = $1 AND network = $2 THEN 1 END) AS at_account_from_network,
               COUNT(CASE WHEN network = $2 AND device_id = $3 THEN 1 END) AS from_device,
               MAX(CASE WHEN network = $2 THEN made_at END) AS latest_from_network
               FROM wrong_guesses WHERE (account = $1 OR network = $2) AND made_at > $4 AND made_at <= $5";
    query(sql)
        .bind(&who.account)
        .bind(&who.network)
        .bind(&who.device)
        .bind(now - window)
        .bind(now.with_skew())
}

impl Store {
    /// Counts recent wrong guesses without taking a lock, so it may miss guesses that are in progress.
    pub async fn failures(&self, who: &PasswordAttempt, window: Duration) -> Result<FailureCounts> {
        Ok(self.db.read(failures(who, window, self.clock.now())).await?.pop().unwrap_or_default())
    }
}

impl Tx {
    /// Counts recent wrong guesses exactly: it takes a lock, so no other guess is counted until this
    /// transaction ends.
    pub async fn failures(&mut self, who: &PasswordAttempt, window: Duration) -> Result<FailureCounts> {
        self.advisory_lock("guesses").await?;
        Ok(self.read(failures(who, window, self.now)).await?.pop().unwrap_or_default())
    }

    /// Records a wrong password. If the account `at` exists, the guess also goes into its history.
    pub async fn add_wrong_guess(
        &mut self,
        who: &PasswordAttempt,
        at: Option<&UserId>,
        actor: &Actor,
    ) -> Result<()> {
        if let Some(user) = at
            && self.lock_user(user).await?.is_some()
        {
            self.record(user, EventKind::WrongPassword, actor, None).await?;
        }
        let insert =
            query("INSERT INTO wrong_guesses (account, network, device_id, made_at) VALUES ($1, $2, $3, $4)");
        self.write(insert.bind(&who.account).bind(&who.network).bind(&who.device).bind(self.now))
            .await
            .map(drop)
    }

    pub async fn forget_wrong_guesses(&mut self, account: &Fingerprint, network: &Network) -> Result<()> {
        let delete = query("DELETE FROM wrong_guesses WHERE account = $1 AND network = $2");
        self.write(delete.bind(account).bind(network)).await.map(drop)
    }

    /// Returns the times of the network's recent registrations, oldest first. It takes a lock, so the list is
    /// exact.
    pub async fn registrations(&mut self, network: &Network, window: Duration) -> Result<Vec<Timestamp>> {
        self.advisory_lock("registrations").await?;
        let select = query(
            "SELECT made_at FROM registrations WHERE network = $1 AND made_at > $2 AND made_at <= $3 ORDER BY made_at",
        );
        self.read(select.bind(network).bind(self.now - window).bind(self.now.with_skew())).await
    }

    pub async fn add_registration(&mut self, network: &Network) -> Result<()> {
        let insert = query("INSERT INTO registrations (network, made_at) VALUES ($1, $2)");
        self.write(insert.bind(network).bind(self.now)).await.map(drop)
    }
}

//! Fills the scratch database, with credentials that the real strategies issue.

use std::sync::Arc;

use secrecy::ExposeSecret;

use crate::domain::{DeviceId, Fingerprint, StrategyId, User, UserId, random_id};
use crate::store::{ScratchDevice, Store};
use crate::strategy::{Grant, Issued};
use crate::web::Mount;

/// Each row is loaded with at most this many, spread evenly through the table. Signing one for
/// each of a million devices would take longer than the run.
const MOST_CREDENTIALS: u64 = 10_000;
const DEVICES_AN_ACCOUNT: u64 = 5;
const ACCOUNTS_A_TRANSACTION: usize = 20_000;

/// The `Cookie` header of a signed-in device.
pub struct Cookies {
    pub header: String,
    pub credential_bytes: usize,
}

/// Returns the same number of cookies for each mount.
pub async fn seed(store: &Store, mounts: &[Arc<Mount>], devices: u64) -> anyhow::Result<Vec<Vec<Cookies>>> {
    let kinds = mounts.len() as u64;
    let wanted = (devices / kinds).min(MOST_CREDENTIALS) * kinds;
    let expires_at = store.clock.now() + store.lifetimes.max;
    let mut cookies: Vec<Vec<Cookies>> = mounts.iter().map(|_| Vec::new()).collect();
    let (mut batch, mut issued) = (Vec::new(), 0);
    let progress = super::progress("Signing devices in", devices)?;

    for first in (0..devices).step_by(DEVICES_AN_ACCOUNT as usize) {
        let name = format!("user{:08}", first / DEVICES_AN_ACCOUNT);
        // No password fits an empty hash.
        let user = User {
            id: UserId::random(),
            username: name.clone(),
            display_name: name,
            password_hash: String::new(),
            password_version: 1,
        };
        let mut rows = Vec::new();
        for index in first..devices.min(first + DEVICES_AN_ACCOUNT) {
            let id = DeviceId::random();
            if issued * devices > index * wanted {
                rows.push(ScratchDevice {
                    id,
                    strategy: StrategyId::Session,
                    fingerprint: Fingerprint::of("unused", &random_id()),
                });
                continue;
            }
            let kind = (issued % kinds) as usize;
            let mount = &mounts[kind];
            let Issued { credential, fingerprint } =
                mount.strategy.issue(&Grant { user: &user, device: &id, expires_at })?;
            let mut held = Cookies {
                header: format!("{}={}", mount.token_cookie, credential.expose()),
                credential_bytes: credential.expose().len(),
            };
            if let Some(token) = &credential.refresh_token {
                held.header += &format!("; {}={}", mount.refresh_cookie, token.expose_secret());
                held.credential_bytes += token.expose_secret().len();
            }
            cookies[kind].push(held);
            rows.push(ScratchDevice { id, strategy: mount.id, fingerprint });
            issued += 1;
        }
        batch.push((user, rows));
        if batch.len() == ACCOUNTS_A_TRANSACTION {
            store.fill(&std::mem::take(&mut batch)).await?;
        }
        progress.set_position(first);
    }
    store.fill(&batch).await?;
    store.finish_filling().await?;
    // In the order of the table, they would flatter the database's page cache.
    cookies.iter_mut().for_each(|list| rand::seq::SliceRandom::shuffle(&mut list[..], &mut rand::rng()));
    Ok(cookies)
}

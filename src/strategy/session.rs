//! # The cookie session
//!
//! - **The browser holds** a random id: 128 bits that mean nothing by themselves.
//! - **The server holds** a device row, with the id's hash.
//! - **A request costs** one read of that row.
//! - **It is taken back** by deleting the row. The very next request finds nothing.
//!
//! Read this beside `jwt.rs`, which has the same functions in the same order.
//!
//! Limit: only a service that can reach the store can tell whose id this is.

use std::sync::Arc;

use async_trait::async_trait;
use tower_sessions::Session;
use tower_sessions::session::Id;

use super::session_store::{self, DEVICE, DeviceSessions};
use super::{Grant, Held, Identity, Issued, Refusal, Strategy};
use crate::domain::{DeviceRow, StrategyId};
use crate::store::Store;

pub struct CookieSession {
    sessions: Arc<DeviceSessions>,
}

impl CookieSession {
    pub fn new(store: Store) -> Self {
        Self { sessions: Arc::new(DeviceSessions(store)) }
    }
}

#[async_trait]
impl Strategy for CookieSession {
    fn id(&self) -> StrategyId {
        StrategyId::Session
    }

    fn issue(&self, _grant: &Grant<'_>) -> anyhow::Result<Issued> {
        // Always a new id, never one that the browser brought: an attacker may have planted that
        // one (session fixation). The id says nothing about the grant. The row does.
        let id = Id::default();
        Ok(Issued {
            credential: id.to_string().into(),
            // The row keeps only a hash, so a stolen database holds no session.
            fingerprint: session_store::fingerprint(&id),
        })
    }

    async fn check(&self, held: Held<'_>) -> Result<Identity, Refusal> {
        // 1. Is it an id at all? There is nothing to verify: a made-up id finds no row.
        let id: Id = held.token.parse().map_err(|_| Refusal::Invalid)?;

        // 2. Is its device still signed in? One read.
        let session = Session::new(Some(id), self.sessions.clone(), None);
        match session.get::<Arc<DeviceRow>>(DEVICE).await {
            Ok(Some(row)) => Ok(row.into()),
            Ok(None) => Err(Refusal::SignedOut(session_store::fingerprint(&id))),
            Err(error) => Err(Refusal::Unavailable(error.into())),
        }
    }
}

//! A simulated service that has no database, and polls the published denylist. After each step, every browser
//! sends it its credential. Under a strategy that publishes no list, the service does without one.

use std::collections::BTreeMap;
use std::time::Duration;

use axum::body::Body;
use axum::http::header::{ETAG, IF_NONE_MATCH};
use axum::http::{HeaderValue, Request, StatusCode};

use super::moment::Polled;
use super::sandbox::Sandbox;
use super::script::Who;
use super::stage::Stage;
use super::standing::Standing;
use super::verifier::Verifier;
use crate::domain::{Fingerprint, Timestamp};
use crate::signing::audience;
use crate::web::{Peer, PublishedList};

pub const POLL_EVERY: Duration = Duration::from_secs(10);

pub struct PollingService {
    verifier: Verifier,
    revoked: Vec<String>,
    etag: Option<HeaderValue>,
    /// The status of the latest poll.
    status: StatusCode,
    next_poll: Timestamp,
    /// Each browser's latest credential. The app clears a cookie that no longer works, but a thief would not.
    credentials: BTreeMap<Who, String>,
}

impl PollingService {
    /// Starts the service, which polls at once. So a sign-out before any wait comes just after a poll, which
    /// is the worst case.
    pub async fn start(sandbox: &Sandbox) -> anyhow::Result<Self> {
        let mut service = Self {
            verifier: Verifier::fetch_keys(sandbox).await?,
            revoked: Vec::new(),
            etag: None,
            status: StatusCode::NOT_FOUND,
            next_poll: sandbox.store.clock.now(),
            credentials: BTreeMap::new(),
        };
        service.poll_if_due(sandbox).await?;
        Ok(service)
    }

    /// Decides each browser's standing at this service, after a step.
    pub async fn receive(&mut self, stage: &Stage) -> anyhow::Result<Polled> {
        let sandbox = &stage.sandbox;
        self.poll_if_due(sandbox).await?;
        let mut polled = Polled { list_status: self.status.as_u16(), ..Polled::default() };
        for (&who, browser) in Who::ALL.iter().zip(&stage.browsers) {
            let credential = self.credentials.entry(who).or_default();
            if !browser.token(sandbox).is_empty() {
                browser.token(sandbox).clone_into(credential);
            }
            let claims =
                self.verifier.verify(credential, &audience(sandbox.mount.id), sandbox.store.clock.now());
            let is_listed =
                |jti: String| self.revoked.contains(&Fingerprint::of("denylist", &jti).to_string());
            let is_accepted = claims.is_some_and(|claims| !claims.jti.is_some_and(is_listed));
            let standing = match (is_accepted, stage.intent.is_rightful(who)) {
                (true, true) => Standing::In,
                (true, false) => Standing::Wrongful,
                (false, _) => Standing::Out,
            };
            polled.fail_open.insert(who, standing);
            let is_turned_away = is_accepted && self.status.is_server_error();
            polled.fail_closed.insert(who, if is_turned_away { Standing::Unavailable } else { standing });
        }
        Ok(polled)
    }

    /// Nothing is revoked during a wait, so one poll at its end stands for all those that it covers.
    async fn poll_if_due(&mut self, sandbox: &Sandbox) -> anyhow::Result<()> {
        let now = sandbox.store.clock.now();
        if now < self.next_poll {
            return Ok(());
        }
        let late_by = Duration::from_secs(now.since(self.next_poll).as_secs() % POLL_EVERY.as_secs());
        self.next_poll = now - late_by + POLL_EVERY;
        let mut request = Request::get(PublishedList::OF_DENYLIST)
            .extension(Peer([192, 0, 2, 9].into()))
            .body(Body::empty())?;
        request.headers_mut().extend(self.etag.clone().map(|etag| (IF_NONE_MATCH, etag)));
        let reply = sandbox.send(request).await?;
        self.status = reply.status;
        if reply.status == StatusCode::OK {
            self.revoked = serde_json::from_str::<PublishedList>(&reply.body)?.revoked;
            self.etag = reply.headers.get(ETAG).cloned();
        }
        Ok(())
    }
}

//! The lists of revoked tokens, for a service that has no database and polls one: `/revoked` for service tokens,
//! and `/denylist/revoked` for the tokens of the `denylist` strategy.
//!
//! One worker answers every poll of a list, so that polls hold one database connection at most and share one body. It
//! reads the list's stamp each time, and the list itself only if that has changed. A poll only joins a read
//! that has not started yet, so it sees every sign-out that was acknowledged before it arrived.

use axum::body::Bytes;
use axum::extract::State;
use axum::http::StatusCode;
use axum::http::header::{CACHE_CONTROL, CONTENT_TYPE, ETAG, IF_NONE_MATCH};
use axum::response::IntoResponse;
use axum::routing::{MethodRouter, get};
use serde::{Deserialize, Serialize};
use tokio::sync::{mpsc, oneshot};

use crate::domain::{Fingerprint, Timestamp};
use crate::store::{self, ListStamp, Store, StoreError, WhichList};
use crate::web::{Context, PageResult};

#[derive(Serialize, Deserialize)]
pub struct PublishedList {
    pub revoked: Vec<String>,
}

impl PublishedList {
    pub const OF_SERVICE_TOKENS: &str = "/revoked";
    pub const OF_DENYLIST: &str = "/denylist/revoked";
}

/// Where the worker sends one poll's answer. The queue of these needs no bound, because each client connection
/// has at most one poll in progress.
type Poll = oneshot::Sender<store::Result<Snapshot>>;

/// Starts the worker, which ends when the route is dropped.
pub fn route(store: &Store, which: WhichList) -> MethodRouter {
    let (polls, waiting) = mpsc::unbounded_channel();
    tokio::spawn(answer_polls(store.clone(), which, waiting));
    get(show).with_state(polls)
}

async fn show(State(polls): State<mpsc::UnboundedSender<Poll>>, ctx: Context) -> PageResult {
    let (poll, answer) = oneshot::channel();
    let _ = polls.send(poll);
    let Snapshot { body, etag, .. } = answer.await.map_err(anyhow::Error::from)??;
    // A proxy that compresses the list marks its tag as weak, with `W/`.
    let is_current = |tag: &str| tag == "*" || tag.trim_start_matches("W/") == etag;
    let is_unchanged =
        ctx.header(&IF_NONE_MATCH).is_some_and(|tags| tags.split(',').map(str::trim).any(is_current));
    let headers = [(ETAG, etag.as_str()), (CACHE_CONTROL, "no-cache")];
    Ok(if is_unchanged {
        (StatusCode::NOT_MODIFIED, headers).into_response()
    } else {
        (headers, [(CONTENT_TYPE, "application/json")], body).into_response()
    })
}

async fn answer_polls(store: Store, which: WhichList, mut waiting: mpsc::UnboundedReceiver<Poll>) {
    let (mut polls, mut latest) = (Vec::new(), None);
    while waiting.recv_many(&mut polls, usize::MAX).await > 0 {
        match Snapshot::current(&store, which, latest.as_ref()).await {
            Ok(snapshot) => {
                for poll in polls.drain(..) {
                    let _ = poll.send(Ok(snapshot.clone()));
                }
                latest = Some(snapshot);
            }
            Err(error) => {
                // Also fail the polls that queued up meanwhile, rather than make them wait for another timeout.
                for poll in polls.drain(..).chain(std::iter::from_fn(|| waiting.try_recv().ok())) {
                    let _ = poll.send(Err(StoreError::Relayed(error.to_string())));
                }
            }
        }
    }
}

/// The list at one moment, ready to send. Its clones share the body.
#[derive(Clone)]
struct Snapshot {
    body: Bytes,
    etag: String,
    stamp: ListStamp,
    read_at: Timestamp,
    first_expiry: Option<Timestamp>,
}

impl Snapshot {
    /// Returns `latest` if it is still true, and otherwise reads the list.
    async fn current(store: &Store, which: WhichList, latest: Option<&Self>) -> store::Result<Self> {
        // Read the stamp before the list. An entry that is added in between then only causes one more read.
        let (stamp, now) = (store.list_stamp(which).await?, store.clock.now());
        if let Some(latest) = latest.filter(|latest| latest.stamp == stamp && latest.covers(now)) {
            return Ok(latest.clone());
        }
        let mut list = store.list(which, now).await?;
        // Sorted, so that the order does not reveal when each token was revoked.
        list.entries.sort_unstable();
        let json =
            serde_json::to_string(&PublishedList { revoked: list.entries }).expect("strings are valid JSON");
        let etag = format!("\"{}\"", Fingerprint::of("list", &json));
        Ok(Self { body: json.into(), etag, stamp, read_at: now, first_expiry: list.first_expiry })
    }

    /// Whether no entry has run out by `now`, and the clock has not been set back.
    fn covers(&self, now: Timestamp) -> bool {
        self.read_at <= now && self.first_expiry.is_none_or(|expiry| now < expiry)
    }
}

//! Sends the messages that the account flows have queued, outside any request.

mod body;
mod letter;
mod setting;
mod transport;

use std::time::Duration;

use tokio::sync::watch;
use tokio::task::JoinHandle;
use tokio::time::sleep;

pub use letter::Letterhead;
pub use setting::Destination;
pub use transport::Transport;

use self::transport::{SEND_WITHIN, SendError};
use crate::domain::{LinkToken, Mail};
use crate::store::{self, Store};

/// For what another server has queued, and for messages whose next try has come.
const POLL_EVERY: Duration = Duration::from_secs(1);
/// How long a message stays with a server that may have died. It outlasts any attempt, and a difference in clocks.
pub const LEASE: Duration = SEND_WITHIN.saturating_add(Duration::from_secs(20));
const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_mins(5);
/// How long stopping waits for a message that is on its way.
const TIME_TO_FINISH: Duration = Duration::from_secs(3);

pub struct Mailer {
    pub letterhead: Letterhead,
    pub transport: Transport,
}

pub struct Sending {
    stop: watch::Sender<bool>,
    task: JoinHandle<()>,
}

impl Mailer {
    pub fn start(self, store: Store) -> Sending {
        let (stop, stopping) = watch::channel(false);
        Sending { stop, task: tokio::spawn(self.keep_sending(store, stopping)) }
    }

    async fn keep_sending(self, store: Store, stopping: watch::Receiver<bool>) {
        let mut has_failed = false;
        while !*stopping.borrow() {
            let outcome = self.send_next(&store, &stopping).await;
            if let (Err(error), false) = (&outcome, has_failed) {
                tracing::warn!(%error, "cannot use the mail queue");
            }
            has_failed = outcome.is_err();
            if !matches!(outcome, Ok(true)) {
                tokio::select! {
                    () = store.mail_queued() => {}
                    () = sleep(POLL_EVERY) => {}
                    () = stopped(&stopping) => {}
                }
            }
        }
    }

    /// Returns false if no message was due.
    async fn send_next(&self, store: &Store, stopping: &watch::Receiver<bool>) -> store::Result<bool> {
        let Some((mail, token)) = store.claim_mail(LEASE).await? else { return Ok(false) };
        let given_up = async {
            stopped(stopping).await;
            sleep(TIME_TO_FINISH).await;
        };
        let sent = tokio::select! {
            sent = self.send(&mail, &token, store) => sent,
            () = given_up => Err(SendError { cause: "this server is stopping".into(), is_final: false }),
        };
        let (user, kind) = (&mail.user_id, mail.kind.as_str());
        // A spam filter may quote the link that it objects to.
        let retry_after = match sent.map_err(|error| (error.cause.replace(&token.0, "…"), error.is_final)) {
            Ok(()) => {
                tracing::info!(%user, kind, "sent a message");
                None
            }
            Err((cause, true)) => {
                tracing::error!(%user, kind, cause, "dropped a message");
                None
            }
            Err((cause, false)) => {
                let pause = (FIRST_PAUSE * (1 << (mail.tries - 1).clamp(0, 10))).min(LONGEST_PAUSE);
                tracing::warn!(%user, kind, cause, seconds = pause.as_secs(), "could not send a message, and will try again");
                Some(pause)
            }
        };
        store.release_mail(&mail, retry_after).await.map(|()| true)
    }

    async fn send(&self, mail: &Mail, token: &LinkToken, store: &Store) -> Result<(), SendError> {
        let (now, for_good) = (store.clock.now(), |cause: String| SendError { cause, is_final: true });
        if mail.is_outdated(now) {
            return Err(for_good("it is too late to send it".into()));
        }
        let letter =
            self.letterhead.letter_for(mail, token, now).map_err(|error| for_good(format!("{error:#}")))?;
        self.transport.send(letter).await
    }
}

async fn stopped(stopping: &watch::Receiver<bool>) {
    let _ = stopping.clone().wait_for(|stop| *stop).await;
}

impl Sending {
    /// What has not been sent stays in the queue.
    pub async fn stop(self) {
        self.stop.send_replace(true);
        let _ = self.task.await;
    }
}

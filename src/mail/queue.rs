//! The background task that sends queued mail. It decides when to retry each message, and when to back off
//! from a mail server that is failing.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::sync::watch;
use tokio::task::{Id, JoinSet};
use tokio::time::sleep;

use super::Mailer;
use super::failure::Fault;
use super::transport::SendError;
use crate::domain::{EventKind, LinkToken, MailboxKey, QueuedMail, Stopwatch, Timestamp};
use crate::store::{self, Delivery, Store};
use crate::task::Task;

/// How often to poll the queue, for messages that another server has queued and for retries that are due.
const POLL_EVERY: Duration = Duration::from_secs(1);
/// How long a message stays reserved for the server that is sending it. A running server keeps renewing the
/// reservation. If the server dies, the reservation expires and another server can send the message.
pub const RESERVED_FOR: Duration = Duration::from_secs(45);
const RENEW_EVERY: Duration = Duration::from_secs(10);
/// Messages are sent one at a time, so that a problem such as a wrong password fails only one attempt. But
/// once an attempt has logged in and has run for this long, the next one may start alongside it.
const SLOW: Duration = Duration::from_secs(2);
const MOST_AT_ONCE: usize = 8;
const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_mins(5);
/// How long shutdown waits for a message that is being sent.
const TIME_TO_FINISH: Duration = Duration::from_secs(3);

impl Mailer {
    pub fn start(self, store: Store) -> Task {
        Task::spawn(|stopping| {
            let sender = Arc::new(Sender { mailer: self, store, stopping });
            Queue { sender, tasks: JoinSet::new(), attempts: Vec::new(), hold: None, suspect: None }.run()
        })
    }
}

struct Queue {
    sender: Arc<Sender>,
    tasks: JoinSet<Result<(), SendError>>,
    /// The attempts in progress, one for each task.
    attempts: Vec<Attempt>,
    hold: Option<Backoff>,
    /// The recipient of the last failure whose cause was unclear. It is cleared when any message is sent
    /// successfully.
    suspect: Option<MailboxKey>,
}

struct Attempt {
    task: Id,
    mail: QueuedMail,
    began: Stopwatch,
    is_logged_in: Arc<AtomicBool>,
}

/// The back-off state while the mail server is failing. Only one message is tried after each pause.
struct Backoff {
    failures: i64,
    pause: Duration,
    since: Timestamp,
    /// The advice that was last logged, so that the same error is not logged again.
    advice: String,
}

impl Queue {
    async fn run(mut self) {
        let (sender, mut has_failed) = (self.sender.clone(), false);
        while !*sender.stopping.borrow() {
            let started = self.start_next().await;
            if let (Err(error), false) = (&started, has_failed) {
                tracing::warn!(%error, "cannot use the mail queue");
            }
            has_failed = started.is_err();
            tokio::select! {
                Some(done) = self.tasks.join_next_with_id() => match done {
                    Ok((task, outcome)) => self.finish(task, outcome),
                    Err(panic) => self.attempts.retain(|attempt| attempt.task != panic.id()),
                },
                () = sender.store.mail_queued() => {}
                () = sleep(POLL_EVERY) => {}
                () = sender.stopped() => {}
            }
        }
        while self.tasks.join_next().await.is_some() {}
    }

    async fn start_next(&mut self) -> store::Result<()> {
        let now = self.sender.store.clock.now();
        let is_held = self.hold.as_ref().is_some_and(|hold| hold.since.is_within(hold.pause, now));
        let is_busy = self.attempts.last().is_some_and(|newest| {
            newest.began.elapsed() < SLOW || !newest.is_logged_in.load(Ordering::Relaxed)
        });
        if is_held || is_busy || self.attempts.len() >= MOST_AT_ONCE {
            return Ok(());
        }
        let sending: Vec<&QueuedMail> = self.attempts.iter().map(|attempt| &attempt.mail).collect();
        let Some((mail, token)) = self.sender.store.reserve_mail(RESERVED_FOR, &sending).await? else {
            return Ok(());
        };
        if let Some(hold) = &mut self.hold {
            hold.since = now;
        }
        let is_logged_in = Arc::new(AtomicBool::new(false));
        let task =
            self.tasks.spawn(self.sender.clone().deliver(mail.clone(), token, is_logged_in.clone())).id();
        self.attempts.push(Attempt { task, mail, began: Stopwatch::start(), is_logged_in });
        Ok(())
    }

    fn finish(&mut self, task: Id, outcome: Result<(), SendError>) {
        let Some(Attempt { mail, .. }) = self.attempts.extract_if(.., |attempt| attempt.task == task).next()
        else {
            return;
        };
        let (user, kind) = (&mail.user_id, mail.event.kind.as_str());
        let Err(error) = outcome else {
            if self.hold.take().is_some() {
                tracing::info!("the mail server takes messages again");
            }
            self.suspect = None;
            return tracing::info!(%user, kind, "sent a message");
        };
        let cause = error.to_string();
        if !matches!(error.fault, Fault::MailServer | Fault::Unclear) {
            // This failure is not the mail server's fault, so the next message need not wait.
            self.hold.iter_mut().for_each(|hold| hold.pause = Duration::ZERO);
        }
        match error.fault {
            Fault::MailServer => self.hold(error, LONGEST_PAUSE),
            Fault::Unclear | Fault::ProbablyAddress | Fault::Temporary => {
                let seconds = pause_after(mail.tries).as_secs();
                tracing::warn!(%user, kind, cause, seconds, "could not send a message, and will try again");
                // If two different recipients fail in a row, the mail server is the likelier cause. But both
                // addresses may be bad, so this pause never grows: each bad one would add it to a good one's wait.
                if error.fault == Fault::Unclear
                    && self.suspect.replace(mail.mailbox.clone()).is_some_and(|last| last != mail.mailbox)
                {
                    self.hold(error, FIRST_PAUSE);
                }
            }
            Fault::Permanent | Fault::Outdated => {
                tracing::error!(%user, kind, cause, "dropped a message");
            }
        }
    }

    fn hold(&mut self, error: SendError, longest: Duration) {
        let earlier = self.hold.take();
        if earlier.as_ref().is_none_or(|hold| hold.advice != error.advice) {
            tracing::error!(
                cause = error.to_string(),
                "could not send mail: all of it waits, and will be tried again"
            );
        }
        let (failures, since) = (earlier.map_or(0, |hold| hold.failures) + 1, self.sender.store.clock.now());
        self.hold = Some(Backoff {
            failures,
            pause: pause_after(failures).min(longest),
            since,
            advice: error.advice,
        });
    }
}

fn pause_after(failures: i64) -> Duration {
    (FIRST_PAUSE * (1 << (failures - 1).clamp(0, 10))).min(LONGEST_PAUSE)
}

/// Returns the delay before retrying a message that may already have been delivered `copies` times. It grows
/// fast, so that a mail server which delivers every copy but never acknowledges it cannot flood a mailbox.
fn pause_after_copies(copies: u32) -> Duration {
    (FIRST_PAUSE * 8_u32.pow(copies.clamp(1, 7) - 1)).min(Duration::from_hours(24))
}

/// Makes a single attempt to send a message, and records the outcome in the database.
struct Sender {
    mailer: Mailer,
    store: Store,
    stopping: watch::Receiver<bool>,
}

impl Sender {
    async fn deliver(
        self: Arc<Self>,
        mail: QueuedMail,
        token: LinkToken,
        is_logged_in: Arc<AtomicBool>,
    ) -> Result<(), SendError> {
        let given_up = async {
            self.stopped().await;
            sleep(TIME_TO_FINISH).await;
            SendError {
                may_have_arrived: true,
                ..SendError::new(Fault::Temporary, "this server is stopping")
            }
        };
        let outcome = tokio::select! {
            outcome = self.send(&mail, &token, &is_logged_in) => outcome,
            error = given_up => Err(error),
            never = self.keep_reserved(&mail) => never,
        };
        let delivery = match &outcome {
            Ok(()) => Delivery::Sent,
            Err(SendError { fault: Fault::Permanent, .. }) => Delivery::Refused,
            Err(SendError { fault: Fault::Outdated, .. }) => Delivery::Outdated,
            Err(SendError { may_have_arrived: true, .. }) => {
                let copies = self.store.count_links(&mail).await.unwrap_or(1);
                Delivery::Retry { after: pause_after_copies(copies), may_have_arrived: true }
            }
            Err(_) => Delivery::Retry { after: pause_after(mail.tries), may_have_arrived: false },
        };
        // Keep trying to record the outcome. A sent message that is not recorded as sent would be sent again.
        while self.store.release_mail(&mail, &token, delivery).await.is_err() && !*self.stopping.borrow() {
            sleep(POLL_EVERY).await;
        }
        // Remove the secret token before the error is logged: a spam filter may quote the link that it
        // objects to.
        outcome.map_err(|error| SendError { said: error.said.replace(&token.0, "…"), ..error })
    }

    async fn send(
        &self,
        mail: &QueuedMail,
        token: &LinkToken,
        is_logged_in: &AtomicBool,
    ) -> Result<(), SendError> {
        let now = self.store.clock.now();
        if mail.is_outdated(now) {
            return Err(SendError::new(Fault::Outdated, "it is too late to send it"));
        }
        let email = self.mailer.composer.compose_for(mail, token, now);
        let email = email.map_err(|error| SendError::new(Fault::Permanent, format!("{error:#}")))?;
        let sent = self.mailer.transport.send(&email, || is_logged_in.store(true, Ordering::Relaxed)).await;
        // A new address may be mistyped, and its owner is waiting to be told. Any other has worked before.
        let is_new_address = mail.event.kind == EventKind::EmailAsked;
        sent.map_err(|error| match error.fault {
            Fault::ProbablyAddress if is_new_address => SendError { fault: Fault::Permanent, ..error },
            Fault::ProbablyAddress => SendError { fault: Fault::Unclear, ..error },
            _ => error,
        })
    }

    /// Keeps renewing this server's reservation of the message, and never returns. If a renewal fails, the
    /// worst result is that the message is sent twice.
    async fn keep_reserved<T>(&self, mail: &QueuedMail) -> T {
        loop {
            sleep(RENEW_EVERY).await;
            let _ = self.store.renew_reservation(mail, RESERVED_FOR).await;
        }
    }

    async fn stopped(&self) {
        let _ = self.stopping.clone().wait_for(|stop| *stop).await;
    }
}

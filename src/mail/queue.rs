//! Works through the queue: when to try each message, and when to leave the mail server alone.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use tokio::sync::watch;
use tokio::task::{Id, JoinHandle, JoinSet};
use tokio::time::sleep;

use super::Mailer;
use super::failure::Fault;
use super::transport::SendError;
use crate::domain::{LinkToken, Mail, MailboxKey, Stopwatch, Timestamp};
use crate::store::{self, Delivery, Store};

/// For what another server has queued, and for messages whose next try has come.
const POLL_EVERY: Duration = Duration::from_secs(1);
/// How long a message stays with a server that may have died. A live one renews its claim.
pub const LEASE: Duration = Duration::from_secs(45);
const RENEW_EVERY: Duration = Duration::from_secs(10);
/// Messages go one after another, so that trouble is met only once. One that has logged in and
/// takes longer than this no longer holds up the next.
const SLOW: Duration = Duration::from_secs(2);
const MOST_AT_ONCE: usize = 8;
const FIRST_PAUSE: Duration = Duration::from_secs(2);
const LONGEST_PAUSE: Duration = Duration::from_mins(5);
/// The longest hold for refusals that may concern only some recipients.
const LONGEST_UNCLEAR_HOLD: Duration = Duration::from_secs(30);
/// How long stopping waits for a message that is on its way.
const TIME_TO_FINISH: Duration = Duration::from_secs(3);

pub struct Sending {
    stop: watch::Sender<bool>,
    task: JoinHandle<()>,
}

impl Mailer {
    pub fn start(self, store: Store) -> Sending {
        let (stop, stopping) = watch::channel(false);
        let sender = Arc::new(Sender { mailer: self, store, stopping });
        let queue = Queue { sender, tasks: JoinSet::new(), attempts: Vec::new(), hold: None, suspect: None };
        Sending { stop, task: tokio::spawn(queue.run()) }
    }
}

impl Sending {
    /// What has not been sent stays in the queue.
    pub async fn stop(self) {
        self.stop.send_replace(true);
        let _ = self.task.await;
    }
}

struct Queue {
    sender: Arc<Sender>,
    tasks: JoinSet<Result<(), SendError>>,
    /// One for each task.
    attempts: Vec<Attempt>,
    hold: Option<Hold>,
    /// The mailbox of the last refusal whose cause was unclear, unless a message has been sent since.
    suspect: Option<MailboxKey>,
}

struct Attempt {
    task: Id,
    mail: Mail,
    began: Stopwatch,
    is_logged_in: Arc<AtomicBool>,
}

/// The mail server is in trouble, so only one message is tried after each pause.
struct Hold {
    failures: i64,
    pause: Duration,
    since: Timestamp,
    /// What the log has been told.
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
        let sending: Vec<&Mail> = self.attempts.iter().map(|attempt| &attempt.mail).collect();
        let Some((mail, token)) = self.sender.store.claim_mail(LEASE, &sending).await? else {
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
        let (user, kind) = (&mail.user_id, mail.kind.as_str());
        let Err(error) = outcome else {
            if self.hold.take().is_some() {
                tracing::info!("the mail server takes messages again");
            }
            self.suspect = None;
            return tracing::info!(%user, kind, "sent a message");
        };
        let cause = error.to_string();
        if !matches!(error.fault, Fault::MailServer | Fault::Unclear) {
            // That says nothing against the mail server, so the next message need not wait.
            self.hold.iter_mut().for_each(|hold| hold.pause = Duration::ZERO);
        }
        match error.fault {
            Fault::MailServer => self.hold(error, LONGEST_PAUSE),
            // If two mailboxes in a row meet it, it is hardly the fault of either.
            Fault::Unclear
                if self.suspect.replace(mail.mailbox.clone()).is_some_and(|last| last != mail.mailbox) =>
            {
                self.hold(error, LONGEST_UNCLEAR_HOLD);
            }
            Fault::Unclear | Fault::MessageForNow => {
                let seconds = pause_after(mail.tries).as_secs();
                tracing::warn!(%user, kind, cause, seconds, "could not send a message, and will try again");
            }
            Fault::MessageForGood | Fault::Outdated => {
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
        self.hold =
            Some(Hold { failures, pause: pause_after(failures).min(longest), since, advice: error.advice });
    }
}

fn pause_after(failures: i64) -> Duration {
    (FIRST_PAUSE * (1 << (failures - 1).clamp(0, 10))).min(LONGEST_PAUSE)
}

/// It grows fast, so that a mail server which takes every copy and never says so cannot fill a mailbox.
fn pause_after_copies(copies: u32) -> Duration {
    (FIRST_PAUSE * 8_u32.pow(copies.clamp(1, 7) - 1)).min(Duration::from_hours(24))
}

/// Makes one attempt at one message.
struct Sender {
    mailer: Mailer,
    store: Store,
    stopping: watch::Receiver<bool>,
}

impl Sender {
    async fn deliver(
        self: Arc<Self>,
        mail: Mail,
        token: LinkToken,
        is_logged_in: Arc<AtomicBool>,
    ) -> Result<(), SendError> {
        let given_up = async {
            self.stopped().await;
            sleep(TIME_TO_FINISH).await;
            SendError {
                may_have_arrived: true,
                ..SendError::new(Fault::MessageForNow, "this server is stopping")
            }
        };
        let outcome = tokio::select! {
            outcome = self.send(&mail, &token, &is_logged_in) => outcome,
            error = given_up => Err(error),
            never = self.keep_claim(&mail) => never,
        };
        let delivery = match &outcome {
            Ok(()) => Delivery::Sent,
            Err(SendError { fault: Fault::MessageForGood, .. }) => Delivery::Refused,
            Err(SendError { fault: Fault::Outdated, .. }) => Delivery::Outdated,
            Err(SendError { may_have_arrived: true, .. }) => {
                let copies = self.store.count_links(&mail).await.unwrap_or(1);
                Delivery::Retry { after: pause_after_copies(copies), may_have_arrived: true }
            }
            Err(_) => Delivery::Retry { after: pause_after(mail.tries), may_have_arrived: false },
        };
        // Until the database knows that it was sent, it would be sent again.
        while self.store.release_mail(&mail, &token, delivery).await.is_err() && !*self.stopping.borrow() {
            sleep(POLL_EVERY).await;
        }
        // A spam filter may quote the link that it objects to.
        outcome.map_err(|error| SendError { said: error.said.replace(&token.0, "…"), ..error })
    }

    async fn send(&self, mail: &Mail, token: &LinkToken, is_logged_in: &AtomicBool) -> Result<(), SendError> {
        let now = self.store.clock.now();
        if mail.is_outdated(now) {
            return Err(SendError::new(Fault::Outdated, "it is too late to send it"));
        }
        let email = self.mailer.composer.compose_for(mail, token, now);
        let email = email.map_err(|error| SendError::new(Fault::MessageForGood, format!("{error:#}")))?;
        self.mailer.transport.send(&email, || is_logged_in.store(true, Ordering::Relaxed)).await
    }

    /// Never returns. If a renewal fails, the worst that can follow is a second copy.
    async fn keep_claim<T>(&self, mail: &Mail) -> T {
        loop {
            sleep(RENEW_EVERY).await;
            let _ = self.store.renew_claim(mail, LEASE).await;
        }
    }

    async fn stopped(&self) {
        let _ = self.stopping.clone().wait_for(|stop| *stop).await;
    }
}

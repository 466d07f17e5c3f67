//! The `mails` table: the queue of outgoing email, and the record of what was sent.

use std::time::Duration;

use sqlx::query;

use super::connection::row::Query;
use super::{Result, Store, Tx};
use crate::domain::{
    Actor, EmailAddress, EventKind, EventNumber, LinkToken, LoggedMail, Purpose, QueuedMail, Right, Snapshot,
    StrategyId, Timestamp, UndoResult, UserId,
};

/// Builds a query of `mails` that selects the event, its recipient and the columns in `$more`. `$rest` follows
/// the `FROM` clause.
macro_rules! select_mails {
    ($more:literal, $rest:literal) => {
        sqlx::query(concat!(
            "SELECT mails.number, kind, actor, address, subject, made_at AS happened_at, recipient, mailbox, ",
            $more,
            " FROM mails ",
            $rest
        ))
    };
}
pub(super) use select_mails;

/// Builds an update of one email. It changes nothing if the email has left the queue, or has been reserved
/// again, since it was read.
macro_rules! update_reserved {
    ($set:literal, $mail:ident) => {
        query(concat!(
            "UPDATE mails SET ",
            $set,
            " WHERE user_id = $1 AND number = $2 AND tries = $3 AND due_at IS NOT NULL"
        ))
        .bind(&$mail.user_id)
        .bind($mail.event.number)
        .bind($mail.tries)
    };
}

/// The outcome of one attempt to send an email.
#[derive(Clone, Copy)]
pub enum Delivery {
    Sent,
    Refused,
    Outdated,
    Retry { after: Duration, may_have_arrived: bool },
}

/// An event to record and to send an email about.
pub struct NewMail<'a> {
    pub kind: EventKind,
    pub actor: &'a Actor,
    pub subject: Option<String>,
    /// The email's link leads to this strategy's pages.
    pub strategy: StrategyId,
    pub delay: Duration,
    /// For a link that replaces a notice's stale link: that notice.
    pub renews: Option<EventNumber>,
    /// For the notice of an undo: the `two_step_version` that it replaced, and what it left.
    pub undo: Option<(i64, UndoResult)>,
    /// The email is not to say which browser or IP address the event came from.
    pub hides_actor: bool,
}

fn of_account(user: &UserId, since: Timestamp) -> Query<'_> {
    select_mails!("due_at, cancelled, refused", "WHERE user_id = $1 AND made_at > $2 ORDER BY number DESC")
        .bind(user)
        .bind(since)
}

impl Store {
    /// Returns the account's emails that were queued within `span`, newest first.
    pub async fn mails_within(&self, user: &UserId, span: Duration) -> Result<Vec<LoggedMail>> {
        self.db.read(of_account(user, self.clock.now() - span)).await
    }

    /// Reserves the next email that is due and is not in `sending`, and creates the token for its link. No
    /// other server can reserve the email until `span` has elapsed. The token itself is never stored, so a
    /// backup contains no working link, even for a queued email.
    pub async fn reserve_mail(
        &self,
        span: Duration,
        sending: &[&QueuedMail],
    ) -> Result<Option<(QueuedMail, LinkToken)>> {
        let is_free = |mail: &QueuedMail| {
            sending.iter().all(|own| (&own.user_id, own.event.number) != (&mail.user_id, mail.event.number))
        };
        loop {
            let due = select_mails!(
                "user_id, username, strategy, mails.language, mails.email_language, tries, renews, undo_result",
                "JOIN users ON users.id = user_id WHERE due_at <= $1 ORDER BY due_at, made_at, number LIMIT $2"
            );
            let due = due.bind(self.clock.now()).bind(sending.len() as i64 + 1);
            let Some(mut mail) = self.db.read_uncounted(due).await?.into_iter().find(is_free) else {
                return Ok(None);
            };
            let mut tx = self.begin().await?;
            let reserve = update_reserved!("due_at = $4, tries = tries + 1", mail).bind(tx.now + span);
            if tx.write(reserve).await? == 1 {
                let token = tx.add_link(&mail).await?;
                mail.deadline = tx.earliest_expiry(&mail.user_id, &mail.mailbox).await?;
                tx.commit().await?;
                mail.tries += 1;
                return Ok(Some((mail, token)));
            }
        }
    }

    /// Extends the reservation of an email, so that no other server takes it until `span` has elapsed again.
    pub async fn renew_reservation(&self, mail: &QueuedMail, span: Duration) -> Result<()> {
        let mut tx = self.begin().await?;
        tx.write(update_reserved!("due_at = $4", mail).bind(tx.now + span)).await?;
        tx.commit().await
    }

    /// Releases a claimed email, and records the outcome. Its link is kept unless this copy certainly did not
    /// arrive.
    pub async fn release_mail(&self, mail: &QueuedMail, token: &LinkToken, outcome: Delivery) -> Result<()> {
        let mut tx = self.begin().await?;
        let update = match outcome {
            // Mark it as sent even if our reservation expired and another server has reserved it since.
            Delivery::Sent => {
                let sql = "UPDATE mails SET due_at = NULL WHERE user_id = $1 AND number = $2";
                query(sql).bind(&mail.user_id).bind(mail.event.number)
            }
            Delivery::Outdated => update_reserved!("due_at = NULL", mail),
            Delivery::Refused => update_reserved!("due_at = NULL, refused = 1", mail),
            Delivery::Retry { after, .. } => update_reserved!("due_at = $4", mail).bind(tx.now + after),
        };
        tx.write(update).await?;
        if !matches!(outcome, Delivery::Sent | Delivery::Retry { may_have_arrived: true, .. }) {
            tx.remove_link(token).await?;
        }
        tx.commit().await
    }

    /// Waits until this process queues an email.
    pub async fn mail_queued(&self) {
        self.mail_queued.notified().await;
    }
}

/// Each of these methods requires the account to be locked.
impl Tx {
    pub async fn mails_within(&mut self, user: &UserId, span: Duration) -> Result<Vec<LoggedMail>> {
        self.read(of_account(user, self.now - span)).await
    }

    /// Records the event, and queues its email if there is a `recipient`. Returns the event's number.
    pub async fn record_and_mail(
        &mut self,
        user: &UserId,
        mail: NewMail<'_>,
        recipient: Option<&EmailAddress>,
        before: &Snapshot,
    ) -> Result<EventNumber> {
        let NewMail { kind, actor, subject, strategy, delay, renews, undo, hides_actor } = mail;
        let number = self.record(user, kind, actor, subject.clone()).await?;
        let Some(recipient) = recipient else { return Ok(number) };
        // "Send now" is stored as 0 and not as the current time, because the server that sends the email may
        // have a slower clock.
        let due_at = if delay.is_zero() { Timestamp(0) } else { self.now + delay };
        let sql =
            "INSERT INTO mails (user_id, number, kind, actor, address, subject, recipient, mailbox, strategy,
                   two_step_version, password_hash, language, email_language, made_at, due_at, right_until,
                   renews, replaced_two_step_version, undo_result, tries, cancelled)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, $17, $18, $19, 0, 0)";
        let gives_right = kind.purpose() == Some(Purpose::Notice);
        let insert = query(sql)
            .bind(user)
            .bind(number)
            .bind(kind.as_str())
            .bind(actor.browser.clone().filter(|_| !hides_actor))
            .bind(actor.address.clone().filter(|_| !hides_actor))
            .bind(subject)
            .bind(recipient)
            .bind(recipient.key())
            .bind(strategy.as_str())
            .bind(before.two_step_version)
            .bind(before.password_hash.clone().filter(|_| gives_right))
            .bind(&before.languages.latest)
            .bind(&before.languages.confirmed_in)
            .bind(self.now)
            .bind(due_at)
            .bind(gives_right.then(|| self.now + Right::LASTS))
            .bind(renews)
            .bind(undo.map(|(replaced, _)| replaced))
            .bind(undo.map(|(_, result)| serde_json::json!(result).to_string()));
        self.write(insert).await?;
        self.mark_mail_queued();
        Ok(number)
    }

    /// Takes back a "password, but no code" notice, since the code has come. If a server has already tried to
    /// send it, its link must go on working, so it becomes the notice of a sign-in.
    pub async fn withdraw_no_code_notice(&mut self, user: &UserId, number: EventNumber) -> Result<()> {
        let delete = query("DELETE FROM mails WHERE user_id = $1 AND number = $2 AND tries = 0");
        self.write(delete.bind(user).bind(number)).await?;
        let update = query("UPDATE mails SET kind = $3 WHERE user_id = $1 AND number = $2");
        self.write(update.bind(user).bind(number).bind(EventKind::SignedIn.as_str())).await.map(drop)
    }

    /// Cancels the account's emails of this kind. Their links stop working, and any that are still queued are
    /// not sent.
    pub async fn cancel_mails_about(&mut self, user: &UserId, kind: EventKind) -> Result<()> {
        let update = query("UPDATE mails SET cancelled = 1, due_at = NULL WHERE user_id = $1 AND kind = $2");
        self.write(update.bind(user).bind(kind.as_str())).await.map(drop)
    }

    /// Cancels password reset links and address confirmation links. A thief may have requested either, so
    /// neither may outlive a change to the password or the email address.
    pub(super) async fn cancel_reset_and_confirm_links(&mut self, user: &UserId) -> Result<()> {
        self.cancel_mails_about(user, EventKind::EmailAsked).await?;
        self.cancel_mails_about(user, EventKind::ResetAsked).await
    }
}

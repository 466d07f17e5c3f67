//! The `mails` table: the queue of messages, and the record of those that were sent.

use std::time::Duration;

use sqlx::query;

use super::connection::row::Query;
use super::{Result, Store, Tx};
use crate::domain::{Actor, EmailAddress, EventKind, LinkToken, Mail, StrategyId, Timestamp, User, UserId};

/// Selects the fields of `Mail`. Anything in `$more` follows them, up to the `FROM`.
macro_rules! select_mails {
    ($more:literal, $rest:literal) => {
        sqlx::query(concat!(
            "SELECT mails.user_id, username, mails.number, kind, actor, address, subject, recipient, mailbox,
             strategy, mails.two_step_version, mails.password_hash, mails.language, mails.email_language,
             made_at, right_until, due_at, tries, cancelled, refused",
            $more,
            " FROM mails JOIN users ON users.id = mails.user_id ",
            $rest
        ))
    };
}
pub(super) use select_mails;

/// Updates a message, unless it has left the queue or been claimed again since it was read.
macro_rules! update_claimed {
    ($set:literal, $mail:ident) => {
        query(concat!(
            "UPDATE mails SET ",
            $set,
            " WHERE user_id = $1 AND number = $2 AND tries = $3 AND due_at IS NOT NULL"
        ))
        .bind(&$mail.user_id)
        .bind($mail.number)
        .bind($mail.tries)
    };
}

/// How one attempt to send a message ended.
#[derive(Clone, Copy)]
pub enum Delivery {
    Sent,
    Refused,
    Outdated,
    Retry { after: Duration, may_have_arrived: bool },
}

/// An event that is to be recorded, and mailed.
pub struct NewMail<'a> {
    pub kind: EventKind,
    pub actor: &'a Actor,
    pub subject: Option<String>,
    /// The link goes to this strategy's pages.
    pub strategy: StrategyId,
    pub delay: Duration,
}

fn of_account(user: &UserId, since: Timestamp) -> Query<'_> {
    select_mails!("", "WHERE user_id = $1 AND made_at > $2 ORDER BY number DESC").bind(user).bind(since)
}

impl Store {
    /// The newest first.
    pub async fn mails_within(&self, user: &UserId, span: Duration) -> Result<Vec<Mail>> {
        self.db.read(of_account(user, self.clock.now() - span)).await
    }

    /// Takes the next message that is due and not in `sending`, and makes the token for its link. No other
    /// server takes it during `lease`. The token is never stored, so a backup holds no link, not even in the queue.
    pub async fn claim_mail(&self, lease: Duration, sending: &[&Mail]) -> Result<Option<(Mail, LinkToken)>> {
        let is_free = |mail: &Mail| {
            sending.iter().all(|own| (&own.user_id, own.number) != (&mail.user_id, mail.number))
        };
        loop {
            let due = select_mails!("", "WHERE due_at <= $1 ORDER BY due_at, made_at, number LIMIT $2");
            let due = due.bind(self.clock.now()).bind(sending.len() as i64 + 1);
            let Some(mut mail) = self.db.read_uncounted(due).await?.into_iter().find(is_free) else {
                return Ok(None);
            };
            let mut tx = self.begin().await?;
            let claim = update_claimed!("due_at = $4, tries = tries + 1", mail).bind(tx.now + lease);
            if tx.write(claim).await? == 1 {
                let token = tx.add_link(&mail).await?;
                tx.commit().await?;
                mail.tries += 1;
                return Ok(Some((mail, token)));
            }
        }
    }

    /// Keeps a message from the other servers for another `lease`.
    pub async fn renew_claim(&self, mail: &Mail, lease: Duration) -> Result<()> {
        let mut tx = self.begin().await?;
        tx.write(update_claimed!("due_at = $4", mail).bind(tx.now + lease)).await?;
        tx.commit().await
    }

    /// Ends a claim. The link stays unless it is certain that this copy did not arrive.
    pub async fn release_mail(&self, mail: &Mail, token: &LinkToken, outcome: Delivery) -> Result<()> {
        let mut tx = self.begin().await?;
        let update = match outcome {
            // Even if the lease ran out and another server has claimed it since.
            Delivery::Sent => {
                let sql = "UPDATE mails SET due_at = NULL WHERE user_id = $1 AND number = $2";
                query(sql).bind(&mail.user_id).bind(mail.number)
            }
            Delivery::Outdated => update_claimed!("due_at = NULL", mail),
            Delivery::Refused => update_claimed!("due_at = NULL, refused = 1", mail),
            Delivery::Retry { after, .. } => update_claimed!("due_at = $4", mail).bind(tx.now + after),
        };
        tx.write(update).await?;
        if !matches!(outcome, Delivery::Sent | Delivery::Retry { may_have_arrived: true, .. }) {
            tx.remove_link(token).await?;
        }
        tx.commit().await
    }

    /// Completes when this process has queued a message.
    pub async fn mail_queued(&self) {
        self.mail_queued.notified().await;
    }
}

/// Each of these needs the account to be locked.
impl Tx {
    pub async fn mails_within(&mut self, user: &UserId, span: Duration) -> Result<Vec<Mail>> {
        self.read(of_account(user, self.now - span)).await
    }

    /// Records the event, and queues its message if there is a `recipient`. `user` is the account just
    /// before the event. Returns the event's number.
    pub async fn record_and_mail(
        &mut self,
        user: &User,
        mail: NewMail<'_>,
        recipient: Option<&EmailAddress>,
    ) -> Result<i64> {
        let NewMail { kind, actor, subject, strategy, delay } = mail;
        let number = self.record(&user.id, kind, actor, subject.clone()).await?;
        let Some(recipient) = recipient else { return Ok(number) };
        // "At once" is not written as a time, since the server that sends it may have a slower clock.
        let due_at = if delay.is_zero() { Timestamp(0) } else { self.now + delay };
        let sql =
            "INSERT INTO mails (user_id, number, kind, actor, address, subject, recipient, mailbox, strategy,
                   two_step_version, password_hash, language, email_language, made_at, due_at, right_until,
                   tries, cancelled)
                   VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13, $14, $15, $16, 0, 0)";
        let insert = query(sql)
            .bind(&user.id)
            .bind(number)
            .bind(kind.as_str())
            .bind(&actor.browser)
            .bind(&actor.address)
            .bind(subject)
            .bind(recipient)
            .bind(recipient.key())
            .bind(strategy.as_str())
            .bind(user.two_step_version)
            .bind(kind.gives_right().then(|| user.password_hash.clone()))
            .bind(&user.language)
            .bind(&user.email_language)
            .bind(self.now)
            .bind(due_at)
            .bind(kind.gives_right().then(|| self.now + Mail::RIGHT_LASTS));
        self.write(insert).await?;
        self.mark_mail_queued();
        Ok(number)
    }

    /// Takes a message back, unless a server has begun to send it.
    pub async fn withdraw_mail(&mut self, user: &UserId, number: i64) -> Result<()> {
        let delete = query("DELETE FROM mails WHERE user_id = $1 AND number = $2 AND tries = 0");
        self.write(delete.bind(user).bind(number)).await.map(drop)
    }

    /// Ends the links of those messages. Any that is still queued is not sent.
    pub async fn cancel_mails_about(&mut self, user: &UserId, kind: EventKind) -> Result<()> {
        let update = query("UPDATE mails SET cancelled = 1, due_at = NULL WHERE user_id = $1 AND kind = $2");
        self.write(update.bind(user).bind(kind.as_str())).await.map(drop)
    }

    /// A thief may have asked for a reset or for another address, so neither link outlives a change to
    /// the password or the address.
    pub(super) async fn cancel_reset_and_confirm_links(&mut self, user: &UserId) -> Result<()> {
        self.cancel_mails_about(user, EventKind::EmailAsked).await?;
        self.cancel_mails_about(user, EventKind::ResetAsked).await
    }
}

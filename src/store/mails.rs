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

    /// Takes the next message that is due, and makes the token for its link. No other server takes it
    /// during `lease`. The token is never stored, so a backup holds no link, not even in the queue.
    pub async fn claim_mail(&self, lease: Duration) -> Result<Option<(Mail, LinkToken)>> {
        loop {
            let due = select_mails!("", "WHERE due_at <= $1 ORDER BY due_at, made_at, number LIMIT 1");
            let due = self.db.read_uncounted::<Mail>(due.bind(self.clock.now())).await?.pop();
            let Some(mut mail) = due else { return Ok(None) };
            let mut tx = self.begin().await?;
            let sql = "UPDATE mails SET due_at = $4, tries = tries + 1
                       WHERE user_id = $1 AND number = $2 AND tries = $3 AND due_at IS NOT NULL";
            let claim = query(sql).bind(&mail.user_id).bind(mail.number).bind(mail.tries);
            if tx.write(claim.bind(tx.now + lease)).await? == 1 {
                let token = tx.add_link(&mail).await?;
                tx.commit().await?;
                mail.tries += 1;
                return Ok(Some((mail, token)));
            }
        }
    }

    /// Ends a claim. With no `retry_after`, the message leaves the queue.
    pub async fn release_mail(&self, mail: &Mail, retry_after: Option<Duration>) -> Result<()> {
        let mut tx = self.begin().await?;
        let sql = "UPDATE mails SET due_at = $4 WHERE user_id = $1 AND number = $2 AND tries = $3 AND due_at IS NOT NULL";
        let release = query(sql).bind(&mail.user_id).bind(mail.number).bind(mail.tries);
        tx.write(release.bind(retry_after.map(|pause| tx.now + pause))).await?;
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

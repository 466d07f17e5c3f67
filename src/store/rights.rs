//! Which mailboxes can take an account back. A right is stored as a row in `mails`: the notice that gave it.

use serde::Deserialize;
use sqlx::query;

use super::connection::row::Query;
use super::mails::select_mails;
use super::{Result, Store, Tx};
use crate::domain::{EmailAddress, MailboxKey, RecordedPassword, Right, Timestamp, UserId};

/// How many accounts one request for a link can reach. Anyone can create many accounts with their own address.
pub const ACCOUNTS_MAILED_AT_ONCE: usize = 5;

/// Every address that could set the account's password through an emailed link.
#[derive(Default)]
pub struct Mailboxes {
    pub current: Option<EmailAddress>,
    /// Each other address that holds a right, and when its last right expires.
    pub earlier: Vec<(EmailAddress, Timestamp)>,
}

impl Mailboxes {
    pub fn is_empty(&self) -> bool {
        self.current.is_none() && self.earlier.is_empty()
    }
}

fn rights_to(user: &UserId, now: Timestamp) -> Query<'_> {
    select_mails!(
        "strategy, right_until AS until, two_step_version, replaced_two_step_version,
         password_hash, language, email_language",
        "WHERE user_id = $1 AND right_until > $2 AND cancelled = 0 ORDER BY number"
    )
    .bind(user)
    .bind(now)
}

impl Store {
    /// Returns the account's current rights, earliest first.
    pub async fn rights(&self, user: &UserId) -> Result<Vec<Right>> {
        self.db.read(rights_to(user, self.clock.now())).await
    }

    /// Returns the addresses that could set the account's password. It uses a single query, because the
    /// devices page shows the result.
    pub async fn mailboxes(&self, user: &UserId) -> Result<Mailboxes> {
        #[derive(Deserialize)]
        struct Row {
            email: Option<EmailAddress>,
            recipient: Option<EmailAddress>,
            right_until: Option<Timestamp>,
        }
        let sql = "SELECT email, MIN(recipient) AS recipient, MAX(right_until) AS right_until
                   FROM users LEFT JOIN mails ON user_id = id AND right_until IS NOT NULL AND cancelled = 0
                   AND mailbox <> COALESCE(email_key, '')
                   WHERE id = $1 AND closed_until IS NULL GROUP BY email, mailbox ORDER BY MIN(number)";
        let rows: Vec<Row> = self.db.read_by_key(sql, user.as_ref()).await?;
        let now = self.clock.now();
        Ok(Mailboxes {
            current: rows.first().and_then(|row| row.email.clone()),
            earlier: rows
                .into_iter()
                .filter_map(|row| row.recipient.zip(row.right_until.filter(|until| *until > now)))
                .collect(),
        })
    }

    /// Returns the accounts that have this address, or to which this mailbox holds a right. It returns only
    /// the oldest few.
    pub async fn accounts_of(&self, mailbox: &MailboxKey) -> Result<Vec<UserId>> {
        let sql = "SELECT id FROM users WHERE id IN (SELECT id FROM users WHERE email_key = $1
                   UNION SELECT user_id FROM mails WHERE mailbox = $1 AND right_until > $2 AND cancelled = 0)
                   ORDER BY created_at LIMIT $3";
        self.db
            .read(query(sql).bind(mailbox).bind(self.clock.now()).bind(ACCOUNTS_MAILED_AT_ONCE as i64))
            .await
    }

    /// Fills in the mailbox keys that migration 7 leaves empty, because SQL cannot compute them.
    pub(super) async fn fill_in_mailbox_keys(&self) -> Result<()> {
        #[derive(Deserialize)]
        struct Row {
            owner: UserId,
            address: EmailAddress,
        }
        for (select, update) in [
            (
                "SELECT id AS owner, email AS address FROM users WHERE email_key = '' LIMIT 1000",
                "UPDATE users SET email_key = $3 WHERE id = $1 AND email = $2",
            ),
            (
                "SELECT user_id AS owner, recipient AS address FROM mails WHERE mailbox = '' LIMIT 1000",
                "UPDATE mails SET mailbox = $3 WHERE user_id = $1 AND recipient = $2",
            ),
        ] {
            while let rows @ [_, ..] = &self.db.read_uncounted::<Row>(query(select)).await?[..] {
                let mut tx = self.begin().await?;
                for Row { owner, address } in rows {
                    tx.write(query(update).bind(owner).bind(address).bind(address.key())).await?;
                }
                tx.commit().await?;
            }
        }
        Ok(())
    }
}

/// Each of these methods requires the account to be locked.
impl Tx {
    /// Returns the account's current rights, earliest first.
    pub async fn rights(&mut self, user: &UserId) -> Result<Vec<Right>> {
        self.read(rights_to(user, self.now)).await
    }

    pub(super) async fn earliest_expiry(
        &mut self,
        user: &UserId,
        mailbox: &MailboxKey,
    ) -> Result<Option<Timestamp>> {
        let sql = "SELECT right_until FROM mails
                   WHERE user_id = $1 AND mailbox = $2 AND right_until > $3 AND cancelled = 0 ORDER BY number LIMIT 1";
        Ok(self.read(query(sql).bind(user).bind(mailbox).bind(self.now)).await?.pop())
    }

    /// Returns the password that each of the account's notices recorded in the last 7 days, the oldest first.
    /// Notices whose rights have been cancelled count too.
    pub async fn recorded_passwords(&mut self, user: &UserId) -> Result<Vec<RecordedPassword>> {
        let sql = "SELECT number, mailbox, password_hash FROM mails
                   WHERE user_id = $1 AND right_until > $2 AND password_hash IS NOT NULL ORDER BY number";
        self.read(query(sql).bind(user).bind(self.now)).await
    }

    /// Cancels the rights that other mailboxes got after `right`. A cancelled notice that is still queued is not
    /// sent.
    pub async fn end_other_rights_after(&mut self, user: &UserId, right: &Right) -> Result<()> {
        let sql = "UPDATE mails SET cancelled = 1, due_at = NULL
                   WHERE user_id = $1 AND number > $2 AND right_until IS NOT NULL AND mailbox <> $3";
        self.write(query(sql).bind(user).bind(right.event.number).bind(&right.mailbox)).await.map(drop)
    }

    /// Cancels all of the account's rights and links.
    pub async fn end_all_rights(&mut self, user: &UserId) -> Result<()> {
        let update = query("UPDATE mails SET cancelled = 1, due_at = NULL WHERE user_id = $1");
        self.write(update.bind(user)).await.map(drop)
    }
}

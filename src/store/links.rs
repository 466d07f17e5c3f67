//! The `links` table of emailed links, and the guesses that are made on a link's page.

use std::time::Duration;

use sqlx::query;

use super::connection::row::Query;
use super::mails::select_mails;
use super::{Result, Store, Tx};
use crate::domain::{EventKind, Link, LinkToken, QueuedMail, Timestamp, named_enum};

pub(super) const GUESSES_KEPT_FOR: Duration = Duration::from_hours(24);

named_enum! {
    pub enum Guess {
        Password = "password",
        Code = "code",
    }
}

fn by_token(token: &LinkToken) -> Query<'static> {
    select_mails!(
        "mails.user_id, username, strategy, renews, cancelled, sent_at, spent, used_at",
        "JOIN users ON users.id = mails.user_id
         JOIN links ON links.user_id = mails.user_id AND links.number = mails.number WHERE fingerprint = $1"
    )
    .bind(token.fingerprint())
}

/// Builds a query with the link's account bound as `$1`, and its mailbox as `$2`.
fn for_mailbox_of<'q>(link: &'q Link, sql: &'static str) -> Query<'q> {
    query(sql).bind(&link.user_id).bind(&link.mailbox)
}

impl Store {
    /// Finds a link by its token, whether or not the link still works.
    pub async fn link(&self, token: &LinkToken) -> Result<Option<Link>> {
        Ok(self.db.read(by_token(token)).await?.pop())
    }

    /// Counts an email's links. There is one for each copy of the email that may have been delivered.
    pub async fn count_links(&self, mail: &QueuedMail) -> Result<u32> {
        let select = query("SELECT COUNT(*) FROM links WHERE user_id = $1 AND number = $2");
        Ok(self
            .db
            .read_uncounted(select.bind(&mail.user_id).bind(mail.event.number))
            .await?
            .pop()
            .unwrap_or(0))
    }
}

impl Tx {
    pub async fn link(&mut self, token: &LinkToken) -> Result<Option<Link>> {
        Ok(self.read(by_token(token)).await?.pop())
    }

    pub(super) async fn add_link(&mut self, mail: &QueuedMail) -> Result<LinkToken> {
        let token = LinkToken::random();
        let sql =
            "INSERT INTO links (fingerprint, user_id, number, sent_at, spent) VALUES ($1, $2, $3, $4, 0)";
        let insert = query(sql).bind(token.fingerprint()).bind(&mail.user_id).bind(mail.event.number);
        self.write(insert.bind(self.now)).await?;
        Ok(token)
    }

    pub(super) async fn remove_link(&mut self, token: &LinkToken) -> Result<()> {
        self.write(query("DELETE FROM links WHERE fingerprint = $1").bind(token.fingerprint()))
            .await
            .map(drop)
    }

    /// Marks this link as used, and spends every link that its account has sent to the same mailbox.
    pub async fn spend_links(&mut self, token: &LinkToken, link: &Link) -> Result<()> {
        let update = query("UPDATE links SET used_at = $2 WHERE fingerprint = $1");
        self.write(update.bind(token.fingerprint()).bind(self.now)).await?;
        let sql = "UPDATE links SET spent = 1 WHERE user_id = $1
                   AND number IN (SELECT number FROM mails WHERE user_id = $1 AND mailbox = $2)";
        self.write(for_mailbox_of(link, sql)).await?;
        let sql =
            "UPDATE mails SET cancelled = 1, due_at = NULL WHERE user_id = $1 AND mailbox = $2 AND kind = $3";
        self.write(for_mailbox_of(link, sql).bind(EventKind::UndoAsked.as_str())).await.map(drop)
    }

    /// Returns the times of the recent guesses made through links for this link's account and mailbox,
    /// newest first.
    pub async fn link_guesses(&mut self, link: &Link, kind: Guess) -> Result<Vec<Timestamp>> {
        let sql = "SELECT made_at FROM link_guesses
                   WHERE user_id = $1 AND mailbox = $2 AND kind = $3 AND made_at <= $4 ORDER BY made_at DESC";
        self.read(for_mailbox_of(link, sql).bind(kind.as_str()).bind(self.now.with_skew())).await
    }

    pub async fn add_link_guess(&mut self, link: &Link, kind: Guess) -> Result<()> {
        let sql = "INSERT INTO link_guesses (user_id, mailbox, kind, made_at) VALUES ($1, $2, $3, $4)";
        self.write(for_mailbox_of(link, sql).bind(kind.as_str()).bind(self.now)).await.map(drop)
    }
}

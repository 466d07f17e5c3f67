//! The denylist: the revoked tokens that have yet to expire. Its entries are rows of `endings`.

use sqlx::query;

use super::lists::{JoinedList, List};
use super::{Result, Store, Tx};
use crate::domain::trace::{self, Check, Source};
use crate::domain::{DeviceId, RevocableToken, Timestamp, UserId};

impl Store {
    /// Whether the token has been revoked. It costs one read, or none if this server holds the list in memory.
    pub async fn is_revoked(&self, user: &UserId, token: &RevocableToken) -> Result<bool> {
        let RevocableToken { fingerprint, expires_at } = token;
        let (is_revoked, source) =
            match self.cache.as_ref().and_then(|cache| cache.is_denied(fingerprint, *expires_at)) {
                Some(is_revoked) => (is_revoked, Source::Memory),
                None => {
                    let ending = self.lookups.endings.find(fingerprint.as_ref()).await?;
                    if ending.as_ref().is_some_and(|ending| ending.token_expires_at < Some(*expires_at)) {
                        Box::pin(self.list_for_whole_lifetime(user, token)).await?;
                    }
                    (ending.is_some(), Source::Database)
                }
            };
        trace::note(Check::Denylist(source));
        if is_revoked {
            // As for a missing row, report the sign-out only once every other server would refuse too.
            Box::pin(self.wait_for_caches()).await?;
        }
        Ok(is_revoked)
    }

    async fn list_for_whole_lifetime(&self, user: &UserId, token: &RevocableToken) -> Result<()> {
        let mut tx = self.begin().await?;
        tx.list_if_revoked(user, token).await?;
        tx.commit().await
    }

    pub(super) async fn denylist(&self, now: Timestamp) -> Result<List> {
        let sql = "SELECT string_agg(fingerprint, ',') AS entries, MIN(token_expires_at) AS earliest
                   FROM endings WHERE token_expires_at > $1";
        let found = JoinedList::read(self, query(sql).bind(now)).await?;
        Ok(List { entries: found.entries().map(String::from).collect(), first_expiry: found.earliest })
    }
}

impl Tx {
    /// Returns whether the token has been revoked, and if so makes sure that it is listed until it expires. A
    /// revocation from before migration 8 may have no expiry, and is then missing from the list.
    pub(super) async fn list_if_revoked(&mut self, user: &UserId, token: &RevocableToken) -> Result<bool> {
        let update = query("UPDATE endings SET token_expires_at = $2, user_id = $3 WHERE fingerprint = $1");
        let is_revoked =
            self.write(update.bind(&token.fingerprint).bind(token.expires_at).bind(user)).await? == 1;
        if is_revoked {
            self.mark_changed(user);
            self.mark_list_changed();
        }
        Ok(is_revoked)
    }

    /// Counts the account's entries on the list, and the tokens that would be entries if it signed them out.
    pub async fn share_of_denylist(&mut self, user: &UserId) -> Result<i64> {
        let sql = "SELECT (SELECT COUNT(*) FROM endings WHERE user_id = $1 AND token_expires_at > $2)
                   + (SELECT COUNT(*) FROM devices WHERE user_id = $1 AND token_expires_at > $2)";
        Ok(self.read(query(sql).bind(user).bind(self.now)).await?.pop().unwrap_or(0))
    }

    /// Notes that revoking this device must put its token on the denylist, until the token expires.
    pub async fn set_token_expiry(&mut self, id: &DeviceId, expires_at: Timestamp) -> Result<()> {
        let update = query("UPDATE devices SET token_expires_at = $2 WHERE id = $1");
        self.write(update.bind(id).bind(expires_at)).await.map(drop)
    }
}

//! The display name, the language, and deleting the account.

use super::recovery::notices::new_mail;
use super::recovery::rules;
use super::{AccountError, Accounts, Caller, CallerTx, Field, Result};
use crate::domain::{EventKind, Label, Password, Timestamp, User, UserId};
use crate::store::{self, Locked};
use crate::text::{Language, message};

impl Accounts {
    /// Sets the display name. Returns the name as it was saved, and whether the caller is a shared computer.
    pub async fn set_display_name(&self, caller: Caller<'_>, name: &str) -> Result<(String, bool)> {
        let name = Label::parse(name).map_err(|why| AccountError::InvalidField(Field::DisplayName, why))?;
        let name = name.ok_or_else(|| Field::DisplayName.invalid(message("display-name-missing")))?;
        let CallerTx { mut tx, user, device, .. } = self.lock_caller(caller).await?;
        tx.set_display_name(&user.id, &name).await?;
        tx.commit().await?;
        Ok((name.as_str().to_owned(), device.is_some_and(|device| device.shared.is_set())))
    }

    /// Sets the language of the account's email.
    pub async fn set_language(&self, user: &UserId, language: Language) -> store::Result<()> {
        if let Some(Locked { mut tx, user }) = self.store.lock_account(user).await?
            && user.language.as_deref() != Some(language.tag())
        {
            tx.set_language(&user.id, language).await?;
            tx.commit().await?;
        }
        Ok(())
    }

    /// Whether deleting the account would only close it for now, because a mailbox would hold a right to undo
    /// the deletion.
    pub async fn would_be_closed(&self, user: &User) -> store::Result<bool> {
        Ok((self.sends_mail && user.email.is_some()) || !self.store.rights(&user.id).await?.is_empty())
    }

    /// Deletes the account, or closes it if a mailbox holds a right. Returns when a closed account will be
    /// erased, or `None` if the account has been erased already.
    pub async fn delete_account(&self, caller: Caller<'_>, password: &Password) -> Result<Option<Timestamp>> {
        let verified = self.check_password(caller, password).await?;
        let CallerTx { mut tx, user, actor, .. } = self.lock_verified(caller, &verified).await?;
        self.notify(&mut tx, &user, new_mail(EventKind::Closed, (&actor, caller.strategy.id()))).await?;
        let closed_until = rules::closed_until(&tx.rights(&user.id).await?);
        match closed_until {
            Some(until) => tx.close_user(&user.id, until).await?,
            None => tx.delete_user(&user.id).await?,
        }
        tx.commit().await?;
        Ok(closed_until)
    }
}

//! Decides whether a form that is submitted twice may be given the same credential, or the same pending
//! sign-in, again.

use super::{Accounts, PendingSignIn, Result, SignInOutcome, SignedIn};
use crate::store::StoreError;
use crate::strategy::{CheckError, Presented, Strategy};

/// A secret that a form's first submission gave to the browser.
#[derive(Clone, Copy)]
pub enum IssuedSecret<'a> {
    Credential(&'a SignedIn),
    PendingSignIn(&'a PendingSignIn),
}

impl<'a> IssuedSecret<'a> {
    pub fn expose(self) -> &'a str {
        match self {
            Self::Credential(signed_in) => signed_in.credential.expose(),
            Self::PendingSignIn(pending) => pending.expose(),
        }
    }
}

impl SignedIn {
    pub fn secret(&self) -> IssuedSecret<'_> {
        IssuedSecret::Credential(self)
    }
}

impl SignInOutcome {
    pub fn secret(&self) -> IssuedSecret<'_> {
        match self {
            Self::SignedIn(signed_in) => IssuedSecret::Credential(signed_in),
            Self::NeedsCode(pending) => IssuedSecret::PendingSignIn(pending),
        }
    }
}

impl Accounts {
    /// Whether `secret` still works, and the account's password and second step are unchanged since it was
    /// issued.
    pub async fn is_still_valid(&self, strategy: &dyn Strategy, secret: IssuedSecret<'_>) -> Result<bool> {
        let signed_in = match secret {
            IssuedSecret::Credential(signed_in) => signed_in,
            IssuedSecret::PendingSignIn(pending) => {
                return Ok(self.waiting_for_code(pending).await?.is_some());
            }
        };
        let user = self.store.user(&signed_in.user).await?;
        let is_unchanged = user.is_some_and(|user| user.secrets_version() == signed_in.secrets_version);
        match strategy.check(Presented { token: secret.expose(), refresh_token: "" }).await {
            Err(CheckError::Unavailable(cause)) => Err(StoreError::Relayed(cause.to_string()).into()),
            checked => Ok(checked.is_ok() && is_unchanged),
        }
    }
}

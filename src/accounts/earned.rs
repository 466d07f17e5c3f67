//! Whether a repeated form may be given the same credential, or half-done sign-in, again.

use super::{Accounts, HalfDone, Progress, Result, SignedIn};
use crate::store::StoreError;
use crate::strategy::{CheckError, Presented, Strategy};

#[derive(Clone, Copy)]
pub enum Earned<'a> {
    Credential(&'a SignedIn),
    HalfDone(&'a HalfDone),
}

impl<'a> Earned<'a> {
    pub fn expose(self) -> &'a str {
        match self {
            Self::Credential(signed_in) => signed_in.credential.expose(),
            Self::HalfDone(half) => half.expose(),
        }
    }
}

impl Progress {
    pub fn earned(&self) -> Earned<'_> {
        match self {
            Self::SignedIn(signed_in) => Earned::Credential(signed_in),
            Self::NeedsCode(half) => Earned::HalfDone(half),
        }
    }
}

impl Accounts {
    /// Whether it still works, and the password and second step that earned it are still the account's.
    pub async fn still_stands(&self, strategy: &dyn Strategy, earned: Earned<'_>) -> Result<bool> {
        let signed_in = match earned {
            Earned::Credential(signed_in) => signed_in,
            Earned::HalfDone(half) => return Ok(self.waiting_for_code(half).await?.is_some()),
        };
        let user = self.store.user(&signed_in.user).await?;
        let is_unchanged = user.is_some_and(|user| user.secrets_version() == signed_in.secrets_version);
        match strategy.check(Presented { token: earned.expose(), refresh_token: "" }).await {
            Err(CheckError::Unavailable(cause)) => Err(StoreError::Relayed(cause.to_string()).into()),
            checked => Ok(checked.is_ok() && is_unchanged),
        }
    }
}

//! Makes forms idempotent: a form that is submitted twice, by a double click or after a lost response, takes
//! effect once.
//!
//! Each form has a hidden `once` field with a random value. The handler wraps its change in one of the
//! methods of `Once`, which runs the change and stores the value that it returns. A repeated submission gets
//! the stored value instead of running the change again. The choice of method decides who may receive that
//! value. The response itself is not stored: the handler builds it from the value every time.
//!
//! The stored value is encrypted. Decrypting it needs the key file, the form's exact contents, and whatever
//! identified the sender, such as the device id. If any of those differs, the submission counts as new, and
//! the change runs again.

use axum::extract::{FromRequest, Request};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::current_user::CurrentUser;
use super::urlencoded;
use crate::accounts::{AccountError, Field, IssuedSecret, Result};
use crate::domain::{Fingerprint, InvalidInput};
use crate::signing::Cipher;
use crate::web::{Context, Mount, WebError};

/// The shortest `once` value that is accepted: the length of 128 random bits in base64.
const SHORTEST_FIELD: usize = 22;

/// Extracts a submitted form, together with the `Once` that runs its change only once.
pub struct OnceForm<T>(pub Once, pub T);

/// Runs a form's change at most once. It contains `None` if the form had no `once` field, and then the change
/// runs every time.
pub struct Once(Option<Submission>);

struct Submission {
    id: Fingerprint,
    contents: Fingerprint,
}

#[derive(Serialize, Deserialize)]
enum Stored<T> {
    Done(T),
    /// A wrong password or code. It has been counted against the limit on guesses, and a repeat must not be
    /// counted again.
    WrongGuess(Field, InvalidInput),
}

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for OnceForm<T> {
    type Rejection = WebError;

    async fn from_request(request: Request, state: &S) -> std::result::Result<Self, WebError> {
        let path = request.uri().path().to_owned();
        let body = urlencoded::body_of(request, state).await?;
        let mut fields = url::form_urlencoded::parse(&body);
        let once = fields.find(|(name, value)| name == "once" && value.len() >= SHORTEST_FIELD);
        let submission = once.map(|(_, once)| Submission {
            id: Fingerprint::of("form", &format!("{path} {once}")),
            contents: Fingerprint::of("contents", &body.escape_ascii().to_string()),
        });
        Ok(Self(Once(submission), urlencoded::parse(&body)?))
    }
}

impl Once {
    /// Runs `change` once, for a signed-in user. A repeat gets the stored value if it comes from the same
    /// device, and that device is still signed in.
    pub async fn per_device<T: Serialize + DeserializeOwned>(
        &self,
        current: &CurrentUser,
        change: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        let CurrentUser { ctx, mount, identity, .. } = current;
        self.run(ctx, mount, identity.device.as_ref(), change, |_| None).await
    }

    /// Runs `change` once, for a form that needs no sign-in and returns nothing private. A repeat gets the
    /// stored value if it comes with the same `secret`.
    pub async fn per_token<T: Serialize + DeserializeOwned>(
        &self,
        ctx: &Context,
        mount: &Mount,
        secret: &str,
        change: impl Future<Output = Result<T>>,
    ) -> Result<T> {
        self.run(ctx, mount, secret, change, |_| None).await
    }

    /// Runs `change` once, when it returns a secret such as a new credential. The `secret` function picks
    /// that secret out of the result.
    ///
    /// The first response may have been lost, so a repeat gets the same secret again, on three conditions.
    /// The repeat comes with the old secret (`sender`) or the new one. The new secret still works. The
    /// account's password and two-step sign-in have not changed since.
    pub async fn with_secret<T: Serialize + DeserializeOwned>(
        &self,
        ctx: &Context,
        mount: &Mount,
        sender: &str,
        change: impl Future<Output = Result<T>>,
        secret: fn(&T) -> IssuedSecret<'_>,
    ) -> Result<T> {
        self.run(ctx, mount, sender, change, |value| Some(secret(value))).await
    }

    async fn run<T: Serialize + DeserializeOwned>(
        &self,
        ctx: &Context,
        mount: &Mount,
        sender: &str,
        change: impl Future<Output = Result<T>>,
        secret: impl Fn(&T) -> Option<IssuedSecret<'_>>,
    ) -> Result<T> {
        let Some(form) = &self.0 else { return change.await };
        let (store, accounts) = (ctx.store(), &ctx.app().accounts);
        let cipher = form.cipher_for(sender, ctx)?;
        let open = |answer: &str| answer.split(' ').find_map(|copy| cipher.decrypt(copy));
        match store.reserve_form(&form.id, open).await? {
            None => {}
            Some(Stored::WrongGuess(field, why)) => {
                return Err(AccountError::WrongGuess(field, why));
            }
            Some(Stored::Done(value)) => match secret(&value) {
                Some(earlier) if !accounts.is_still_valid(&*mount.strategy, earlier).await? => {
                    store.reserve_form(&form.id, |_| None::<()>).await?;
                }
                _ => return Ok(value),
            },
        }

        let outcome = change.await;
        let (kept, issued) = match &outcome {
            Ok(value) => (Some(Stored::Done(value)), secret(value)),
            Err(AccountError::WrongGuess(field, why)) => {
                (Some(Stored::WrongGuess(*field, why.clone())), None)
            }
            Err(_) => (None, None),
        };
        let senders = [sender].into_iter().chain(issued.map(IssuedSecret::expose));
        // The change has already happened, so a failure to store its result is only logged.
        if let Err(error) = form.keep(kept, senders.collect(), ctx).await {
            tracing::warn!(%error, "could not keep the answer to a form, so a repeat of it will run again");
        }
        outcome
    }
}

impl Submission {
    fn cipher_for(&self, sender: &str, ctx: &Context) -> anyhow::Result<Cipher> {
        ctx.app().keys.vault(&format!("answer {} {sender}", self.contents))
    }

    /// Stores the result, as one encrypted copy for each sender that may repeat the form.
    async fn keep(
        &self,
        kept: Option<impl Serialize>,
        senders: Vec<&str>,
        ctx: &Context,
    ) -> anyhow::Result<()> {
        let copies = kept.map(|kept| {
            let copies = senders.iter().map(|sender| self.cipher_for(sender, ctx)?.encrypt(&kept));
            copies.collect::<anyhow::Result<Vec<_>>>()
        });
        let answer = copies.transpose()?.map(|copies| copies.join(" "));
        Ok(ctx.store().finish_form(&self.id, answer.as_deref()).await?)
    }
}

//! `/{s}/login/code`: the second step of signing in.

use std::sync::Arc;

use askama::Template;
use axum::extract::State;
use axum::response::IntoResponse;
use serde::Deserialize;

use super::login::{PendingCookie, onward, welcome};
use crate::accounts::{AccountError, IssuedSecret, PendingSignIn};
use crate::domain::{Client, Code, StrategyId};
use crate::text::message;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::{Checkbox, OnceForm};
use crate::web::next::{Next, login_path};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
use crate::web::{Mount, PageResult, Shell, Visit, WebError};

/// Tabs share one cookie, which the latest of them has written. So each page also carries what its
/// own sign-in asked for, in hidden fields. A program may leave those out.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    code: Code,
    username: Option<String>,
    next: Option<String>,
    shared: Checkbox,
}

#[derive(Template)]
#[template(path = "login_code.html")]
struct CodePage<'a> {
    shell: Shell,
    strategy: StrategyId,
    username: &'a str,
    next: &'a str,
    shared: bool,
    start_over: String,
    form_error: &'a FormError,
}

/// The browser's half-done sign-in, as this form means it.
struct Attempt {
    /// `None` if it can no longer be finished, or is for another account than the form's.
    pending: Option<PendingSignIn>,
    username: String,
    next: String,
    shared: bool,
}

impl Attempt {
    async fn of(visit: &Visit, mount: &Mount, form: &Form) -> Result<Self, WebError> {
        let mut attempt = Self {
            pending: None,
            username: form.username.clone().unwrap_or_default(),
            next: form.next.clone().unwrap_or_default(),
            shared: form.shared.0,
        };
        let Some(cookie) = PendingCookie::get(visit, mount) else { return Ok(attempt) };
        attempt.next = form.next.clone().unwrap_or(cookie.next);
        attempt.shared |= cookie.shared;
        if let Some(username) = visit.app().accounts.waiting_for_code(&cookie.pending).await?
            && form.username.as_ref().is_none_or(|named| *named == username)
        {
            (attempt.pending, attempt.username) = (Some(cookie.pending), username);
        }
        Ok(attempt)
    }

    fn page(&self, visit: &Visit, mount: &Mount, form_error: &FormError) -> PageResult {
        form_error.respond(&CodePage {
            shell: Shell::new(visit, message("enter-your-code")),
            strategy: mount.id,
            username: &self.username,
            next: &self.next,
            shared: self.shared,
            start_over: login_path(mount, &self.next),
            form_error,
        })
    }

    fn start_over(&self, visit: &Visit, mount: &Mount) -> PageResult {
        visit.flash(&Notice::StartOver);
        Err(WebError::Redirect(login_path(mount, &self.next)))
    }
}

pub async fn show(State(mount): State<Arc<Mount>>, visit: Visit) -> PageResult {
    let attempt = Attempt::of(&visit, &mount, &Form::default()).await?;
    match attempt.pending {
        Some(_) => attempt.page(&visit, &mount, &FormError::None),
        None if attempt.next.is_empty() => Err(WebError::Redirect(mount.path("login"))),
        None => attempt.start_over(&visit, &mount),
    }
}

pub async fn finish(
    State(mount): State<Arc<Mount>>,
    visit: Visit,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let (app, attempt) = (visit.app(), Attempt::of(&visit, &mount, &form).await?);
    let current = mount.identify_if_signed_in(&visit).await?;
    let change = async {
        let pending = attempt.pending.as_ref().ok_or(AccountError::SignedOut)?;
        let (client, code) = (Client { shared: attempt.shared, ..visit.client() }, (&form.code, &*app.keys));
        let previous = current.as_ref().map(|identity| mount.caller(&visit, identity));
        let signed_in =
            app.accounts.finish_sign_in(&*mount.strategy, &client, pending, code, previous).await?;
        Ok((signed_in, Next::path_after(&attempt.next, &mount)))
    };
    // This form has no password, so the half-done sign-in's secret identifies the sender.
    let cookie = PendingCookie::get(&visit, &mount);
    let sender = cookie.as_ref().map_or(mount.presented(&visit).token, |cookie| cookie.pending.expose());
    match once
        .returning_secret(&visit, &mount, sender, change, |(new, _)| IssuedSecret::Credential(new))
        .await
    {
        Ok((signed_in, next)) => {
            PendingCookie::clear(&visit, &mount);
            if !form.code.looks_like_an_apps()
                && let Ok(left) = visit.store().recovery_codes_left(&signed_in.user).await
            {
                visit.flash(&Notice::RecoveryCodeUsed { left });
            }
            welcome(&visit, &mount, &next, &signed_in)
        }
        // Another tab has finished signing in to this account.
        Err(AccountError::SignedOut)
            if current.is_some_and(|current| current.username == attempt.username) =>
        {
            Ok(onward(&mount, &attempt.next).into_response())
        }
        Err(AccountError::SignedOut) => attempt.start_over(&visit, &mount),
        Err(error) => attempt.page(&visit, &mount, &FormError::of(error, &mount)?),
    }
}

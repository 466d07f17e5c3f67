//! `/{strategy}/login/code`: the second step of signing in, which asks for the two-step code.

use std::sync::Arc;

use askama::Template;
use axum::extract::State;
use axum::response::IntoResponse;
use serde::Deserialize;

use super::login::{PendingCookie, redirect_signed_in, redirect_to_next};
use crate::accounts::{AccountError, PendingSignIn};
use crate::domain::{Code, StrategyId};
use crate::strategy::CheckError;
use crate::text::message;
use crate::web::device_name::returning_client;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::{Checkbox, OnceForm};
use crate::web::next::{Next, encode, entry_path, login_path, with_query};
use crate::web::security_headers::let_form_lead_anywhere;
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::{Context, Mount, PageResult, Shell, WebError};

/// The code form. All tabs share one `PendingCookie`, which the latest sign-in has overwritten. So each page
/// also keeps its own sign-in's values in hidden fields. A script may leave those out.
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

/// The browser's pending sign-in, combined with the hidden fields of the submitted form.
struct Attempt {
    /// `None` if the pending sign-in can no longer be finished, or is for a different account than the form
    /// names.
    pending: Option<PendingSignIn>,
    username: String,
    next: String,
    shared: bool,
}

impl Attempt {
    async fn of(ctx: &Context, mount: &Mount, form: &Form) -> Result<Self, WebError> {
        let mut attempt = Self {
            pending: None,
            username: form.username.clone().unwrap_or_default(),
            next: form.next.clone().unwrap_or_default(),
            shared: form.shared.0,
        };
        let Some(cookie) = PendingCookie::get(ctx, mount) else { return Ok(attempt) };
        attempt.next = form.next.clone().unwrap_or(cookie.next);
        attempt.shared |= cookie.shared;
        attempt.username = form.username.clone().unwrap_or(cookie.username);
        if let Some(username) = ctx.app().accounts.waiting_for_code(&cookie.pending).await?
            && form.username.as_ref().is_none_or(|named| *named == username)
        {
            (attempt.pending, attempt.username) = (Some(cookie.pending), username);
        }
        Ok(attempt)
    }

    fn page(&self, ctx: &Context, mount: &Mount, form_error: &FormError) -> PageResult {
        let page = form_error.respond(&CodePage {
            shell: Shell::new(ctx, message("enter-your-code")),
            strategy: mount.id,
            username: &self.username,
            next: &self.next,
            shared: self.shared,
            start_over: self.sign_in_form(mount),
            form_error,
        })?;
        Ok(if self.next == mount.path("devices") { page } else { let_form_lead_anywhere(page) })
    }

    /// Returns the URL of the sign-in form, filled in as it was. Without its tick, a shared computer would stay
    /// signed in for a month.
    fn sign_in_form(&self, mount: &Mount) -> String {
        let username = (!self.username.is_empty()).then(|| format!("username={}", encode(&self.username)));
        let fields = Vec::from_iter(username.into_iter().chain(self.shared.then(|| "shared=on".to_owned())));
        with_query(&login_path(mount, &self.next), &fields.join("&"))
    }

    fn start_over(&self, ctx: &Context, mount: &Mount) -> PageResult {
        ctx.flash(&Flash::StartOver { username: self.username.clone() });
        Err(WebError::Redirect(login_path(mount, &self.next)))
    }
}

pub async fn show(State(mount): State<Arc<Mount>>, ctx: Context) -> PageResult {
    let attempt = Attempt::of(&ctx, &mount, &Form::default()).await?;
    match attempt.pending {
        Some(_) => attempt.page(&ctx, &mount, &FormError::None),
        None if attempt.next.is_empty() => {
            Err(WebError::Redirect(entry_path(&ctx, &mount, &CheckError::Missing, "")))
        }
        None => attempt.start_over(&ctx, &mount),
    }
}

pub async fn finish(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let (app, attempt) = (ctx.app(), Attempt::of(&ctx, &mount, &form).await?);
    let current = mount.identify_if_signed_in(&ctx).await?;
    let change = async {
        let pending = attempt.pending.as_ref().ok_or(AccountError::SignedOut)?;
        let (client, code) = (returning_client(&ctx, &mount, attempt.shared), (&form.code, &*app.keys));
        let previous = current.as_ref().map(|identity| mount.caller(&ctx, identity));
        let signed_in =
            app.accounts.finish_sign_in(&*mount.strategy, &client, pending, code, previous).await?;
        Ok((signed_in, Next::path_after(&attempt.next, &mount)))
    };
    // This form has no password, so the pending sign-in's secret identifies the sender.
    let cookie = PendingCookie::get(&ctx, &mount);
    let sender = cookie.as_ref().map_or(mount.presented(&ctx).token, |cookie| cookie.pending.expose());
    match once.with_secret(&ctx, &mount, sender, change, |(new, _)| new.secret()).await {
        Ok((signed_in, next)) => {
            PendingCookie::clear(&ctx, &mount);
            if !form.code.looks_like_totp()
                && let Ok(left) = ctx.store().recovery_codes_left(&signed_in.user).await
            {
                ctx.flash(&Flash::RecoveryCodeUsed { left });
            }
            redirect_signed_in(&ctx, &mount, &next, &signed_in)
        }
        // Another tab has finished signing in to this account.
        Err(AccountError::SignedOut)
            if current.is_some_and(|current| current.username == attempt.username) =>
        {
            Ok(redirect_to_next(&mount, &attempt.next).into_response())
        }
        Err(AccountError::SignedOut) => attempt.start_over(&ctx, &mount),
        Err(error) => attempt.page(&ctx, &mount, &FormError::of(error, &mount)?),
    }
}

//! `/{strategy}/password`: changes the password.

use std::sync::Arc;

use askama::Template;
use axum::extract::State;
use axum::http::Uri;
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::accounts::AccountError;
use crate::domain::Password;
use crate::store::Mailboxes;
use crate::text::message;
use crate::web::extract::{Checkbox, CurrentUser, OnceForm, redirect_to_login};
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{Context, Mount, PageResult, language};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    current_password: Password,
    new_password: Password,
    sign_out_others: Checkbox,
}

#[derive(Template)]
#[template(path = "password.html")]
struct PasswordPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    sign_out_others: bool,
    mailboxes: Option<Mailboxes>,
    form_error: &'a FormError,
}

async fn page(current: &CurrentUser, sign_out_others: bool, form_error: &FormError) -> PageResult {
    form_error.respond(&PasswordPage {
        shell: current.shell(message("change-password")),
        frame: current.frame("password"),
        sign_out_others,
        mailboxes: current.mailboxes().await?,
        form_error,
    })
}

/// Handles `/.well-known/change-password`, which password managers open. It redirects to the password page of
/// the strategy that this browser uses.
pub async fn find(ctx: Context) -> Redirect {
    Redirect::to(&ctx.mount_in_use().unwrap_or(&ctx.app().mounts[0]).path("password"))
}

pub async fn show(current: CurrentUser) -> PageResult {
    page(&current, true, &FormError::None).await
}

/// Changes the password.
///
/// This handler does not use the `CurrentUser` extractor. On a double click, the first request revokes the
/// credential that the second request carries. So it looks for a repeated form first, and only then redirects
/// to the sign-in page.
pub async fn change(
    State(mount): State<Arc<Mount>>,
    uri: Uri,
    ctx: Context,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let checked = match CurrentUser::check(&ctx, &mount).await {
        Ok(current) => Ok(current.if_form_is_theirs()?),
        signed_out => signed_out,
    };
    let others = form.sign_out_others.0;
    let change = async {
        let current = checked.as_ref().map_err(|_| AccountError::SignedOut)?;
        current
            .accounts()
            .change_password(current.caller(), &form.current_password, &form.new_password, others)
            .await
    };
    let sender = mount.presented(&ctx).token;
    let changed = once.with_secret(&ctx, &mount, sender, change, |(fresh, _)| fresh.secret()).await;
    match (changed, checked) {
        (Ok((fresh, signed_out)), _) => {
            mount.set_credential(&ctx, &fresh.credential, fresh.cookie_until());
            ctx.add_browser_id(fresh.browser_id.as_ref());
            language::use_for_mail(&ctx, &fresh.user).await;
            ctx.flash(&Flash::PasswordChanged { signed_out });
            Ok(Redirect::to(&mount.path("devices")).into_response())
        }
        (Err(AccountError::Store(error)), _) => Err(error.into()),
        (Err(error), Ok(current)) => page(&current, others, &FormError::of(error, &mount)?).await,
        (Err(_), Err(reason)) => Err(redirect_to_login(&ctx, &mount, reason, &uri).await),
    }
}

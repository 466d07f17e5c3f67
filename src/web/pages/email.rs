//! `/{strategy}/email`: sets, changes or removes the account's email address.

use askama::Template;
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::accounts::{EmailChange, Field, Reauthentication};
use crate::domain::{Code, EmailAddress, Password, Right, User};
use crate::store::Mailboxes;
use crate::text::message;
use crate::web::PageResult;
use crate::web::extract::{CurrentUser, OnceForm};
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    email: String,
    current_password: Password,
    code: Code,
}

#[derive(Template)]
#[template(path = "email.html")]
struct EmailPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    user: User,
    pending: Option<EmailAddress>,
    refused: Vec<EmailAddress>,
    mailboxes: Mailboxes,
    typed: String,
    form_error: &'a FormError,
}

async fn page(current: &CurrentUser, typed: Option<String>, form_error: &FormError) -> PageResult {
    let user = current.user().await?;
    let pending = current.accounts().pending_email(&user.id).await?;
    let refused = current.accounts().refused_emails(&user).await?;
    let typed =
        typed.or(pending.as_ref().or(user.email.as_ref()).map(EmailAddress::to_string)).unwrap_or_default();
    form_error.respond(&EmailPage {
        shell: current.shell(message("tab-email")),
        frame: current.frame("email"),
        user,
        pending,
        refused,
        mailboxes: current.mailboxes().await?.unwrap_or_default(),
        typed,
        form_error,
    })
}

pub async fn show(current: CurrentUser) -> PageResult {
    page(&current, None, &FormError::None).await
}

pub async fn change(current: CurrentUser, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let proof = Reauthentication {
        password: &form.current_password,
        code: (Field::Code, &form.code),
        keys: &current.ctx.app().keys,
    };
    let change = current.accounts().change_email(current.caller(), &form.email, proof);
    let flash = match once.per_device(&current, change).await {
        Ok(EmailChange::ToConfirm) => Flash::ConfirmationSent,
        Ok(EmailChange::AlreadyAsked(at)) => Flash::ConfirmationAlreadySent { at },
        // No flash is needed, because the page itself lists the refused addresses.
        Ok(EmailChange::Refused) => return Ok(Redirect::to(&current.mount.path("email")).into_response()),
        Ok(EmailChange::Removed) => Flash::EmailRemoved,
        Ok(EmailChange::Kept) => Flash::EmailKept,
        Err(error) => return page(&current, Some(form.email), &FormError::of(error, &current.mount)?).await,
    };
    current.done(&flash, "email")
}

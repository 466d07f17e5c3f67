//! `/{s}/email`.

use askama::Template;
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::accounts::{EmailChange, Field, Reauthentication};
use crate::domain::{Code, EmailAddress, Mail, Password, User};
use crate::store::Mailboxes;
use crate::text::message;
use crate::web::PageResult;
use crate::web::extract::{Member, OnceForm};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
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

async fn page(member: &Member, typed: Option<String>, form_error: &FormError) -> PageResult {
    let user = member.user().await?;
    let pending = member.accounts().pending_email(&user.id).await?;
    let refused = member.accounts().refused_emails(&user).await?;
    let typed =
        typed.or(pending.as_ref().or(user.email.as_ref()).map(EmailAddress::to_string)).unwrap_or_default();
    form_error.respond(&EmailPage {
        shell: member.shell(message("tab-email")),
        frame: member.frame("email"),
        user,
        pending,
        refused,
        mailboxes: member.mailboxes().await?.unwrap_or_default(),
        typed,
        form_error,
    })
}

pub async fn show(member: Member) -> PageResult {
    page(&member, None, &FormError::None).await
}

pub async fn change(member: Member, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let proof = Reauthentication {
        password: &form.current_password,
        code: (Field::Code, &form.code),
        keys: &member.visit.app().keys,
    };
    let change = member.accounts().change_email(member.caller(), &form.email, proof);
    let notice = match once.per_device(&member, change).await {
        Ok(EmailChange::ToConfirm) => Notice::ConfirmationSent,
        // The page itself says so.
        Ok(EmailChange::Refused) => return Ok(Redirect::to(&member.mount.path("email")).into_response()),
        Ok(EmailChange::Removed) => Notice::EmailRemoved,
        Ok(EmailChange::Kept) => Notice::EmailKept,
        Err(error) => return page(&member, Some(form.email), &FormError::of(error, &member.mount)?).await,
    };
    member.done(&notice, "email")
}

//! `/{s}/delete`.

use askama::Template;

use crate::domain::{Mail, SignOutReason};
use crate::text::message;
use crate::web::PageResult;
use crate::web::extract::{Member, OnceForm, PasswordForm};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
use crate::web::view::shell::{Frame, Shell};

#[derive(Template)]
#[template(path = "delete.html")]
struct DeletePage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    would_be_closed: bool,
    form_error: &'a FormError,
}

async fn page(member: &Member, form_error: &FormError) -> PageResult {
    form_error.respond(&DeletePage {
        shell: member.shell(message("delete-account")),
        frame: member.frame("account"),
        would_be_closed: member.accounts().would_be_closed(&member.user().await?).await?,
        form_error,
    })
}

pub async fn show(member: Member) -> PageResult {
    page(&member, &FormError::None).await
}

pub async fn delete(member: Member, OnceForm(once, form): OnceForm<PasswordForm>) -> PageResult {
    let change = member.accounts().delete_account(member.caller(), &form.current_password);
    match once.per_device(&member, change).await {
        Ok(None) => member.leave(SignOutReason::AccountDeleted),
        Ok(Some(until)) => {
            member.mount.clear_credential(&member.visit);
            member.done(&Notice::AccountClosed { until }, "login")
        }
        Err(error) => page(&member, &FormError::of(error, &member.mount)?).await,
    }
}

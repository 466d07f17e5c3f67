//! `/{strategy}/delete`: deletes the account.

use askama::Template;

use crate::domain::{Revocation, Right};
use crate::text::message;
use crate::web::PageResult;
use crate::web::extract::{CurrentUser, OnceForm, PasswordForm};
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};

#[derive(Template)]
#[template(path = "delete.html")]
struct DeletePage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    would_be_closed: bool,
    form_error: &'a FormError,
}

async fn page(current: &CurrentUser, form_error: &FormError) -> PageResult {
    form_error.respond(&DeletePage {
        shell: current.shell(message("delete-account")),
        frame: current.frame("account"),
        would_be_closed: current.accounts().would_be_closed(&current.user().await?).await?,
        form_error,
    })
}

pub async fn show(current: CurrentUser) -> PageResult {
    page(&current, &FormError::None).await
}

pub async fn delete(current: CurrentUser, OnceForm(once, form): OnceForm<PasswordForm>) -> PageResult {
    let change = current.accounts().delete_account(current.caller(), &form.current_password);
    match once.per_device(&current, change).await {
        Ok(None) => current.leave(Revocation::AccountDeleted),
        Ok(Some(until)) => {
            current.mount.clear_credential(&current.ctx);
            current.done(&Flash::AccountClosed { until }, "login")
        }
        Err(error) => page(&current, &FormError::of(error, &current.mount)?).await,
    }
}

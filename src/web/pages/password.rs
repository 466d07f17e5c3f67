//! `/{s}/password`.

use std::sync::Arc;

use askama::Template;
use axum::extract::State;
use axum::http::Uri;
use axum::response::{IntoResponse, Redirect};
use serde::Deserialize;

use crate::accounts::{AccountError, IssuedSecret};
use crate::domain::Password;
use crate::store::Mailboxes;
use crate::text::message;
use crate::web::extract::{Checkbox, Member, OnceForm, redirect_to_login};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{Mount, PageResult, Visit, language};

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

async fn page(member: &Member, sign_out_others: bool, form_error: &FormError) -> PageResult {
    form_error.respond(&PasswordPage {
        shell: member.shell(message("change-password")),
        frame: member.frame("password"),
        sign_out_others,
        mailboxes: member.mailboxes().await?,
        form_error,
    })
}

/// Where a password manager sends people: the page of the strategy that this browser uses.
pub async fn find(visit: Visit) -> Redirect {
    Redirect::to(&visit.mount_in_use().unwrap_or(&visit.app().mounts[0]).path("password"))
}

pub async fn show(member: Member) -> PageResult {
    page(&member, true, &FormError::None).await
}

/// On a double click, the first request replaces the credential that the second carries. So this looks
/// for a repeated form before it redirects to the sign-in page.
pub async fn change(
    State(mount): State<Arc<Mount>>,
    uri: Uri,
    visit: Visit,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let (checked, others) = (Member::check(&visit, &mount).await, form.sign_out_others.0);
    let change = async {
        let member = checked.as_ref().map_err(|_| AccountError::SignedOut)?;
        member
            .accounts()
            .change_password(member.caller(), &form.current_password, &form.new_password, others)
            .await
    };
    let sender = mount.presented(&visit).token;
    let changed = once
        .returning_secret(&visit, &mount, sender, change, |(fresh, _)| IssuedSecret::Credential(fresh))
        .await;
    match (changed, checked) {
        (Ok((fresh, signed_out)), _) => {
            mount.set_credential(&visit, &fresh.credential, fresh.cookie_until());
            visit.add_browser_id(fresh.browser_id.as_ref());
            language::use_for_mail(&visit, &fresh.user).await;
            visit.flash(&Notice::PasswordChanged { signed_out });
            Ok(Redirect::to(&mount.path("devices")).into_response())
        }
        (Err(AccountError::Store(error)), _) => Err(error.into()),
        (Err(error), Ok(member)) => page(&member, others, &FormError::of(error, &mount)?).await,
        (Err(_), Err(reason)) => Err(redirect_to_login(&visit, &mount, reason, &uri).await),
    }
}

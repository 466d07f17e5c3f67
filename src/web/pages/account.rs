//! `/{strategy}/account`: shows and changes the display name. Showing the page needs no database read beyond
//! the strategy's check.

use askama::Template;
use serde::Deserialize;

use crate::strategy::Credential;
use crate::text::message;
use crate::web::PageResult;
use crate::web::extract::{CurrentUser, OnceForm};
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    display_name: String,
}

#[derive(Template)]
#[template(path = "account.html")]
struct AccountPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    display_name: &'a str,
    form_error: &'a FormError,
}

fn page(current: &CurrentUser, display_name: &str, form_error: &FormError) -> PageResult {
    form_error.respond(&AccountPage {
        shell: current.shell(message("tab-account")),
        frame: current.frame("account"),
        display_name,
        form_error,
    })
}

pub async fn show(current: CurrentUser) -> PageResult {
    page(&current, &current.identity.display_name, &FormError::None)
}

pub async fn save(current: CurrentUser, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let CurrentUser { ctx, mount, identity, .. } = &current;
    let change = current.accounts().set_display_name(current.caller(), &form.display_name);
    let (name, shared) = match once.per_device(&current, change).await {
        Ok(saved) => saved,
        Err(error) => return page(&current, &form.display_name, &FormError::of(error, mount)?),
    };
    let token = identity.renewed.as_ref().map_or(mount.presented(ctx).token, Credential::expose);
    if let Some(token) = mount.strategy.with_display_name(token, &name) {
        mount.set_credential(
            ctx,
            &Credential { token, refresh_token: None },
            (!shared).then(|| ctx.now() + ctx.store().lifetimes.max),
        );
    }
    current.done(&Flash::NameSaved, "account")
}

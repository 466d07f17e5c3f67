//! `/{s}/account`. Showing it reads nothing beyond the strategy's check.

use askama::Template;
use serde::Deserialize;

use crate::strategy::Credential;
use crate::text::message;
use crate::web::PageResult;
use crate::web::extract::{Member, OnceForm};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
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

fn page(member: &Member, display_name: &str, form_error: &FormError) -> PageResult {
    form_error.respond(&AccountPage {
        shell: member.shell(message("tab-account")),
        frame: member.frame("account"),
        display_name,
        form_error,
    })
}

pub async fn show(member: Member) -> PageResult {
    page(&member, &member.identity.display_name, &FormError::None)
}

pub async fn save(member: Member, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let Member { visit, mount, identity, .. } = &member;
    let change = member.accounts().set_display_name(member.caller(), &form.display_name);
    let (name, shared) = match once.per_device(&member, change).await {
        Ok(saved) => saved,
        Err(error) => return page(&member, &form.display_name, &FormError::of(error, mount)?),
    };
    let token = identity.renewed.as_ref().map_or(mount.presented(visit).token, Credential::expose);
    if let Some(token) = mount.strategy.with_display_name(token, &name) {
        mount.set_credential(
            visit,
            &Credential { token, refresh_token: None },
            (!shared).then(|| visit.now() + visit.store().lifetimes.max),
        );
    }
    member.done(&Notice::NameSaved, "account")
}

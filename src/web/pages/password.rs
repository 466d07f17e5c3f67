//! `/{s}/password`.

use askama::Template;
use axum::response::Redirect;
use serde::Deserialize;

use crate::domain::Password;
use crate::web::form::{Mistake, Posted, Tick};
use crate::web::member::Member;
use crate::web::view::notice::Notice;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{Page, Visit};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    current_password: Password,
    new_password: Password,
    sign_out_others: Tick,
}

#[derive(Template)]
#[template(path = "password.html")]
struct PasswordPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    sign_out_others: bool,
    mistake: &'a Mistake,
}

fn page(member: &Member, sign_out_others: bool, mistake: &Mistake) -> Page {
    mistake.answer(&PasswordPage {
        shell: member.shell("Change password"),
        frame: member.frame("password"),
        sign_out_others,
        mistake,
    })
}

/// Where a password manager sends people: the page of the strategy that this browser uses.
pub async fn find(visit: Visit) -> Redirect {
    let mounts = &visit.app().mounts;
    let in_use = mounts.iter().find(|mount| !mount.held(&visit).token.is_empty());
    Redirect::to(&in_use.unwrap_or(&mounts[0]).path("password"))
}

pub async fn show(member: Member) -> Page {
    page(&member, true, &Mistake::None)
}

pub async fn change(member: Member, Posted(form): Posted<Form>) -> Page {
    let Member { visit, mount, .. } = &member;
    let others = form.sign_out_others.0;
    let (current, new) = (&form.current_password, &form.new_password);
    match member.accounts().change_password(member.caller(), current, new, others).await {
        Ok((fresh, signed_out)) => {
            mount.hand_over(visit, &fresh.credential, fresh.cookie_until());
            member.done(&Notice::PasswordChanged { signed_out }, "devices")
        }
        Err(failure) => page(&member, others, &Mistake::of(failure, mount)?),
    }
}

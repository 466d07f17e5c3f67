//! `/{s}/two-step`, and what it offers once two-step sign-in is on.

use askama::Template;
use axum::http::StatusCode;
use serde::Deserialize;

use super::recovery_codes::show_codes;
use super::two_step_setup;
use crate::accounts::{Field, Reauthentication};
use crate::domain::{Code, Password};
use crate::text::{Message, message};
use crate::web::extract::{Member, OnceForm, SettingUp};
use crate::web::next::Destination;
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{PageResult, Query, WebError, render};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    current_password: Password,
    code: Code,
    /// The account's `two_step_version` when the page was made.
    version: Option<i64>,
}

impl Form {
    fn reauthentication<'a>(&'a self, member: &'a Member) -> Reauthentication<'a> {
        Reauthentication {
            password: &self.current_password,
            code: (Field::Code, &self.code),
            keys: &member.visit.app().keys,
        }
    }
}

#[derive(Template)]
#[template(path = "two_step/on.html")]
struct OnPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    codes_left: u64,
    is_required: bool,
}

#[derive(Template)]
#[template(path = "two_step/prompt.html")]
struct ConfirmPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    consequence: Message,
    version: i64,
    form_error: &'a FormError,
}

pub async fn show(SettingUp(member): SettingUp, destination: Query<Destination>) -> PageResult {
    if !member.identity.has_two_step(member.visit.store()).await? {
        return two_step_setup::show(SettingUp(member), destination).await;
    }
    render(&OnPage {
        codes_left: member.visit.store().recovery_codes_left(&member.identity.user).await?,
        shell: member.shell(message("two-step-title")),
        frame: member.frame("two-step"),
        is_required: member.visit.app().settings.two_step_required,
    })
}

pub async fn ask_for_codes(member: Member) -> PageResult {
    codes_form(&member, &FormError::None).await
}

pub async fn make_codes(member: Member, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let current = member.user().await?.two_step_version;
    let change = async {
        if form.version.is_some_and(|version| version != current) {
            return Ok(None);
        }
        member.accounts().new_recovery_codes(member.caller(), form.reauthentication(&member)).await
    };
    match once.per_device(&member, change).await {
        Ok(new) => show_codes(&member, new, &member.mount.path("two-step")).await,
        Err(error) => codes_form(&member, &FormError::of(error, &member.mount)?).await,
    }
}

pub async fn ask_to_turn_off(member: Member) -> PageResult {
    require_optional(&member)?;
    off_form(&member, &FormError::None).await
}

pub async fn turn_off(member: Member, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    require_optional(&member)?;
    let change = member.accounts().turn_off_two_step(member.caller(), form.reauthentication(&member));
    match once.per_device(&member, change).await {
        Ok(()) => member.done(&Notice::TwoStepOff, "devices"),
        Err(error) => off_form(&member, &FormError::of(error, &member.mount)?).await,
    }
}

async fn codes_form(member: &Member, form_error: &FormError) -> PageResult {
    form(member, message("make-new-recovery-codes"), form_error).await
}

async fn off_form(member: &Member, form_error: &FormError) -> PageResult {
    form(member, message("turn-off-two-step"), form_error).await
}

async fn form(member: &Member, title: Message, form_error: &FormError) -> PageResult {
    let consequence = title.attribute("consequence");
    let version = member.user().await?.two_step_version;
    let (shell, frame) = (member.shell(title), member.frame("two-step"));
    form_error.respond(&ConfirmPage { shell, frame, consequence, version, form_error })
}

fn require_optional(member: &Member) -> Result<(), WebError> {
    if member.visit.app().settings.two_step_required {
        return Err(WebError::status(StatusCode::FORBIDDEN, message("two-step-stays-on")));
    }
    Ok(())
}

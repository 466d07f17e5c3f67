//! `/{strategy}/two-step`, and the forms that make new recovery codes and turn two-step sign-in off.

use askama::Template;
use axum::http::StatusCode;
use serde::Deserialize;

use super::recovery_codes::show_codes;
use super::two_step_setup;
use crate::accounts::{Field, Reauthentication};
use crate::domain::{Code, Password};
use crate::text::{Message, message};
use crate::web::extract::{CurrentUser, OnceForm, SettingUp};
use crate::web::next::Destination;
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{PageResult, Query, WebError, render};

const NEW_CODES: Message = message("make-new-recovery-codes");
const TURN_OFF: Message = message("turn-off-two-step");

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    current_password: Password,
    code: Code,
    /// The account's `two_step_version` when the page was rendered.
    version: Option<i64>,
}

impl Form {
    fn reauthentication<'a>(&'a self, current: &'a CurrentUser) -> Reauthentication<'a> {
        Reauthentication {
            password: &self.current_password,
            code: (Field::Code, &self.code),
            keys: &current.ctx.app().keys,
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
struct PromptPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    consequence: Message,
    version: i64,
    form_error: &'a FormError,
}

pub async fn show(SettingUp(current): SettingUp, destination: Query<Destination>) -> PageResult {
    if !current.identity.has_two_step(current.ctx.store()).await? {
        return two_step_setup::show(SettingUp(current), destination).await;
    }
    render(&OnPage {
        codes_left: current.ctx.store().recovery_codes_left(&current.identity.user).await?,
        shell: current.shell(message("two-step-title")),
        frame: current.frame("two-step"),
        is_required: current.ctx.app().settings.two_step_required,
    })
}

pub async fn ask_for_codes(current: CurrentUser) -> PageResult {
    prompt(&current, NEW_CODES, &FormError::None).await
}

pub async fn make_codes(current: CurrentUser, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let latest = current.user().await?.two_step_version;
    let change = async {
        if form.version.is_some_and(|version| version != latest) {
            return Ok(None);
        }
        current.accounts().new_recovery_codes(current.caller(), form.reauthentication(&current)).await
    };
    match once.per_device(&current, change).await {
        Ok(new) => show_codes(&current, new, &current.mount.path("two-step")).await,
        Err(error) => prompt(&current, NEW_CODES, &FormError::of(error, &current.mount)?).await,
    }
}

pub async fn ask_to_turn_off(current: CurrentUser) -> PageResult {
    require_optional(&current)?;
    prompt(&current, TURN_OFF, &FormError::None).await
}

pub async fn turn_off(current: CurrentUser, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    require_optional(&current)?;
    let change = current.accounts().turn_off_two_step(current.caller(), form.reauthentication(&current));
    match once.per_device(&current, change).await {
        Ok(()) => current.done(&Flash::TwoStepOff, "devices"),
        Err(error) => prompt(&current, TURN_OFF, &FormError::of(error, &current.mount)?).await,
    }
}

async fn prompt(current: &CurrentUser, title: Message, form_error: &FormError) -> PageResult {
    let consequence = title.attribute("consequence");
    let version = current.user().await?.two_step_version;
    let (shell, frame) = (current.shell(title), current.frame("two-step"));
    form_error.respond(&PromptPage { shell, frame, consequence, version, form_error })
}

fn require_optional(current: &CurrentUser) -> Result<(), WebError> {
    if current.ctx.app().settings.two_step_required {
        return Err(WebError::status(StatusCode::FORBIDDEN, message("two-step-stays-on")));
    }
    Ok(())
}

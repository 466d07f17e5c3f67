//! The page that sets up an authenticator app, either for the first time or to replace the current one.

use std::time::Duration;

use askama::Template;
use qrcode::QrCode;
use qrcode::render::svg;
use serde::{Deserialize, Serialize};

use super::recovery_codes::show_codes;
use crate::accounts::{Field, Reauthentication, authenticator_of};
use crate::domain::{Authenticator, Code, DeviceId, Fingerprint, Password, User};
use crate::text::message;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::{Checkbox, CurrentUser, OnceForm, SettingUp};
use crate::web::next::Destination;
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{PageResult, Query};

/// The authenticator key that is being set up, kept in an encrypted cookie. Only this browser has it, so
/// other devices on the account cannot see it. It survives a mistyped code, so the user need not scan a new
/// QR code.
#[derive(Serialize, Deserialize)]
struct Draft {
    device: DeviceId,
    /// Makes this cookie invalid once the set-up finishes, so that a copy cannot reveal the key in use.
    secrets_version: i64,
    app: Authenticator,
}

impl EncryptedCookie for Draft {
    const NAME: &str = "draft";
    const LASTS: Duration = Duration::from_hours(1);
}

impl Draft {
    fn of(current: &CurrentUser, user: &User) -> Option<Self> {
        let draft = Self::get(&current.ctx, &current.mount)?;
        (draft.device == current.identity.device && draft.secrets_version == user.secrets_version())
            .then_some(draft)
    }
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    current_password: Password,
    code: Code,
    current_code: Code,
    sign_out_others: Checkbox,
    next: String,
    /// The fingerprint of the key that the page showed. A script may leave it out.
    offer: Option<Fingerprint>,
}

#[derive(Template)]
#[template(path = "two_step/setup.html")]
struct SetupPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    is_replacing: bool,
    needs_old_code: bool,
    is_required: bool,
    offer: Fingerprint,
    uri: String,
    key: String,
    picture: String,
    form: &'a Form,
    form_error: &'a FormError,
}

pub async fn show(
    SettingUp(current): SettingUp,
    Query(Destination { next }): Query<Destination>,
) -> PageResult {
    page(&current, &Form { next, sign_out_others: Checkbox(true), ..Form::default() }, &FormError::None).await
}

pub async fn finish(SettingUp(current): SettingUp, OnceForm(once, form): OnceForm<Form>) -> PageResult {
    let (app, user) = (current.ctx.app(), current.user().await?);
    let is_offered =
        |key: &Authenticator| form.offer.as_ref().is_none_or(|offer| *offer == key.fingerprint());
    let draft = Draft::of(&current, &user).filter(|draft| is_offered(&draft.app));
    let is_on = user.has_two_step();
    // True if this form has already succeeded, and the browser is resubmitting it on a reload.
    let is_done = match form.offer {
        Some(_) => authenticator_of(&user, &app.keys)?.is_some_and(|key| is_offered(&key)),
        None => is_on && draft.is_none() && form.current_code.is_empty(),
    };
    // If the site requires two-step sign-in, the account's other devices were blocked only until this set-up
    // finished. They never entered a code, so sign them out.
    let sign_out_others = form.sign_out_others.0 || (app.settings.two_step_required && !is_on);
    let change = async {
        if is_done {
            return Ok(None);
        }
        let draft = draft.ok_or_else(|| Field::Code.invalid(message("qr-code-ran-out")))?;
        let code = (Field::CurrentCode, &form.current_code);
        let reauthentication = Reauthentication { password: &form.current_password, code, keys: &app.keys };
        app.accounts
            .set_up_two_step(current.caller(), reauthentication, &draft.app, &form.code, sign_out_others)
            .await
            .map(Some)
    };
    match once.per_device(&current, change).await {
        Ok(new) => {
            if new.is_some() {
                Draft::clear(&current.ctx, &current.mount);
            }
            show_codes(&current, new, &form.next).await
        }
        Err(error) => page(&current, &form, &FormError::of(error, &current.mount)?).await,
    }
}

async fn page(current: &CurrentUser, form: &Form, form_error: &FormError) -> PageResult {
    let (CurrentUser { ctx, mount, identity, .. }, user) = (current, current.user().await?);
    let draft = match Draft::of(current, &user) {
        Some(draft) => draft,
        None => {
            let (device, secrets_version) = (identity.device.clone(), user.secrets_version());
            let draft = Draft { device, secrets_version, app: Authenticator::random() };
            draft.set(ctx, mount)?;
            draft
        }
    };
    let settings = &ctx.app().settings;
    let uri = draft.app.uri(&settings.public_name(), &identity.username)?;
    let is_replacing = user.has_two_step();
    let device = ctx.store().device(&user.id, &identity.device).await?;
    form_error.respond(&SetupPage {
        shell: current.shell(if is_replacing {
            message("move-to-a-new-phone")
        } else {
            message("set-up-two-step")
        }),
        frame: current.frame("two-step"),
        is_replacing,
        needs_old_code: is_replacing && !device.is_some_and(|device| device.is_recovering(ctx.now())),
        is_required: settings.two_step_required,
        offer: draft.app.fingerprint(),
        picture: qr_code_svg(&uri)?,
        key: draft.app.key(),
        uri,
        form,
        form_error,
    })
}

/// Draws `uri` as a QR code. The `<svg>` element contains only rectangles, and none of the URI's text.
fn qr_code_svg(uri: &str) -> anyhow::Result<String> {
    let file = QrCode::new(uri)?.render::<svg::Color<'_>>().module_dimensions(1, 1).build();
    Ok(file[file.find("<svg").unwrap_or(0)..].to_owned())
}

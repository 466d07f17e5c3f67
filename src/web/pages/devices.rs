//! `/{strategy}/devices`: lists the account's devices, and handles the buttons that revoke and rename them.

use askama::Template;
use axum::extract::Path;
use serde::Deserialize;

use crate::accounts::{AccountError, ListedDevice};
use crate::domain::{Device, DeviceId, Lifetimes, Revocation, Timestamp};
use crate::store::Mailboxes;
use crate::text::{Message, message};
use crate::web::device_name::remember_name;
use crate::web::extract::{CurrentUser, OnceForm, PasswordForm};
use crate::web::view::flash::{Flash, NamedDevice};
use crate::web::view::form_error::FormError;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{PageResult, Settings, language};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Rename {
    name: String,
}

#[derive(Template)]
#[template(path = "devices.html")]
struct DevicesPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    devices: Vec<ListedDevice>,
    now: Timestamp,
    lifetimes: Lifetimes,
    settings: &'a Settings,
    /// After a failed rename: the device, and the name that was refused.
    refused: Option<(&'a DeviceId, &'a str)>,
    mailboxes: Option<Mailboxes>,
    form_error: &'a FormError,
}

impl DevicesPage<'_> {
    fn refused_name(&self, device: &Device) -> Option<&str> {
        self.refused.filter(|(id, _)| **id == device.id).map(|(_, name)| name)
    }

    fn limits_of(&self, device: &Device) -> Message {
        let Lifetimes { idle, max } = self.lifetimes.of(device.shared);
        message("device-is-shared").with("idle", idle).with("longest", max)
    }

    fn has_others(&self) -> bool {
        self.devices.iter().any(|listed| !listed.is_current)
    }
}

#[derive(Template)]
#[template(path = "password_prompt.html")]
struct PasswordPrompt<'a> {
    shell: Shell,
    frame: Frame<'a>,
    /// The device to revoke. `None` means all the other devices.
    target: Option<Device>,
    form_error: &'a FormError,
}

impl PasswordPrompt<'_> {
    fn request(&self) -> Message {
        match &self.target {
            Some(device) => NamedDevice::from(device).fill(message("confirm-to-sign-out-one")),
            None => message("confirm-to-sign-out-others"),
        }
    }
}

async fn page(
    current: &CurrentUser,
    refused: Option<(&DeviceId, &str)>,
    form_error: &FormError,
) -> PageResult {
    let other_sign_ins = current.mount.other_sign_ins(&current.ctx).await;
    let same_browser: Vec<_> = other_sign_ins.into_iter().map(|(_, identity)| identity.device).collect();
    let mut devices =
        current.accounts().list_devices(&current.identity, current.ctx.address(), &same_browser).await?;
    let own = devices.iter().find(|listed| listed.is_current).map(|listed| &listed.device);
    remember_name(&current.ctx, &current.mount, &current.identity.user, own)?;
    // A device on another network is more likely the one that was left behind, so it must not need scrolling.
    devices.sort_by_key(|listed| listed.is_same_network);
    let (shell, frame) = (current.shell(message("devices-title")), current.frame("devices"));
    let settings = &current.ctx.app().settings;
    form_error.respond(&DevicesPage {
        mailboxes: current.mailboxes().await?,
        settings,
        shell,
        frame,
        devices,
        now: current.ctx.now(),
        lifetimes: current.ctx.store().lifetimes,
        refused,
        form_error,
    })
}

pub async fn show(current: CurrentUser) -> PageResult {
    page(&current, None, &FormError::None).await
}

/// Shows the password prompt again, as after a change of language. Opening it signs nothing out.
pub async fn ask_to_revoke(current: CurrentUser, Path(id): Path<String>) -> PageResult {
    let Some(id) = DeviceId::parse(&id) else { return not_listed(&current).await };
    match current.ctx.store().device(&current.identity.user, &id).await? {
        Some(device) => ask_for_password(&current, Some(device), &FormError::None),
        None => not_listed(&current).await,
    }
}

pub async fn ask_to_revoke_others(current: CurrentUser) -> PageResult {
    ask_for_password(&current, None, &FormError::None)
}

pub async fn revoke(
    current: CurrentUser,
    Path(id): Path<String>,
    OnceForm(once, form): OnceForm<PasswordForm>,
) -> PageResult {
    let Some(id) = DeviceId::parse(&id) else { return not_listed(&current).await };
    if id == current.identity.device {
        let device = current.accounts().sign_out(current.caller()).await?;
        remember_name(&current.ctx, &current.mount, &current.identity.user, device.as_ref())?;
        return current.leave(Revocation::SignedOut);
    }
    let change = async {
        let ended = current.accounts().revoke(current.caller(), Some(&id), &form.current_password).await?;
        ended.first().map(NamedDevice::from).ok_or(AccountError::NoSuchDevice)
    };
    match once.per_device(&current, change).await {
        Ok(device) => after_revoke(&current, &Flash::DeviceSignedOut(device)).await,
        Err(AccountError::NoSuchDevice) => not_listed(&current).await,
        Err(error) => {
            let form_error = FormError::of(error, &current.mount)?;
            match current.ctx.store().device(&current.identity.user, &id).await? {
                Some(device) => ask_for_password(&current, Some(device), &form_error),
                None => not_listed(&current).await,
            }
        }
    }
}

pub async fn revoke_others(current: CurrentUser, OnceForm(once, form): OnceForm<PasswordForm>) -> PageResult {
    let change =
        async { Ok(current.accounts().revoke(current.caller(), None, &form.current_password).await?.len()) };
    match once.per_device(&current, change).await {
        Ok(count) => after_revoke(&current, &Flash::OthersSignedOut(count)).await,
        Err(error) => ask_for_password(&current, None, &FormError::of(error, &current.mount)?),
    }
}

pub async fn rename(
    current: CurrentUser,
    Path(id): Path<String>,
    OnceForm(once, form): OnceForm<Rename>,
) -> PageResult {
    let Some(id) = DeviceId::parse(&id) else { return not_listed(&current).await };
    let change = current.accounts().rename_device(current.caller(), &id, &form.name);
    match once.per_device(&current, change).await {
        Ok(label) => {
            if id == current.identity.device {
                let device = current.ctx.store().device(&current.identity.user, &id).await?;
                remember_name(&current.ctx, &current.mount, &current.identity.user, device.as_ref())?;
            }
            current.done(&Flash::DeviceRenamed(label), "devices")
        }
        Err(AccountError::NoSuchDevice) => not_listed(&current).await,
        Err(error) => page(&current, Some((&id, &form.name)), &FormError::of(error, &current.mount)?).await,
    }
}

/// Redirects to the devices page after a revocation. It also sets the account's mail language to this page's,
/// because the revoked device may have belonged to a thief who changed that language.
async fn after_revoke(current: &CurrentUser, flash: &Flash) -> PageResult {
    language::use_for_mail(&current.ctx, &current.identity.user).await;
    current.done(flash, "devices")
}

/// Asks for the password before a revocation. The form submits to the same URL, so entering the password
/// completes the action.
fn ask_for_password(current: &CurrentUser, target: Option<Device>, form_error: &FormError) -> PageResult {
    let (shell, frame) =
        (current.shell(message("confirm-it-is-you")).switching_language_in_place(), current.frame("devices"));
    form_error.respond(&PasswordPrompt { shell, frame, target, form_error })
}

/// Shows the devices page with a 404, for a device that the account does not have. That happens when a button
/// is pressed on an outdated page. Another account's device gets the same response.
async fn not_listed(current: &CurrentUser) -> PageResult {
    page(current, None, &FormError::NotListed).await
}

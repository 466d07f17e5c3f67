//! `/{s}/devices`, and its buttons.

use askama::Template;
use axum::extract::Path;
use serde::Deserialize;

use crate::accounts::{AccountError, ListedDevice};
use crate::domain::{Device, DeviceId, Lifetimes, SignOutReason, Timestamp};
use crate::store::Mailboxes;
use crate::text::{Message, message};
use crate::web::extract::{Member, OnceForm, PasswordForm};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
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
    /// The device whose new name was refused, and that name.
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
    /// `None` for all other devices.
    target: Option<Device>,
    form_error: &'a FormError,
}

async fn page(member: &Member, refused: Option<(&DeviceId, &str)>, form_error: &FormError) -> PageResult {
    let same_browser = member.mount.other_sign_ins(&member.visit).await;
    let devices =
        member.accounts().list_devices(&member.identity, member.visit.address(), &same_browser).await?;
    let (shell, frame) = (member.shell(message("devices-title")), member.frame("devices"));
    let settings = &member.visit.app().settings;
    form_error.respond(&DevicesPage {
        mailboxes: member.mailboxes().await?,
        settings,
        shell,
        frame,
        devices,
        now: member.visit.now(),
        lifetimes: member.visit.store().lifetimes,
        refused,
        form_error,
    })
}

pub async fn show(member: Member) -> PageResult {
    page(&member, None, &FormError::None).await
}

pub async fn revoke(
    member: Member,
    Path(id): Path<String>,
    OnceForm(once, form): OnceForm<PasswordForm>,
) -> PageResult {
    let Some(id) = DeviceId::parse(&id) else { return not_listed(&member).await };
    if id == member.identity.device {
        member.accounts().sign_out(member.caller()).await?;
        return member.leave(SignOutReason::SignedOut);
    }
    let change = async {
        let ended = member.accounts().revoke(member.caller(), Some(&id), &form.current_password).await?;
        ended.first().map(Device::label).ok_or(AccountError::NoSuchDevice)
    };
    match once.per_device(&member, change).await {
        Ok(label) => threw_out(&member, &Notice::DeviceSignedOut(label)).await,
        Err(AccountError::NoSuchDevice) => not_listed(&member).await,
        Err(error) => {
            let form_error = FormError::of(error, &member.mount)?;
            match member.visit.store().device(&member.identity.user, &id).await? {
                Some(device) => ask_for_password(&member, Some(device), &form_error),
                None => not_listed(&member).await,
            }
        }
    }
}

pub async fn revoke_others(member: Member, OnceForm(once, form): OnceForm<PasswordForm>) -> PageResult {
    let change =
        async { Ok(member.accounts().revoke(member.caller(), None, &form.current_password).await?.len()) };
    match once.per_device(&member, change).await {
        Ok(count) => threw_out(&member, &Notice::OthersSignedOut(count)).await,
        Err(error) => ask_for_password(&member, None, &FormError::of(error, &member.mount)?),
    }
}

pub async fn rename(
    member: Member,
    Path(id): Path<String>,
    OnceForm(once, form): OnceForm<Rename>,
) -> PageResult {
    let Some(id) = DeviceId::parse(&id) else { return not_listed(&member).await };
    let change = member.accounts().rename_device(member.caller(), &id, &form.name);
    match once.per_device(&member, change).await {
        Ok(label) => member.done(&Notice::DeviceRenamed(label), "devices"),
        Err(AccountError::NoSuchDevice) => not_listed(&member).await,
        Err(error) => page(&member, Some((&id, &form.name)), &FormError::of(error, &member.mount)?).await,
    }
}

/// A device that was thrown out may have been a thief's, who changed the language of the account's mail.
async fn threw_out(member: &Member, notice: &Notice) -> PageResult {
    language::use_for_mail(&member.visit, &member.identity.user).await;
    member.done(notice, "devices")
}

/// The form posts back to the same address, so giving the password completes the action.
fn ask_for_password(member: &Member, target: Option<Device>, form_error: &FormError) -> PageResult {
    let (shell, frame) = (member.shell(message("confirm-it-is-you")), member.frame("devices"));
    form_error.respond(&PasswordPrompt { shell, frame, target, form_error })
}

/// After a button on an old copy of the page. Another account's device gets
/// the same answer.
async fn not_listed(member: &Member) -> PageResult {
    page(member, None, &FormError::NotListed).await
}

//! Remembers a browser's name. Signing out deletes the device's row, and its name with it,
//! so the next sign-in takes the name from this cookie.

use std::time::Duration;

use serde::{Deserialize, Serialize};

use super::encrypted_cookie::EncryptedCookie;
use super::{Context, Mount};
use crate::domain::{BrowserId, Client, Device, Label, UserId};

#[derive(Serialize, Deserialize)]
struct NameCookie {
    user: UserId,
    name: String,
}

impl EncryptedCookie for NameCookie {
    const NAME: &str = "name";
    const LASTS: Duration = BrowserId::LASTS;
}

/// Brings the cookie up to date with this browser's own `device`, which another device may have renamed.
pub fn remember_name(
    ctx: &Context,
    mount: &Mount,
    user: &UserId,
    device: Option<&Device>,
) -> anyhow::Result<()> {
    let Some(device) = device else { return Ok(()) };
    let kept = NameCookie::get(ctx, mount).filter(|cookie| cookie.user == *user).map(|cookie| cookie.name);
    match &device.name {
        name if *name == kept => {}
        Some(name) => NameCookie { user: user.clone(), name: name.clone() }.set(ctx, mount)?,
        None => NameCookie::clear(ctx, mount),
    }
    Ok(())
}

/// Describes a browser that is signing in, with the name that it had before.
pub fn returning_client(ctx: &Context, mount: &Mount, shared: bool) -> Client {
    let cookie = NameCookie::get(ctx, mount);
    let earlier_name = cookie.and_then(|cookie| Some((cookie.user, Label::parse(&cookie.name).ok()??)));
    Client { shared, earlier_name, ..ctx.client() }
}

//! `/{strategy}/logout`: signs this device out.

use std::sync::Arc;
use std::time::Duration;

use axum::Extension;
use axum::extract::State;
use axum::response::{IntoResponse, Redirect};
use serde::{Deserialize, Serialize};

use crate::accounts::Caller;
use crate::domain::{Revocation, StrategyId};
use crate::strategy::{CheckError, Identity};
use crate::web::device_name::remember_name;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::clear_and_explain;
use crate::web::twin_cookies::LiveTwins;
use crate::web::view::flash::Flash;
use crate::web::{Context, Mount, PageResult};

/// Marks a browser that was signed out under one strategy while it was still signed in under another.
#[derive(Serialize, Deserialize)]
pub struct SignedOutHere;

impl EncryptedCookie for SignedOutHere {
    const NAME: &str = "out";
    const LASTS: Duration = Duration::from_hours(30 * 24);
}

/// It does not require the bound cookie, so that a browser which cannot renew that cookie can still sign out.
/// The cost is that someone with a copy of the credential can also sign the device out.
///
/// Signing out twice has the same result as signing out once, so the form's `once` field is ignored. So is its
/// `account`: someone who presses the button and walks away must be out.
pub async fn sign_out(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    twins: Option<Extension<LiveTwins>>,
) -> PageResult {
    let (accounts, twins) = (&ctx.app().accounts, twins.unwrap_or_default());
    match mount.identify(&ctx).await {
        Ok(identity) => {
            let device = accounts.sign_out(mount.caller(&ctx, &identity)).await?;
            remember_name(&ctx, &mount, &identity.user, device.as_ref())?;
            ctx.flash(&Flash::Ended(Revocation::SignedOut));
        }
        Err(CheckError::Missing) if twins.disagree(&mount) => ctx.flash(&Flash::Ended(Revocation::SignedOut)),
        Err(reason) => clear_and_explain(&ctx, &mount, reason).await?,
    }
    for (presented, identity) in twins.under(&mount) {
        accounts.sign_out(Caller { presented, ..mount.caller(&ctx, identity) }).await?;
    }
    mount.clear_credential(&ctx);
    Ok(Redirect::to(&mount.path("login")).into_response())
}

/// Whether the sign-in page is to list the browser's `others`. It does from a sign-out on, for as long as there
/// are any. Someone who is only signing in a second way needs no warning.
pub(super) fn warns_of_other_sign_ins(
    ctx: &Context,
    mount: &Mount,
    flash: Option<&Flash>,
    others: &[(StrategyId, Identity)],
) -> anyhow::Result<bool> {
    if others.is_empty() {
        SignedOutHere::clear(ctx, mount);
        return Ok(false);
    }
    if matches!(flash, Some(Flash::Ended(_))) {
        SignedOutHere.set(ctx, mount)?;
        return Ok(true);
    }
    Ok(SignedOutHere::get(ctx, mount).is_some())
}

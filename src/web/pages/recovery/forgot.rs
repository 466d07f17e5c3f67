//! `/{strategy}/forgot`: the form that requests a password reset link.

use std::sync::Arc;
use std::time::Duration;

use askama::Template;
use axum::extract::State;
use axum::response::{IntoResponse, Redirect};
use serde::{Deserialize, Serialize};

use crate::domain::{EmailAddress, StrategyId};
use crate::text::message;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::{OnceForm, Query};
use crate::web::next::{Destination, Next, login_path};
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::{Context, Mount, PageResult, Shell};

/// Every response takes at least this long, so that the time spent queueing an email does not reveal who has
/// an account.
const MIN_RESPONSE_TIME: Duration = Duration::from_millis(150);

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    username: String,
    next: String,
}

/// The page that this browser was going to when it requested a reset link. It is kept in a cookie and not in
/// the link, so that an attacker cannot choose where someone else's link leads.
#[derive(Serialize, Deserialize)]
struct WantedPage(String);

impl EncryptedCookie for WantedPage {
    const NAME: &str = "next";
    const LASTS: Duration = Duration::from_hours(2);
}

/// Returns the URL of the sign-in page, with `next` set to the page saved in `WantedPage`. It clears that
/// cookie.
pub(super) fn resume(ctx: &Context, mount: &Mount) -> String {
    let wanted = WantedPage::get(ctx, mount);
    WantedPage::clear(ctx, mount);
    login_path(mount, &wanted.map(|wanted| wanted.0).unwrap_or_default())
}

#[derive(Template)]
#[template(path = "forgot.html")]
struct ForgotPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    username: &'a str,
    /// This browser is signed in to an account that no link could be sent for.
    lacks_address: bool,
    next: Option<String>,
    login: String,
    form_error: &'a FormError,
}

fn page(
    ctx: &Context,
    mount: &Mount,
    Form { username, next }: &Form,
    lacks_address: bool,
    form_error: &FormError,
) -> PageResult {
    form_error.respond(&ForgotPage {
        shell: Shell::new(ctx, message("forgot-your-password")),
        strategy: mount.id,
        username,
        lacks_address,
        next: Next::parse(next).map(Next::into_path),
        login: login_path(mount, next),
        form_error,
    })
}

pub async fn show(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    Query(Destination { next }): Query<Destination>,
) -> PageResult {
    let (mut form, mut lacks_address) = (Form { next, ..Form::default() }, false);
    if let Ok(identity) = mount.authenticate_for_set_up(&ctx).await {
        lacks_address = ctx.store().mailboxes(&identity.user).await?.is_empty();
        if !lacks_address {
            form.username = identity.username;
        }
    }
    page(&ctx, &mount, &form, lacks_address, &FormError::None)
}

pub async fn ask(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let client = ctx.client();
    let change = ctx.app().accounts.ask_for_reset(&form.username, &client, mount.id);
    let (asked, ()) =
        tokio::join!(once.per_token(&ctx, &mount, "", change), tokio::time::sleep(MIN_RESPONSE_TIME));
    match asked {
        Ok(()) => {
            // A username may contain an @, so a malformed email address gets only a hint, and not an error.
            let is_whole =
                EmailAddress::parse(&form.username).is_ok_and(|address| !address.looks_unfinished());
            let looks_mistyped = form.username.contains('@') && !is_whole;
            ctx.flash(if looks_mistyped { &Flash::ResetAskedForOddAddress } else { &Flash::ResetSent });
            match Next::parse(&form.next) {
                Some(next) => WantedPage(next.into_path()).set(&ctx, &mount)?,
                None => WantedPage::clear(&ctx, &mount),
            }
            Ok(Redirect::to(&login_path(&mount, &form.next)).into_response())
        }
        Err(error) => page(&ctx, &mount, &form, false, &FormError::of(error, &mount)?),
    }
}

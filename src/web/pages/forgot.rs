//! `/{s}/forgot`.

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
use crate::web::{Mount, PageResult, RequestContext, Shell};

/// Every answer takes this long, so that the time to queue a message does not show who has an account.
const ANSWER_AFTER: Duration = Duration::from_millis(150);

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    username: String,
    next: String,
}

/// Where this browser was going when it asked for a link. A cookie keeps that, so that whoever asks cannot
/// put it into someone else's link.
#[derive(Serialize, Deserialize)]
struct WantedPage(String);

impl EncryptedCookie for WantedPage {
    const NAME: &str = "next";
    const LASTS: Duration = Duration::from_hours(2);
}

/// The sign-in page, set to lead on to where this browser was going.
pub(super) fn resume(ctx: &RequestContext, mount: &Mount) -> String {
    let wanted = WantedPage::get(ctx, mount);
    WantedPage::clear(ctx, mount);
    login_path(mount, &wanted.map(|wanted| wanted.0).unwrap_or_default())
}

#[derive(Template)]
#[template(path = "forgot.html")]
struct ForgotPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    next: Option<String>,
    login: String,
    form_error: &'a FormError,
}

fn page(ctx: &RequestContext, mount: &Mount, next: &str, form_error: &FormError) -> PageResult {
    form_error.respond(&ForgotPage {
        shell: Shell::new(ctx, message("forgot-your-password")),
        strategy: mount.id,
        next: Next::parse(next).map(Next::into_path),
        login: login_path(mount, next),
        form_error,
    })
}

pub async fn show(
    State(mount): State<Arc<Mount>>,
    ctx: RequestContext,
    Query(Destination { next }): Query<Destination>,
) -> PageResult {
    page(&ctx, &mount, &next, &FormError::None)
}

pub async fn ask(
    State(mount): State<Arc<Mount>>,
    ctx: RequestContext,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let client = ctx.client();
    let change = ctx.app().accounts.ask_for_reset(&form.username, &client, mount.id);
    let (asked, ()) =
        tokio::join!(once.per_token(&ctx, &mount, "", change), tokio::time::sleep(ANSWER_AFTER));
    match asked {
        Ok(()) => {
            // A username may hold an @, so this can only be a hint.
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
        Err(error) => page(&ctx, &mount, &form.next, &FormError::of(error, &mount)?),
    }
}

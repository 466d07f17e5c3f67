//! `/{strategy}/mail/{token}`: the page that an emailed link opens. A GET changes nothing, because mail
//! scanners open links. The change happens when the user submits the page's form.

use std::sync::Arc;

use askama::Template;
use axum::extract::{FromRequestParts, State};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect};
use percent_encoding::percent_decode_str;
use serde::Deserialize;

use super::forgot;
use super::link_password::{self, Shown};
use crate::accounts::{AddressChange, LinkForm, Offer, OpenedLink, Result};
use crate::domain::{Code, Link, LinkToken, Password, Right, StrategyId};
use crate::store::StoreError;
use crate::strategy::CheckError;
use crate::text::{Message, message};
use crate::web::error::before_link_token;
use crate::web::extract::{Checkbox, CurrentUser, OnceForm, Query};
use crate::web::next::login_path;
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::{Context, Mount, PageResult, Settings, Shell, WebError, render};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    new_password: Password,
    two_step: Option<String>,
    version: String,
    event: String,
    code: Code,
}

/// The query of a reset link's page.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Wanted {
    /// Show the form that takes the account back, and not the plain reset.
    take_back: Checkbox,
}

#[derive(Template)]
#[template(path = "link/confirm.html")]
struct ConfirmPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    link: &'a Link,
    change: AddressChange,
}

#[derive(Template)]
#[template(path = "link/stale.html")]
struct StalePage<'a> {
    shell: Shell,
    settings: &'a Settings,
    offer: &'a Offer,
    strategy: StrategyId,
}

#[derive(Template)]
#[template(path = "link/dead.html")]
struct DeadPage {
    shell: Shell,
    strategy: StrategyId,
    why: Message,
    offers_reset: bool,
}

impl DeadPage {
    fn new(ctx: &Context, mount: &Mount, why: Message) -> Self {
        let shell = Shell::bare(ctx.state(), &why.attribute("title"));
        Self { offers_reset: shell.sends_mail, shell, strategy: mount.id, why }
    }

    fn respond(&self) -> PageResult {
        Ok((StatusCode::NOT_FOUND, render(self)?).into_response())
    }
}

/// Extracts the token from the request's path. If the link was truncated, the rejection is a page that says
/// so.
pub struct Token(LinkToken);

impl FromRequestParts<Arc<Mount>> for Token {
    type Rejection = PageResult;

    async fn from_request_parts(
        parts: &mut Parts,
        mount: &Arc<Mount>,
    ) -> std::result::Result<Self, PageResult> {
        let end = &parts.uri.path()[before_link_token(&parts.uri).unwrap_or_default().len()..];
        if let Some(token) = LinkToken::find_in(&percent_decode_str(end).decode_utf8_lossy()) {
            return Ok(Self(token));
        }
        let ctx = Context::from_request_parts(parts, mount).await.map_err(Err)?;
        Err(dead(&ctx, mount, message("link-incomplete")))
    }
}

pub async fn show(
    State(mount): State<Arc<Mount>>,
    Token(token): Token,
    ctx: Context,
    Query(wanted): Query<Wanted>,
) -> PageResult {
    page(&ctx, &mount, &token, Shown { wants_undo: wanted.take_back.0, answer: None }, &FormError::None).await
}

/// Handles the form on a link's page. It never signs anyone in. So access to the mailbox gives no more than
/// knowing the password does, and two-step sign-in still applies.
pub async fn follow(
    State(mount): State<Arc<Mount>>,
    Token(token): Token,
    ctx: Context,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let answer = form.two_step.as_deref().and_then(|typed| typed.parse().ok());
    let shown = Shown { wants_undo: form.two_step.is_some(), answer };
    match once.per_token(&ctx, &mount, &token.0, use_link(&ctx, &mount, &token, &form)).await {
        Ok(Some((flash, next))) => {
            ctx.flash(&flash);
            Ok(Redirect::to(&next).into_response())
        }
        Ok(None) => page(&ctx, &mount, &token, shown, &FormError::None).await,
        Err(error) => page(&ctx, &mount, &token, shown, &FormError::of(error, &mount)?).await,
    }
}

pub async fn explain_that_mail_is_off(State(mount): State<Arc<Mount>>, ctx: Context) -> PageResult {
    dead(&ctx, &mount, message("link-without-mail"))
}

/// Performs the link's action, and returns the flash and the path to redirect to. Returns `None` if the link
/// no longer works, or if it needs this browser to be signed in to the account and it is not.
async fn use_link(
    ctx: &Context,
    mount: &Arc<Mount>,
    token: &LinkToken,
    form: &Form,
) -> Result<Option<(Flash, String)>> {
    let (accounts, client) = (&ctx.app().accounts, ctx.client());
    Ok(match accounts.open_link(token).await? {
        OpenedLink::Confirm(link) => match signed_in_to(&link, ctx, mount).await {
            Ok(current) => {
                let is_done = accounts.confirm_email(current.caller(), token, ctx.state().language).await?;
                is_done.then(|| (Flash::EmailConfirmed, current.mount.path("email")))
            }
            Err(CheckError::Unavailable(cause)) => return Err(StoreError::Relayed(cause.to_string()).into()),
            Err(_) => None,
        },
        OpenedLink::Fresh(offer) => {
            let (password, keys) = (&form.new_password, &*ctx.app().keys);
            let entered = LinkForm {
                password,
                two_step: form.two_step.as_deref(),
                version: form.version.parse().ok(),
                event: &form.event,
                code: &form.code,
                keys,
            };
            let done = accounts.set_password_by_link(token, &entered, &client).await?;
            let username = offer.user.username;
            done.map(|how| (Flash::PasswordSet { username, how }, forgot::resume(ctx, mount)))
        }
        OpenedLink::Stale(offer) => {
            accounts.renew_link(&offer, &client, mount.id).await?;
            let undone_at =
                offer.latest_undo().filter(|_| offer.link.spent.is_set()).map(|undo| undo.event.happened_at);
            let flash =
                offer.link.used_at.or(undone_at).map_or(Flash::LinkWasStale, |at| Flash::LinkWasUsed { at });
            Some((flash, mount.path("login")))
        }
        OpenedLink::Dead(_) | OpenedLink::EndedConfirmation(_) => None,
    })
}

async fn page(
    ctx: &Context,
    mount: &Arc<Mount>,
    token: &LinkToken,
    shown: Shown,
    form_error: &FormError,
) -> PageResult {
    let (accounts, strategy) = (&ctx.app().accounts, mount.id);
    match accounts.open_link(token).await? {
        OpenedLink::Confirm(link) => match signed_in_to(&link, ctx, mount).await {
            Ok(current) => {
                let change = accounts.preview_address_change(&current.user().await?, &link).await?;
                let shell = Shell::bare(ctx.state(), &message("link-confirm.title"));
                render(&ConfirmPage { shell, strategy, link: &link, change })
            }
            Err(CheckError::Unavailable(cause)) => Err(WebError::Unavailable(cause)),
            Err(_) => {
                ctx.flash(&Flash::SignInToConfirm);
                Err(WebError::Redirect(login_path(mount, &mount.path(&format!("mail/{}", token.0)))))
            }
        },
        OpenedLink::Fresh(offer) => link_password::page(ctx, mount, &offer, shown, form_error),
        OpenedLink::Stale(offer) => {
            let settings = &ctx.app().settings;
            render(&StalePage {
                shell: Shell::bare(ctx.state(), &message("link-stale.title")),
                settings,
                offer: &offer,
                strategy,
            })
        }
        OpenedLink::Dead(why) => dead(ctx, mount, why),
        OpenedLink::EndedConfirmation(why) => {
            DeadPage { offers_reset: false, ..DeadPage::new(ctx, mount, why) }.respond()
        }
    }
}

fn dead(ctx: &Context, mount: &Mount, why: Message) -> PageResult {
    DeadPage::new(ctx, mount, why).respond()
}

/// Finds this browser's sign-in to the account that the email is about. It tries the link's strategy first,
/// then the others.
async fn signed_in_to(
    link: &Link,
    ctx: &Context,
    mount: &Arc<Mount>,
) -> std::result::Result<CurrentUser, CheckError> {
    let others = ctx.app().mounts.iter().filter(|other| other.id != mount.id);
    for mount in [mount].into_iter().chain(others) {
        match CurrentUser::check(ctx, mount).await {
            Ok(current) if current.identity.user == link.user_id => return Ok(current),
            Err(outage @ CheckError::Unavailable(_)) => return Err(outage),
            _ => {}
        }
    }
    Err(CheckError::Missing)
}

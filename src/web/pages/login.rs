//! Registering and signing in.

use std::sync::Arc;
use std::time::Duration;

use askama::Template;
use axum::Extension;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use serde::{Deserialize, Serialize};

use super::logout;
use crate::accounts::{PendingSignIn, SignInOutcome, SignedIn};
use crate::domain::{Password, StrategyId};
use crate::strategy::{CheckError, Identity};
use crate::text::message;
use crate::web::api::binding;
use crate::web::device_name::returning_client;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::{Checkbox, OnceForm, Query, clear_and_explain, clear_refused};
use crate::web::next::{Next, encode, entry_path, login_path, with_query};
use crate::web::security_headers::let_form_lead_anywhere;
use crate::web::twin_cookies::LiveTwins;
use crate::web::view::flash::Flash;
use crate::web::view::form_error::FormError;
use crate::web::{Context, Mount, PageResult, Shell, WebError, blocked_cookies};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    username: String,
    password: Password,
    next: String,
    shared: Checkbox,
}

/// The fields that a link to the form can fill in.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Preset {
    username: String,
    next: String,
    shared: Checkbox,
    /// Present if the browser did not keep the cookie of its last sign-in.
    cookies: Option<String>,
}

impl Preset {
    fn says_cookies_are_blocked(&self, ctx: &Context) -> bool {
        self.cookies.is_some() && !blocked_cookies::any_came(ctx)
    }
}

/// The cookie for a pending sign-in. It also keeps the other fields of the sign-in form until the code is
/// entered.
#[derive(Serialize, Deserialize)]
pub struct PendingCookie {
    #[serde(rename = "half")]
    pub pending: PendingSignIn,
    #[serde(default)]
    pub username: String,
    pub next: String,
    pub shared: bool,
}

impl EncryptedCookie for PendingCookie {
    const NAME: &str = "half";
    /// The cookie outlives the pending sign-in, so that a user who comes back too late and starts over still
    /// ends up at `next`.
    const LASTS: Duration = Duration::from_hours(24);
}

#[derive(Template)]
#[template(path = "login.html")]
struct LoginPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    registering: bool,
    registration_open: bool,
    username: &'a str,
    next: Option<String>,
    shared: bool,
    /// The username that this browser is already signed in as, if any.
    current: Option<String>,
    /// This browser has working cookies of two accounts.
    has_twin_cookies: bool,
    /// After a sign-out: the other strategies under which this browser is still signed in.
    other_sign_ins: &'a [(StrategyId, Identity)],
    form_error: &'a FormError,
}

impl<'a> LoginPage<'a> {
    fn new(
        ctx: &Context,
        mount: &Mount,
        registering: bool,
        form: &'a Form,
        form_error: &'a FormError,
    ) -> Self {
        Self {
            shell: Shell::new(
                ctx,
                if registering { message("create-an-account") } else { message("sign-in") },
            ),
            strategy: mount.id,
            registering,
            registration_open: ctx.app().settings.registration_open,
            username: &form.username,
            next: Next::parse(&form.next).map(Next::into_path),
            shared: form.shared.0,
            current: None,
            has_twin_cookies: false,
            other_sign_ins: &[],
            form_error,
        }
    }

    /// Builds the query that carries `next`, and the "shared computer" tick, to another form.
    fn query(&self, shared: bool) -> String {
        let next = self.next.iter().map(|next| format!("next={}", encode(next)));
        next.chain(shared.then(|| "shared=on".to_owned())).collect::<Vec<_>>().join("&")
    }

    /// Returns the query for each state of the "shared computer" box, with the class that shows its link.
    fn queries(&self) -> [(&'static str, String); 2] {
        [("unless-shared", self.query(false)), ("if-shared", self.query(true))]
    }

    fn link_to(&self, page: &str, query: &str) -> String {
        with_query(&format!("/{}/{page}", self.strategy), query)
    }

    fn respond(&self, ctx: &Context) -> PageResult {
        let page = self.form_error.respond(self)?;
        if self.next.is_none() {
            return Ok(page);
        }
        if !blocked_cookies::any_came(ctx) {
            blocked_cookies::set_test_cookie(ctx);
        }
        Ok(let_form_lead_anywhere(page))
    }

    fn say_that_cookies_are_blocked(mut self, ctx: &Context) -> PageResult {
        blocked_cookies::set_test_cookie(ctx);
        self.shell.flash = Some(Flash::CookiesBlocked);
        self.respond(ctx)
    }
}

pub async fn show(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    twins: Option<Extension<LiveTwins>>,
    Query(preset): Query<Preset>,
) -> PageResult {
    let are_cookies_blocked = preset.says_cookies_are_blocked(&ctx);
    let Preset { username, next, mut shared, .. } = preset;
    // However someone comes back from an unfinished sign-in, the computer is still a shared one.
    shared.0 |= PendingCookie::get(&ctx, &mount).is_some_and(|unfinished| unfinished.shared);
    let other_sign_ins = mount.other_sign_ins(&ctx).await;
    let username = match ctx.take_flash() {
        Some(Flash::PasswordSet { username, .. } | Flash::StartOver { username }) => username,
        _ if !username.is_empty() => username,
        _ => other_sign_ins.last().map(|(_, other)| other.username.clone()).unwrap_or_default(),
    };
    let form = Form { username, next, shared, ..Form::default() };
    let mut page = LoginPage::new(&ctx, &mount, false, &form, &FormError::None);
    if are_cookies_blocked {
        return page.say_that_cookies_are_blocked(&ctx);
    }
    page.has_twin_cookies = twins.is_some_and(|twins| twins.disagree(&mount));
    if logout::warns_of_other_sign_ins(&ctx, &mount, page.shell.flash.as_ref(), &other_sign_ins)? {
        page.other_sign_ins = &other_sign_ins;
    }
    match mount.authenticate(&ctx).await {
        // The browser was sent here for lack of a valid bound cookie, and renewed the cookie on the way.
        Ok(_) if page.shell.flash == Some(Flash::KeyNotProven) => {
            return Ok(redirect_to_next(&mount, &form.next).into_response());
        }
        Ok(identity) => page.current = Some(identity.username),
        // A proxy's check cannot clear an invalid bound cookie. Clear it here and redirect, so that the
        // browser renews it. The flash stops this from happening twice.
        Err(CheckError::KeyNotProven)
            if page.shell.flash != Some(Flash::KeyNotProven)
                && !ctx.cookie(&mount.bound_cookie).is_empty() =>
        {
            clear_and_explain(&ctx, &mount, CheckError::KeyNotProven).await?;
            return Err(WebError::Redirect(login_path(&mount, &form.next)));
        }
        Err(reason @ CheckError::NeedsTwoStep) => {
            page.shell.flash.iter().for_each(|unread| ctx.flash(unread));
            return Err(WebError::Redirect(entry_path(&ctx, &mount, &reason, &form.next)));
        }
        Err(CheckError::Unavailable(_)) => {}
        // A proxy redirects here directly, so the user may not have been told why they were signed out.
        Err(reason) if page.shell.flash.is_none() => {
            page.shell.flash = clear_refused(&ctx, &mount, reason).await?
        }
        Err(_) => {}
    }
    page.respond(&ctx)
}

pub async fn show_register(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    Query(Preset { next, shared, .. }): Query<Preset>,
) -> PageResult {
    require_open(&ctx)?;
    let form = Form { next, shared, ..Form::default() };
    LoginPage::new(&ctx, &mount, true, &form, &FormError::None).respond(&ctx)
}

pub async fn sign_in(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    Query(preset): Query<Preset>,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    if preset.says_cookies_are_blocked(&ctx) {
        return LoginPage::new(&ctx, &mount, false, &form, &FormError::Incomplete)
            .say_that_cookies_are_blocked(&ctx);
    }
    let previous = mount.identify_if_signed_in(&ctx).await?;
    let previous = previous.as_ref().map(|identity| mount.caller(&ctx, identity));
    let (accounts, client) = (&ctx.app().accounts, returning_client(&ctx, &mount, form.shared.0));
    let change = accounts.sign_in(&*mount.strategy, &client, &form.username, &form.password, previous);
    match once.with_secret(&ctx, &mount, mount.presented(&ctx).token, change, SignInOutcome::secret).await {
        Ok(SignInOutcome::SignedIn(signed_in)) => {
            ctx.take_flash();
            redirect_signed_in(&ctx, &mount, &form.next, &signed_in)
        }
        Ok(SignInOutcome::NeedsCode(pending)) => {
            ctx.take_flash();
            if let Some(earlier) = PendingCookie::get(&ctx, &mount) {
                accounts.merge_pending(&earlier.pending, &pending).await?;
            }
            PendingCookie {
                pending,
                username: form.username,
                next: Next::path_after(&form.next, &mount),
                shared: form.shared.0,
            }
            .set(&ctx, &mount)?;
            Ok(Redirect::to(&mount.path("login/code")).into_response())
        }
        Err(error) => {
            let form_error = FormError::of(error, &mount)?;
            LoginPage::new(&ctx, &mount, false, &form, &form_error).respond(&ctx)
        }
    }
}

pub async fn register(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    require_open(&ctx)?;
    let previous = mount.identify_if_signed_in(&ctx).await?;
    let previous = previous.as_ref().map(|identity| mount.caller(&ctx, identity));
    let (accounts, client) = (&ctx.app().accounts, returning_client(&ctx, &mount, form.shared.0));
    let change = accounts.register(&*mount.strategy, &client, &form.username, &form.password, previous);
    match once.with_secret(&ctx, &mount, mount.presented(&ctx).token, change, SignedIn::secret).await {
        Ok(signed_in) => {
            ctx.flash(&Flash::Registered);
            // Someone who deletes an account and presses Back is sent to sign in, with that page as `next`.
            let next = if form.next == mount.path("delete") { "" } else { &form.next };
            redirect_signed_in(&ctx, &mount, next, &signed_in)
        }
        Err(error) => {
            let form_error = FormError::of(error, &mount)?;
            LoginPage::new(&ctx, &mount, true, &form, &form_error).respond(&ctx)
        }
    }
}

pub(super) fn redirect_signed_in(
    ctx: &Context,
    mount: &Mount,
    next: &str,
    signed_in: &SignedIn,
) -> PageResult {
    ctx.clear_cookie(&mount.bound_cookie);
    logout::SignedOutHere::clear(ctx, mount);
    ctx.add_browser_id(signed_in.browser_id.as_ref());
    mount.set_credential(ctx, &signed_in.credential, signed_in.cookie_until());
    Ok((binding::offer(ctx, mount, &signed_in.device)?, redirect_to_next(mount, next)).into_response())
}

pub(super) fn redirect_to_next(mount: &Mount, next: &str) -> Redirect {
    Redirect::to(&Next::path_after(next, mount))
}

fn require_open(ctx: &Context) -> Result<(), WebError> {
    if ctx.app().settings.registration_open {
        return Ok(());
    }
    Err(WebError::status(StatusCode::FORBIDDEN, message("error-registration-closed")))
}

//! Registering, signing in and signing out.

use std::sync::Arc;
use std::time::Duration;

use askama::Template;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Redirect};
use serde::{Deserialize, Serialize};

use crate::accounts::{IssuedSecret, PendingSignIn, SignInOutcome, SignedIn};
use crate::domain::{Client, Password, SignOutReason, StrategyId};
use crate::strategy::CheckError;
use crate::text::message;
use crate::web::api::binding;
use crate::web::encrypted_cookie::EncryptedCookie;
use crate::web::extract::{Checkbox, OnceForm, Query, clear_and_explain, clear_dead_credential};
use crate::web::next::{Destination, Next, encode, entry_path, login_path};
use crate::web::view::form_error::FormError;
use crate::web::view::notice::Notice;
use crate::web::{Mount, PageResult, Shell, Visit, WebError};

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Form {
    username: String,
    password: Password,
    next: String,
    shared: Checkbox,
}

impl Form {
    fn client(&self, visit: &Visit) -> Client {
        Client { shared: self.shared.0, ..visit.client() }
    }
}

/// A half-done sign-in, and the rest of the form that began it.
#[derive(Serialize, Deserialize)]
pub struct PendingCookie {
    #[serde(rename = "half")]
    pub pending: PendingSignIn,
    pub next: String,
    pub shared: bool,
}

impl EncryptedCookie for PendingCookie {
    const NAME: &str = "half";
    /// Longer than the sign-in itself, so that someone who comes back late still has `next`.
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
    /// Who this browser is signed in as already.
    current: Option<String>,
    form_error: &'a FormError,
}

impl<'a> LoginPage<'a> {
    fn new(
        visit: &Visit,
        mount: &Mount,
        registering: bool,
        form: &'a Form,
        form_error: &'a FormError,
    ) -> Self {
        Self {
            shell: Shell::new(
                visit,
                if registering { message("create-an-account") } else { message("sign-in") },
            ),
            strategy: mount.id,
            registering,
            registration_open: visit.app().settings.registration_open,
            username: &form.username,
            next: Next::parse(&form.next).map(Next::into_path),
            shared: form.shared.0,
            current: None,
            form_error,
        }
    }

    /// Another form, with the same destination.
    fn link_to(&self, page: &str) -> String {
        let query = self.next.as_ref().map(|next| format!("?next={}", encode(next)));
        format!("/{}/{page}{}", self.strategy, query.unwrap_or_default())
    }
}

pub async fn show(
    State(mount): State<Arc<Mount>>,
    visit: Visit,
    Query(Destination { next }): Query<Destination>,
) -> PageResult {
    let username = match visit.take_notice() {
        Some(Notice::PasswordSet { username, .. }) => username,
        _ => mount.other_sign_ins(&visit).await.pop().map(|other| other.username).unwrap_or_default(),
    };
    let form = Form { username, next, ..Form::default() };
    let mut page = LoginPage::new(&visit, &mount, false, &form, &FormError::None);
    match mount.authenticate(&visit).await {
        // The browser renewed its pass on the way here.
        Ok(_) if page.shell.notice == Some(Notice::Unproven) => {
            return Ok(onward(&mount, &form.next).into_response());
        }
        Ok(identity) => page.current = Some(identity.username),
        // A proxy's check cannot clear a pass that no longer counts, so that is done here, once.
        Err(CheckError::Unproven)
            if page.shell.notice != Some(Notice::Unproven)
                && !visit.cookie(&mount.pass_cookie).is_empty() =>
        {
            clear_and_explain(&visit, &mount, CheckError::Unproven).await?;
            return Err(WebError::Redirect(login_path(&mount, &form.next)));
        }
        Err(reason @ CheckError::NeedsTwoStep) => {
            return Err(WebError::Redirect(entry_path(&mount, &reason, &form.next)));
        }
        Err(CheckError::Unavailable(_)) => {}
        // A proxy redirects here directly, so the user may not have been told why they were signed out.
        Err(reason) if page.shell.notice.is_none() => {
            page.shell.notice = clear_dead_credential(&visit, &mount, reason).await?
        }
        Err(_) => {}
    }
    FormError::None.respond(&page)
}

pub async fn show_register(
    State(mount): State<Arc<Mount>>,
    visit: Visit,
    Query(Destination { next }): Query<Destination>,
) -> PageResult {
    require_open(&visit)?;
    let form = Form { next, ..Form::default() };
    FormError::None.respond(&LoginPage::new(&visit, &mount, true, &form, &FormError::None))
}

pub async fn sign_in(
    State(mount): State<Arc<Mount>>,
    visit: Visit,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    let previous = mount.identify_if_signed_in(&visit).await?;
    let previous = previous.as_ref().map(|identity| mount.caller(&visit, identity));
    let (accounts, client) = (&visit.app().accounts, form.client(&visit));
    let change = accounts.sign_in(&*mount.strategy, &client, &form.username, &form.password, previous);
    match once
        .returning_secret(&visit, &mount, mount.presented(&visit).token, change, SignInOutcome::secret)
        .await
    {
        Ok(SignInOutcome::SignedIn(signed_in)) => {
            visit.take_notice();
            welcome(&visit, &mount, &form.next, &signed_in)
        }
        Ok(SignInOutcome::NeedsCode(pending)) => {
            visit.take_notice();
            if let Some(earlier) = PendingCookie::get(&visit, &mount) {
                accounts.replace_pending_sign_in(&earlier.pending, &pending).await?;
            }
            PendingCookie { pending, next: Next::path_after(&form.next, &mount), shared: form.shared.0 }
                .set(&visit, &mount)?;
            Ok(Redirect::to(&mount.path("login/code")).into_response())
        }
        Err(error) => {
            let form_error = FormError::of(error, &mount)?;
            form_error.respond(&LoginPage::new(&visit, &mount, false, &form, &form_error))
        }
    }
}

pub async fn register(
    State(mount): State<Arc<Mount>>,
    visit: Visit,
    OnceForm(once, form): OnceForm<Form>,
) -> PageResult {
    require_open(&visit)?;
    let previous = mount.identify_if_signed_in(&visit).await?;
    let previous = previous.as_ref().map(|identity| mount.caller(&visit, identity));
    let (accounts, client) = (&visit.app().accounts, form.client(&visit));
    let change = accounts.register(&*mount.strategy, &client, &form.username, &form.password, previous);
    match once
        .returning_secret(&visit, &mount, mount.presented(&visit).token, change, |new| {
            IssuedSecret::Credential(new)
        })
        .await
    {
        Ok(signed_in) => {
            visit.flash(&Notice::Registered);
            welcome(&visit, &mount, &form.next, &signed_in)
        }
        Err(error) => {
            let form_error = FormError::of(error, &mount)?;
            form_error.respond(&LoginPage::new(&visit, &mount, true, &form, &form_error))
        }
    }
}

/// This needs no key-binding pass, so that a browser which cannot renew its pass can still sign out.
/// The price is that a copy of the cookie can sign the device out too.
///
/// Signing out twice ends as signing out once does, so the form's `once` field is not looked at.
pub async fn sign_out(State(mount): State<Arc<Mount>>, visit: Visit) -> PageResult {
    match mount.identify(&visit).await {
        Ok(identity) => {
            visit.app().accounts.sign_out(mount.caller(&visit, &identity)).await?;
            visit.flash(&Notice::Ended(SignOutReason::SignedOut));
        }
        Err(reason) => clear_and_explain(&visit, &mount, reason).await?,
    }
    mount.clear_credential(&visit);
    Ok(Redirect::to(&mount.path("login")).into_response())
}

pub(super) fn welcome(visit: &Visit, mount: &Mount, next: &str, signed_in: &SignedIn) -> PageResult {
    visit.clear_cookie(&mount.pass_cookie);
    visit.add_browser_id(signed_in.browser_id.as_ref());
    mount.set_credential(visit, &signed_in.credential, signed_in.cookie_until());
    Ok((binding::offer(visit, mount, &signed_in.device)?, onward(mount, next)).into_response())
}

pub(super) fn onward(mount: &Mount, next: &str) -> Redirect {
    Redirect::to(&Next::path_after(next, mount))
}

fn require_open(visit: &Visit) -> Result<(), WebError> {
    if visit.app().settings.registration_open {
        return Ok(());
    }
    Err(WebError::status(StatusCode::FORBIDDEN, message("error-registration-closed")))
}

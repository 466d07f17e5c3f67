//! Being signed in is a handler parameter, so no handler can forget to check.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::Uri;
use axum::http::request::Parts;
use axum::response::{IntoResponse, Redirect};

use crate::accounts::{Accounts, Caller};
use crate::domain::trace::{self, Trace};
use crate::domain::{SignOutReason, User};
use crate::store::Mailboxes;
use crate::strategy::{CheckError, Identity};
use crate::text::Message;
use crate::web::next::entry_path;
use crate::web::view::flash::Flash;
use crate::web::view::inspection::Inspection;
use crate::web::view::shell::Frame;
use crate::web::{Mount, PageResult, RequestContext, Shell, WebError};

pub struct CurrentUser {
    pub ctx: RequestContext,
    pub mount: Arc<Mount>,
    pub identity: Identity,
    trace: Trace,
}

/// A member whose account may not have the two-step sign-in that the site requires.
pub struct SettingUp(pub CurrentUser);

impl FromRequestParts<Arc<Mount>> for CurrentUser {
    type Rejection = WebError;

    async fn from_request_parts(parts: &mut Parts, mount: &Arc<Mount>) -> Result<Self, WebError> {
        let ctx = RequestContext::from_request_parts(parts, mount).await?;
        match trace::record(mount.authenticate(&ctx)).await {
            (Ok(identity), trace) => Ok(Self { ctx, mount: mount.clone(), identity, trace }),
            (Err(reason), _) => Err(redirect_to_login(&ctx, mount, reason, &parts.uri).await),
        }
    }
}

impl FromRequestParts<Arc<Mount>> for SettingUp {
    type Rejection = WebError;

    async fn from_request_parts(parts: &mut Parts, mount: &Arc<Mount>) -> Result<Self, WebError> {
        let ctx = RequestContext::from_request_parts(parts, mount).await?;
        match trace::record(mount.authenticate_for_set_up(&ctx)).await {
            (Ok(identity), trace) => Ok(Self(CurrentUser { ctx, mount: mount.clone(), identity, trace })),
            (Err(reason), _) => Err(redirect_to_login(&ctx, mount, reason, &parts.uri).await),
        }
    }
}

/// Redirects to the sign-in page, which is set to come back to `wanted`.
pub async fn redirect_to_login(
    ctx: &RequestContext,
    mount: &Mount,
    reason: CheckError,
    wanted: &Uri,
) -> WebError {
    let path = entry_path(mount, &reason, wanted.path_and_query().map_or("", |wanted| wanted.as_str()));
    clear_and_explain(ctx, mount, reason).await.err().unwrap_or(WebError::Redirect(path))
}

/// Clears a dead credential, and sets the notice that tells the sign-in page why.
pub async fn clear_and_explain(
    ctx: &RequestContext,
    mount: &Mount,
    reason: CheckError,
) -> Result<(), WebError> {
    if let Some(flash) = clear_dead_credential(ctx, mount, reason).await? {
        ctx.flash(&flash);
    }
    Ok(())
}

/// Clears a dead credential, and returns why it is dead.
pub async fn clear_dead_credential(
    ctx: &RequestContext,
    mount: &Mount,
    reason: CheckError,
) -> Result<Option<Flash>, WebError> {
    let flash = match reason {
        CheckError::Unavailable(cause) => return Err(WebError::Unavailable(cause)),
        CheckError::Missing | CheckError::NeedsTwoStep => return Ok(None),
        CheckError::Invalid => Flash::Unrecognised,
        CheckError::Expired => Flash::Expired,
        CheckError::PasswordChanged => Flash::Ended(SignOutReason::PasswordChanged),
        CheckError::SignedOut(fingerprint) => {
            ctx.store().sign_out_reason(&fingerprint).await?.map_or(Flash::Expired, Flash::Ended)
        }
        CheckError::Unproven => Flash::Unproven,
    };
    if flash == Flash::Unproven {
        // The credential itself may be fine. Losing its pass makes the browser try to renew.
        ctx.clear_cookie(&mount.bound_cookie);
    } else {
        mount.clear_credential(ctx);
    }
    Ok(Some(flash))
}

impl CurrentUser {
    /// The extractor's check, for a handler that has something to do before it turns anyone away.
    pub async fn check(ctx: &RequestContext, mount: &Arc<Mount>) -> Result<Self, CheckError> {
        let (identity, trace) = trace::record(mount.authenticate(ctx)).await;
        Ok(Self { ctx: ctx.clone(), mount: mount.clone(), identity: identity?, trace })
    }

    pub fn accounts(&self) -> &Accounts {
        &self.ctx.app().accounts
    }

    /// The whole account, read afresh.
    pub async fn user(&self) -> Result<User, WebError> {
        let user = self.ctx.store().user(&self.identity.user).await?;
        user.ok_or_else(|| WebError::Redirect(self.mount.path("login")))
    }

    /// Who could set the password by mail. `None`, with no read, on a site that sends none.
    pub async fn mailboxes(&self) -> Result<Option<Mailboxes>, WebError> {
        if !self.accounts().sends_mail {
            return Ok(None);
        }
        Ok(Some(self.ctx.store().mailboxes(&self.identity.user).await?))
    }

    pub fn caller(&self) -> Caller<'_> {
        self.mount.caller(&self.ctx, &self.identity)
    }

    pub fn shell(&self, title: Message) -> Shell {
        Shell::new(&self.ctx, title)
    }

    /// `tab` is the page whose tab is marked as current.
    pub fn frame(&self, tab: &'static str) -> Frame<'_> {
        let inspect = || Inspection::new(&self.ctx, &self.mount, &self.identity, &self.trace);
        Frame {
            strategy: self.mount.id,
            identity: &self.identity,
            tab,
            inspection: self.ctx.app().settings.is_teaching.then(inspect),
        }
    }

    pub fn done(&self, flash: &Flash, page: &str) -> PageResult {
        self.ctx.flash(flash);
        Ok(Redirect::to(&self.mount.path(page)).into_response())
    }

    pub fn leave(&self, why: SignOutReason) -> PageResult {
        self.mount.clear_credential(&self.ctx);
        self.done(&Flash::Ended(why), "login")
    }
}

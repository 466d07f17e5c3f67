//! One strategy as it is served: under its own path prefix, with its own cookies.

use std::sync::Arc;

use secrecy::ExposeSecret;

use super::{RequestContext, Settings, WebError, cookies};
use crate::accounts::Caller;
use crate::domain::{StrategyId, Timestamp};
use crate::signing::binding::Binding;
use crate::signing::{Decoded, Keys};
use crate::store::Store;
use crate::strategy::{self, CheckError, Credential, Identity, Presented, Strategy};

pub struct Mount {
    pub id: StrategyId,
    pub strategy: Arc<dyn Strategy>,
    pub binding: Binding,
    pub token_cookie: String,
    pub refresh_cookie: String,
    pub bound_cookie: String,
}

impl RequestContext {
    /// The first strategy for which this browser holds a credential, whether or not that still works.
    pub fn mount_in_use(&self) -> Option<&Arc<Mount>> {
        self.app().mounts.iter().find(|mount| !mount.presented(self).token.is_empty())
    }
}

impl Mount {
    pub fn new(id: StrategyId, store: &Store, keys: &Arc<Keys>, settings: &Settings) -> Self {
        let name = |suffix: &str| cookies::name(&format!("{id}{suffix}"), settings);
        Self {
            id,
            strategy: strategy::build(id, store, keys, settings.access_lifetime),
            binding: Binding::new(store.clone(), keys, id),
            token_cookie: name(""),
            refresh_cookie: name("_renewal"),
            bound_cookie: name("_pass"),
        }
    }

    pub fn path(&self, page: &str) -> String {
        format!("/{}/{page}", self.id)
    }

    pub fn presented<'v>(&self, ctx: &'v RequestContext) -> Presented<'v> {
        match self.bearer(ctx) {
            Some(token) => Presented { token, refresh_token: "" },
            None => Presented {
                token: ctx.cookie(&self.token_cookie),
                refresh_token: ctx.cookie(&self.refresh_cookie),
            },
        }
    }

    /// The whole check: the strategy's, then key binding's, then the site's rule on two-step sign-in.
    pub async fn authenticate(&self, ctx: &RequestContext) -> Result<Identity, CheckError> {
        let identity = self.authenticate_for_set_up(ctx).await?;
        if ctx.app().settings.two_step_required && !identity.has_two_step(ctx.store()).await? {
            return Err(CheckError::NeedsTwoStep);
        }
        Ok(identity)
    }

    /// Like `authenticate`, without the rule on two-step sign-in. It is only for the page that sets that
    /// up.
    pub async fn authenticate_for_set_up(&self, ctx: &RequestContext) -> Result<Identity, CheckError> {
        let identity = self.identify(ctx).await?;
        match &identity.row {
            Some(row) if !self.binding.admits(row, || ctx.cookie(&self.bound_cookie)) => {
                Err(CheckError::Unproven)
            }
            _ => Ok(identity),
        }
    }

    /// The strategy's check alone, which is not enough to let a key-bound device in. A device that
    /// passes is marked as active.
    pub async fn identify(&self, ctx: &RequestContext) -> Result<Identity, CheckError> {
        let presented = self.presented(ctx);
        if presented.token.is_empty() && presented.refresh_token.is_empty() {
            return Err(CheckError::Missing);
        }
        let (identity, store) = (self.strategy.check(presented).await?, ctx.store());
        match (&identity.row, &identity.renewed) {
            (Some(row), Some(renewed)) => {
                let until = row.signed_in_at + store.lifetimes.max;
                self.set_credential(ctx, renewed, (!row.shared.is_set()).then_some(until));
            }
            (Some(row), None) if store.is_due_to_be_marked_active(row) => {
                // Boxed, because this is rare, and its large future would be copied on every request.
                Box::pin(store.mark_active(row, ctx.now(), Some(ctx.address()))).await;
            }
            _ => {}
        }
        Ok(identity)
    }

    /// Like `identify`, but a browser that is signed out gives `None` and not an error.
    pub async fn identify_if_signed_in(&self, ctx: &RequestContext) -> Result<Option<Identity>, WebError> {
        match self.identify(ctx).await {
            Err(CheckError::Unavailable(cause)) => Err(WebError::Unavailable(cause)),
            checked => Ok(checked.ok()),
        }
    }

    /// Who this same browser is under the other strategies. It reads nothing for one whose cookie is absent.
    pub async fn other_sign_ins(&self, ctx: &RequestContext) -> Vec<Identity> {
        let mut found = Vec::new();
        for other in &ctx.app().mounts {
            if other.id != self.id && !ctx.cookie(&other.token_cookie).is_empty() {
                found.extend(other.authenticate(ctx).await.ok());
            }
        }
        found
    }

    pub fn caller<'a>(&'a self, ctx: &'a RequestContext, identity: &'a Identity) -> Caller<'a> {
        Caller { strategy: &*self.strategy, presented: self.presented(ctx), identity, address: ctx.address() }
    }

    /// With no `until`, the cookie ends with the browser.
    pub fn set_credential(&self, ctx: &RequestContext, credential: &Credential, until: Option<Timestamp>) {
        let lifetime = until.map(|until| until.since(ctx.now()));
        ctx.set_cookie(&self.token_cookie, credential.expose(), lifetime);
        if let Some(token) = &credential.refresh_token {
            ctx.set_cookie(&self.refresh_cookie, token.expose_secret(), lifetime);
        }
    }

    pub fn clear_credential(&self, ctx: &RequestContext) {
        // A bad Bearer token says nothing about the cookies beside it.
        if self.bearer(ctx).is_none() {
            for name in [&self.token_cookie, &self.refresh_cookie, &self.bound_cookie] {
                ctx.clear_cookie(name);
            }
        }
    }

    /// In the API the header always wins. Elsewhere it may belong to a guarded site, so the cookie
    /// wins unless the header holds a JWT that is addressed to this strategy.
    fn bearer<'v>(&self, ctx: &'v RequestContext) -> Option<&'v str> {
        let token = ctx.bearer()?;
        let is_ours = || Decoded::of(token).is_some_and(|token| token.is_addressed_to(self.id));
        (ctx.is_api || ctx.cookie(&self.token_cookie).is_empty() || is_ours()).then_some(token)
    }
}

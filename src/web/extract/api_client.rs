//! The extractor that authenticates a request to the JSON API. It does for the API what `CurrentUser` does
//! for pages.

use std::sync::Arc;

use axum::extract::FromRequestParts;
use axum::http::request::Parts;

use crate::accounts::{Accounts, Caller};
use crate::strategy::{CheckError, Identity};
use crate::web::api::error::{ApiError, ApiResult};
use crate::web::{Context, Mount};

pub struct ApiClient {
    pub ctx: Context,
    pub mount: Arc<Mount>,
    pub identity: Identity,
}

impl FromRequestParts<Arc<Mount>> for ApiClient {
    type Rejection = ApiError;

    async fn from_request_parts(parts: &mut Parts, mount: &Arc<Mount>) -> ApiResult<Self> {
        let ctx = Context::from_request_parts(parts, mount).await.map_err(ApiError::Other)?;
        require_bearer(&ctx)?;
        let identity = mount.authenticate(&ctx).await?;
        Ok(Self { ctx, mount: mount.clone(), identity })
    }
}

/// Refuses a request that has no Bearer token. A cookie alone is not accepted, because these responses are
/// meant for API clients, and one of them contains a credential.
pub fn require_bearer(ctx: &Context) -> ApiResult<()> {
    ctx.bearer().map(drop).ok_or_else(|| CheckError::Missing.into())
}

impl ApiClient {
    pub fn accounts(&self) -> &Accounts {
        &self.ctx.app().accounts
    }

    pub fn caller(&self) -> Caller<'_> {
        self.mount.caller(&self.ctx, &self.identity)
    }
}

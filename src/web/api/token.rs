//! Exchanges a device's credential for a service token: a short-lived JWT for one other service.

use std::sync::Arc;

use axum::extract::State;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::domain::Timestamp;
use crate::signing::service::ServiceToken;
use crate::store::StoreError;
use crate::strategy::{CheckError, Identity};
use crate::web::api::error::{ApiError, ApiResult};
use crate::web::extract::Json;
use crate::web::{Context, Mount};

#[derive(Deserialize, ToSchema)]
pub struct TokenRequest {
    /// One of the server's `--audiences`.
    audience: String,
}

#[derive(Serialize, ToSchema)]
#[schema(as = ServiceToken)]
pub struct Granted {
    /// A JWT for that service alone, which verifies it with `/.well-known/jwks.json`.
    token: String,
    /// In seconds.
    expires_in: u64,
}

/// Get a token for another service
///
/// This one takes a browser's cookie too.
#[utoipa::path(post, path = "/api/token", operation_id = "get_service_token", request_body = TokenRequest,
    responses((status = 200, description = "The token", body = Granted)))]
pub async fn exchange(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    sent: ApiResult<Json<TokenRequest>>,
) -> ApiResult<Json<Granted>> {
    let arrived = ctx.now();
    let identity = mount.authenticate(&ctx).await?;
    let ServiceToken { token, lasts } = issue(&ctx, &identity, &sent?.0.audience, arrived).await?;
    Ok(Json(Granted { token, expires_in: lasts.as_secs() }))
}

pub enum NotIssued {
    /// No such token can be made, as for an audience that is not listed.
    Refused(ApiError),
    /// The device has been signed out since its check, or the database failed.
    CheckFailed(CheckError),
}

impl From<StoreError> for NotIssued {
    fn from(error: StoreError) -> Self {
        Self::CheckFailed(error.into())
    }
}

impl From<NotIssued> for ApiError {
    fn from(why: NotIssued) -> Self {
        match why {
            NotIssued::Refused(error) => error,
            NotIssued::CheckFailed(error) => error.into(),
        }
    }
}

/// Issues a token for a request that has passed its check.
///
/// The lifetime counts from `arrived`, a time before that check. So however slow the request, its token cannot
/// outlast the entry of a sign-out that came after the check.
pub async fn issue(
    ctx: &Context,
    identity: &Identity,
    audience: &str,
    arrived: Timestamp,
) -> Result<ServiceToken, NotIssued> {
    let refuse = |why: &str| NotIssued::Refused(ApiError::Field("audience".into(), why.into()));
    let row =
        identity.row().ok_or_else(|| refuse("Only session and jwt devices get a token for an audience."))?;
    let (services, store) = (&ctx.app().settings.services, ctx.store());
    if !services.has(audience) {
        return Err(refuse("That audience is not among the server's --audiences."));
    }
    // These two writes make sure that a later sign-out lists the token.
    store.record_token_lifetime(services.lifetime, arrived).await?;
    if !store.confirm_active(row, arrived, ctx.address()).await? {
        return Err(NotIssued::CheckFailed(CheckError::SignedOut(row.fingerprint.clone())));
    }
    let token = services.token_for(audience, row, &ctx.app().keys, store.lifetimes, arrived);
    token.map_err(|error| NotIssued::Refused(ApiError::Other(error.into())))
}

//! Exchanges a device's credential for a service token: a short-lived JWT for one other service.

use std::sync::Arc;

use axum::extract::State;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::domain::Timestamp;
use crate::signing::service::ServiceToken;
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
    let issued = issue(&ctx, &identity, &sent?.0.audience, arrived).await?;
    let ServiceToken { token, lasts } = issued?;
    Ok(Json(Granted { token, expires_in: lasts.as_secs() }))
}

/// Issues a token for a request that has passed its check. The inner error says that the device has been signed
/// out since, or that the database failed.
///
/// The lifetime counts from `arrived`, a time before that check. So however slow the request, its token cannot
/// outlast the entry of a sign-out that came after the check.
pub async fn issue(
    ctx: &Context,
    identity: &Identity,
    audience: &str,
    arrived: Timestamp,
) -> ApiResult<Result<ServiceToken, CheckError>> {
    let refuse = |why: &str| ApiError::Field("audience".into(), why.into());
    let row =
        identity.row().ok_or_else(|| refuse("Only session and jwt devices get a token for an audience."))?;
    let (services, store) = (&ctx.app().settings.services, ctx.store());
    if !services.has(audience) {
        return Err(refuse("That audience is not among the server's --audiences."));
    }
    let token = services.token_for(audience, row, &ctx.app().keys, store.lifetimes, arrived);
    let token = token.map_err(|error| ApiError::Other(error.into()))?;
    let made_revocable = async {
        store.record_token_lifetime(services.lifetime, arrived).await?;
        let is_signed_in = store.confirm_active(row, arrived, ctx.address()).await?;
        if is_signed_in { Ok(token) } else { Err(CheckError::SignedOut(row.fingerprint.clone())) }
    };
    Ok(made_revocable.await)
}

//! Exchanges a device's credential for a service token: a short-lived JWT for one other service.

use std::sync::Arc;

use axum::extract::State;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::signing::service::ServiceToken;
use crate::strategy::Identity;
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
    let identity = mount.authenticate(&ctx).await?;
    let ServiceToken { token, lasts } = issue(&ctx, &identity, &sent?.0.audience)?;
    Ok(Json(Granted { token, expires_in: lasts.as_secs() }))
}

pub fn issue(ctx: &Context, identity: &Identity, audience: &str) -> ApiResult<ServiceToken> {
    let refuse = |why: &str| ApiError::Field("audience".into(), why.into());
    let row =
        identity.row().ok_or_else(|| refuse("Only session and jwt devices get a token for an audience."))?;
    let (app, store) = (ctx.app(), ctx.store());
    let token = app.settings.services.token_for(audience, row, &app.keys, store.lifetimes, ctx.now());
    let token = token.map_err(|error| ApiError::Other(error.into()))?;
    token.ok_or_else(|| refuse("That audience is not among the server's --audiences."))
}

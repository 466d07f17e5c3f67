//! The JSON API's endpoints for signing in, signing out and changing the password.

use std::sync::Arc;

use axum::extract::State;
use axum::http::StatusCode;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::accounts::{Field, SignInOutcome, SignedIn};
use crate::domain::{Client, Code, Label, Password};
use crate::web::api::error::{ApiError, ApiResult};
use crate::web::extract::{ApiClient, Json, require_bearer};
use crate::web::{Context, Mount};

#[derive(Deserialize, ToSchema)]
pub struct Login {
    username: String,
    #[schema(value_type = String, format = Password)]
    password: Password,
    /// From the authenticator app, or a recovery code. It is needed if the account has two-step sign-in.
    #[schema(value_type = Option<String>)]
    code: Option<Code>,
    /// What the list of devices calls this client.
    name: Option<String>,
    /// A shared computer is signed out when it has been idle for {shared_idle}, or after {shared_max}.
    shared: Option<bool>,
}

#[derive(Deserialize, ToSchema)]
pub struct PasswordChange {
    #[schema(value_type = String, format = Password)]
    current_password: Password,
    #[schema(value_type = String, format = Password)]
    new_password: Password,
    /// True unless it is given as false.
    sign_out_others: Option<bool>,
}

#[derive(Serialize, ToSchema)]
pub struct Credential {
    /// A session id or a JWT. Send it as `Authorization: Bearer`, and to no other service.
    token: String,
    /// Always `Bearer`.
    token_type: &'static str,
    /// The device ends then, or sooner if it is idle for long.
    #[schema(format = DateTime)]
    expires_at: String,
    /// The id of this client's device.
    device: String,
}

impl From<SignedIn> for Json<Credential> {
    fn from(SignedIn { device, credential, expires_at, .. }: SignedIn) -> Self {
        let (token, device) = (credential.expose().to_owned(), device.to_string());
        Json(Credential { token, token_type: "Bearer", expires_at: expires_at.rfc3339(), device })
    }
}

/// Sign in
///
/// Makes a device, and sets no cookie.
#[utoipa::path(post, path = "/api/login", request_body = Login, security(()),
    responses((status = 200, description = "Signed in", body = Credential)))]
pub async fn sign_in(
    State(mount): State<Arc<Mount>>,
    ctx: Context,
    Json(login): Json<Login>,
) -> ApiResult<Json<Credential>> {
    let name = Label::parse(&login.name.unwrap_or_default())
        .map_err(|why| ApiError::field(Field::DeviceName, why))?;
    let (accounts, client) =
        (&ctx.app().accounts, Client { name, shared: login.shared == Some(true), ..ctx.client() });
    let (strategy, code) = (&*mount.strategy, login.code.unwrap_or_default());
    Ok(match accounts.sign_in(strategy, &client, &login.username, &login.password, None).await? {
        SignInOutcome::SignedIn(signed_in) => signed_in.into(),
        SignInOutcome::NeedsCode(half) => {
            accounts.finish_sign_in(strategy, &client, &half, (&code, &ctx.app().keys), None).await?.into()
        }
    })
}

/// Sign out
#[utoipa::path(post, path = "/api/logout", responses((status = 204, description = "This device is signed out")))]
pub async fn sign_out(State(mount): State<Arc<Mount>>, ctx: Context) -> ApiResult<StatusCode> {
    require_bearer(&ctx)?;
    // Like the sign-out form, this does not require the bound cookie.
    let identity = mount.identify(&ctx).await?;
    ctx.app().accounts.sign_out(mount.caller(&ctx, &identity)).await?;
    Ok(StatusCode::NO_CONTENT)
}

/// Change the password
///
/// The old token stops working, and the answer holds the new one.
#[utoipa::path(post, path = "/api/password", request_body = PasswordChange,
    responses((status = 200, description = "Changed", body = Credential)))]
pub async fn change_password(
    client: ApiClient,
    Json(change): Json<PasswordChange>,
) -> ApiResult<Json<Credential>> {
    let (current, new) = (&change.current_password, &change.new_password);
    let others = change.sign_out_others.unwrap_or(true);
    let (fresh, _) = client.accounts().change_password(client.caller(), current, new, others).await?;
    let ApiClient { ctx, mount, .. } = &client;
    if mount.presented(ctx).token == ctx.cookie(&mount.token_cookie) {
        // The Bearer token was the same credential as the cookie's. It has just been replaced, so update the
        // cookie too.
        mount.set_credential(ctx, &fresh.credential, fresh.cookie_until());
        ctx.add_browser_id(fresh.browser_id.as_ref());
    }
    Ok(fresh.into())
}

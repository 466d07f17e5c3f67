//! Parses JSON bodies. Unlike axum's own extractor, its errors name the field that is wrong and never quote
//! the value.

use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use axum::http::header::CONTENT_TYPE;
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use crate::web::WebError;
use crate::web::api::error::{ApiError, ApiResult};

/// Extracts a JSON object, or responds with one. An empty request body counts as `{}`. So does `null`, which
/// axios sends when there is no body.
pub struct Json<T>(pub T);

impl<T: Serialize> IntoResponse for Json<T> {
    fn into_response(self) -> Response {
        axum::Json(self.0).into_response()
    }
}

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Json<T> {
    type Rejection = ApiError;

    async fn from_request(request: Request, state: &S) -> ApiResult<Self> {
        let kind = request.headers().get(CONTENT_TYPE).and_then(|kind| kind.to_str().ok());
        let claims_otherwise = kind.is_some_and(|kind| !kind.to_ascii_lowercase().contains("json"));
        let body = Bytes::from_request(request, state)
            .await
            .map_err(|why| ApiError::Other(WebError::bad_request(why.to_string())))?;
        // Windows tools put a byte-order mark in front.
        let body = body.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&body).trim_ascii();
        let fields: Map<String, Value> = match serde_json::from_slice(if matches!(body, b"" | b"null") {
            b"{}"
        } else {
            body
        }) {
            Ok(fields) => fields,
            Err(_) if claims_otherwise && !body.starts_with(b"{") => {
                let advice = "Send the fields as a JSON object, with Content-Type: application/json.";
                return Err(ApiError::Other(WebError::status(StatusCode::UNSUPPORTED_MEDIA_TYPE, advice)));
            }
            Err(_) if body.contains(&0) || str::from_utf8(body).is_err() => {
                return Err(ApiError::Other(WebError::bad_request(
                    "The body is not UTF-8, which JSON must be.",
                )));
            }
            Err(error) => {
                return Err(ApiError::Other(WebError::bad_request(format!(
                    "The body is not a JSON object: {error}."
                ))));
            }
        };
        serde_path_to_error::deserialize(Value::Object(fields)).map(Self).map_err(name_the_field)
    }
}

/// Turns a parse error into an error that names the field. The parser's own message would quote the value,
/// which may be a password.
fn name_the_field(error: serde_path_to_error::Error<serde_json::Error>) -> ApiError {
    let (field, message) = (error.path().to_string(), error.inner().to_string());
    match message.strip_prefix("missing field ").map(|name| name.trim_matches('`')) {
        Some(missing) => ApiError::Field(missing.into(), format!("The field {missing} is missing.")),
        None => {
            let why = format!(
                "The field {field} must be {}.",
                message.rsplit(", expected ").next().unwrap_or_default()
            );
            ApiError::Field(field, why)
        }
    }
}

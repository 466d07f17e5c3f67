//! `/openapi.json`, generated from the handlers and their types.

use axum::http::header::CONTENT_TYPE;
use axum::response::IntoResponse;
use utoipa::OpenApi;
use utoipa::openapi::path::{ParameterBuilder, ParameterIn};
use utoipa::openapi::security::{Http, HttpAuthScheme, SecurityScheme};
use utoipa::openapi::{Content, ObjectBuilder, Ref, RefOr, Required, ResponseBuilder, Type};

use super::{account, devices, token};
use crate::accounts::PASSWORD_FRESH_FOR;
use crate::domain::Lifetimes;
use crate::text::words;
use crate::web::api::error::{PROBLEM_JSON, ProblemDetails};
use crate::web::{Context, WebError};

#[derive(OpenApi)]
#[openapi(
    paths(
        account::sign_in,
        account::sign_out,
        account::change_password,
        devices::list,
        devices::revoke,
        devices::revoke_others,
        token::exchange,
    ),
    components(schemas(ProblemDetails)),
    security(("bearer" = []))
)]
struct Api;

/// The error responses. They come from shared middleware and account logic, so every operation lists them
/// all.
const PROBLEMS: [(&str, &str); 9] = [
    ("400", "The body is not a JSON object"),
    ("401", "Not signed in"),
    ("403", "A browser sent it from another site, or the account must first set up two-step sign-in"),
    ("404", "There is no such device"),
    ("415", "The body is not JSON"),
    ("422", "A field is missing or wrong, a password included"),
    ("429", "Too many wrong passwords or codes; see Retry-After"),
    ("503", "The database is down or the server is full. Nobody has been signed out."),
    ("default", "Any other error"),
];

pub async fn show(ctx: Context) -> Result<impl IntoResponse, WebError> {
    let mut api = Api::openapi();
    (api.info.license, api.info.contact) = (None, None);
    if !ctx.app().settings.is_teaching {
        api.info.title = ctx.app().settings.public_name();
        api.info.description =
            Some(format!("Sign in to {}, and manage an account's devices.", api.info.title));
    }
    let bearer = SecurityScheme::Http(Http::new(HttpAuthScheme::Bearer));
    api.components.get_or_insert_default().add_security_scheme("bearer", bearer);

    let strategies = ctx.app().settings.strategies.iter().filter(|id| id.has_api());
    let names =
        ObjectBuilder::new().schema_type(Type::String).enum_values(Some(strategies.map(|id| id.as_str())));
    let strategy =
        ParameterBuilder::new().name("strategy").parameter_in(ParameterIn::Path).required(Required::True);
    let strategy = strategy.schema(Some(names)).build();
    for (path, mut item) in std::mem::take(&mut api.paths.paths) {
        for operation in [&mut item.get, &mut item.post, &mut item.delete].into_iter().flatten() {
            operation.parameters.get_or_insert_default().insert(0, strategy.clone().into());
            // utoipa would write an optional body as "null or this", which client generators cannot send.
            if let Some(RefOr::T(body)) =
                operation.request_body.as_mut().filter(|_| path.starts_with("/api/devices"))
            {
                body.required = Some(Required::False);
            }
            for (status, meaning) in PROBLEMS {
                let content = Content::new(Some(Ref::from_schema_name("Problem")));
                let response = ResponseBuilder::new().description(meaning).content(PROBLEM_JSON, content);
                operation.responses.responses.insert(status.into(), response.build().into());
            }
        }
        api.paths.paths.insert(format!("/{{strategy}}{path}"), item);
    }
    let json = api.to_json().map_err(anyhow::Error::from)?;
    // The descriptions come from doc comments, which cannot include a constant's value. They use
    // placeholders, which are filled in here.
    let figures = [
        ("{password_fresh_for}", PASSWORD_FRESH_FOR),
        ("{shared_idle}", Lifetimes::SHARED.idle),
        ("{shared_max}", Lifetimes::SHARED.max),
    ];
    Ok(([(CONTENT_TYPE, "application/json")], words::fill_spans(&json, &figures)))
}

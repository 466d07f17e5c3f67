//! Chooses the language of a page. The order of preference is `?lang=`, the language cookie, the
//! `Accept-Language` header, and the site's default.

use std::borrow::Cow;
use std::time::Duration;

use axum::extract::{FromRequestParts, Request};
use axum::http::header::ACCEPT_LANGUAGE;
use axum::http::{HeaderMap, Uri};

use super::next::page_instead_of;
use super::{Context, Settings, cookies};
use crate::domain::UserId;
use crate::text::Language;

const PARAMETER: &str = "lang=";
const COOKIE: &str = "lang";
/// The longest that browsers keep a cookie.
const COOKIE_LASTS: Duration = Duration::from_hours(400 * 24);

/// Removes the `lang` parameter from the URL, and returns the language that it names. If it stayed, it would
/// be copied into `next`, and override a language that the user chooses later.
pub fn take_choice(uri: &mut Uri) -> Option<Language> {
    let (asked, rest): (Vec<&str>, Vec<&str>) =
        uri.query()?.split('&').partition(|pair| pair.starts_with(PARAMETER));
    let choice = Language::for_tag(&asked.last()?[PARAMETER.len()..]);
    let separator = if rest.is_empty() { "" } else { "?" };
    *uri = format!("{}{separator}{}", uri.path(), rest.join("&")).parse().ok()?;
    choice
}

/// Chooses the language for a request that has no `?lang=`.
pub fn preferred(headers: &HeaderMap, settings: &Settings) -> Language {
    let chosen = cookies::find(headers, &cookies::name(COOKIE, settings)).and_then(Language::for_tag);
    chosen.or_else(|| most_wanted(headers)).unwrap_or(settings.language)
}

/// Returns the supported language with the highest weight in `Accept-Language`, or the first one in a tie.
/// The crates that parse this header either ignore the weights, or accept `q=0`, which means "not this
/// language".
fn most_wanted(headers: &HeaderMap) -> Option<Language> {
    let lines = headers.get_all(ACCEPT_LANGUAGE).iter().filter_map(|line| line.to_str().ok());
    let wanted = lines.flat_map(|line| line.split(',')).filter_map(|item| {
        let (tag, weight) = item.split_once(';').unwrap_or((item, "q=1"));
        let language = Language::for_tag(tag.trim())?;
        let weight: f32 = weight.trim().strip_prefix(['q', 'Q'])?.strip_prefix('=')?.parse().ok()?;
        Some((language, weight))
    });
    let mut best = (None, 0.0);
    for (language, weight) in wanted {
        if weight >= 1.0 {
            return Some(language);
        } else if weight > best.1 {
            best = (Some(language), weight);
        }
    }
    best.0
}

/// Builds a link to this page, with its query, that ends in `lang=`. The caller appends a language tag.
pub fn switch_link(uri: &Uri) -> Cow<'static, str> {
    match (page_instead_of(uri.path()), uri.query()) {
        (Some(page), _) => format!("{page}?{PARAMETER}").into(),
        (None, Some(query)) => format!("?{query}&{PARAMETER}").into(),
        (None, None) => "?lang=".into(),
    }
}

/// Saves the language that `?lang=` chose: in a cookie for later pages, and as the mail language of each
/// account that this browser is signed in to.
pub async fn remember(request: Request) -> Request {
    let (mut parts, body) = request.into_parts();
    if let Ok(ctx) = Context::from_request_parts(&mut parts, &()).await {
        ctx.set_cookie(&cookies::name(COOKIE, &ctx.app().settings), ctx.state().language.tag(), COOKIE_LASTS);
        // Skip the lab's strategies, where a check can use up a refresh token.
        for mount in ctx.app().mounts.iter().filter(|mount| mount.id.is_for_real_accounts()) {
            if let Ok(identity) = mount.authenticate_for_set_up(&ctx).await {
                use_for_mail(&ctx, &identity.user).await;
            }
        }
    }
    Request::from_parts(parts, body)
}

/// Sets the account's mail language to the language of this page. The page does not depend on that, so a
/// failure is only logged.
pub async fn use_for_mail(ctx: &Context, user: &UserId) {
    if let Err(error) = ctx.app().accounts.set_language(user, ctx.state().language).await {
        tracing::warn!(%error, "could not keep an account's language");
    }
}

//! Notices a browser that does not keep cookies. It would otherwise come back to an empty sign-in form, with no
//! word of why, and add a device at each try.

use std::time::Duration;

use axum::http::header::{COOKIE, REFERER};
use url::Url;

use super::{Context, Mount, cookies};

/// With no cookie to carry a flash, the sign-in page is told by its query.
pub const QUERY: &str = "cookies=blocked";

/// Whether this request for `wanted` comes straight from a sign-in form, and yet has no cookie at all.
///
/// The form also has a link to `/`, which a proxy may guard. A form that leads there has `next`, and has set the
/// test cookie.
pub fn are_suspected(ctx: &Context, mount: &Mount, wanted: &str) -> bool {
    let Some(from) = ctx.header(&REFERER).and_then(|from| Url::parse(from).ok()) else { return false };
    let is_a_form = ["login", "register"].iter().any(|page| from.path() == mount.path(page));
    let has_next = from.query_pairs().any(|(name, _)| name == "next");
    is_a_form && !any_came(ctx) && (has_next || wanted != "/")
}

pub fn any_came(ctx: &Context) -> bool {
    ctx.header(&COOKIE).is_some()
}

/// Sets a cookie that means nothing. If the next request has it, cookies have been allowed.
pub fn set_test_cookie(ctx: &Context) {
    ctx.set_cookie(&cookies::name("test", &ctx.app().settings), "1", Duration::from_hours(1));
}

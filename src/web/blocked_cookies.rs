//! Notices a browser that does not keep cookies. It would otherwise come back to an empty sign-in form, with no
//! word of why, and add a device at each try.

use std::time::Duration;

use axum::http::header::{COOKIE, REFERER};
use url::Url;

use super::{Context, Mount, cookies};

/// With no cookie to carry a flash, the sign-in page is told by its query.
pub const QUERY: &str = "cookies=blocked";

/// Whether this request comes straight from a sign-in form, and yet has no cookie at all.
pub fn are_suspected(ctx: &Context, mount: &Mount) -> bool {
    let is_a_form = |from: Url| ["login", "register"].iter().any(|page| from.path() == mount.path(page));
    !any_came(ctx) && ctx.header(&REFERER).and_then(|from| from.parse().ok()).is_some_and(is_a_form)
}

pub fn any_came(ctx: &Context) -> bool {
    ctx.header(&COOKIE).is_some()
}

/// Sets a cookie that means nothing. If the next request has it, cookies have been allowed.
pub fn set_test_cookie(ctx: &Context) {
    ctx.set_cookie(&cookies::name("test", &ctx.app().settings), "1", Duration::from_hours(1));
}

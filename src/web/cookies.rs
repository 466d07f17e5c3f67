//! Reading and writing cookies.

use std::time::Duration;

use axum::http::header::COOKIE;
use axum::http::{HeaderMap, HeaderValue};
use cookie::{Cookie, SameSite};

use super::Settings;

pub const COOKIE_PREFIX: &str = "svj";

/// Returns a cookie's full name. Over HTTPS it starts with `__Host-`, which stops a sibling domain or a
/// plain-HTTP page from planting the cookie.
pub fn name(purpose: &str, settings: &Settings) -> String {
    format!("{}{}_{purpose}", if settings.is_https() { "__Host-" } else { "" }, settings.cookie_prefix)
}

/// Finds a cookie's value in the request's headers.
///
/// This works on bytes, because the usual parsers drop the whole header if another app's cookie has one odd
/// byte. A value that is not UTF-8 is returned as U+FFFD, which matches no credential.
pub fn find<'h>(headers: &'h HeaderMap, name: &str) -> Option<&'h str> {
    find_all(headers, name).next()
}

pub fn find_all<'h>(headers: &'h HeaderMap, name: &str) -> impl Iterator<Item = &'h str> {
    let pairs = headers.get_all(COOKIE).iter().flat_map(|line| {
        let line = line.as_bytes();
        let ends = memchr::memchr_iter(b';', line).chain([line.len()]);
        ends.scan(0, |start, end| Some(&line[std::mem::replace(start, end + 1)..end]))
    });
    let values =
        pairs.filter_map(move |pair| pair.trim_ascii().strip_prefix(name.as_bytes())?.strip_prefix(b"="));
    values.map(|value| std::str::from_utf8(value).unwrap_or("\u{fffd}"))
}

/// Builds a `Set-Cookie` value. A zero lifetime removes the cookie, and `None` keeps it until the browser
/// closes. It is `SameSite=Lax`, so that a user who follows a link from another site arrives signed in.
pub fn set(name: &str, value: &str, lifetime: Option<Duration>, https: bool) -> HeaderValue {
    let mut cookie =
        Cookie::build((name, value)).path("/").http_only(true).same_site(SameSite::Lax).secure(https).build();
    cookie.set_max_age(lifetime.map(|lifetime| lifetime.try_into().unwrap_or_default()));
    HeaderValue::try_from(cookie.to_string()).expect("our cookies are base64url")
}

/// The attributes that [`set`] writes over HTTPS. Key binding has to declare them to the browser.
pub const ATTRIBUTES: &str = "Path=/; Secure; HttpOnly; SameSite=Lax";

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn foreign_cookies() -> impl Strategy<Value = Vec<Vec<u8>>> {
        let noise = prop::collection::vec(
            (0x20..=0xffu8).prop_filter("in a header", |b| !b";\x7f".contains(b)),
            0..20,
        );
        let lookalike = "(x=|x|_)svj_jwt=no|svj_jwt_pass=no|svj_jwt|a=\"b".prop_map(String::into_bytes);
        prop::collection::vec(prop_oneof![noise, lookalike], 0..6)
    }

    proptest! {
        #![proptest_config(crate::domain::seeded())]

        #[test]
        fn our_cookie_is_found_among_any_others(
            before in foreign_cookies(), after in foreign_cookies(), value in "[A-Za-z0-9._-]{1,40}", one_line: bool
        ) {
            let headers_of = |pairs: Vec<Vec<u8>>| {
                let lines = if one_line { vec![pairs.join(&b"; "[..])] } else { pairs };
                lines.iter().map(|line| (COOKIE, HeaderValue::from_bytes(line).unwrap())).collect::<HeaderMap>()
            };
            let without = headers_of([before.clone(), after.clone()].concat());
            prop_assert_eq!(find(&without, "svj_jwt"), None);
            let with = headers_of([before, vec![format!("svj_jwt={value}").into_bytes()], after].concat());
            prop_assert_eq!(find(&with, "svj_jwt"), Some(value.as_str()));
        }
    }
}

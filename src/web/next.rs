//! The `next` parameter, which says where to redirect after signing in. It is validated to prevent an open
//! redirect.

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde::Deserialize;
use url::{Position, Url};

use super::{Context, Mount, blocked_cookies};
use crate::domain::StrategyId;
use crate::strategy::CheckError;

/// The longest `next` path, in bytes. nginx accepts 4 kB of response headers, and in the response to a
/// sign-in this path shares them with a token and the key-binding header.
const LONGEST: usize = 2000;
/// The limit for the path once it is percent-encoded into the sign-in page's URL. That response has
/// fewer other headers.
const LONGEST_ENCODED: usize = 3000;
/// The characters to percent-encode. Punctuation with no special meaning in a query is left as it is, because
/// each escape takes three bytes.
const IN_QUERY: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'*')
    .remove(b'~')
    .remove(b',')
    .remove(b':')
    .remove(b'@')
    .remove(b'!');

/// The query string of a page that takes a `next` parameter.
#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Destination {
    pub next: String,
}

/// A path on this site that can be opened with GET.
pub struct Next(String);

impl Next {
    /// Accepts `text` only if it is a path on this site. It resolves the text as a browser would, so that no
    /// way of spelling another host is accepted. If the URL is too long, its query is dropped.
    pub fn parse(text: &str) -> Option<Self> {
        if !text.starts_with('/') || text.contains(char::is_control) {
            return None;
        }
        let site = Url::parse("http://site.invalid").ok()?;
        let url = site.join(text).ok()?;
        let stays = url.origin() == site.origin() && !url.path().starts_with("//");
        let fits = |path: &&str| path.len() <= LONGEST && encode(path).len() <= LONGEST_ENCODED;
        let path = [&url[Position::BeforePath..], url.path()].into_iter().find(fits)?;
        (stays && page_instead_of(url.path()).is_none()).then(|| Self(path.to_owned()))
    }

    /// Returns the path in `text` if it is acceptable, and otherwise the path of the devices page.
    pub fn path_after(text: &str, mount: &Mount) -> String {
        Self::parse(text).map_or_else(|| mount.path("devices"), Self::into_path)
    }

    pub fn into_path(self) -> String {
        self.0
    }
}

/// Returns the URL of the sign-in page, with `next` set to `wanted`.
pub fn login_path(mount: &Mount, wanted: &str) -> String {
    path_before(mount, "login", wanted)
}

/// Returns where to redirect a browser that failed the check: the two-step set-up if that is what is missing,
/// and otherwise the sign-in page.
pub fn entry_path(ctx: &Context, mount: &Mount, reason: &CheckError, wanted: &str) -> String {
    match reason {
        CheckError::NeedsTwoStep => path_before(mount, "two-step", wanted),
        CheckError::Missing if blocked_cookies::are_suspected(ctx, mount, wanted) => {
            with_query(&login_path(mount, wanted), blocked_cookies::QUERY)
        }
        _ => login_path(mount, wanted),
    }
}

/// Adds `query` to a path that may have a query already.
pub fn with_query(path: &str, query: &str) -> String {
    let separator = match (query.is_empty(), path.contains('?')) {
        (true, _) => "",
        (false, true) => "&",
        (false, false) => "?",
    };
    format!("{path}{separator}{query}")
}

fn path_before(mount: &Mount, page: &str, wanted: &str) -> String {
    let first = mount.path(page);
    match Next::parse(wanted).filter(|next| next.0 != mount.path("devices")) {
        Some(Next(path)) => format!("{first}?next={}", encode(&path)),
        None => first,
    }
}

pub fn encode(path: &str) -> String {
    utf8_percent_encode(path, IN_QUERY).to_string()
}

/// If `path` is not a page to land on after signing in, such as a POST-only route, returns the devices page of the
/// same strategy to use instead.
pub fn page_instead_of(path: &str) -> Option<String> {
    let (prefix, page) = path.get(1..)?.split_once('/')?;
    let is_post_only = matches!(page, "logout" | "two-step/download")
        || ["devices/", "binding/", "api/"].iter().any(|start| page.starts_with(start));
    (is_post_only && prefix.parse::<StrategyId>().is_ok()).then(|| format!("/{prefix}/devices"))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn a_path_keeps_its_query() {
        assert_eq!(Next::parse("/wiki/é?a=1&b=2").unwrap().0, "/wiki/%C3%A9?a=1&b=2");
    }

    proptest! {
        #![proptest_config(crate::domain::seeded())]

        #[test]
        fn whatever_is_accepted_stays_on_the_site(text in r"/(/|\\|\.|%2[eEfF]|%0A|\t|\n| |@|:|\?|#|é|x\.invalid|site\.invalid|https:){0,8}") {
            if let Some(Next(path)) = Next::parse(&text) {
                let site = Url::parse("https://real.example/session/login").unwrap();
                prop_assert_eq!(site.join(&path).unwrap().origin(), site.origin());
                prop_assert!(path.bytes().all(|byte| byte.is_ascii_graphic()));
            }
        }
    }
}

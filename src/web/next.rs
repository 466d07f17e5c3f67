//! Where to go after signing in.

use url::{Position, Url};

use super::Mount;
use crate::domain::StrategyId;

const LONGEST: usize = 2000;

/// A path on this site that can be opened with GET.
pub struct Next(String);

impl Next {
    /// Resolves the text as a browser would, so that no spelling of another host gets through.
    pub fn parse(text: &str) -> Option<Self> {
        if !text.starts_with('/') || text.len() > LONGEST || text.contains(char::is_control) {
            return None;
        }
        let site = Url::parse("http://site.invalid").ok()?;
        let url = site.join(text).ok()?;
        let stays = url.origin() == site.origin() && !url.path().starts_with("//");
        (stays && !is_post_only(url.path())).then(|| Self(url[Position::BeforePath..].to_owned()))
    }

    pub fn into_path(self) -> String {
        self.0
    }
}

/// The sign-in page, set to come back to `wanted`.
pub fn login_path(mount: &Mount, wanted: &str) -> String {
    let login = mount.path("login");
    match Next::parse(wanted).filter(|next| next.0 != mount.path("devices")) {
        Some(Next(path)) => format!(
            "{login}?next={}",
            url::form_urlencoded::byte_serialize(path.as_bytes()).collect::<String>()
        ),
        None => login,
    }
}

fn is_post_only(path: &str) -> bool {
    path[1..].split_once('/').is_some_and(|(prefix, page)| {
        prefix.parse::<StrategyId>().is_ok()
            && (page == "logout" || page.starts_with("devices/") || page.starts_with("binding/"))
    })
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

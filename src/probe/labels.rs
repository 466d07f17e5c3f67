//! Telling from its words what a button or a link does.

use url::Url;

const SIGN_OUT: [&str; 13] = [
    "logout",
    "logoff",
    "signout",
    "signoff",
    "abmelden",
    "ausloggen",
    "déconnexion",
    "deconnexion",
    "déconnecter",
    "cerrarsesión",
    "uitloggen",
    "çıkış",
    "ログアウト",
];
const OTHERS: [&str; 5] = ["other", "others", "all", "everywhere", "elsewhere"];
/// Never pressed on a guess.
const DANGEROUS: [&str; 4] = ["delete", "remove", "revoke", "deactivate"];

/// Each word, and each two neighbours run together, so that "Log out" and "logout" are one.
fn terms(text: &str) -> Vec<String> {
    let text = text.to_lowercase();
    let words: Vec<&str> =
        text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    words.iter().map(|word| (*word).to_owned()).chain(words.windows(2).map(<[&str]>::concat)).collect()
}

fn has_any(text: &str, words: &[&str]) -> bool {
    terms(text).iter().any(|term| words.contains(&term.as_str()))
}

/// How surely this signs out this browser alone. 0 if it does not.
pub fn signs_out(label: &str, target: &Url) -> u8 {
    let address = format!("{} {}", target.path(), target.query().unwrap_or_default());
    let is_only_that =
        SIGN_OUT.contains(&label.to_lowercase().replace(|c: char| !c.is_alphanumeric(), "").as_str());
    let last_of_path = target.path().trim_end_matches('/').rsplit('/').next().unwrap_or_default();
    if has_any(label, &OTHERS)
        || has_any(label, &DANGEROUS)
        || has_any(last_of_path, &OTHERS)
        || (!is_only_that && has_any(&address, &DANGEROUS))
    {
        return 0;
    }
    let by_address = has_any(last_of_path, &SIGN_OUT)
        || target.query_pairs().any(|(_, value)| SIGN_OUT.contains(&&*value));
    u8::from(has_any(label, &SIGN_OUT)) + u8::from(is_only_that) + 2 * u8::from(by_address)
}

pub fn is_about_others(label: &str, target: &Url) -> bool {
    has_any(label, &OTHERS) || has_any(target.path(), &OTHERS)
}

pub fn is_dangerous(label: &str) -> bool {
    has_any(label, &DANGEROUS)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_this_browsers_own_sign_out_counts_and_the_plainest_counts_most() {
        let score =
            |label, path| signs_out(label, &Url::parse("http://app.invalid").unwrap().join(path).unwrap());
        assert!(score("Log out", "/accounts/logout/") > score("Sign out Firefox", "/devices/7/end"));
        for (label, path) in [
            ("", "/users/sign_out"),
            ("Log off (tester)", "/bye"),
            ("Abmelden", "/x"),
            ("", "/?action=logout"),
        ] {
            assert!(score(label, path) > 0, "{label} {path}");
        }
        for (label, path) in [
            ("Blog outline", "/blog/outline"),
            ("Sign out all other devices", "/logout"),
            ("Sign out", "/logout-all"),
            ("Sign out Firefox", "/devices/7/revoke"),
            ("Delete account and log out", "/close"),
            ("Settings", "/settings?next=/logout"),
        ] {
            assert_eq!(score(label, path), 0, "{label}");
        }
    }
}

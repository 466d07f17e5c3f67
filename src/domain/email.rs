//! An email address.

use std::fmt;
use std::sync::LazyLock;

use percent_encoding::percent_decode_str;
use regex::{Captures, Regex};
use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};
use url::Host;

use super::{InvalidInput, stored_as};
use crate::text::{Text, ToText, message};

/// The most that SMTP carries.
const LONGEST: usize = 254;

/// Shown in the case that it was typed in, and compared by its [`key`](Self::key).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EmailAddress(String);
stored_as!(EmailAddress, String);

/// The one spelling of all the addresses that reach the same mailbox.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct MailboxKey(String);
stored_as!(MailboxKey, String);

impl EmailAddress {
    /// Every address that a person types or pastes is read here.
    pub fn parse(typed: &str) -> Result<Self, InvalidInput> {
        let address = Self(without_wrapping(&fold_look_alikes(typed)).unwrap_or_default());
        // The standard also allows quotes and brackets, which no mailbox needs and which could hide a second address.
        let is_plain = address.0.chars().all(|c| c.is_alphanumeric() || "@.!#$%&'*+-/=?^_`{|}~".contains(c));
        match address.for_smtp() {
            _ if address.0.len() > LONGEST => {
                Err(InvalidInput(message("email-too-long").with("most", LONGEST)))
            }
            Some(_) if is_plain => Ok(address),
            _ => Err(InvalidInput(message("email-malformed"))),
        }
    }

    /// `None` if nothing was typed.
    pub fn parse_if_given(typed: &str) -> Result<Option<Self>, InvalidInput> {
        (!typed.trim().is_empty()).then(|| Self::parse(typed)).transpose()
    }

    /// Whether its domain lacks an ending, as in `veli@example`. Only a private network has such names.
    pub fn looks_unfinished(&self) -> bool {
        let domain = self.0.rsplit('@').next().unwrap_or_default();
        !domain.contains('.') && !domain.eq_ignore_ascii_case("localhost")
    }

    /// Whether a mail server needs the SMTPUTF8 extension to take it.
    pub fn needs_smtputf8(&self) -> bool {
        self.for_smtp().is_some_and(|address| !address.user().is_ascii())
    }

    /// With its domain in ASCII, which every mail server takes. Earlier releases stored an address as it was
    /// typed, so this folds it again.
    pub fn for_smtp(&self) -> Option<lettre::Address> {
        let folded = fold_look_alikes(&self.0);
        let (user, domain) = folded.trim_end_matches('.').rsplit_once('@')?;
        let Ok(Host::Domain(domain)) = Host::parse(domain) else { return None };
        lettre::Address::new(user, domain).ok()
    }

    /// Keys are stored, so a change here needs a migration that has them worked out afresh.
    pub fn key(&self) -> MailboxKey {
        MailboxKey(self.for_smtp().map_or(self.0.clone(), |address| address.to_string()).to_lowercase())
    }
}

/// Drops invisible marks, and undoes what a keyboard does unasked: wide letters, curly apostrophes, and the `İ` that a Turkish
/// phone makes of a first `i`.
fn fold_look_alikes(typed: &str) -> String {
    let fold = |c: char| match c {
        'İ' => Some('i'),
        '！'..='～' => char::from_u32(u32::from(c) - u32::from('！') + u32::from('!')),
        '。' => Some('.'),
        '‘' | '’' => Some('\''),
        '\u{fe00}'..='\u{fe0f}' => None,
        _ => (c.general_category() != GeneralCategory::Format).then_some(c),
    };
    typed.nfc().filter_map(fold).collect::<String>().replace("i\u{307}", "i")
}

/// Finds the one address in what was copied from a mail program, a web page or a chat. `None` if there are
/// two, or if the text around it could be a mistyped part of it, as in `ali veli@example.org`.
fn without_wrapping(text: &str) -> Option<String> {
    static MAILTO: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"(?i)mailto:([^\s?|>)\]"]+)(\|[^>]*|\?[^\s>)]*)?"#));
    static ADDRESS: LazyLock<Regex> = LazyLock::new(|| pattern(r"[\w.!#$%&'*+\-/=?^`{|}~]+@[\w.\-]*\w"));

    // The target of a link becomes an address in angle brackets, after whatever text the link had.
    let text = MAILTO.replace_all(text, |link: &Captures| {
        format!("<{}>", percent_decode_str(&link[1]).decode_utf8_lossy())
    });
    let found = ADDRESS.find_iter(&text).last()?;
    let (before, mut address, after) = (&text[..found.start()], found.as_str(), &text[found.end()..]);
    // Quotes, and a chat's bold or code. An address may begin with these too, so only a pair is taken off.
    for (opening, closing) in [('{', '}'), ('\'', '\''), ('`', '`'), ('*', '*'), ('~', '~'), ('_', '_')] {
        if after.contains(closing) || address.ends_with(closing) {
            address = address.trim_start_matches(opening).trim_end_matches(closing);
        }
    }
    let is_set_apart = |rest: &str, edge: Option<char>, marks: &str| {
        !rest.contains(char::is_alphanumeric) || edge.is_some_and(|edge| marks.contains(edge))
    };
    // Mail programs write an address as its own name: `a@b.org <a@b.org>`.
    let is_alone = !before.replace(address, "").contains('@') && !after.contains('@');
    let starts_clearly = is_set_apart(before, before.trim_end().chars().last(), "<([:");
    let ends_clearly = is_set_apart(after, after.trim_start().chars().next(), ">)](");
    (is_alone && starts_clearly && ends_clearly).then(|| address.to_owned())
}

fn pattern(regex: &str) -> Regex {
    Regex::new(regex).expect("the pattern is valid")
}

impl fmt::Display for EmailAddress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.0)
    }
}

impl ToText for EmailAddress {
    fn to_text(&self) -> Text {
        self.0.to_text()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_kept_as_typed_and_compared_in_one_spelling() {
        let address = EmailAddress::parse(" Ali.Veli+x@örnek.com.tr ").unwrap();
        assert_eq!(
            [address.to_string(), address.key().0],
            ["Ali.Veli+x@örnek.com.tr", "ali.veli+x@xn--rnek-4qa.com.tr"]
        );
        for typed in [
            "",
            "deniz",
            "a@",
            "@b.org",
            "a@b@c.org",
            "a b@c.org",
            "a@b.org\r\nBcc: c@d.org",
            "a@b,org",
            "ali,veli@b.org",
            "mailto:a@b.org,c@d.org",
            "a@b.org <c@d.org>",
            "a@b.org (mailto:c@d.org)",
            "a@b.org,c@d.org",
            "a@[::1]",
        ] {
            assert!(EmailAddress::parse(typed).is_err(), "{typed:?}");
        }
    }

    #[test]
    fn what_people_paste_is_the_address_inside_it() {
        for typed in [
            "İpek@example.org",
            "I\u{307}pek@example.org",
            "<ipek@example.org>",
            "Yılmaz, İpek <ipek@example.org>;",
            "\"ipek@example.org\" <ipek@example.org>",
            "ipek@example.org (İpek Yılmaz)",
            "To: ipek@example.org",
            "MAILTO:ipek%40example.org?subject=Hi",
            "ipek@example.org<mailto:ipek@example.org>",
            "[ipek@example.org](mailto:ipek@example.org)",
            "<mailto:ipek@example.org|ipek@example.org>",
            "**ipek@example.org**.",
            "`ipek@example.org`",
            "“ipek@example.org”",
            "(ipek@example.org).",
            "Email: *ipek@example.org*",
            "(‘ipek@example.org’)",
            "_ipek@example.org_",
            "{ipek@example.org}",
            "ipek@example.org.",
            "ipek@example.org!",
            "\u{202a}ipek@example.org\u{202c}\u{200b}\u{a0}\r\n",
            "\u{feff}ipek＠example.org。",
        ] {
            assert_eq!(EmailAddress::parse(typed).unwrap().to_string(), "ipek@example.org", "{typed:?}");
        }
        for kept in ["o'brien@example.org", "_ipek_@example.org", "çağla@example.org", "root@localhost"] {
            assert_eq!(EmailAddress::parse(kept).unwrap().to_string(), kept);
        }
    }

    #[test]
    fn an_address_that_an_earlier_release_stored_is_found_as_it_was_typed() {
        for stored in
            ["İpek@example.org", "ipek@example.org.", "ｉpek@example.org", "'ipek@örnek.com", "veli@example"]
        {
            assert_eq!(EmailAddress(stored.into()).key(), EmailAddress::parse(stored).unwrap().key());
        }
        assert!(!EmailAddress("İpek@example.org".into()).needs_smtputf8());
    }
}

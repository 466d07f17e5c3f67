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

/// The longest address that SMTP allows.
const LONGEST: usize = 254;

/// An email address. It is shown with the capitals that it was typed with, and compared by its
/// [`key`](Self::key).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EmailAddress(String);
stored_as!(EmailAddress, String);

/// The normalised form of an address, which is the same for all spellings that reach the same mailbox.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct MailboxKey(String);
stored_as!(MailboxKey, String);

impl EmailAddress {
    /// Parses an address. Every address that a person types or pastes goes through here.
    pub fn parse(typed: &str) -> Result<Self, InvalidInput> {
        let address = Self(without_wrapping(&fold_look_alikes(typed)).unwrap_or_default());
        // The standard also allows quotes and brackets, which no mailbox needs and which could hide a second
        // address.
        let is_plain = address.0.chars().all(|c| c.is_alphanumeric() || "@.!#$%&'*+-/=?^_`{|}~".contains(c));
        match address.for_smtp() {
            _ if address.0.len() > LONGEST => {
                Err(InvalidInput(message("email-too-long").with("most", LONGEST)))
            }
            Some(_) if is_plain => Ok(address),
            _ => Err(InvalidInput(message("email-malformed"))),
        }
    }

    /// Parses an optional address. Returns `None` if nothing was typed.
    pub fn parse_if_given(typed: &str) -> Result<Option<Self>, InvalidInput> {
        (!typed.trim().is_empty()).then(|| Self::parse(typed)).transpose()
    }

    /// Whether the domain has no dot, as in `veli@example`, and is not `localhost`. Only private networks
    /// have such names.
    pub fn looks_unfinished(&self) -> bool {
        let domain = self.0.rsplit('@').next().unwrap_or_default();
        !domain.contains('.') && !domain.eq_ignore_ascii_case("localhost")
    }

    /// Whether a mail server needs the SMTPUTF8 extension to accept this address.
    pub fn needs_smtputf8(&self) -> bool {
        self.for_smtp().is_some_and(|address| !address.user().is_ascii())
    }

    /// Returns the address with its domain in ASCII, which every mail server accepts. A database from an
    /// earlier release may hold an address exactly as it was typed, so this normalises it again.
    pub fn for_smtp(&self) -> Option<lettre::Address> {
        let folded = fold_look_alikes(&self.0);
        let (user, domain) = folded.trim_end_matches('.').rsplit_once('@')?;
        let Ok(Host::Domain(domain)) = Host::parse(domain) else { return None };
        lettre::Address::new(user, domain).ok()
    }

    /// Returns the normalised form, for comparing addresses. Keys are stored in the database, so a change
    /// here needs a migration that recomputes them.
    pub fn key(&self) -> MailboxKey {
        MailboxKey(self.for_smtp().map_or(self.0.clone(), |address| address.to_string()).to_lowercase())
    }
}

/// Drops invisible characters, and undoes a keyboard's automatic substitutions: full-width letters, curly
/// apostrophes, and the `İ` that a Turkish phone makes of a first `i`.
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

/// Extracts the address from text that was copied from a mail program, a web page or a chat. Returns `None`
/// if there are two addresses, or if the surrounding text could be a mistyped part of the address, as in
/// `ali veli@example.org`.
fn without_wrapping(text: &str) -> Option<String> {
    static MAILTO: LazyLock<Regex> =
        LazyLock::new(|| pattern(r#"(?i)mailto:([^\s?|>)\]"]+)(\|[^>]*|\?[^\s>)]*)?"#));
    static ADDRESS: LazyLock<Regex> = LazyLock::new(|| pattern(r"[\w.!#$%&'*+\-/=?^`{|}~]+@[\w.\-]*\w"));

    // Rewrite a `mailto:` link as `<address>`, so that any link text before it reads as a name.
    let text = MAILTO.replace_all(text, |link: &Captures| {
        format!("<{}>", percent_decode_str(&link[1]).decode_utf8_lossy())
    });
    let found = ADDRESS.find_iter(&text).last()?;
    let (before, mut address, after) = (&text[..found.start()], found.as_str(), &text[found.end()..]);
    // Strip quotes, and a chat's markup for bold or code. An address may itself begin with these characters,
    // so only a matching pair is stripped.
    for (opening, closing) in [('{', '}'), ('\'', '\''), ('`', '`'), ('*', '*'), ('~', '~'), ('_', '_')] {
        if after.contains(closing) || address.ends_with(closing) {
            address = address.trim_start_matches(opening).trim_end_matches(closing);
        }
    }
    let is_set_apart = |rest: &str, edge: Option<char>, marks: &str| {
        !rest.contains(char::is_alphanumeric) || edge.is_some_and(|edge| marks.contains(edge))
    };
    // Mail programs may repeat the address as its name, as in `a@b.org <a@b.org>`. That is still one address.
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

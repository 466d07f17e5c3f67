//! An email address.

use std::fmt;

use serde::{Deserialize, Serialize};
use unicode_normalization::UnicodeNormalization;
use url::Host;

use super::{InvalidInput, stored_as};
use crate::text::{Text, ToText, message};

/// The most that SMTP carries.
const LONGEST: usize = 254;

/// Shown as it was typed, and compared by its [`key`](Self::key).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct EmailAddress(String);
stored_as!(EmailAddress, String);

/// The one spelling of all the addresses that reach the same mailbox.
#[derive(Clone, Debug, PartialEq, Deserialize)]
pub struct MailboxKey(String);
stored_as!(MailboxKey, String);

impl EmailAddress {
    pub fn parse(typed: &str) -> Result<Self, InvalidInput> {
        let address = Self(typed.trim().nfc().collect());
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

    /// With its domain in ASCII, which every mail server takes.
    pub fn for_smtp(&self) -> Option<lettre::Address> {
        let (user, domain) = self.0.rsplit_once('@')?;
        let Ok(Host::Domain(domain)) = Host::parse(domain) else { return None };
        lettre::Address::new(user, domain).ok()
    }

    pub fn key(&self) -> MailboxKey {
        MailboxKey(self.for_smtp().map_or(self.0.clone(), |address| address.to_string()).to_lowercase())
    }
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
            "A <a@b.org>",
            "a@b.org,c@d.org",
            "a@[::1]",
        ] {
            assert!(EmailAddress::parse(typed).is_err(), "{typed:?}");
        }
    }
}

//! Two-step codes: those from an authenticator app (TOTP, RFC 6238), and recovery codes.

use std::time::Duration;

use secrecy::{ExposeSecret, SecretString};
use serde::{Deserialize, Serialize};
use totp_rs::{Builder, Totp};
use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::{Fingerprint, Timestamp, UserId};

/// The characters of a recovery code. It leaves out i, l, o and u, which are easily misread or misheard.
const ALPHABET: &[u8; 32] = b"0123456789abcdefghjkmnpqrstvwxyz";

/// A code that a user typed, in lower case and without spaces or dashes. Its `Debug` output is redacted.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "String")]
pub struct Code(SecretString);

impl From<String> for Code {
    fn from(typed: String) -> Self {
        let plain = typed
            .nfkc()
            .filter(|c| c.is_alphanumeric())
            .map(western_digit)
            .collect::<String>()
            .to_lowercase();
        Self(plain.replace('o', "0").replace(['i', 'l'], "1").into())
    }
}

/// Converts a digit of any script to an ASCII digit, and returns any other character unchanged. It relies on
/// Unicode placing each script's digits consecutively, from zero to nine.
fn western_digit(typed: char) -> char {
    let is_digit = |c: &char| c.general_category() == GeneralCategory::DecimalNumber;
    let place = ('\0'..=typed).rev().take_while(is_digit).count().checked_sub(1);
    place.map_or(typed, |place| char::from(b'0' + (place % 10) as u8))
}

impl Code {
    pub fn is_empty(&self) -> bool {
        self.0.expose_secret().is_empty()
    }

    pub fn looks_like_totp(&self) -> bool {
        self.0.expose_secret().len() == 6
    }

    /// Returns the fingerprint that this code would have as one of `user`'s recovery codes.
    pub fn fingerprint(&self, user: &UserId) -> Fingerprint {
        Fingerprint::of("recovery", &format!("{user} {}", self.0.expose_secret()))
    }
}

/// Generates a recovery code. It has 120 random bits, so even a fast hash of it cannot be brute-forced.
pub fn random_recovery_code() -> String {
    let group = || {
        rand::random::<[u8; 6]>()
            .map(|byte| char::from(ALPHABET[usize::from(byte % 32)]))
            .iter()
            .collect::<String>()
    };
    [group(), group(), group(), group()].join("-")
}

/// The secret that an authenticator app shares with us.
#[derive(Serialize, Deserialize)]
pub struct Authenticator([u8; 20]);

impl Authenticator {
    pub const STEP: Duration = Duration::from_secs(30);

    pub fn random() -> Self {
        Self(rand::random())
    }

    /// The TOTP settings that every app supports: SHA-1, six digits, 30 seconds. The phone's clock may be one
    /// step off.
    fn builder(&self) -> Builder {
        Builder::new().with_secret(self.0.to_vec()).with_step_duration(Self::STEP.as_secs()).with_skew(1)
    }

    /// Returns the 30-second time step that `code` matches, or `None` if it is wrong. The caller must make
    /// sure that the step has not been used already.
    pub fn step_of(&self, code: &Code, now: Timestamp) -> Option<i64> {
        let totp: Totp = self.builder().build_noncompliant();
        totp.check(code.0.expose_secret(), now.0.try_into().ok()?)?.try_into().ok()
    }

    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of("authenticator", &hex::encode(self.0))
    }

    /// Returns the secret in base32, in groups of four, for typing into an app.
    pub fn key(&self) -> String {
        let key = self.builder().build_noncompliant().secret().to_base32();
        key.as_bytes().chunks(4).map(String::from_utf8_lossy).collect::<Vec<_>>().join(" ")
    }

    /// Returns the `otpauth:` URI. Apps split the account's name at a colon, so any colon in the issuer or
    /// the username is replaced with a full-width one.
    pub fn uri(&self, issuer: &str, username: &str) -> anyhow::Result<String> {
        let [issuer, username] = [issuer, username].map(|name| name.replace(':', "："));
        let named = self.builder().with_issuer(Some(issuer)).with_account_name(username);
        Ok(named.build()?.to_url()?)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rfc_6238s_code_is_accepted_however_it_is_typed_for_one_step_either_way() {
        let app = Authenticator(*b"12345678901234567890");
        let step = |typed: &str, at: i64| app.step_of(&typed.to_owned().into(), Timestamp(at));
        for typed in ["081804", " 081 804 ", "081-804", "０８１８０４", "٠٨١٨٠٤", "۰۸۱۸۰۴", "०८१८०४"]
        {
            assert_eq!(step(typed, 1_111_111_109), Some(37_037_036), "{typed}");
        }
        let accepted = [-60, -30, 30, 60].map(|off| step("081804", 1_111_111_109 + off).is_some());
        assert_eq!(accepted, [false, true, true, false]);
        assert_eq!(step("81804", 1_111_111_109), None);
    }
}

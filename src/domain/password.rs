//! Passwords, and the rules for a new one.

use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;
use unicode_normalization::UnicodeNormalization;
use zxcvbn::feedback::Warning;
use zxcvbn::{Entropy, Score};

use super::InvalidInput;
use crate::text::{Message, message};

const MAX_CHARS: usize = 1024;
/// Words that anyone guessing at this app would try first.
const CONTEXT_WORDS: [&str; 4] = ["session-vs-jwt", "sessionvsjwt", "session", "jwt"];

/// A password as typed, normalised to Unicode NFC so that every keyboard gives the same bytes. It is never
/// trimmed or truncated, and its `Debug` output is redacted.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(from = "String")]
pub struct Password(SecretString);

impl From<String> for Password {
    fn from(typed: String) -> Self {
        Self(typed.nfc().collect::<String>().into())
    }
}

impl Password {
    pub const MIN_CHARS: usize = 15;

    /// The hint that is shown beside the field for a new password.
    pub fn advice() -> Message {
        message("new-password-hint").with("least", Self::MIN_CHARS)
    }

    /// Wraps a password without normalising it. This is for sending to another app, which may not normalise.
    pub fn exactly(typed: String) -> Self {
        Self(typed.into())
    }

    pub fn expose(&self) -> &str {
        self.0.expose_secret()
    }

    pub fn is_empty(&self) -> bool {
        self.expose().is_empty()
    }

    /// Fails, with a reason, unless this is acceptable as a new password. It can take tens of milliseconds.
    pub fn check_strength(&self, username: &str, site_name: Option<&str>) -> Result<(), InvalidInput> {
        let count = self.expose().chars().count();
        if count < Self::MIN_CHARS {
            return Err(InvalidInput(
                message("password-too-short").with("least", Self::MIN_CHARS).with("count", count),
            ));
        }
        if count > MAX_CHARS {
            return Err(InvalidInput(
                message("password-too-long").with("most", MAX_CHARS).with("count", count),
            ));
        }
        let estimate = estimate(self.expose(), username, site_name);
        let reason = if self.expose().to_lowercase().replace(&username.to_lowercase(), "").trim().is_empty() {
            message("easy-only-username")
        } else if estimate.score() >= Score::Three {
            return Ok(());
        } else {
            reason_for(estimate.feedback().and_then(|feedback| feedback.warning()))
        };
        Err(InvalidInput(message("password-too-easy").with("reason", reason)))
    }
}

/// Estimates the password's strength. The username and the site's name count as words that a guesser knows.
/// The site's name counts as written, without separators, and word by word.
fn estimate(password: &str, username: &str, site_name: Option<&str>) -> Entropy {
    // zxcvbn finds no words from an İ onwards, because that letter's lower case is two characters.
    let undotted = |text: &str| text.replace('İ', "I");
    let (username, site_name) = (undotted(username), undotted(site_name.unwrap_or_default()));
    let words: Vec<&str> = site_name.split(|c: char| !c.is_alphanumeric()).collect();
    let run_together = words.concat();
    let known = [&[&*username][..], &CONTEXT_WORDS, &[&site_name, &run_together], &words].concat();
    zxcvbn::zxcvbn(judged_part(&undotted(password)), &known)
}

fn reason_for(warning: Option<Warning>) -> Message {
    use Warning::*;
    match warning {
        Some(StraightRowsOfKeysAreEasyToGuess | ShortKeyboardPatternsAreEasyToGuess) => {
            message("easy-keyboard")
        }
        Some(RepeatsLikeAaaAreEasyToGuess | RepeatsLikeAbcAbcAreOnlySlightlyHarderToGuess) => {
            message("easy-repeats")
        }
        Some(SequencesLikeAbcAreEasyToGuess) => message("easy-sequence"),
        Some(RecentYearsAreEasyToGuess | DatesAreOftenEasyToGuess) => message("easy-date"),
        Some(
            ThisIsATop10Password
            | ThisIsATop100Password
            | ThisIsACommonPassword
            | ThisIsSimilarToACommonlyUsedPassword,
        ) => message("easy-common-password"),
        Some(
            AWordByItselfIsEasyToGuess
            | NamesAndSurnamesByThemselvesAreEasyToGuess
            | CommonNamesAndSurnamesAreEasyToGuess,
        ) => message("easy-one-word"),
        None => message("easy-common-words"),
    }
}

/// Returns the part of the password to give to zxcvbn. zxcvbn looks at no more than 100 characters. It also
/// tries every leetspeak substitution, such as `@` for `a`. With many different symbols that takes over a
/// second, so only the first 32 characters of such a password are judged.
fn judged_part(password: &str) -> &str {
    let kinds = "@({[<!|$+%".chars().filter(|symbol| password.contains(*symbol)).count();
    let end = password.char_indices().nth(if kinds > 3 { 32 } else { 100 });
    end.map_or(password, |(index, _)| &password[..index])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn verdict(password: &str) -> Result<(), InvalidInput> {
        Password::from(password.to_owned()).check_strength("Deniz", None)
    }

    #[test]
    fn guessable_passwords_are_refused_with_a_reason() {
        for password in [
            "passwordpassword",
            "denizdenizdeniz",
            "Deniz deniz DENIZ",
            "123456789012345",
            "qwertyuiopasdfghjkl",
            "aaaaaaaaaaaaaaaaaaaa",
            "session-vs-jwt123",
            "!@#$%^&*()_+!@#$%^&*()_+",
        ] {
            let InvalidInput(reason) = verdict(password).expect_err(password);
            assert!(reason.to_string().contains("too easy to guess"), "{password}: {reason}");
        }
    }

    #[test]
    fn the_sites_name_is_a_weak_password_there_and_only_there() {
        let site = Some("İzmir Kütüphanesi Wiki");
        for text in
            ["İzmir Kütüphanesi Wiki", "izmirkütüphanesiwiki", "İzmir Kütüphanesi Wiki1", "Kütüphanesi2026"]
        {
            let password = Password::from(text.to_owned());
            assert!(password.check_strength("Deniz", site).is_err(), "{text}");
            assert_eq!(password.check_strength("Deniz", None), Ok(()), "{text}");
        }
        assert_eq!(
            Password::from("lantern wiki otter gravel".to_owned()).check_strength("Deniz", site),
            Ok(())
        );
    }

    #[test]
    fn any_composition_will_do() {
        for password in ["lantern otter gravel", "839204716553092817", "山の上の古い灯台で猫が眠っている午後"]
        {
            assert_eq!(verdict(password), Ok(()), "{password}");
        }
    }

    #[test]
    fn length_is_counted_in_characters_from_15_to_1024() {
        let text = |count| "é7k#mQz!vR2x@Lp9wTn".chars().cycle().take(count).collect::<String>();
        assert!(verdict(&text(14)).is_err());
        assert_eq!(verdict(&text(15)), Ok(()));
        assert_eq!(verdict(&text(1024)), Ok(()));
        assert!(verdict(&text(1025)).is_err());
    }

    proptest::proptest! {
        #![proptest_config(proptest::test_runner::Config { cases: 200, ..crate::domain::seeded() })]

        /// Lower-casing some of these changes their length, which trips careless indexing.
        #[test]
        fn any_text_gets_a_verdict(text in "(İ|ẞ|ß|ǅ|ﬁ|😀|\u{301}|\u{0}|٣|1999|2-3-|p@ss|word|aaa| ){15,30}") {
            if let Err(reason) = verdict(&text).map_err(|why| why.to_string()) {
                proptest::prop_assert!(reason.contains("too easy") || reason.contains("at least"));
            }
        }
    }

    #[test]
    fn a_password_full_of_symbols_is_judged_by_its_start() {
        let costly = "4@8({[<3691!|70$5+%2".repeat(50);
        assert_eq!(judged_part(&costly).len(), 32);
        assert_eq!(verdict(&costly), Ok(()));
    }

    #[test]
    fn a_password_does_not_print() {
        assert!(!format!("{:?}", Password::from("hunter2".to_owned())).contains("hunter2"));
    }
}

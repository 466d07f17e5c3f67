//! Names that people type.

use unicode_normalization::UnicodeNormalization;
use unicode_properties::{GeneralCategory, UnicodeGeneralCategory};

use super::InvalidInput;
use crate::text::{Message, message};

const MAX_CHARS: usize = 100;

/// A username, shown as first typed and compared by its [`key`](Self::key).
#[derive(Clone, Debug)]
pub struct Username(String);

impl Username {
    pub fn parse(typed: &str) -> Result<Self, InvalidInput> {
        let name = Self(tidy(typed, message("username-has-invisible"), message("username-too-long"))?);
        if name.key().is_empty() {
            return Err(InvalidInput(message("username-missing")));
        }
        // An invisible character would let one name impersonate another.
        let hidden = |c: &char| c.general_category() == GeneralCategory::Format && !is_joiner(*c);
        match name.0.chars().find(hidden) {
            Some(c) => Err(unprintable(message("username-has-invisible"), c)),
            None => Ok(name),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }

    pub fn key(&self) -> String {
        Self::fold(&self.0)
    }

    /// Normalises case, character width and spacing. The Turkish `i`, `İ`, `ı` and `I` become one letter,
    /// because which of them a keyboard's Shift key gives depends on its language.
    pub fn fold(typed: &str) -> String {
        let plain: String = typed.nfkc().filter(|c| !is_joiner(*c)).collect();
        let folded = caseless::default_case_fold_str(&plain).replace('ı', "i").replace("i\u{307}", "i");
        folded.split_whitespace().collect::<Vec<_>>().join(" ").nfkc().collect()
    }
}

/// A display name or a device's name.
#[derive(Clone, Debug)]
pub struct Label(String);

impl Label {
    /// Parses a name. Returns `None` if nothing that can be seen was typed.
    pub fn parse(typed: &str) -> Result<Option<Self>, InvalidInput> {
        let text = tidy(typed, message("name-has-invisible"), message("name-too-long"))?;
        Ok((!text.chars().all(is_blank)).then_some(Self(text)))
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

fn tidy(typed: &str, has_invisible: Message, too_long: Message) -> Result<String, InvalidInput> {
    let text: String = typed.trim().nfc().collect();
    // Text direction overrides would reorder the sentence in which the name is shown.
    let disruptive =
        |c: &char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if let Some(c) = text.chars().find(disruptive) {
        return Err(unprintable(has_invisible, c));
    }
    match text.chars().count() {
        ..=MAX_CHARS => Ok(text),
        count => Err(InvalidInput(too_long.with("most", MAX_CHARS).with("count", count))),
    }
}

/// Whether `c` is the zero-width joiner or non-joiner. They are allowed because Persian and Indic spelling,
/// and emoji, need them.
fn is_joiner(c: char) -> bool {
    matches!(c, '\u{200c}' | '\u{200d}')
}

/// Whether `c` leaves no mark by itself. The last few are letters and symbols that are drawn as a space.
fn is_blank(c: char) -> bool {
    c.is_whitespace()
        || matches!(c.general_category(), GeneralCategory::Format | GeneralCategory::NonspacingMark)
        || matches!(c, '\u{115f}' | '\u{1160}' | '\u{2800}' | '\u{3164}' | '\u{ffa0}')
}

fn unprintable(why: Message, c: char) -> InvalidInput {
    InvalidInput(why.with("code", format!("{:04X}", u32::from(c))))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_name_share_a_key() {
        for spellings in [
            &["Deniz", "DENIZ", " deniz ", "DENİZ", "Ｄｅｎｉｚ"][..],
            &["İpek", "ipek", "IPEK", "ıpek", "I\u{307}pek"],
            &["josé", "JOSE\u{301}"],
            &["Straße", "STRASSE"],
            &["ana maria", "Ana\u{a0} Maria"],
        ] {
            for spelling in spellings {
                assert_eq!(Username::fold(spelling), Username::fold(spellings[0]));
            }
        }
        assert_ne!(Username::fold("jose"), Username::fold("josé"));
    }

    #[test]
    fn empty_invisible_and_long_usernames_are_refused() {
        for typed in ["", "  ", "\u{200d}", "a\0b", "a\nb", "a\u{200b}b", "a\u{202e}b", &"x".repeat(101)] {
            assert!(Username::parse(typed).is_err(), "{typed:?}");
        }
    }
}

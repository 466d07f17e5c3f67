//! Computes and parses the SHA-1 hashes that breach lists identify passwords by. SHA-1 is only an identifier
//! here, and protects nothing.

use aws_lc_rs::digest::{SHA1_FOR_LEGACY_USE_ONLY, digest};
use unicode_normalization::UnicodeNormalization;

use crate::domain::Password;

pub type Digest = [u8; 20];

/// The characters of Windows-1252 from 0x80 to 0x9f. From 0xa0 up, it is the same as Latin-1.
const WINDOWS: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";

pub fn digest_of(bytes: &[u8]) -> Digest {
    digest(&SHA1_FOR_LEGACY_USE_ONLY, bytes).as_ref().try_into().expect("SHA-1 has 20 bytes")
}

/// Parses a line of 40 hex digits as a hash. A `:count` may follow the digits.
pub fn hash_in(line: &[u8]) -> Option<Digest> {
    let (digits, rest) = line.trim_ascii().split_at_checked(40)?;
    let has_count =
        rest.strip_prefix(b":").is_some_and(|count| count.trim_ascii().iter().all(u8::is_ascii_digit));
    let mut hash = [0; 20];
    hex::decode_to_slice(digits, &mut hash).ok()?;
    (rest.is_empty() || has_count).then_some(hash)
}

/// Returns the hash of each form in which this password may be listed: as it is, with its accents decomposed
/// (NFD), and in Windows-1252. A list has passwords in whatever encoding they leaked in.
pub fn spellings(password: &Password) -> Vec<Digest> {
    let text = password.expose();
    let in_windows = |c: char| {
        u8::try_from(c).ok().or_else(|| Some(0x80 + WINDOWS.chars().position(|known| known == c)? as u8))
    };
    let legacy: Option<Vec<u8>> = text.chars().map(in_windows).collect();
    let forms = [Some(text.into()), Some(text.nfd().collect::<String>().into()), legacy];
    let mut digests: Vec<Digest> = forms.iter().flatten().map(|form| digest_of(form)).collect();
    digests.dedup();
    // If the password itself looks like a hash, its line in a plain-text list was loaded as a hash. So look
    // for that too.
    digests.extend(hash_in(text.as_bytes()));
    digests
}

//! Random ids, and the fingerprints by which a credential's row is found.

use std::fmt;
use std::time::Duration;

use aws_lc_rs::digest;
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::{Deserialize, Serialize};

use super::stored_as;

/// 128 bits from a cryptographic generator, as 22 URL-safe characters.
pub fn random_id() -> String {
    BASE64_URL_SAFE_NO_PAD.encode(rand::random::<[u8; 16]>())
}

macro_rules! text_id {
    ($(#[$meta:meta])* $name:ident) => {
        $(#[$meta])*
        #[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub struct $name(String);
        stored_as!($name, String);

        impl AsRef<str> for $name {
            fn as_ref(&self) -> &str {
                &self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.pad(&self.0)
            }
        }
    };
}

text_id!(UserId);
text_id!(DeviceId);
text_id! {
    /// The SHA-256 hash that the database stores in place of a secret, so that a copy of the database signs
    /// nobody in.
    Fingerprint
}

text_id! {
    /// The id by which an account recognises a browser. It is not a credential: it only means that a sign-in
    /// from this browser needs no notice.
    BrowserId
}

impl BrowserId {
    /// The longest that browsers keep a cookie.
    pub const LASTS: Duration = Duration::from_hours(400 * 24);
    const MOST_IN_A_COOKIE: usize = 8;

    pub fn random() -> Self {
        Self(random_id())
    }

    /// Parses the ids in the cookie. It holds one id for each account that the browser has signed in to, so
    /// that one account can replace its id without affecting the others.
    pub fn all_in(cookie: &str) -> Vec<Self> {
        let ids = cookie.split('.').filter(|id| is_an_id(id));
        ids.take(Self::MOST_IN_A_COOKIE).map(|id| Self(id.to_owned())).collect()
    }

    /// Returns the cookie's new value, with this id first.
    pub fn added_to(&self, cookie: &str) -> String {
        let others = Self::all_in(cookie).into_iter().filter(|other| other != self).map(|other| other.0);
        [self.0.clone()].into_iter().chain(others).take(Self::MOST_IN_A_COOKIE).collect::<Vec<_>>().join(".")
    }

    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of("browser", &self.0)
    }
}

fn is_an_id(text: &str) -> bool {
    BASE64_URL_SAFE_NO_PAD.decode(text).is_ok_and(|bytes| bytes.len() == 16)
}

impl UserId {
    pub fn random() -> Self {
        Self(random_id())
    }
}

impl DeviceId {
    pub fn random() -> Self {
        Self(random_id())
    }

    /// Parses a device id. Returns `None` if the text does not have the form of one.
    pub fn parse(text: &str) -> Option<Self> {
        is_an_id(text).then(|| Self(text.to_owned()))
    }
}

impl Fingerprint {
    /// Hashes a secret. `kind` is hashed with it, so that one kind of secret cannot be used as another. For
    /// example, anyone with a token can read its `jti`, which must not work as a session id.
    pub fn of(kind: &'static str, secret: &str) -> Self {
        let hash = digest::digest(&digest::SHA256, [kind, ":", secret].concat().as_bytes());
        Self(BASE64_URL_SAFE_NO_PAD.encode(hash))
    }

    /// Returns the `sid` claim for the service tokens of the credential that has `fingerprint`. It is a hash of
    /// that hash, so it signs nobody in, and matches nothing in the database.
    pub fn sid(fingerprint: &str) -> Self {
        Self::of("sid", fingerprint)
    }
}

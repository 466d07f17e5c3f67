//! Random ids, and the hash by which a credential finds its row.

use std::fmt;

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
    /// What the database keeps in place of a secret, so that a copy of it signs nobody in.
    Fingerprint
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

    /// `None` for text that no device could have as its id.
    pub fn parse(text: &str) -> Option<Self> {
        let bytes = BASE64_URL_SAFE_NO_PAD.decode(text).ok()?;
        (bytes.len() == 16).then(|| Self(text.to_owned()))
    }
}

impl Fingerprint {
    /// `kind` keeps one kind of secret from passing as another: a token's `jti` is readable,
    /// and must not work as a session id.
    pub fn of(kind: &'static str, secret: &str) -> Self {
        let hash = digest::digest(&digest::SHA256, [kind, ":", secret].concat().as_bytes());
        Self(BASE64_URL_SAFE_NO_PAD.encode(hash))
    }
}

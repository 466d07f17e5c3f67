//! A cache of the tokens whose signatures have been verified, like the one in many API gateways.
//!
//! Only the signature check is skipped: the caller still checks `exp` and the device row. Each kind of token
//! has its own cache, so a token that was verified for one type or audience is not accepted for another.

use std::sync::{Arc, Weak};

use aws_lc_rs::digest::{SHA256, digest};
use quick_cache::sync::Cache;

use super::Keys;
use super::key_file::Key;

/// Maps the hash of a whole token to the key that verified it.
pub struct Remembered(Option<Cache<[u8; 32], Weak<Key>>>);

impl Remembered {
    pub fn up_to(count: usize) -> Self {
        Self((count > 0).then(|| Cache::new(count)))
    }

    /// Whether this token was verified with a key that is still loaded. Any change to the key file reloads
    /// every key, which in effect empties this cache.
    pub fn has(&self, token: &str, keys: &Keys) -> bool {
        self.0.as_ref().and_then(|tokens| tokens.get(&hash(token))).is_some_and(|key| keys.still_has(&key))
    }

    pub fn add(&self, token: &str, key: &Arc<Key>) {
        if let Some(tokens) = &self.0 {
            tokens.insert(hash(token), Arc::downgrade(key));
        }
    }

    pub fn forget(&self, token: &str) {
        if let Some(tokens) = &self.0 {
            tokens.remove(&hash(token));
        }
    }
}

fn hash(token: &str) -> [u8; 32] {
    digest(&SHA256, token.as_bytes()).as_ref().try_into().expect("SHA-256 has 32 bytes")
}

//! The keys that a running server signs and verifies with. They are reloaded when the key file changes.

use std::sync::{Arc, Weak};
use std::time::Duration;

use anyhow::{Context, anyhow};
use jsonwebtoken::jwk::JwkSet;
use parking_lot::{RwLock, RwLockReadGuard, RwLockWriteGuard};
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::Cipher;
use super::key_file::{Algorithm, Key, KeyFile, Ring};
use crate::domain::{Clock, Stopwatch, Timestamp};

/// The default size of the cache of verified signatures, which takes about 9 MB when full.
pub const REMEMBERED_SIGNATURES: usize = 100_000;

pub struct Keys {
    file: Option<KeyFile>,
    algorithm: Algorithm,
    loaded: RwLock<Loaded>,
    /// How many verified signatures to remember, for each kind of token.
    pub(super) remembered: usize,
}

struct Loaded {
    keys: Vec<Arc<Key>>,
    vault: Option<String>,
    bytes: Vec<u8>,
    age: Stopwatch,
}

impl Keys {
    /// The longest that a server uses its keys without reading the file again. A command that changes the
    /// file waits this long before it reports success.
    pub const RECHECK_AFTER: Duration = Duration::from_millis(200);

    /// Loads the key file, and adds a key if it has none for `algorithm`. Keys of other algorithms still
    /// verify, so that changing the algorithm signs nobody out.
    pub fn open(file: KeyFile, algorithm: Algorithm, now: Timestamp) -> anyhow::Result<Self> {
        let ring = file.ensure(algorithm, now)?;
        let keys = Self::holding(Some(file), algorithm, ring);
        // This records the file's bytes, so that later reloads parse it only if it has changed.
        drop(keys.reload());
        Ok(keys)
    }

    pub fn throwaway(algorithm: Algorithm, now: Timestamp) -> anyhow::Result<Self> {
        Ok(Self::holding(None, algorithm, Ring::of(Key::generate(algorithm, now)?)))
    }

    fn holding(file: Option<KeyFile>, algorithm: Algorithm, ring: Ring) -> Self {
        let loaded = Loaded {
            vault: ring.vault(),
            keys: ring.keys.into_iter().map(Arc::new).collect(),
            bytes: Vec::new(),
            age: Stopwatch::start(),
        };
        Self { file, algorithm, loaded: RwLock::new(loaded), remembered: REMEMBERED_SIGNATURES }
    }

    pub fn remembering(self, remembered: usize) -> Self {
        Self { remembered, ..self }
    }

    pub(super) fn still_has(&self, key: &Weak<Key>) -> bool {
        self.current().keys.iter().any(|loaded| Arc::as_ptr(loaded) == key.as_ptr())
    }

    pub(super) fn signing_key(&self) -> anyhow::Result<Arc<Key>> {
        self.newest(self.algorithm)
    }

    pub(super) fn published_signing_key(&self) -> anyhow::Result<Arc<Key>> {
        self.newest(self.algorithm.published())
    }

    /// Returns the key that signs. If `keys retire` has removed the algorithm's last key, this makes a new one.
    fn newest(&self, algorithm: Algorithm) -> anyhow::Result<Arc<Key>> {
        let among = |loaded: RwLockReadGuard<'_, Loaded>| {
            loaded.keys.iter().rfind(|key| key.algorithm == algorithm).cloned()
        };
        if let Some(key) = among(self.current()) {
            return Ok(key);
        }
        // If the file is missing, a new one would have another vault key.
        if let Some(file) = self.file.as_ref().filter(|file| file.path.exists()) {
            file.ensure(algorithm, Clock::system().now())?;
        }
        among(self.reload()).with_context(|| format!("the key file has no {algorithm} key"))
    }

    pub(super) fn find(&self, kid: &str) -> Option<Arc<Key>> {
        let among =
            |loaded: RwLockReadGuard<'_, Loaded>| loaded.keys.iter().find(|key| key.kid == kid).cloned();
        let known = among(self.current());
        // If the key is unknown, reload: another server may have signed with a key that was just added.
        known.or_else(|| among(self.reload()))
    }

    /// Encrypts `value` with the current signing key's cipher. The result starts with that key's id.
    pub fn encrypt_cookie(&self, value: &impl Serialize) -> anyhow::Result<String> {
        let key = self.signing_key()?;
        Ok(format!("{}.{}", key.kid, key.cipher.encrypt(value)?))
    }

    pub fn decrypt_cookie<T: DeserializeOwned>(&self, sealed: &str) -> Option<T> {
        let (kid, sealed) = sealed.split_once('.')?;
        self.find(kid)?.cipher.decrypt(sealed)
    }

    /// Returns a cipher for one `purpose`, derived from the vault key. Rotating or retiring a signing key
    /// does not change it.
    pub fn vault(&self, purpose: &str) -> anyhow::Result<Cipher> {
        Cipher::new(purpose, self.current().vault.as_ref().context("the key file has no key")?.as_bytes())
    }

    pub fn public_keys(&self) -> JwkSet {
        JwkSet { keys: self.reload().keys.iter().filter_map(|key| key.public.clone()).collect() }
    }

    fn current(&self) -> RwLockReadGuard<'_, Loaded> {
        let loaded = self.loaded.read();
        if loaded.age.elapsed() < Self::RECHECK_AFTER {
            return loaded;
        }
        drop(loaded);
        self.reload()
    }

    fn reload(&self) -> RwLockReadGuard<'_, Loaded> {
        let mut loaded = self.loaded.write();
        loaded.age = Stopwatch::start();
        if let Some(file) = &self.file
            && let bytes = std::fs::read(&file.path).unwrap_or_default()
            && bytes != loaded.bytes
        {
            let missing = || anyhow!("the key file {} is missing or cannot be read", file.path.display());
            match if bytes.is_empty() { Err(missing()) } else { file.parse(&bytes) } {
                Ok(ring) => {
                    loaded.vault = ring.vault();
                    loaded.keys = ring.keys.into_iter().map(Arc::new).collect();
                }
                Err(error) => tracing::error!(%error, "going on with the keys already loaded"),
            }
            loaded.bytes = bytes;
        }
        RwLockWriteGuard::downgrade(loaded)
    }
}

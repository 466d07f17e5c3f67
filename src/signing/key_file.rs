//! The key file, which holds the signing keys and the vault key that encrypts authenticator secrets. It is
//! kept out of the database, so that a copy of the database alone cannot sign a token or generate a two-step
//! code.

use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{anyhow, bail, ensure};
use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair, Ed25519KeyPair};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use jsonwebtoken::jwk::{Jwk, PublicKeyUse};
use jsonwebtoken::{DecodingKey, EncodingKey};
use serde::{Deserialize, Serialize};

use super::Cipher;
use crate::domain::{Fingerprint, Timestamp, named_enum};
use crate::files;

const FORMAT: u32 = 2;

named_enum! {
    pub enum Algorithm {
        EdDsa = "eddsa",
        Es256 = "es256",
        Hs256 = "hs256",
    }
}

impl Algorithm {
    pub fn jose(self) -> jsonwebtoken::Algorithm {
        match self {
            Self::EdDsa => jsonwebtoken::Algorithm::EdDSA,
            Self::Es256 => jsonwebtoken::Algorithm::ES256,
            Self::Hs256 => jsonwebtoken::Algorithm::HS256,
        }
    }

    /// Returns the algorithm for tokens that other services verify. EdDSA replaces HS256, whose secret cannot
    /// be shared with them.
    pub fn published(self) -> Self {
        if self == Self::Hs256 { Self::EdDsa } else { self }
    }

    pub fn title(self) -> String {
        format!("{:?}", self.jose())
    }
}

#[derive(Clone)]
pub struct Key {
    pub kid: String,
    pub algorithm: Algorithm,
    pub created_at: Timestamp,
    pub private: EncodingKey,
    pub verifying: DecodingKey,
    /// The public key. `None` for HS256, whose one secret both signs and verifies.
    pub public: Option<Jwk>,
    /// The cipher for encrypted cookies. It is derived from this key, so it is rotated and retired with the
    /// key.
    pub cipher: Arc<Cipher>,
}

#[derive(Serialize, Deserialize)]
struct StoredKey {
    kid: String,
    algorithm: Algorithm,
    created_at: Timestamp,
    /// Base64url of PKCS #8, or of the HMAC secret.
    secret: String,
}

#[derive(Serialize, Deserialize)]
struct Contents<K> {
    format: u32,
    /// Oldest first.
    keys: K,
    /// The vault key. Absent in format 1.
    vault: Option<String>,
}

/// The keys in the key file.
#[derive(Default)]
pub struct Ring {
    pub keys: Vec<Key>,
    vault: Option<String>,
}

impl Ring {
    pub fn of(key: Key) -> Self {
        Self { keys: vec![key], vault: None }
    }

    /// Returns the vault key, which encrypts data that must survive key rotation, such as authenticator
    /// secrets. A format 1 file has no vault key, so one is derived from the oldest signing key. That gives
    /// every server the same vault key without writing to the file.
    pub(super) fn vault(&self) -> Option<String> {
        let hash =
            |key: &Key| Fingerprint::of("vault", &BASE64_URL_SAFE_NO_PAD.encode(key.private.as_bytes()));
        self.vault.clone().or_else(|| Some(hash(self.keys.first()?).to_string()))
    }
}

impl Key {
    pub fn generate(algorithm: Algorithm, now: Timestamp) -> anyhow::Result<Self> {
        let secret = match algorithm {
            Algorithm::EdDsa => Ed25519KeyPair::generate()?.to_pkcs8v1()?.as_ref().to_vec(),
            Algorithm::Es256 => {
                EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING)?.to_pkcs8v1()?.as_ref().to_vec()
            }
            Algorithm::Hs256 => rand::random::<[u8; 32]>().to_vec(),
        };
        // Hexadecimal, because a leading dash would read as a flag in `keys retire`.
        Self::new(format!("{:08x}", rand::random::<u32>()), algorithm, now, &secret)
    }

    fn new(kid: String, algorithm: Algorithm, created_at: Timestamp, secret: &[u8]) -> anyhow::Result<Self> {
        ensure!(secret.len() >= 32, "key {kid} is too short");
        let private = match algorithm {
            Algorithm::EdDsa => EncodingKey::from_ed_der(secret),
            Algorithm::Es256 => EncodingKey::from_ec_der(secret),
            Algorithm::Hs256 => EncodingKey::from_secret(secret)?,
        };
        let mut jwk = Jwk::from_encoding_key(&private, algorithm.jose())?;
        jwk.common.key_id = Some(kid.clone());
        jwk.common.public_key_use = Some(PublicKeyUse::Signature);
        let verifying = DecodingKey::from_jwk(&jwk)?;
        let public = (algorithm != Algorithm::Hs256).then_some(jwk);
        Ok(Self {
            kid,
            algorithm,
            created_at,
            private,
            verifying,
            public,
            cipher: Cipher::new("cookie", secret)?.into(),
        })
    }
}

/// Returns the newest key for `algorithm`, which is the one that signs. Older keys only verify.
pub fn newest(keys: &[Key], algorithm: Algorithm) -> Option<&Key> {
    keys.iter().rfind(|key| key.algorithm == algorithm)
}

#[derive(Clone)]
pub struct KeyFile {
    pub path: PathBuf,
}

impl KeyFile {
    pub fn in_folder(data_dir: &Path) -> Self {
        Self { path: data_dir.join("keys.json") }
    }

    /// Reads the keys. The result is empty if there is no file yet.
    pub fn read(&self) -> anyhow::Result<Ring> {
        self.bytes()?.map_or_else(|| Ok(Ring::default()), |bytes| self.parse(&bytes))
    }

    fn bytes(&self) -> anyhow::Result<Option<Vec<u8>>> {
        match std::fs::read(&self.path) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(None),
            Err(error) => {
                bail!("cannot read {} ({error}): {}, and run as that user", self.path.display(), files::CHOWN)
            }
        }
    }

    /// Copies the file byte for byte, so that the release which wrote it can open the copy. Returns false if
    /// there is no file.
    pub fn copy_to(&self, target: &Self) -> anyhow::Result<bool> {
        let Some(bytes) = self.bytes()? else { return Ok(false) };
        self.parse(&bytes)?;
        files::replace_private(&target.path, &bytes)?;
        Ok(true)
    }

    pub fn parse(&self, bytes: &[u8]) -> anyhow::Result<Ring> {
        let path = self.path.display();
        // Do not show the parser's own error, which may quote a secret.
        let damaged = || {
            anyhow!(
                "the key file {path} is damaged and was left untouched: restore it from a backup, or move it \
                 away and run `keys create`, which signs out every JWT device and stops every authenticator app's codes"
            )
        };
        let Contents { format, keys, vault } =
            serde_json::from_slice::<Contents<serde_json::Value>>(bytes).map_err(|_| damaged())?;
        ensure!(
            format <= FORMAT,
            "the key file {path} comes from a newer release and was left untouched: run that release"
        );
        let stored: Vec<StoredKey> = serde_json::from_value(keys).map_err(|_| damaged())?;
        let keys = stored.into_iter().map(|key| {
            let secret = BASE64_URL_SAFE_NO_PAD.decode(key.secret).ok()?;
            Key::new(key.kid, key.algorithm, key.created_at, &secret).ok()
        });
        let keys = keys.collect::<Option<Vec<_>>>().filter(|keys| !keys.is_empty()).ok_or_else(damaged)?;
        ensure!(format < 2 || vault.as_ref().is_some_and(|secret| secret.len() >= 43), damaged());
        Ok(Ring { keys, vault })
    }

    /// Returns the keys, after adding one for `algorithm` if there is none.
    pub fn ensure(&self, algorithm: Algorithm, now: Timestamp) -> anyhow::Result<Ring> {
        let ring = self.read()?;
        if newest(&ring.keys, algorithm).is_some() {
            return Ok(ring);
        }
        self.edit(|keys| {
            if newest(keys, algorithm).is_none() {
                keys.push(Key::generate(algorithm, now)?);
            }
            Ok(())
        })?;
        self.read()
    }

    /// Applies `change` to the keys and saves them. A file lock makes concurrent processes take turns.
    pub fn edit<T>(&self, change: impl FnOnce(&mut Vec<Key>) -> anyhow::Result<T>) -> anyhow::Result<T> {
        let unwritable = files::cannot_write(&self.path);
        let turn = files::open_private(&files::beside(&self.path, ".lock")).map_err(&unwritable)?;
        turn.lock()?;
        let mut ring = self.read()?;
        ring.vault = ring.vault();
        let outcome = change(&mut ring.keys)?;
        self.write(&ring).map_err(unwritable)?;
        Ok(outcome)
    }

    fn write(&self, ring: &Ring) -> std::io::Result<()> {
        let stored = ring.keys.iter().map(|key| StoredKey {
            kid: key.kid.clone(),
            algorithm: key.algorithm,
            created_at: key.created_at,
            secret: BASE64_URL_SAFE_NO_PAD.encode(key.private.as_bytes()),
        });
        let contents = Contents { format: FORMAT, keys: stored.collect::<Vec<_>>(), vault: ring.vault() };
        files::replace_private(&self.path, &serde_json::to_vec_pretty(&contents)?)
    }
}

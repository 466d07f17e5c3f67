//! Encrypts a value so that it can be neither read nor changed without the secret.

use aws_lc_rs::aead::{AES_256_GCM, Aad, NONCE_LEN, Nonce, RandomizedNonceKey};
use aws_lc_rs::hkdf::{HKDF_SHA256, Salt};
use base64::Engine;
use base64::prelude::BASE64_URL_SAFE_NO_PAD;
use serde::Serialize;
use serde::de::DeserializeOwned;

/// An AES-256-GCM cipher, with a key derived by HKDF.
pub struct Cipher(RandomizedNonceKey);

impl Cipher {
    /// Derives a key from `secret`, which must have at least 128 random bits. Each `purpose` gives a
    /// different key.
    pub fn new(purpose: &str, secret: &[u8]) -> anyhow::Result<Self> {
        let mut key = [0; 32];
        Salt::new(HKDF_SHA256, &[])
            .extract(secret)
            .expand(&[purpose.as_bytes()], &AES_256_GCM)?
            .fill(&mut key)?;
        Ok(Self(RandomizedNonceKey::new(&AES_256_GCM, &key)?))
    }

    /// Serialises and encrypts `value`, and returns it as base64url.
    pub fn encrypt(&self, value: &impl Serialize) -> anyhow::Result<String> {
        let mut bytes = serde_json::to_vec(value)?;
        let nonce = self.0.seal_in_place_append_tag(Aad::empty(), &mut bytes)?;
        Ok(BASE64_URL_SAFE_NO_PAD.encode([nonce.as_ref(), &bytes[..]].concat()))
    }

    /// Decrypts a value. Returns `None` if it has been altered, or was encrypted with another key.
    pub fn decrypt<T: DeserializeOwned>(&self, sealed: &str) -> Option<T> {
        let mut bytes = BASE64_URL_SAFE_NO_PAD.decode(sealed).ok()?;
        let (nonce, rest) = bytes.split_first_chunk_mut::<NONCE_LEN>()?;
        serde_json::from_slice(self.0.open_in_place(Nonce::from(&*nonce), Aad::empty(), rest).ok()?).ok()
    }
}

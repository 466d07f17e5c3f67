//! The certificate for serving HTTPS directly, which can be replaced while serving.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, anyhow};
use parking_lot::RwLock;
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::TlsAcceptor;

pub struct Tls {
    certificate: PathBuf,
    key: PathBuf,
    current: RwLock<TlsAcceptor>,
}

impl Tls {
    pub fn load(certificate: &Path, key: &Path) -> anyhow::Result<Self> {
        Ok(Self { current: read(certificate, key)?.into(), certificate: certificate.into(), key: key.into() })
    }

    /// Reads the certificate and key again, and uses them for new connections. If the files are missing or
    /// invalid, the old certificate stays in use.
    pub fn reload(&self) -> anyhow::Result<()> {
        let renewed = read(&self.certificate, &self.key)?;
        *self.current.write() = renewed;
        Ok(())
    }

    pub(super) fn acceptor(&self) -> TlsAcceptor {
        self.current.read().clone()
    }
}

fn read(certificate: &Path, key: &Path) -> anyhow::Result<TlsAcceptor> {
    let read = |path: &Path, flag: &str| {
        let pem = std::fs::read(path).with_context(|| format!("cannot read {flag} {}", path.display()))?;
        anyhow::Ok(pem.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&pem).to_vec())
    };
    let chain: Result<Vec<_>, _> =
        CertificateDer::pem_slice_iter(&read(certificate, "--tls-cert")?).collect();
    let chain = chain.ok().filter(|chain| !chain.is_empty());
    let chain = chain.with_context(|| {
        format!("{} holds no certificate: give --tls-cert a PEM file in plain ASCII", certificate.display())
    })?;
    let key = PrivateKeyDer::from_pem_slice(&read(key, "--tls-key")?).map_err(|_| {
        anyhow!(
            "{} holds no private key: give --tls-key an unencrypted PEM file in plain ASCII",
            key.display()
        )
    })?;
    let config =
        rustls::ServerConfig::builder_with_provider(rustls::crypto::aws_lc_rs::default_provider().into());
    let config =
        config.with_safe_default_protocol_versions()?.with_no_client_auth().with_single_cert(chain, key);
    let config = config.context("--tls-key must be the key of the first certificate in --tls-cert")?;
    Ok(Arc::new(config).into())
}

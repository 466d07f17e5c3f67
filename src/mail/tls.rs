//! TLS for the connection to the mail server, including which certificates are accepted.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, ensure};
use rustls::client::danger::{HandshakeSignatureValid, ServerCertVerified, ServerCertVerifier};
use rustls::client::verify_server_name;
use rustls::crypto::{self, WebPkiSupportedAlgorithms, aws_lc_rs};
use rustls::pki_types::pem::PemObject;
use rustls::pki_types::{CertificateDer, ServerName, UnixTime};
use rustls::server::ParsedCertificate;
use rustls::{CertificateError, ClientConfig, DigitallySignedStruct, Error, SignatureScheme};
use tokio_rustls::TlsConnector;

type SignatureVerdict = Result<HandshakeSignatureValid, Error>;

pub struct Tls {
    pub connector: TlsConnector,
    pub name: ServerName<'static>,
}

impl Tls {
    /// Sets up TLS for connecting to `host`, which is trusted by the system's authorities or by the PEM file
    /// `ca`. With `takes_any`, every certificate is accepted. That is for a server on loopback, where nobody can
    /// eavesdrop.
    pub fn for_host(host: &str, ca: Option<&Path>, takes_any: bool) -> anyhow::Result<Self> {
        let provider = Arc::new(aws_lc_rs::default_provider());
        let mut named = ca.map(certificates_in).transpose().context("check --mail-ca")?.unwrap_or_default();
        let system = (!takes_any)
            .then(|| {
                rustls_platform_verifier::Verifier::new_with_extra_roots(named.clone(), provider.clone())
            })
            .transpose()
            .context("install the system's certificates, or check --mail-ca and SSL_CERT_FILE")?;
        if let Some(path) = std::env::var_os("SSL_CERT_FILE").filter(|_| !takes_any) {
            named.extend(certificates_in(path.as_ref()).context("check SSL_CERT_FILE")?);
        }
        let verifier = Verifier { system, named, algorithms: provider.signature_verification_algorithms };
        let config = ClientConfig::builder_with_provider(provider).with_safe_default_protocol_versions()?;
        let config =
            config.dangerous().with_custom_certificate_verifier(Arc::new(verifier)).with_no_client_auth();
        Ok(Self { connector: Arc::new(config).into(), name: ServerName::try_from(host.to_owned())? })
    }
}

fn certificates_in(path: &Path) -> anyhow::Result<Vec<CertificateDer<'static>>> {
    let pem = std::fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
    let pem = pem.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&pem);
    let certificates: Vec<_> = CertificateDer::pem_slice_iter(pem).flatten().collect();
    ensure!(!certificates.is_empty(), "{} holds no certificate in PEM format", path.display());
    Ok(certificates)
}

/// Whether the error is that the server's own certificate is marked `CA:TRUE`, as those from
/// `openssl req -x509` are.
pub fn is_marked_as_authority(error: &Error) -> bool {
    let Error::InvalidCertificate(CertificateError::Other(other)) = error else { return false };
    other.0.downcast_ref() == Some(&webpki::Error::CaUsedAsEndEntity)
}

#[derive(Debug)]
struct Verifier {
    /// The operating system's verifier. If it is `None`, every certificate is accepted.
    system: Option<rustls_platform_verifier::Verifier>,
    /// The certificates in `--mail-ca` and `SSL_CERT_FILE`.
    named: Vec<CertificateDer<'static>>,
    algorithms: WebPkiSupportedAlgorithms,
}

impl ServerCertVerifier for Verifier {
    /// Verifies the certificate as the system does, with one exception. rustls refuses a server certificate
    /// that is marked as a CA, even a trusted one. OpenSSL accepts it, and many private relays have one. So
    /// we accept it too, if that exact certificate is among the `named`.
    fn verify_server_cert(
        &self,
        certificate: &CertificateDer<'_>,
        chain: &[CertificateDer<'_>],
        name: &ServerName<'_>,
        ocsp: &[u8],
        now: UnixTime,
    ) -> Result<ServerCertVerified, Error> {
        match self
            .system
            .as_ref()
            .map(|system| system.verify_server_cert(certificate, chain, name, ocsp, now))
        {
            Some(Err(error)) if is_marked_as_authority(&error) && self.named.contains(certificate) => {
                match verify_server_name(&ParsedCertificate::try_from(certificate)?, name) {
                    // Such a certificate often has only a common name, which rustls does not read.
                    Err(Error::InvalidCertificate(CertificateError::NotValidForNameContext {
                        presented,
                        ..
                    })) if presented.is_empty() => {}
                    verdict => verdict?,
                }
            }
            Some(verdict) => return verdict,
            None => {}
        }
        Ok(ServerCertVerified::assertion())
    }

    fn verify_tls12_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> SignatureVerdict {
        self.unless_accepting_any(crypto::verify_tls12_signature(
            message,
            certificate,
            signed,
            &self.algorithms,
        ))
    }

    fn verify_tls13_signature(
        &self,
        message: &[u8],
        certificate: &CertificateDer<'_>,
        signed: &DigitallySignedStruct,
    ) -> SignatureVerdict {
        self.unless_accepting_any(crypto::verify_tls13_signature(
            message,
            certificate,
            signed,
            &self.algorithms,
        ))
    }

    fn supported_verify_schemes(&self) -> Vec<SignatureScheme> {
        self.algorithms.supported_schemes()
    }
}

impl Verifier {
    /// Returns `verdict`, or success if every certificate is accepted. In that mode the signature check must
    /// be ignored too, because a certificate may be too old for rustls to read its key.
    fn unless_accepting_any(&self, verdict: SignatureVerdict) -> SignatureVerdict {
        if self.system.is_none() { Ok(HandshakeSignatureValid::assertion()) } else { verdict }
    }
}

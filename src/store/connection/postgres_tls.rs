//! The TLS settings in a PostgreSQL URL, where sqlx reads them differently from psql.

use sqlx::ConnectOptions;
use sqlx::postgres::{PgConnectOptions, PgSslMode};
use url::Url;

/// Where operating systems keep the certificates of the authorities that they trust.
const SYSTEM_ROOTS: [&str; 3] =
    ["/etc/ssl/certs/ca-certificates.crt", "/etc/pki/tls/certs/ca-bundle.crt", "/etc/ssl/cert.pem"];
/// The value of `sslrootcert` that means those authorities, and not a file.
const SYSTEM: &str = "system";

/// Settings that psql enforces and sqlx ignores: the name, its variable, and the values that demand nothing.
const NOT_ENFORCED: [(&str, &str, &[&str]); 7] = [
    ("channel_binding", "PGCHANNELBINDING", &["prefer", "disable"]),
    ("gssencmode", "PGGSSENCMODE", &["prefer", "disable"]),
    ("require_auth", "PGREQUIREAUTH", &[]),
    ("requirepeer", "PGREQUIREPEER", &[]),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", &["TLSv1", "TLSv1.1", "TLSv1.2"]),
    ("sslcrl", "PGSSLCRL", &[]),
    ("sslcrldir", "PGSSLCRLDIR", &[]),
];

/// Returns the URL's last value for any of `names`, which are spellings of one parameter.
pub fn parameter(url: &Url, names: &[&str]) -> Option<String> {
    url.query_pairs()
        .filter(|(name, _)| names.contains(&name.as_ref()))
        .last()
        .map(|(_, value)| value.into_owned())
}

fn root_setting(url: &Url) -> Option<String> {
    parameter(url, &["sslrootcert", "ssl-root-cert", "ssl-ca"]).or(std::env::var("PGSSLROOTCERT").ok())
}

/// Returns the file, or the PEM text, of the private authority that the URL names.
pub fn private_root(url: &Url) -> Option<String> {
    root_setting(url).filter(|root| root != SYSTEM)
}

/// Returns the system's authorities as PEM text, which is empty if there are none.
pub fn system_roots() -> Vec<u8> {
    let files = std::env::var("SSL_CERT_FILE").into_iter().chain(SYSTEM_ROOTS.map(String::from));
    files.filter_map(|path| std::fs::read(path).ok()).next().unwrap_or_default()
}

pub fn connect_options(url: &Url) -> sqlx::Result<PgConnectOptions> {
    let options = PgConnectOptions::from_url(url)?;
    if root_setting(url).is_none_or(|root| root != SYSTEM) {
        return Ok(options);
    }
    // As in psql, this also makes `verify-full` the default.
    let is_mode_given =
        parameter(url, &["sslmode", "ssl-mode"]).is_some() || std::env::var("PGSSLMODE").is_ok();
    let mode = if is_mode_given { options.get_ssl_mode() } else { PgSslMode::VerifyFull };
    Ok(options.ssl_mode(mode).ssl_root_cert_from_pem(system_roots()))
}

/// Returns a warning for each protection that the URL asks for, and will not get. They are not errors, since
/// hosts hand out such URLs, and the connection works.
pub fn warnings(url: &Url) -> Vec<String> {
    let mut warnings = Vec::new();
    match connect_options(url).map(|options| options.get_ssl_mode()) {
        Ok(PgSslMode::VerifyFull | PgSslMode::Disable) | Err(_) => {}
        Ok(PgSslMode::VerifyCa) => warnings.push(
            "sslmode=verify-ca accepts a certificate from any public authority, for any host: use sslmode=verify-full"
                .to_owned(),
        ),
        Ok(_) => warnings.extend(root_setting(url).map(|_| {
            "sslrootcert is not enforced, so the database's certificate is not verified: use sslmode=verify-full"
                .to_owned()
        })),
    }
    for (name, variable, harmless) in NOT_ENFORCED {
        let value = parameter(url, &[name]).or(std::env::var(variable).ok());
        if value.is_some_and(|value| !value.is_empty() && !harmless.contains(&value.as_str())) {
            warnings.push(format!(
                "{name} is not enforced by this app's PostgreSQL driver: to be sure of the server, use sslmode=verify-full"
            ));
        }
    }
    warnings
}

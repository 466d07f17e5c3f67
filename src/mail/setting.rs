//! Parses the `--mail` flag. No error message here quotes the URL, because it may contain a password.

use std::path::PathBuf;

use anyhow::{Context, bail, ensure};
use percent_encoding::percent_decode_str;
use secrecy::SecretString;
use url::{Host, Url};

const FORMS: &str = "write smtps://user:password@host, smtp://host:587, or a folder such as ./mail";

pub enum Destination {
    Folder(PathBuf),
    Server(SmtpServer),
}

#[derive(Clone)]
pub struct SmtpServer {
    pub host: String,
    pub port: u16,
    pub security: Security,
    pub login: Option<(String, SecretString)>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Security {
    /// TLS from the first byte.
    Implicit,
    StartTls,
    /// The server is on this machine, where nobody can eavesdrop. STARTTLS is used if it is offered, and any
    /// certificate is accepted.
    Loopback,
    None,
}

impl Destination {
    pub fn user(&self) -> Option<&str> {
        let Self::Server(server) = self else { return None };
        Some(&server.login.as_ref()?.0)
    }

    pub fn parse(text: &str) -> anyhow::Result<Self> {
        if !text.contains("://") {
            let is_a_server = text.contains('@')
                || text.starts_with("smtp")
                || text.rsplit_once(':').is_some_and(|(_, port)| port.parse::<u16>().is_ok());
            ensure!(
                !is_a_server || text.starts_with(['.', '/']),
                "--mail lacks its smtp:// or smtps://: {FORMS}"
            );
            return Ok(Self::Folder(text.into()));
        }
        let escapes = "in a password, write / as %2F, ? as %3F and # as %23";
        let url = Url::parse(text).ok().filter(|url| url.fragment().is_none() && url.path().len() <= 1);
        let url = url.with_context(|| format!("--mail cannot be read: {FORMS}; {escapes}"))?;
        let host = url.host_str().and_then(|host| Host::parse(host).ok());
        let (host, is_loopback) = match host.with_context(|| format!("--mail names no host: {FORMS}"))? {
            Host::Domain(name) => (name.clone(), name == "localhost"),
            Host::Ipv4(address) => (address.to_string(), address.is_loopback()),
            Host::Ipv6(address) => (address.to_string(), address.is_loopback()),
        };
        let (security, usual_port) = match (url.scheme(), url.query()) {
            ("smtps", None) => (Security::Implicit, 465),
            ("smtp", Some("tls=none")) => (Security::None, 25),
            ("smtp", None) if is_loopback => (Security::Loopback, 25),
            ("smtp", None | Some("tls=required")) => (Security::StartTls, 587),
            ("smtp" | "smtps", Some(_)) => {
                bail!("--mail takes only ?tls=none or ?tls=required, and only with smtp://; {escapes}")
            }
            _ => bail!("--mail must begin with smtp:// or smtps://: {FORMS}"),
        };
        let decoded = |text: &str| percent_decode_str(text).decode_utf8_lossy().into_owned();
        let login = url
            .password()
            .filter(|password| !password.is_empty())
            .map(|password| (decoded(url.username()), decoded(password).into()));
        ensure!(login.is_some() || url.username().is_empty(), "--mail has a user and no password: {FORMS}");
        Ok(Self::Server(SmtpServer { host, port: url.port().unwrap_or(usual_port), security, login }))
    }
}

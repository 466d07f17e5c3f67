//! Where the database is.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{anyhow, bail};
use percent_encoding::{NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use url::Url;

use super::postgres_tls;

/// The database to connect to. Its `Display` leaves out the password.
#[derive(Clone)]
pub enum Location {
    Memory,
    Sqlite(PathBuf),
    Postgres(Url),
}

impl Location {
    pub const FILE_NAME: &str = "app.db";

    pub fn in_folder(data_dir: &Path) -> Self {
        Self::Sqlite(data_dir.join(Self::FILE_NAME))
    }

    /// Parses `--database-url`. The error never quotes the text, which may contain a password.
    pub fn parse(text: &str) -> anyhow::Result<Self> {
        const FORMS: &str = "write postgres://user:password@host/database or sqlite:path";
        if let Some(rest) = text.strip_prefix("sqlite:") {
            let path = rest.strip_prefix("//").unwrap_or(rest).split('?').next().unwrap_or_default();
            if matches!(path, "" | ":memory:") {
                bail!("--database-url names no file: {FORMS}");
            }
            return Ok(Self::Sqlite(percent_decode_str(path).decode_utf8_lossy().as_ref().into()));
        }
        let url = parse_postgres_url(text)
            .map_err(|why| anyhow!("--database-url is not a URL ({why}): {FORMS}"))?;
        match url.scheme() {
            "postgres" | "postgresql" => Ok(Self::Postgres(url)),
            _ => bail!("--database-url is neither PostgreSQL nor SQLite: {FORMS}"),
        }
    }

    pub fn is_postgres(&self) -> bool {
        matches!(self, Self::Postgres(_))
    }

    /// Returns a warning for each protection that the URL asks for, and will not get.
    pub fn warnings(&self) -> Vec<String> {
        if let Self::Postgres(url) = self { postgres_tls::warnings(url) } else { Vec::new() }
    }

    pub fn engine(&self) -> &'static str {
        match self {
            Self::Postgres(_) => "PostgreSQL",
            _ => "SQLite",
        }
    }

    pub(in crate::store) fn url(&self) -> String {
        match self {
            Self::Memory => "sqlite::memory:?cache=private".to_owned(),
            Self::Sqlite(path) => {
                format!("sqlite:{}", utf8_percent_encode(&path.to_string_lossy(), NON_ALPHANUMERIC))
            }
            Self::Postgres(url) => url.to_string(),
        }
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Memory => f.write_str("memory"),
            Self::Sqlite(path) => path.display().fmt(f),
            Self::Postgres(url) => {
                let host = url.query_pairs().find(|(name, _)| name == "host");
                let host = host.map(|(_, host)| format!("?host={host}")).unwrap_or_default();
                write!(f, "{}{host}", without_secrets(url))
            }
        }
    }
}

/// Parses a PostgreSQL URL. For a Unix socket, psql accepts a user or a port with no host, which `Url` does
/// not. So this moves them into the query string, ahead of the existing parameters, which may override them.
fn parse_postgres_url(text: &str) -> anyhow::Result<Url> {
    let (scheme, rest) = text.split_once("://").unwrap_or((text, ""));
    let (authority, tail) = rest.split_at(rest.find(['/', '?']).unwrap_or(rest.len()));
    let (user, place) = authority.rsplit_once('@').unwrap_or(("", authority));
    if authority.is_empty() || !(place.is_empty() || place.starts_with(':')) {
        return parse_url(text);
    }
    let whole = parse_url(&format!("{scheme}://{user}@localhost{place}{tail}"))?;
    let decoded = |part: &str| percent_decode_str(part).decode_utf8_lossy().into_owned();
    let moved = [
        ("user", decoded(whole.username())),
        ("password", decoded(whole.password().unwrap_or_default())),
        ("port", place.trim_start_matches(':').to_owned()),
    ];
    let mut url = Url::parse(&format!("{scheme}://{}", whole.path()))?;
    let given = moved.iter().filter(|(_, value)| !value.is_empty());
    url.query_pairs_mut().extend_pairs(given).extend_pairs(whole.query_pairs());
    Ok(url)
}

/// Parses a URL. If a password contains an unescaped `/`, `?` or `#`, the rest of it is parsed as the path,
/// query or fragment, which an error message could show. Such a URL is refused.
pub(in crate::store) fn parse_url(text: &str) -> anyhow::Result<Url> {
    let url = Url::parse(text)?;
    let spilled = url.path().contains('@')
        || url.fragment().is_some()
        || url.query_pairs().any(|(name, _)| name.contains('@'));
    if spilled {
        bail!("percent-encode any / ? # or @ in the password");
    }
    Ok(url)
}

pub(in crate::store) fn without_secrets(url: &Url) -> String {
    let port = url.port().map(|port| format!(":{port}")).unwrap_or_default();
    format!("{}://{}{port}{}", url.scheme(), url.host_str().unwrap_or_default(), url.path())
}

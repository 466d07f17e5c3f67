//! Backups: a consistent copy of the database, taken while servers keep using it. A backup only reads the
//! database.

use std::fs::File;
use std::io::Write;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, bail};
use percent_encoding::percent_decode_str;
use sqlx::postgres::PgSslMode;
use tempfile::NamedTempFile;
use url::Url;

use super::connect::dial;
use super::postgres_tls;
use crate::files;
use crate::store::Location;

impl Location {
    pub async fn is_standby(&self) -> anyhow::Result<bool> {
        let select = sqlx::query_scalar("SELECT pg_is_in_recovery()");
        Ok(self.is_postgres() && select.fetch_one(&mut dial(self).await?).await?)
    }

    pub async fn back_up(&self, folder: &Path) -> anyhow::Result<()> {
        if let Self::Postgres(url) = self {
            return dump(url, files::open_private(&folder.join("postgres.dump"))?);
        }
        let target = std::path::absolute(folder.join(Self::FILE_NAME))?;
        let file = files::open_private(&target)?;
        let mut connection = dial(self).await?;
        sqlx::query("VACUUM INTO $1")
            .bind(target.to_string_lossy().as_ref())
            .execute(&mut connection)
            .await?;
        connection.close().await?;
        Ok(file.sync_all()?)
    }
}

/// Runs pg_dump. It gets the settings that sqlx parsed from the URL, because pg_dump reads some URLs
/// differently or not at all. The settings go in its environment, because other users of the machine can read
/// a command line.
fn dump(url: &Url, target: File) -> anyhow::Result<()> {
    let options = postgres_tls::connect_options(url)?;
    let asked = |names: &[&str]| postgres_tls::parameter(url, names);
    let (mode, verifies) = match options.get_ssl_mode() {
        PgSslMode::Disable => ("disable", false),
        PgSslMode::Allow => ("allow", false),
        PgSslMode::Prefer => ("prefer", false),
        PgSslMode::Require => ("require", false),
        PgSslMode::VerifyCa => ("verify-ca", true),
        PgSslMode::VerifyFull => ("verify-full", true),
    };
    let roots = verifies.then(|| roots_with(postgres_tls::private_root(url))).transpose()?;
    let host = options.get_socket().map(|socket| socket.display().to_string());
    let password =
        url.password().map(|password| percent_decode_str(password).decode_utf8_lossy().into_owned());
    // With no client certificate set, pg_dump looks for one in the home folder. If it may not read that
    // folder, as under the systemd unit, it gives up on TLS. So point it at a path that cannot exist.
    let client_certificate = asked(&["sslcert", "ssl-cert"]).or(std::env::var("PGSSLCERT").ok());
    let client_certificate = client_certificate.unwrap_or("/dev/null/none".into());
    let settings = [
        ("PGHOST", host.or(Some(options.get_host().trim_matches(['[', ']']).to_owned()))),
        ("PGHOSTADDR", asked(&["hostaddr"])),
        ("PGPORT", Some(options.get_port().to_string())),
        ("PGUSER", Some(options.get_username().to_owned())),
        ("PGPASSWORD", asked(&["password"]).or(password)),
        ("PGDATABASE", options.get_database().map(String::from)),
        ("PGOPTIONS", options.get_options().map(String::from)),
        ("PGSSLMODE", Some(mode.to_owned())),
        ("PGSSLROOTCERT", roots.as_ref().map(|roots| roots.path().display().to_string())),
        ("PGSSLCERT", Some(client_certificate)),
        ("PGSSLKEY", asked(&["sslkey", "ssl-key"])),
    ];

    let mut command = Command::new("pg_dump");
    command.env_remove("PGSSLROOTCERT");
    command.envs(settings.into_iter().filter_map(|(name, value)| Some((name, value?))));
    command.args(["--format=custom", "--no-owner", "--no-password"]).stdout(target.try_clone()?);
    let output = command.output().context("install pg_dump to back up PostgreSQL")?;
    if !output.status.success() {
        bail!("{}", String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(target.sync_all()?)
}

/// Writes the public root certificates and any private one into a single file. sqlx trusts both kinds
/// together, but pg_dump trusts only the one file that it is given.
fn roots_with(private: Option<String>) -> anyhow::Result<NamedTempFile> {
    let mut roots = NamedTempFile::new()?;
    roots.write_all(&postgres_tls::system_roots())?;
    if let Some(private) = private {
        let is_inline = private.trim_start().starts_with("-----BEGIN");
        let pem = if is_inline { private.into_bytes() } else { std::fs::read(private)? };
        roots.write_all(&[b"\n", &pem[..]].concat())?;
    }
    Ok(roots)
}

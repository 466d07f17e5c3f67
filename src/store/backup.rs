//! A consistent copy of the database, taken while servers go on using it.

use std::fs::File;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, bail};
use percent_encoding::percent_decode_str;
use url::Url;

use super::{Location, Store};
use crate::domain::files;

impl Store {
    pub async fn back_up(&self, folder: &Path) -> anyhow::Result<()> {
        if let Location::Postgres(url) = &self.db.location {
            return dump(url, files::open_private(&folder.join("postgres.dump"))?);
        }
        let target = std::path::absolute(folder.join(Location::FILE_NAME))?;
        let file = files::open_private(&target)?;
        sqlx::query("VACUUM INTO $1")
            .bind(target.to_string_lossy().as_ref())
            .execute(self.db.readers.lend().await?.begin_work())
            .await?;
        Ok(file.sync_all()?)
    }
}

fn dump(url: &Url, target: File) -> anyhow::Result<()> {
    let mut command = Command::new("pg_dump");
    // Other users of the machine can read a command line.
    let mut public = url.clone();
    if let Some(password) = url.password() {
        command.env("PGPASSWORD", percent_decode_str(password).decode_utf8_lossy().as_ref());
        let _ = public.set_password(None);
    }
    command.args(["--format=custom", "--no-owner", "--no-password", "--dbname", public.as_str()]);
    let output =
        command.stdout(target.try_clone()?).output().context("install pg_dump to back up PostgreSQL")?;
    if !output.status.success() {
        bail!("{}", String::from_utf8_lossy(&output.stderr).trim());
    }
    Ok(target.sync_all()?)
}

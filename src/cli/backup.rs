//! The `backup FOLDER` subcommand, which copies the database and the key file.

use std::path::Path;

use anyhow::{Context, ensure};

use super::say;
use crate::files;
use crate::server::Config;
use crate::signing::key_file::KeyFile;

pub async fn run(folder: &Path, config: &Config) -> anyhow::Result<()> {
    let shown = folder.display();
    let in_use = folder.is_file() || folder.read_dir().is_ok_and(|mut entries| entries.next().is_some());
    ensure!(!in_use, "{shown} exists already: name a new or empty folder");
    config.database.ensure_installed().await?;
    config.check_key_file().await?;
    if config.database.is_standby().await? {
        eprintln!(
            "warning: that database is a standby, so the backup may hold devices that have been signed out on the \
             primary. After restoring it, run `user sign-out --all`."
        );
    }
    files::create_private_dir(folder)
        .with_context(|| format!("cannot create {shown}; name another folder"))?;

    let copied = async {
        config.database.back_up(folder).await?;
        // Copy the keys after the database, so that the backup has the signing key for every device's token.
        if !config.key_file().copy_to(&KeyFile::in_folder(folder))? {
            eprintln!(
                "warning: there is no key file in {}, so the backup has none",
                config.data_dir.display()
            );
        }
        anyhow::Ok(())
    };
    let copied = copied.await;
    if copied.is_err() {
        // Delete a partial backup, so that nobody mistakes it for a complete one. The folder was empty
        // before.
        for entry in folder.read_dir()?.flatten() {
            let _ = std::fs::remove_file(entry.path());
        }
    }
    copied.context("the backup failed")?;
    say(&format!("Backed up to {shown}. It holds the signing keys, so keep it private."));
    Ok(())
}

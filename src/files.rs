//! Helpers for creating and replacing files that only their owner may read.

use std::fs::{DirBuilder, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use anyhow::anyhow;

/// The advice for a data folder that belongs to another user, as it does after root restores a backup.
pub const CHOWN: &str = "give the data folder to the user that runs the server (chown -R)";

pub const DISK_IS_FULL: &str = "the disk is full: free some space, and try again";

pub fn is_disk_full(error: &io::Error) -> bool {
    matches!(error.kind(), io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded)
}

/// Returns a function that turns a failure to write `path` into advice for the operator.
pub fn cannot_write(path: &Path) -> impl Fn(io::Error) -> anyhow::Error {
    move |error| {
        if is_disk_full(&error) {
            anyhow!("cannot write {}: {DISK_IS_FULL}", path.display())
        } else {
            anyhow!(
                "cannot write {} ({error}): {CHOWN}, or choose another place with --data-dir",
                path.display()
            )
        }
    }
}

pub fn create_private_dir(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}

/// Opens the file for writing without truncating it, and creates it if it does not exist.
pub fn open_private(path: &Path) -> io::Result<File> {
    let mut options = OpenOptions::new();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    let file = options.create(true).truncate(false).write(true).open(path)?;
    inherit_owner(&file, folder_of(path));
    Ok(file)
}

/// Replaces the file atomically. A reader sees either the old contents or the new, even after a power cut.
pub fn replace_private(path: &Path, contents: &[u8]) -> io::Result<()> {
    let path = &real_path(path);
    let folder = folder_of(path);
    let mut draft = tempfile::NamedTempFile::new_in(folder)?;
    inherit_owner(draft.as_file(), folder);
    draft.write_all(contents)?;
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    #[cfg(unix)]
    File::open(folder)?.sync_all()?;
    Ok(())
}

/// Appends `suffix` to a file's path: `keys.json` and `.lock` give `keys.json.lock`. Symbolic links are
/// followed first, so every link to a file leads to the same result.
pub fn beside(path: &Path, suffix: &str) -> PathBuf {
    let mut name = real_path(path).into_os_string();
    name.push(suffix);
    name.into()
}

/// Follows symbolic links, even to a file that does not exist yet.
fn real_path(path: &Path) -> PathBuf {
    let targets = std::iter::successors(Some(path.to_owned()), |link| {
        Some(folder_of(link).join(link.read_link().ok()?))
    });
    // Give up on a loop of links. Opening the file will report the error.
    targets.take(40).last().unwrap_or_default()
}

/// Whether the file has more than one hard link. Our lock files are named after the file that they protect,
/// so a process that opened it under another name would bypass them.
pub fn has_hard_links(path: &Path) -> bool {
    #[cfg(unix)]
    return path
        .metadata()
        .is_ok_and(|file| file.is_file() && std::os::unix::fs::MetadataExt::nlink(&file) > 1);
    #[cfg(not(unix))]
    false
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Gives a file that root owns to the owner of its folder, so that a command run with sudo does not leave a
/// file that the server's user cannot read. Only root may change a file's owner, so for anyone else this does
/// nothing.
fn inherit_owner(file: &File, folder: &Path) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        if let Ok(folder) = folder.metadata()
            && folder.uid() != 0
            && file.metadata().is_ok_and(|file| file.uid() == 0)
        {
            let _ = fchown(file, Some(folder.uid()), Some(folder.gid()));
        }
    }
    #[cfg(not(unix))]
    let _ = (file, folder);
}

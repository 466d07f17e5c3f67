//! Looks up new passwords in the list of breached passwords that `--breached-passwords` names. Without that
//! flag, nothing is looked up.

mod entry;
mod list;
mod range;
mod sorted;

use std::path::{Path, PathBuf};

use anyhow::{Context, ensure};
use url::Url;

use self::entry::{digest_of, spellings};
use self::list::List;
use self::range::RangeService;
use self::sorted::SortedFile;
use crate::domain::Password;

/// The value of `--breached-passwords`: a file, or the URL of a range service.
#[derive(Clone)]
pub enum Source {
    File(PathBuf),
    Service(Url),
}

#[derive(Default)]
pub enum Breached {
    #[default]
    Unchecked,
    InMemory(List),
    OnDisk(SortedFile),
    Service(RangeService),
}

impl Source {
    pub fn parse(text: &str) -> anyhow::Result<Self> {
        if !text.contains("://") {
            return Ok(Self::File(text.into()));
        }
        let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
        url.map(Self::Service)
            .context("--breached-passwords takes a file, or an address that begins with https://")
    }
}

impl Breached {
    pub fn open(source: Option<&Source>) -> anyhow::Result<Self> {
        match source {
            None => Ok(Self::Unchecked),
            Some(Source::Service(url)) => RangeService::at(url).map(Self::Service),
            Some(Source::File(path)) => Self::from_file(path)
                .with_context(|| format!("cannot use --breached-passwords {}", path.display())),
        }
    }

    fn from_file(path: &Path) -> anyhow::Result<Self> {
        ensure!(
            !path.is_dir(),
            "it is a folder: download the list as a single file, or name a range service by its URL"
        );
        Ok(match SortedFile::open(path)? {
            Some(sorted) => Self::OnDisk(sorted),
            None => Self::InMemory(List::read(path)?),
        })
    }

    /// Whether the password is in the list. If the lookup fails, this logs a warning and returns false,
    /// because a broken list must not stop someone from changing a stolen password.
    pub async fn has(&self, password: &Password) -> bool {
        let found = match self {
            Self::Unchecked => Ok(false),
            Self::InMemory(list) => Ok(spellings(password).iter().any(|digest| list.has(digest))),
            Self::OnDisk(file) => file.has_any(spellings(password)).await,
            Self::Service(service) => service.has(&digest_of(password.expose().as_bytes())).await,
        };
        found.unwrap_or_else(|error| {
            tracing::warn!(
                error = format!("{error:#}"),
                "a password was judged without --breached-passwords"
            );
            false
        })
    }
}

//! A large, sorted file of SHA-1 hashes, which stays on disk and is looked up by binary search.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};

use anyhow::Context;

use super::entry::{Digest, hash_in};

/// The smallest file that is searched on disk. A smaller one is cheap to load into memory, where its order
/// does not matter.
const SMALLEST: u64 = 16 << 20;
/// How many bytes are read at each step of the search. That is dozens of lines.
const WINDOW: u64 = 4096;
const SAMPLES: u64 = 256;

pub struct SortedFile(PathBuf);

impl SortedFile {
    /// Opens the file for searching on disk. Returns `None` if it is small, or if samples taken across it,
    /// including both ends, are not hashes in sorted order.
    pub fn open(path: &Path) -> anyhow::Result<Option<Self>> {
        let mut file = File::open(path)?;
        let size = file.metadata()?.len();
        if size < SMALLEST {
            return Ok(None);
        }
        let mut seen = Vec::new();
        for sample in 0..=SAMPLES {
            match hashes_at(&mut file, (size - WINDOW) * sample / SAMPLES, size) {
                Ok(hashes) => seen.extend(hashes),
                Err(_) => return Ok(None),
            }
        }
        Ok(seen.is_sorted().then(|| Self(path.to_owned())))
    }

    pub async fn has_any(&self, digests: Vec<Digest>) -> anyhow::Result<bool> {
        let path = self.0.clone();
        let search = move || {
            let mut file = File::open(&path)?;
            digests.iter().try_fold(false, |found, digest| Ok(found || search(&mut file, digest)?))
        };
        tokio::task::spawn_blocking(search).await?
    }
}

fn search(file: &mut File, wanted: &Digest) -> anyhow::Result<bool> {
    let size = file.metadata()?.len();
    // If the hash is in the file, its line is the first whole line after some offset between `low` and
    // `high`.
    let (mut low, mut high) = (0, size.saturating_sub(WINDOW / 2));
    while high - low > WINDOW / 4 {
        let middle = low.midpoint(high);
        if hashes_at(file, middle, size)?[0] <= *wanted { low = middle } else { high = middle }
    }
    Ok(hashes_at(file, low, size)?.contains(wanted))
}

/// Reads `WINDOW` bytes at `offset`, and returns the hashes on the complete lines among them. The result is
/// never empty.
fn hashes_at(file: &mut File, offset: u64, size: u64) -> anyhow::Result<Vec<Digest>> {
    let mut window = Vec::new();
    file.seek(SeekFrom::Start(offset))?;
    file.take(WINDOW).read_to_end(&mut window)?;
    let text = window.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&window);
    let mut lines: Vec<&[u8]> = text.split(|byte| matches!(byte, b'\n' | b'\r')).collect();
    if offset + WINDOW < size {
        lines.pop();
    }
    let whole = lines.into_iter().skip(usize::from(offset > 0)).filter(|line| !line.is_empty());
    let hashes: Option<Vec<Digest>> = whole.map(hash_in).collect();
    hashes.filter(|hashes| !hashes.is_empty()).context("the file has a line that is not a SHA-1 hash")
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::super::entry::digest_of;
    use super::*;

    #[test]
    fn every_line_is_found_and_nothing_else_whatever_ends_the_lines() {
        let digests =
            |numbers: std::ops::Range<u32>| numbers.map(|n| digest_of(&n.to_be_bytes())).collect::<Vec<_>>();
        let mut listed = digests(0..400);
        listed.sort_unstable();
        for (mark, between) in [("", "\n"), ("\u{feff}", ":1234567\r\n"), ("", "\r")] {
            let mut file = tempfile::tempfile().unwrap();
            write!(file, "{mark}{}", listed.iter().map(hex::encode_upper).collect::<Vec<_>>().join(between))
                .unwrap();
            assert!(listed.iter().all(|digest| search(&mut file, digest).unwrap()));
            let others = [digests(400..450), vec![[0; 20], [255; 20]]].concat();
            assert!(!others.iter().any(|digest| search(&mut file, digest).unwrap()));
        }
    }
}

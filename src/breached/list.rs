//! A breach list that is loaded into memory, at eight bytes for each line. The file may have plain passwords
//! or SHA-1 hashes, in any order.

use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::path::Path;

use anyhow::{bail, ensure};

use super::entry::{Digest, digest_of, hash_in};
use crate::domain::Password;

const LARGEST_FILE: u64 = 2 << 30;
/// How many lines at the start of the file are examined to detect the wrong kind of hash.
const JUDGED_LINES: usize = 10;
const CHUNK: u64 = 64 * 1024;
/// The magic bytes that gzip, zip, 7z, bzip2, xz and zstd files start with.
const PACKED: [&[u8]; 6] =
    [b"\x1f\x8b", b"PK\x03\x04", b"7z\xbc\xaf", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd"];

/// The first 64 bits of each hash, sorted. With a billion entries, about one good password in ten billion
/// would match by chance.
pub struct List(Vec<u64>);

fn start_of(digest: &Digest) -> u64 {
    u64::from_be_bytes(digest.as_chunks().0[0])
}

/// Detects a line that is a hash, but not a complete SHA-1 hash. Returns advice for the operator, and whether
/// a `:count` follows the hash.
fn foreign_hash(line: &[u8]) -> Option<(&'static str, bool)> {
    let digits = line.iter().take_while(|byte| byte.is_ascii_hexdigit()).count();
    let rest = line[digits..].trim_ascii();
    let has_count = rest.strip_prefix(b":").is_some_and(|count| count.iter().all(u8::is_ascii_digit));
    let advice = match digits {
        35 => {
            "its lines are from range files, and lack the first five digits of each hash: put each file's name \
             in front of its lines, or download the list as a single file"
        }
        27 | 32 => "it holds NTLM or MD5 hashes: use the SHA-1 download",
        64 => "it holds SHA-256 hashes: use the SHA-1 download",
        _ => return None,
    };
    (has_count || rest.is_empty()).then_some((advice, has_count))
}

impl List {
    pub fn read(path: &Path) -> anyhow::Result<Self> {
        let file = File::open(path)?;
        let size = file.metadata()?.len();
        let (mut starts, mut lines, mut foreign) = (Vec::new(), 0, 0);
        each_line(BufReader::new(file), |line| {
            lines += 1;
            if let Some((advice, has_count)) = (lines <= JUDGED_LINES).then(|| foreign_hash(line)).flatten() {
                // A single such line with no count may be someone's password. So refuse the file only if
                // every line so far is such a hash, and either this one has a count or it is the last line to
                // be examined.
                foreign += 1;
                ensure!(foreign < lines || !(has_count || lines == JUDGED_LINES), advice);
            }
            ensure!(
                size <= LARGEST_FILE,
                "a file of over 2 GiB must be SHA-1 hashes in order, such as the download that is ordered by hash"
            );
            // Skip short passwords: the minimum length refuses them anyway.
            let plain = || (line.len() >= Password::MIN_CHARS).then(|| digest_of(line));
            starts.extend(hash_in(line).or_else(plain).as_ref().map(start_of));
            Ok(())
        })?;
        ensure!(lines > 0, "it is empty");
        starts.sort_unstable();
        starts.dedup();
        starts.shrink_to_fit();
        Ok(Self(starts))
    }

    pub fn has(&self, digest: &Digest) -> bool {
        self.0.binary_search(&start_of(digest)).is_ok()
    }
}

/// Calls `take` with each non-empty line, whichever line endings the file uses. UTF-16 is converted to UTF-8,
/// and any other encoding is passed on unchanged.
fn each_line(
    mut file: impl BufRead,
    mut take: impl FnMut(&[u8]) -> anyhow::Result<()>,
) -> anyhow::Result<()> {
    type Unit = fn([u8; 2]) -> u16;
    let (mark, unit): (usize, Option<Unit>) = match file.fill_buf()? {
        start if PACKED.iter().any(|magic| start.starts_with(magic)) => {
            bail!("it is compressed: unpack it first")
        }
        [0xef, 0xbb, 0xbf, ..] => (3, None),
        [0xff, 0xfe, ..] => (2, Some(u16::from_le_bytes)),
        [0xfe, 0xff, ..] => (2, Some(u16::from_be_bytes)),
        [1..=255, 0, _, 0, ..] => (0, Some(u16::from_le_bytes)),
        [0, 1..=255, 0, ..] => (0, Some(u16::from_be_bytes)),
        _ => (0, None),
    };
    file.consume(mark);

    let (mut chunk, mut text) = (Vec::new(), Vec::new());
    loop {
        let is_last = file.by_ref().take(CHUNK).read_to_end(&mut chunk)? == 0;
        match unit {
            None => text.append(&mut chunk),
            Some(unit) => {
                let units: Vec<u16> = chunk.as_chunks().0.iter().copied().map(unit).collect();
                // If the chunk ends in the middle of a surrogate pair, keep the first half for the next
                // chunk.
                let whole = units.len() - usize::from(matches!(units.last(), Some(0xd800..0xdc00)));
                text.extend(String::from_utf16_lossy(&units[..whole]).as_bytes());
                chunk.drain(..2 * whole);
            }
        }
        let mut done = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', &text).chain(is_last.then_some(text.len())) {
            if end > done {
                take(&text[done..end])?;
            }
            done = end + 1;
        }
        if is_last {
            return Ok(());
        }
        text.drain(..done);
        ensure!(text.len() < 1 << 20, "it has a line of over 1 MiB, so it is not a list of passwords");
    }
}

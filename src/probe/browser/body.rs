//! Reads a response body as a browser does: decompresses it, and decodes it from the character set that it
//! declares.

use std::io::Read;
use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};
use regex::bytes::Regex;
use reqwest::header::{CONTENT_ENCODING, CONTENT_TYPE, HeaderMap};

/// Decompresses a body. The probe does not ask for compression, but some servers use it anyway.
///
/// Reading stops one byte past `limit`, so the caller can tell that the body is too large. The error
/// describes what the server sent.
pub fn unpack(headers: &HeaderMap, bytes: Vec<u8>, limit: usize) -> Result<Vec<u8>, String> {
    let Some(named) = headers.get(CONTENT_ENCODING).filter(|_| !bytes.is_empty()) else { return Ok(bytes) };
    let named = String::from_utf8_lossy(named.as_bytes()).to_lowercase();
    let reader: Box<dyn Read> = match named.trim() {
        "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(&*bytes)),
        // Servers use this name both with zlib's header and without it.
        "deflate" if bytes[0] & 0x0f == 8 => Box::new(ZlibDecoder::new(&*bytes)),
        "deflate" => Box::new(DeflateDecoder::new(&*bytes)),
        "br" | "zstd" => return Err(format!("{named} compression, which the probe did not ask for")),
        _ => Box::new(&*bytes),
    };
    let mut plain = Vec::new();
    reader.take(limit as u64 + 1).read_to_end(&mut plain).map_err(|_| format!("damaged {named} data"))?;
    Ok(plain)
}

/// Decodes a body as text. The character set comes from a byte-order mark, or else the `Content-Type` header,
/// or else a `<meta>` near the start.
pub fn decode(headers: &HeaderMap, bytes: &[u8]) -> (String, &'static Encoding) {
    static CHARSET: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r#"(?i-u)(?:^[\w/+.-]+\s*;|<meta\b)[^>]*?charset\s*=\s*["']?([\w:.-]+)"#)
            .expect("it is valid")
    });
    let named_in = |text: &[u8]| Encoding::for_label(&CHARSET.captures(text)?[1]);
    let guess = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 };
    let named = headers.get(CONTENT_TYPE).and_then(|header| named_in(header.as_bytes()));
    let named = named.or_else(|| named_in(&bytes[..bytes.len().min(1024)]).map(Encoding::output_encoding));
    let (text, encoding, _) = named.unwrap_or(guess).decode(bytes);
    (text.into_owned(), encoding)
}

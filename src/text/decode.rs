//! Decodes text files in the encodings that common editors save.

/// Decodes UTF-8, or UTF-16 with a byte-order mark. The error is the number of the first line that cannot be
/// decoded.
pub fn decode(bytes: &[u8]) -> Result<String, usize> {
    let line_after = |good: &str| good.matches('\n').count() + 1;
    let unit: fn([u8; 2]) -> u16 = match bytes {
        [0xff, 0xfe, ..] => u16::from_le_bytes,
        [0xfe, 0xff, ..] => u16::from_be_bytes,
        _ => {
            let chunk = bytes.utf8_chunks().next();
            let good = chunk.map_or("", |chunk| chunk.valid()).split('\0').next().unwrap_or_default();
            let whole = good.len() == bytes.len();
            return if whole {
                Ok(good.trim_start_matches('\u{feff}').to_owned())
            } else {
                Err(line_after(good))
            };
        }
    };
    let mut text = String::new();
    for decoded in char::decode_utf16(bytes[2..].as_chunks().0.iter().copied().map(unit)) {
        text.push(decoded.map_err(|_| line_after(&text))?);
    }
    Ok(text)
}

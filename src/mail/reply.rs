//! Reading a mail server's reply (RFC 5321, section 4.2).

use std::{fmt, io};

use tokio::io::{AsyncBufRead, AsyncBufReadExt, AsyncReadExt};

const LONGEST: u64 = 64 * 1024;

pub struct Reply {
    pub code: u16,
    /// The text of each line, after its code.
    pub lines: Vec<String>,
}

impl Reply {
    /// Reads one reply, which may have several lines. It tolerates a code with no text, a line that ends
    /// without a carriage return, and text in Latin-1.
    pub async fn read(stream: impl AsyncBufRead + Unpin) -> io::Result<Self> {
        let (mut stream, mut lines) = (stream.take(LONGEST), Vec::new());
        loop {
            let mut bytes = Vec::new();
            if stream.read_until(b'\n', &mut bytes).await? == 0 {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            let line = String::from_utf8(bytes)
                .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect());
            let line = line.trim_end().replace(char::is_control, " ");
            let Some(code @ 200..600) = line.get(..3).and_then(|digits| digits.parse().ok()) else {
                return Err(io::Error::new(io::ErrorKind::InvalidData, format!("{line:.60}")));
            };
            lines.push(line[3..].trim_start_matches(['-', ' ']).to_owned());
            if !line[3..].starts_with('-') {
                return Ok(Self { code, lines });
            }
        }
    }

    /// Returns the subject and detail numbers of the reply's enhanced status code (RFC 3463): `(1, 2)` for
    /// `5.1.2`.
    pub fn status(&self) -> Option<(u16, u16)> {
        let mut numbers =
            self.lines.first()?.split(' ').next()?.split('.').map(|number| number.parse::<u16>().ok());
        let (class, subject, detail) = (numbers.next()??, numbers.next()??, numbers.next()??);
        (matches!(class, 2 | 4 | 5) && numbers.next().is_none()).then_some((subject, detail))
    }

    /// Looks up an extension in a reply to EHLO. Returns its parameters, or `None` if the server does not
    /// support it.
    pub fn extension(&self, keyword: &str) -> Option<Vec<String>> {
        self.lines.iter().skip(1).find_map(|line| {
            // Old servers write `AUTH=LOGIN`.
            let mut words =
                line.split([' ', '=']).filter(|word| !word.is_empty()).map(str::to_ascii_uppercase);
            (words.next()? == keyword).then(|| words.collect())
        })
    }
}

impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(format!("{} {}", self.code, self.lines.join(" ")).trim_end())
    }
}

//! Reads standard input for `probe --curl`: first a pasted curl command, and later the Enter with which the
//! user says that they have finished a step in the browser.

use std::io::{IsTerminal, Read};
use std::time::Duration;

use anyhow::ensure;
use tokio::sync::mpsc;
use tokio::time::timeout;

use crate::probe::Copied;
use crate::text::decode::decode;

pub const LONGEST_COMMAND: usize = 1 << 20;
/// A paste arrives in pieces. It can count as finished once nothing has arrived for this long.
const QUIET: Duration = Duration::from_millis(300);
const CTRL_D: u8 = 4;

pub struct Input {
    chunks: mpsc::Receiver<Vec<u8>>,
    pub is_terminal: bool,
    /// Whether to discard input that arrived before a prompt, since it cannot be the reply to that prompt. It
    /// is false for a script that sends its lines ahead on purpose.
    drops_early_lines: bool,
}

impl Input {
    pub fn open() -> Self {
        let (sender, chunks) = mpsc::channel(64);
        // Read on a plain thread, because tokio's standard input would keep the program from exiting.
        std::thread::spawn(move || {
            let mut buffer = [0; 16 * 1024];
            while let Ok(length @ 1..) = std::io::stdin().read(&mut buffer)
                && sender.blocking_send(buffer[..length].to_vec()).is_ok()
            {}
        });
        let is_terminal = std::io::stdin().is_terminal();
        Self { chunks, is_terminal, drops_early_lines: is_terminal }
    }

    /// Shows `prompt` at a terminal, and reads up to the end of one command.
    pub async fn paste(&mut self, prompt: &str) -> anyhow::Result<Vec<u8>> {
        self.drops_early_lines = true;
        #[cfg(unix)]
        let _raw = RawMode::enter();
        if self.is_terminal {
            eprintln!("{prompt}");
        }
        let mut bytes = Vec::new();
        loop {
            let chunk = match timeout(QUIET, self.chunks.recv()).await {
                Ok(Some(chunk)) => chunk,
                Err(_) if !self.is_whole(&bytes) => continue,
                _ => break,
            };
            // At a terminal, keep reading a paste even if it is too long. Otherwise the shell would run the
            // rest.
            ensure!(self.is_terminal || bytes.len() <= LONGEST_COMMAND, "standard input: {}", too_long());
            if bytes.len() <= LONGEST_COMMAND {
                bytes.extend(chunk);
            }
        }
        Ok(if self.is_terminal { as_typed(&bytes) } else { bytes })
    }

    /// Whether `bytes` is all the input to wait for. At a terminal this includes the final Enter, which would
    /// otherwise be read as the reply to the next prompt.
    fn is_whole(&self, bytes: &[u8]) -> bool {
        if bytes.len() > LONGEST_COMMAND || (self.is_terminal && bytes.contains(&CTRL_D)) {
            return true;
        }
        let text = decode(&if self.is_terminal { as_typed(bytes) } else { bytes.to_vec() });
        // A second Enter gives up on a command that was cut short.
        let is_given_up = |text: &str| self.is_terminal && text.ends_with("\n\n") && !text.trim().is_empty();
        text.ok().is_none_or(|text| {
            is_given_up(&text)
                || (!Copied::is_unfinished(&text) && (text.ends_with('\n') || !self.is_terminal))
        })
    }

    /// Shows `prompt`, and waits for Enter. Returns false if the input ends first.
    pub async fn wait_for_a_line(&mut self, prompt: &str) -> bool {
        while self.drops_early_lines && self.chunks.try_recv().is_ok() {}
        eprintln!("{prompt}");
        while let Some(chunk) = self.chunks.recv().await {
            if chunk.contains(&b'\n') {
                return true;
            }
        }
        false
    }
}

pub fn too_long() -> String {
    format!("it is longer than {} MiB: copy a request that uploads nothing", LONGEST_COMMAND >> 20)
}

/// Turns raw terminal input into text. A terminal sends Enter, and the line ends of a paste, as carriage
/// returns. Backspace is applied, and other control keys such as Ctrl-V are dropped, because the user cannot
/// see what they have typed.
fn as_typed(bytes: &[u8]) -> Vec<u8> {
    let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n").replace('\r', "\n");
    let mut typed = String::new();
    for letter in text.replace("\x1b[200~", "").replace("\x1b[201~", "").chars() {
        match letter {
            '\x08' | '\x7f' => drop(typed.pop()),
            '\n' | '\t' => typed.push(letter),
            _ if letter.is_control() => {}
            _ => typed.push(letter),
        }
    }
    typed.into()
}

/// Keeps the terminal in raw mode until it is dropped, so that every byte is passed on and none is echoed. In
/// its normal mode, a terminal truncates each line at 4 kB, and would show the credential.
#[cfg(unix)]
struct RawMode(rustix::termios::Termios);

#[cfg(unix)]
impl RawMode {
    fn enter() -> Option<Self> {
        use rustix::termios::{
            InputModes, LocalModes, OptionalActions, SpecialCodeIndex, tcgetattr, tcsetattr,
        };
        let usual = tcgetattr(std::io::stdin()).ok()?;
        let mut raw = usual.clone();
        raw.local_modes.remove(LocalModes::ICANON | LocalModes::ECHO);
        raw.input_modes.remove(InputModes::ICRNL);
        raw.special_codes[SpecialCodeIndex::VMIN] = 1;
        tcsetattr(std::io::stdin(), OptionalActions::Now, &raw).ok()?;
        Some(Self(usual))
    }
}

#[cfg(unix)]
impl Drop for RawMode {
    fn drop(&mut self) {
        let _ = rustix::termios::tcsetattr(std::io::stdin(), rustix::termios::OptionalActions::Now, &self.0);
    }
}

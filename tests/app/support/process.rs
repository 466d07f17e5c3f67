//! The real binary, in a process of its own.

use std::fs::File;
use std::io::{BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use super::{Browser, until};

/// The binary, on the data in `folder`, deaf to the developer's own settings.
pub fn command(folder: &Path) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_session-vs-jwt"));
    for (name, _) in std::env::vars().filter(|(name, _)| name.starts_with("SVJ_")) {
        command.env_remove(name);
    }
    command.env("SVJ_DATA_DIR", folder).env("SVJ_LISTEN", "127.0.0.1:0");
    command
}

/// Standard output, or on failure standard error.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Result<String, String> {
    let piped = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = piped.spawn().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
    if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
}

/// A server that is killed when dropped.
pub struct Process {
    pub child: Child,
    pub url: String,
    log: PathBuf,
    _stdout: BufReader<ChildStdout>,
}

impl Process {
    pub fn start(folder: &Path, flags: &[&str]) -> Self {
        let log = folder.join(format!("{:x}.log", rand::random::<u32>()));
        let mut command = command(folder);
        command.args(flags).env("SVJ_TRUSTED_PROXIES", "127.0.0.1");
        let mut child = command.stdout(Stdio::piped()).stderr(File::create(&log).unwrap()).spawn().unwrap();
        let (mut stdout, mut line) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        stdout.read_line(&mut line).unwrap();
        let url = line.trim().strip_prefix("Listening on ").unwrap_or_default().to_owned();
        let process = Self { child, url, log, _stdout: stdout };
        assert!(!process.url.is_empty(), "the server did not start: {}", process.log());
        process
    }

    pub fn browser(&self, strategy: &'static str) -> Browser {
        Browser::new(&self.url, strategy)
    }

    pub async fn until_logged(&self, text: &str) {
        until(&format!("{text:?} is logged"), async || self.log().contains(text)).await;
    }

    pub fn log(&self) -> String {
        std::fs::read_to_string(&self.log).unwrap()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

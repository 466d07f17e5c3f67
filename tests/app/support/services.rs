//! Private instances of other servers, on free loopback ports.

use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicU16, Ordering};

use tempfile::TempDir;

use super::{run, until};

/// Returns a port that no other test has been given. It is below the range from which the system picks ports,
/// so it also stays free while its server is stopped or restarting.
pub fn free_port() -> u16 {
    static NEXT: LazyLock<AtomicU16> = LazyLock::new(|| AtomicU16::new(rand::random_range(10_000..30_000)));
    std::iter::repeat_with(|| NEXT.fetch_add(1, Ordering::Relaxed))
        .find(|port| std::net::TcpListener::bind(("127.0.0.1", *port)).is_ok())
        .unwrap()
}

pub fn is_root() -> bool {
    tempfile::tempfile().unwrap().metadata().unwrap().uid() == 0
}

pub fn as_root(arguments: &[&str]) -> Result<String, String> {
    run(Command::new(if is_root() { "env" } else { "sudo" }).args(arguments), "")
}

pub fn signal(child: &Child, name: &str) {
    run(Command::new("sh").args(["-c", &format!("kill -{name} {}", child.id())]), "").unwrap();
}

/// A self-signed certificate for `localhost`.
pub struct Certificate {
    pub certificate: String,
    pub key: String,
    pub public_key_der: Vec<u8>,
}

impl Certificate {
    pub fn write_to(folder: &Path) -> Self {
        let made = rcgen::generate_simple_self_signed(["localhost".to_owned()]).unwrap();
        let write = |name: &str, pem: String| {
            let path = folder.join(name);
            std::fs::write(&path, pem).unwrap();
            std::fs::set_permissions(&path, std::fs::Permissions::from_mode(0o600)).unwrap();
            path.to_str().unwrap().to_owned()
        };
        Self {
            certificate: write("cert.pem", made.cert.pem()),
            key: write("key.pem", made.signing_key.serialize_pem()),
            public_key_der: rcgen::PublicKeyData::subject_public_key_info(&made.signing_key),
        }
    }
}

/// A program that listens on a port, and is killed when dropped.
pub struct Daemon(pub Child);

impl Daemon {
    pub async fn start(command: &mut Command, port: u16) -> Self {
        let child = command.stdout(Stdio::null()).spawn();
        let daemon = Self(
            child.unwrap_or_else(|error| panic!("cannot run {command:?} ({error}); .ci/run installs it")),
        );
        until("it listens", async || tokio::net::TcpStream::connect(("127.0.0.1", port)).await.is_ok()).await;
        daemon
    }
}

impl Drop for Daemon {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Redis {
    folder: TempDir,
    port: u16,
    pub daemon: Option<Daemon>,
}

impl Redis {
    pub async fn new() -> Self {
        let mut redis = Self { folder: TempDir::new().unwrap(), port: free_port(), daemon: None };
        redis.restart().await;
        redis
    }

    pub fn url(&self) -> String {
        format!("redis://127.0.0.1:{}", self.port)
    }

    /// Turns each name of a cache into a value for `--device-cache`. "redis" stands for this server.
    pub fn resolve<const N: usize>(&self, caches: [&str; N]) -> [String; N] {
        caches.map(|cache| if cache == "redis" { self.url() } else { cache.to_owned() })
    }

    /// It comes back with whatever was last saved.
    pub async fn restart(&mut self) {
        self.daemon = None;
        let mut command = Command::new("redis-server");
        command
            .args(["--bind", "127.0.0.1", "--save", "", "--port", &self.port.to_string(), "--dir"])
            .arg(self.folder.path());
        self.daemon = Some(Daemon::start(&mut command, self.port).await);
        until("Redis answers", async || self.ask("PING").contains("PONG")).await;
    }

    /// An underscore stands for a space inside an argument.
    pub fn ask(&self, command: &str) -> String {
        run(
            Command::new("redis-cli")
                .args(["-p", &self.port.to_string()])
                .args(command.split(' ').map(|word| word.replace('_', " "))),
            "",
        )
        .unwrap_or_default()
    }
}

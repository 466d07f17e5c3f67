//! Private instances of other servers, on free loopback ports.

use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use tempfile::TempDir;

use super::{run, until};

pub fn free_port() -> u16 {
    std::net::TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port()
}

pub fn is_root() -> bool {
    tempfile::tempfile().unwrap().metadata().unwrap().uid() == 0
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

    pub fn ask(&self, command: &str) -> String {
        run(Command::new("redis-cli").args(["-p", &self.port.to_string(), command]), "").unwrap_or_default()
    }
}

/// Takes a password, and only over TLS.
pub struct Postgres {
    folder: TempDir,
    port: u16,
}

impl Postgres {
    pub const PASSWORD: &str = "hush-hush-1234";

    pub fn new() -> Self {
        let postgres = Self { folder: TempDir::new().unwrap(), port: free_port() };
        let folder = postgres.folder.path();
        let Certificate { certificate, key, .. } = Certificate::write_to(folder);
        std::fs::write(folder.join("password"), Self::PASSWORD).unwrap();
        if is_root() {
            run(Command::new("chown").args(["-R", "postgres"]).arg(folder), "").unwrap();
        }
        postgres
            .tool(
                "initdb",
                &["-D", "db", "-U", "svj", "-E", "UTF8", "--locale=C", "--pwfile=password", "--no-sync"],
            )
            .unwrap();
        std::fs::write(folder.join("db/pg_hba.conf"), "hostssl all all 127.0.0.1/32 scram-sha-256\n")
            .unwrap();
        let settings = format!(
            "port = {}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\nmax_connections = 300\n\
             fsync = off\nssl = on\nssl_cert_file = '{certificate}'\nssl_key_file = '{key}'\n",
            postgres.port
        );
        std::fs::write(folder.join("db/postgresql.auto.conf"), settings).unwrap();
        postgres.control("start");
        postgres
    }

    pub fn url(&self) -> String {
        let authority = self.folder.path().join("cert.pem");
        format!(
            "postgres://svj:{}@localhost:{}/postgres?sslmode=verify-full&sslrootcert={}",
            Self::PASSWORD,
            self.port,
            authority.display()
        )
    }

    /// `start`, `stop` or `restart`.
    pub fn control(&self, action: &str) {
        self.tool("pg_ctl", &[action, "-D", "db", "-l", "log", "-m", "fast", "-w"]).unwrap();
    }

    fn tool(&self, name: &str, arguments: &[&str]) -> Result<String, String> {
        // Debian keeps these off the PATH, and PostgreSQL will not run as root.
        let debian = std::fs::read_dir("/usr/lib/postgresql").into_iter().flatten().flatten();
        let program =
            debian.map(|version| version.path().join("bin").join(name)).filter(|path| path.exists()).max();
        let mut command = Command::new(if is_root() { "runuser" } else { "env" });
        if is_root() {
            command.args(["-u", "postgres", "--"]);
        }
        run(
            command
                .arg(program.unwrap_or(PathBuf::from(name)))
                .args(arguments)
                .current_dir(self.folder.path()),
            "",
        )
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        let _ = self.tool("pg_ctl", &["stop", "-D", "db", "-m", "immediate"]);
    }
}

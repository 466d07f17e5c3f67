//! A private PostgreSQL, on a free loopback port.

use std::path::{Path, PathBuf};
use std::process::Command;

use sqlx::{AssertSqlSafe, Executor};
use tempfile::TempDir;

use super::services::{Certificate, free_port, is_root};
use super::{connect, run};

/// Takes a password, and only over TLS.
pub struct Postgres {
    folder: TempDir,
    pub port: u16,
}

impl Postgres {
    pub const PASSWORD: &str = "hush-hush-1234";

    pub fn new() -> Self {
        let postgres = Self::unborn();
        let setup = ["-D", "db", "-U", "svj", "-E", "UTF8", "--locale=C", "--pwfile=password", "--no-sync"];
        postgres.tool("initdb", &setup).unwrap();
        let access = "hostssl all,replication all 127.0.0.1/32 scram-sha-256\nlocal all all scram-sha-256\n";
        std::fs::write(postgres.folder().join("db/pg_hba.conf"), access).unwrap();
        postgres.configure_and_start();
        postgres
    }

    /// Returns a URL that needs neither TLS nor SCRAM, for tests that open thousands of connections.
    pub fn allow_cheap_connections(&self) -> String {
        std::fs::write(self.folder().join("db/pg_hba.conf"), "host all all 127.0.0.1/32 password\n").unwrap();
        self.control("restart");
        format!("postgres://svj:{}@127.0.0.1:{}/postgres?sslmode=disable", Self::PASSWORD, self.port)
    }

    /// A streaming copy of this one.
    pub fn standby(&self) -> Self {
        let standby = Self::unborn();
        let source = self.url_through(self.port);
        standby.tool("pg_basebackup", &["-D", "db", "-R", "-c", "fast", "--no-sync", "-d", &source]).unwrap();
        standby.configure_and_start();
        standby
    }

    /// Comes back as a standby that hears nothing new, as one whose replay is paused.
    pub fn demote(&self) {
        std::fs::write(self.folder().join("db/standby.signal"), "").unwrap();
        self.control("restart");
    }

    fn unborn() -> Self {
        let postgres = Self { folder: TempDir::new().unwrap(), port: free_port() };
        Certificate::write_to(postgres.folder());
        std::fs::write(postgres.folder().join("password"), Self::PASSWORD).unwrap();
        if is_root() {
            run(Command::new("chown").args(["-R", "postgres"]).arg(postgres.folder()), "").unwrap();
        }
        postgres
    }

    fn configure_and_start(&self) {
        let (folder, port) = (self.folder().display(), self.port);
        let settings = format!(
            "port = {port}\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = '{folder}'\n\
             max_connections = 300\nfsync = off\nshared_buffers = 16MB\nautovacuum = off\njit = off\n\
             ssl = on\nssl_cert_file = '{folder}/cert.pem'\nssl_key_file = '{folder}/key.pem'\n"
        );
        std::fs::write(self.folder().join("db/postgresql.conf"), settings).unwrap();
        self.control("start");
    }

    /// Holds its socket and its certificate.
    pub fn folder(&self) -> &Path {
        self.folder.path()
    }

    pub fn url(&self) -> String {
        let authority = self.folder().join("cert.pem");
        format!(
            "postgres://svj:{}@localhost:{}/postgres?sslmode=verify-full&sslrootcert={}",
            Self::PASSWORD,
            self.port,
            authority.display()
        )
    }

    /// By way of a relay, whichever server that leads to.
    pub fn url_through(&self, port: u16) -> String {
        format!("postgres://svj:{}@127.0.0.1:{port}/postgres?sslmode=require", Self::PASSWORD)
    }

    pub async fn execute(&self, statement: &str) {
        connect(&self.url()).await.execute(AssertSqlSafe(statement)).await.unwrap();
    }

    /// Commits wait until one of these standbys has them. With none, they do not wait.
    pub async fn wait_for_standbys(&self, names: &str) {
        self.execute(&format!("ALTER SYSTEM SET synchronous_standby_names = '{names}'")).await;
        self.execute("SELECT pg_reload_conf()").await;
    }

    /// `start`, `stop`, `restart` or `promote`.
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

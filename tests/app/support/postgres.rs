//! A private PostgreSQL, on a free loopback port.

use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use super::run;
use super::services::{Certificate, free_port, is_root};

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

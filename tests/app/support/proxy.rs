//! The real nginx or Caddy, on a text from the docs.

use std::process::Command;

use tempfile::TempDir;

use super::services::{Certificate, Daemon};

#[derive(Clone, Copy, Debug)]
pub enum Proxy {
    Nginx,
    Caddy,
}

pub struct Running {
    pub certificate: Certificate,
    _daemon: Daemon,
    _folder: TempDir,
}

impl Proxy {
    pub const BOTH: [Self; 2] = [Self::Nginx, Self::Caddy];

    /// Its block of code in `page`.
    pub fn text_in(self, page: &'static str) -> &'static str {
        page.split(&format!("```{self:?}\n").to_lowercase()).nth(1).unwrap().split("```").next().unwrap()
    }

    /// The documented recipe with `addition` inside it, on `port`, and with each replacement made.
    pub async fn start(self, port: u16, addition: &str, replacements: &[(&str, String)]) -> Running {
        let (folder, origin) = (TempDir::new().unwrap(), format!("https://localhost:{port}"));
        let certificate = Certificate::write_to(folder.path());
        let open =
            self.text_in(include_str!("../../../docs/proxies.md")).trim_end().strip_suffix('}').unwrap();
        let recipe = replacements
            .iter()
            .fold(format!("{open}{addition}}}\n"), |text, (from, to)| text.replace(from, to));

        let Certificate { certificate: chain, key, .. } = &certificate;
        let mut command = Command::new(format!("{self:?}").to_lowercase());
        let whole = match self {
            Self::Nginx => {
                command.args(["-e", "stderr", "-c", "config", "-p"]).arg(folder.path());
                let server = recipe
                    .replace("listen 443", &format!("listen 127.0.0.1:{port}"))
                    .replace("/etc/ssl/example.org.crt", chain)
                    .replace("/etc/ssl/example.org.key", key);
                let kinds = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"];
                let scratch = kinds.map(|kind| format!("{kind}_temp_path {kind};")).concat();
                format!(
                    "daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {scratch} {server} }}"
                )
            }
            Self::Caddy => {
                command
                    .args(["run", "--adapter", "caddyfile", "--config", "config"])
                    .stderr(std::process::Stdio::null());
                command.envs(["XDG_CONFIG_HOME", "XDG_DATA_HOME"].map(|name| (name, folder.path())));
                // It must not ask anyone for a certificate.
                let site = recipe
                    .replace("example.org {", &format!("{origin} {{\nbind 127.0.0.1\ntls {chain} {key}"));
                format!("{{\nadmin off\nauto_https off\n}}\n{site}")
            }
        };
        std::fs::write(folder.path().join("config"), whole).unwrap();
        let daemon = Daemon::start(command.current_dir(folder.path()), port).await;
        Running { certificate, _daemon: daemon, _folder: folder }
    }
}

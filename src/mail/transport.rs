//! Delivers a message: sends it to a mail server, or writes it to a folder.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::Context;
use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use lettre::Message;
use secrecy::ExposeSecret;
use time::macros::format_description;

use super::advice::advice;
use super::failure::{Failure, Fault, Problem};
use super::setting::{Destination, Security, SmtpServer};
use super::smtp::Client;
use super::tls::Tls;
use crate::domain::{precise_now, random_id};
use crate::files;

pub enum Transport {
    Folder(PathBuf),
    Server(Box<Client>),
}

pub struct SendError {
    pub fault: Fault,
    /// What went wrong, and what to do about it.
    pub advice: String,
    /// The mail server's reply, or the operating system's error. It may be empty.
    pub said: String,
    pub may_have_arrived: bool,
}

impl SendError {
    pub fn new(fault: Fault, advice: impl Into<String>) -> Self {
        Self { fault, advice: advice.into(), said: String::new(), may_have_arrived: false }
    }

    fn of(failure: &Failure, server: &SmtpServer) -> Self {
        let mut said = match &failure.problem {
            Problem::Refused(reply) => reply.to_string(),
            Problem::Io(error) => error.to_string(),
            _ => String::new(),
        };
        // Redact the password: a server may echo a line that it did not understand.
        if let Some((user, password)) = &server.login {
            let password = password.expose_secret();
            let encoded = [format!("\0{user}\0{password}"), password.to_owned()]
                .map(|text| BASE64_STANDARD.encode(text));
            said = encoded
                .iter()
                .map(String::as_str)
                .chain([password])
                .fold(said, |said, secret| said.replace(secret, "…"));
        }
        let advice =
            format!("the mail server {} on port {} {}", server.host, server.port, advice(failure, server));
        Self { fault: failure.fault(), advice, said, may_have_arrived: failure.may_have_arrived() }
    }
}

impl fmt::Display for SendError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.said.is_empty() {
            f.write_str(&self.advice)
        } else {
            write!(f, "{} ({:.300})", self.advice, self.said)
        }
    }
}

impl Transport {
    /// Prepares to deliver to `destination`. `ca` is the file of `--mail-ca`, and `own_name` is the host name
    /// that this machine sends in EHLO.
    pub fn open(
        destination: &Destination,
        ca: Option<&Path>,
        own_name: Option<&str>,
    ) -> anyhow::Result<Self> {
        let server = match destination {
            Destination::Server(server) => server,
            Destination::Folder(folder) => {
                let made = files::create_private_dir(folder).and_then(|()| tempfile::tempfile_in(folder));
                made.with_context(|| format!("cannot write to the --mail folder {}", folder.display()))?;
                return Ok(Self::Folder(folder.clone()));
            }
        };
        let tls = (server.security != Security::None)
            .then(|| Tls::for_host(&server.host, ca, server.security == Security::Loopback));
        let tls = tls.transpose().context("cannot set up TLS for --mail")?;
        let own_name = own_name.unwrap_or("[127.0.0.1]").to_owned();
        Ok(Self::Server(Client { server: server.clone(), tls, own_name }.into()))
    }

    pub async fn send(&self, message: &Message, on_login: impl FnOnce()) -> Result<(), SendError> {
        match self {
            Self::Folder(folder) => {
                let (folder, message) = (folder.clone(), message.clone());
                let written = tokio::task::spawn_blocking(move || write_to(&folder, &message)).await;
                let written = written.map_err(anyhow::Error::from).flatten();
                written.map_err(|error| SendError {
                    said: format!("{error:#}"),
                    ..SendError::new(Fault::MailServer, "cannot write to the --mail folder")
                })
            }
            Self::Server(client) => client
                .send(message, on_login)
                .await
                .map_err(|failure| SendError::of(&failure, &client.server)),
        }
    }

    /// Describes where messages go, without the password.
    pub fn describe(&self) -> String {
        match self {
            Self::Folder(folder) => format!("the folder {}", folder.display()),
            Self::Server(client) => format!("{} on port {}", client.server.host, client.server.port),
        }
    }
}

/// Writes the message to a new `.eml` file. The file names sort in the order in which they were written.
fn write_to(folder: &Path, message: &Message) -> anyhow::Result<()> {
    let layout = format_description!("[year][month][day]-[hour][minute][second]-[subsecond digits:6]");
    files::create_private_dir(folder)?;
    let path = folder.join(format!("{}-{:.6}.eml", precise_now().format(layout)?, random_id()));
    files::replace_private(&path, &message.formatted())
        .with_context(|| format!("cannot write {}", path.display()))
}

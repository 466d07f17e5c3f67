//! A small SMTP client (RFC 5321), which sends one message for each connection.
//!
//! We use lettre to format messages, but not its SMTP client. That client treats a bare `250`, or a reply in
//! Latin-1, as a broken connection, and it waits for the reply to QUIT before it reports anything. Each of
//! those can make a delivered message look like a failure, so that it is sent again.

use std::io;
use std::net::SocketAddr;
use std::time::Duration;

use base64::Engine;
use base64::prelude::BASE64_STANDARD;
use futures_util::StreamExt;
use futures_util::stream::FuturesUnordered;
use lettre::Message;
use secrecy::ExposeSecret;
use tokio::io::{AsyncRead, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::net::{TcpStream, lookup_host};
use tokio::time::{sleep, timeout};

use super::failure::{Failure, Problem, Step};
use super::reply::Reply;
use super::setting::{Security, SmtpServer};
use super::tls::Tls;

/// If one of the server's IP addresses has not sent its greeting within this time, the next address is tried
/// in parallel.
const NEXT_ADDRESS_AFTER: Duration = Duration::from_secs(3);
const QUIT_WITHIN: Duration = Duration::from_secs(2);
/// In bytes, without the line ending (section 4.5.3.1.4).
const LONGEST_COMMAND: usize = 510;

impl Step {
    /// Returns the timeout for this step. Timing out before the message is sent is harmless, so those
    /// timeouts are shorter than the RFC's. Timing out afterwards may cause a duplicate, so that timeout is
    /// the RFC's (section 4.5.3.2.6).
    fn limit(self) -> Duration {
        Duration::from_secs(match self {
            Self::LookUp | Self::Connect | Self::Tls => 20,
            Self::Greeting => 45,
            Self::Hello | Self::Login | Self::Sender | Self::Recipient | Self::Data => 60,
            Self::EndOfData => 600,
        })
    }

    async fn run<T>(self, work: impl Future<Output = io::Result<T>>) -> Result<T, Failure> {
        let done =
            timeout(self.limit(), work).await.map_err(|_| self.fails(Problem::Silent(self.limit())))?;
        done.map_err(|error| self.fails(Problem::Io(error)))
    }

    fn fails(self, problem: Problem) -> Failure {
        Failure { step: self, problem }
    }
}

pub struct Client {
    pub server: SmtpServer,
    /// The TLS settings. `None` if the connection stays unencrypted.
    pub tls: Option<Tls>,
    /// What this machine calls itself in EHLO.
    pub own_name: String,
}

trait Socket: AsyncRead + AsyncWrite + Send + Unpin {}
impl<T: AsyncRead + AsyncWrite + Send + Unpin> Socket for T {}

struct Connection(BufReader<Box<dyn Socket>>);

impl Client {
    /// Sends one message, and returns as soon as the server has accepted it. It calls `on_login` after the
    /// login step, even if no login was needed.
    pub async fn send(&self, message: &Message, on_login: impl FnOnce()) -> Result<(), Failure> {
        let host = (self.server.host.as_str(), self.server.port);
        let addresses = Step::LookUp.run(lookup_host(host)).await?.collect();
        let (mut connection, extensions) =
            self.say_hello(self.connect_to_any(addresses, NEXT_ADDRESS_AFTER).await?).await?;
        let conversation = async {
            if let Some((user, password)) = &self.server.login {
                connection.log_in(&extensions, user, password.expose_secret()).await?;
            }
            on_login();
            connection.send_message(message, &extensions).await
        };
        let outcome = conversation.await;
        if !matches!(outcome, Err(Failure { problem: Problem::Silent(_), .. })) {
            connection.quit().await;
        }
        outcome
    }

    async fn connect_to_any(
        &self,
        addresses: Vec<SocketAddr>,
        patience: Duration,
    ) -> Result<Connection, Failure> {
        let (mut untried, mut tries) = (addresses.into_iter(), FuturesUnordered::new());
        let mut furthest = Step::LookUp.fails(Problem::Io(io::ErrorKind::NotFound.into()));
        loop {
            tries.extend(untried.next().map(|address| self.connect(address)));
            tokio::select! {
                done = tries.next() => match done {
                    Some(Ok(connection)) => return Ok(connection),
                    Some(Err(failure)) if failure.step >= furthest.step => furthest = failure,
                    Some(Err(_)) => {}
                    None => return Err(furthest),
                },
                () = sleep(patience) => {}
            }
        }
    }

    async fn connect(&self, address: SocketAddr) -> Result<Connection, Failure> {
        let mut connection = Connection::over(Step::Connect.run(TcpStream::connect(address)).await?);
        if let Some(tls) = self.tls.as_ref().filter(|_| self.server.security == Security::Implicit) {
            connection = connection.encrypt(tls).await?;
        }
        connection.exchange(Step::Greeting, b"", 2).await?;
        Ok(connection)
    }

    /// Sends EHLO, and upgrades the connection with STARTTLS where the settings call for it. Returns the
    /// reply to the last EHLO, which lists the server's extensions.
    async fn say_hello(&self, mut connection: Connection) -> Result<(Connection, Reply), Failure> {
        let hello = format!("EHLO {}", self.own_name);
        let extensions = connection.command(Step::Hello, &hello, 2).await?;
        match (&self.tls, self.server.security, extensions.extension("STARTTLS")) {
            (Some(tls), Security::StartTls | Security::Loopback, Some(_)) => {
                connection.command(Step::Tls, "STARTTLS", 2).await?;
                let mut connection = connection.encrypt(tls).await?;
                let extensions = connection.command(Step::Hello, &hello, 2).await?;
                Ok((connection, extensions))
            }
            (_, Security::StartTls, None) => Err(Step::Tls.fails(Problem::NoStartTls)),
            _ => Ok((connection, extensions)),
        }
    }
}

impl Connection {
    fn over(socket: impl Socket + 'static) -> Self {
        Self(BufReader::new(Box::new(socket)))
    }

    /// Starts TLS on the connection. Buffered input is dropped, so that text injected before the handshake
    /// cannot be mistaken for an encrypted reply.
    async fn encrypt(self, tls: &Tls) -> Result<Self, Failure> {
        Step::Tls.run(tls.connector.connect(tls.name.clone(), self.0.into_inner())).await.map(Self::over)
    }

    async fn log_in(&mut self, extensions: &Reply, user: &str, password: &str) -> Result<(), Failure> {
        let offered = extensions.extension("AUTH").unwrap_or_default();
        let offers = |mechanism: &str| offered.iter().any(|other| other == mechanism);
        let last_line = if offers("PLAIN") {
            let secret = BASE64_STANDARD.encode(format!("\0{user}\0{password}"));
            let at_once = format!("AUTH PLAIN {secret}");
            if at_once.len() <= LONGEST_COMMAND {
                at_once
            } else {
                // The answer to a challenge may be longer than a command (RFC 4954, section 4).
                self.command(Step::Login, "AUTH PLAIN", 3).await?;
                secret
            }
        } else if offers("LOGIN") {
            self.command(Step::Login, "AUTH LOGIN", 3).await?;
            self.command(Step::Login, &BASE64_STANDARD.encode(user), 3).await?;
            BASE64_STANDARD.encode(password)
        } else {
            let offers_starttls = extensions.extension("STARTTLS").is_some();
            return Err(Step::Login.fails(Problem::NoMechanism { offered, offers_starttls }));
        };
        self.command(Step::Login, &last_line, 2).await.map(drop)
    }

    async fn send_message(&mut self, message: &Message, extensions: &Reply) -> Result<(), Failure> {
        let envelope = message.envelope();
        let sender = envelope.from().map(ToString::to_string).unwrap_or_default();
        let recipient = envelope.to().first().map(ToString::to_string).unwrap_or_default();
        let needs_utf8 = [(Step::Sender, &sender), (Step::Recipient, &recipient)]
            .into_iter()
            .find(|(_, address)| !address.is_ascii());
        let parameters = match needs_utf8 {
            None => "",
            Some((step, _)) if extensions.extension("SMTPUTF8").is_none() => {
                return Err(step.fails(Problem::NoSmtpUtf8));
            }
            Some(_) => " SMTPUTF8 BODY=8BITMIME",
        };
        self.command(Step::Sender, &format!("MAIL FROM:<{sender}>{parameters}"), 2).await?;
        self.command(Step::Recipient, &format!("RCPT TO:<{recipient}>"), 2).await?;
        self.command(Step::Data, "DATA", 3).await?;
        // A dot at the start of a line is doubled, since a lone one ends the data.
        let data = String::from_utf8_lossy(&message.formatted()).trim_end().replace("\n.", "\n..");
        self.command(Step::EndOfData, &format!("{data}\r\n."), 2).await.map(drop)
    }

    async fn command(&mut self, step: Step, line: &str, first_digit: u16) -> Result<Reply, Failure> {
        self.exchange(step, format!("{line}\r\n").as_bytes(), first_digit).await
    }

    /// Writes `bytes`, and expects a reply whose code begins with `first_digit`.
    async fn exchange(&mut self, step: Step, bytes: &[u8], first_digit: u16) -> Result<Reply, Failure> {
        let reply = step
            .run(async {
                self.write(bytes).await?;
                Reply::read(&mut self.0).await
            })
            .await?;
        if reply.code / 100 == first_digit { Ok(reply) } else { Err(step.fails(Problem::Refused(reply))) }
    }

    async fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes).await?;
        self.0.flush().await
    }

    /// Sends QUIT. The outcome is already known, so the caller does not wait for the reply.
    async fn quit(mut self) {
        let _ = timeout(QUIT_WITHIN, self.write(b"QUIT\r\n")).await;
        tokio::spawn(timeout(QUIT_WITHIN, async move { Reply::read(&mut self.0).await.is_ok() }));
    }
}

#[cfg(test)]
mod tests {
    use tokio::net::TcpListener;

    use super::*;

    #[tokio::test]
    async fn an_address_that_is_closed_or_silent_gives_way_to_the_next() {
        let listen = async || TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (closed, silent, working) =
            (listen().await.local_addr().unwrap(), listen().await, listen().await);
        let addresses = vec![closed, silent.local_addr().unwrap(), working.local_addr().unwrap()];
        let server = SmtpServer { host: String::new(), port: 0, security: Security::None, login: None };
        let client = Client { server, tls: None, own_name: String::new() };
        let greet = async { working.accept().await.unwrap().0.write_all(b"220\r\n").await.unwrap() };
        assert!(tokio::join!(client.connect_to_any(addresses, Duration::from_millis(10)), greet).0.is_ok());
    }
}

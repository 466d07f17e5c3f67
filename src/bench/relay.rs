//! A TCP relay on loopback that delays traffic to PostgreSQL, to simulate a distant database.
//!
//! It uses threads, because tokio's timers tick in whole milliseconds.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::Duration;

use anyhow::{bail, ensure};
use cpu_time::ThreadTime;
use socket2::Socket;
use sqlx::postgres::{PgConnectOptions, PgSslMode};

use crate::store::Location;

/// The relay's current delay and the CPU time it has used. Its listener runs until the process exits.
#[derive(Default)]
pub struct Relay {
    delay_micros: AtomicU64,
    cpu_nanos: AtomicU64,
}

impl Relay {
    /// Starts a relay, and returns it with a `Location` that reaches `database` through it. The delay starts
    /// at zero.
    pub fn start(database: &Location) -> anyhow::Result<(Arc<Self>, Location)> {
        let Location::Postgres(url) = database else {
            bail!("--database-delay is for PostgreSQL: give --database-url postgres://…");
        };
        let options: PgConnectOptions = url.as_str().parse()?;
        let is_localhost = options.get_host() == "localhost";
        ensure!(
            is_localhost || !matches!(options.get_ssl_mode(), PgSslMode::VerifyFull),
            "--database-delay connects by way of loopback, where sslmode=verify-full cannot check the database's name"
        );
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
        let address = listener.local_addr()?;
        let mut relayed = url.clone();
        let kept = url.query_pairs().filter(|(name, _)| !matches!(&**name, "host" | "hostaddr" | "port"));
        relayed.query_pairs_mut().clear().extend_pairs(kept).append_pair("port", &address.port().to_string());
        relayed.set_host(Some(if is_localhost { "localhost" } else { "127.0.0.1" }))?;

        let relay = Arc::new(Self::default());
        let own = relay.clone();
        // If a connection cannot be forwarded, it is closed, and its client reports the error.
        std::thread::spawn(move || listener.incoming().for_each(|near| drop(own.join(near, &options))));
        Ok((relay, Location::Postgres(relayed)))
    }

    /// Adds `delay` to every round trip from now on.
    pub fn set_delay(&self, delay: Duration) {
        self.delay_micros.store(delay.as_micros() as u64, Relaxed);
    }

    /// The relay's CPU time so far, which must not be counted as the server's.
    pub fn cpu(&self) -> Duration {
        Duration::from_nanos(self.cpu_nanos.load(Relaxed))
    }

    fn join(self: &Arc<Self>, near: io::Result<TcpStream>, options: &PgConnectOptions) -> io::Result<()> {
        let (near, far) = (without_nagle(near?)?, dial(options)?);
        for (from, to, is_delayed) in [(near.try_clone()?, far.try_clone()?, true), (far, near, false)] {
            let relay = self.clone();
            std::thread::spawn(move || {
                let _ = relay.pass(&from, &to, is_delayed);
                to.shutdown(Shutdown::Both)
            });
        }
        Ok(())
    }

    fn pass(&self, mut from: &Socket, mut to: &Socket, is_delayed: bool) -> io::Result<()> {
        let mut buffer = vec![0; 64 * 1024];
        loop {
            let cpu = ThreadTime::try_now()?;
            let count @ 1.. = from.read(&mut buffer)? else { return Ok(()) };
            if is_delayed {
                std::thread::sleep(Duration::from_micros(self.delay_micros.load(Relaxed)));
            }
            to.write_all(&buffer[..count])?;
            self.cpu_nanos.fetch_add(cpu.try_elapsed()?.as_nanos() as u64, Relaxed);
        }
    }
}

fn dial(options: &PgConnectOptions) -> io::Result<Socket> {
    let (host, port) = (options.get_host(), options.get_port());
    #[cfg(unix)]
    if let Some(folder) = options.get_socket().cloned().or(host.starts_with('/').then(|| host.into())) {
        return std::os::unix::net::UnixStream::connect(folder.join(format!(".s.PGSQL.{port}")))
            .map(Socket::from);
    }
    without_nagle(TcpStream::connect((host.trim_matches(['[', ']']), port))?)
}

fn without_nagle(stream: TcpStream) -> io::Result<Socket> {
    stream.set_nodelay(true)?;
    Ok(stream.into())
}

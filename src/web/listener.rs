//! Accepts connections. It limits how many are open, how large their headers are, and how long a slow client
//! may take.

use std::convert::Infallible;
use std::io::ErrorKind;
use std::net::{IpAddr, SocketAddr};
use std::pin::pin;
use std::sync::Arc;
use std::time::Duration;

use anyhow::anyhow;
use axum::Router;
use axum::http::{Request, StatusCode};
use axum::response::{IntoResponse, Response};
use hyper::body::Incoming;
use hyper::server::conn::http1;
use hyper_util::rt::{TokioIo, TokioTimer};
use ipnet::IpNet;
use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, watch};
use tokio::time::timeout;
use tokio_io_timeout::TimeoutWriter;
use tower::Service;
use tracing::Level;

use super::request_log::LogEntry;
use super::{Peer, Tls, client_address};
use crate::task::Task;

const MOST_CONNECTIONS: u32 = 4096;
/// The open files that are kept for everything else, such as the database and the mail server.
const OTHER_FILES: u64 = 200;
const HEADER_LIMIT: usize = 32 * 1024;
/// How long to wait for the TLS handshake, for a request's headers, and for a client that stops reading.
const TIMEOUT: Duration = Duration::from_secs(10);
const FULL: &[u8] =
    b"HTTP/1.1 503 Service Unavailable\r\nretry-after: 5\r\ncontent-length: 0\r\nconnection: close\r\n\r\n";

pub struct Listener {
    socket: TcpListener,
    tls: Option<Arc<Tls>>,
    most_connections: u32,
    pub address: SocketAddr,
}

struct Acceptor {
    router: Router,
    tls: Option<Arc<Tls>>,
    trusted_proxies: Vec<IpNet>,
    stopping: watch::Receiver<bool>,
}

struct Connection {
    peer: IpAddr,
    _permit: OwnedSemaphorePermit,
}

impl Listener {
    pub async fn bind(address: SocketAddr, tls: Option<Arc<Tls>>) -> anyhow::Result<Self> {
        let socket = TcpListener::bind(address).await.map_err(|error| match error.kind() {
            ErrorKind::AddrInUse => anyhow!(
                "{address} is already in use: stop what is there, or choose another port with --listen"
            ),
            _ => anyhow!("cannot listen on {address} ({error}): choose another address with --listen"),
        })?;
        Ok(Self { address: socket.local_addr()?, socket, tls, most_connections: most_connections() })
    }

    pub fn serve(self, router: Router, trusted_proxies: Vec<IpNet>) -> Task {
        // Without this, axum would rebuild each route's layers on every request.
        let (router, Self { socket, tls, most_connections, .. }) = (router.with_state(()), self);
        Task::spawn(|stopping| {
            accept(socket, most_connections, Acceptor { router, tls, trusted_proxies, stopping }.into())
        })
    }
}

/// Returns how many connections the limit on open files leaves room for. One more than that gets a 503, where it
/// would otherwise wait unanswered.
fn most_connections() -> u32 {
    let room =
        raise_open_file_limit().map_or(u64::MAX, |limit| limit.saturating_sub(OTHER_FILES).max(limit / 2));
    let most = room.min(MOST_CONNECTIONS.into()) as u32;
    if most < MOST_CONNECTIONS {
        tracing::warn!(
            "the limit on open files leaves room for only {most} connections: raise it (ulimit -Hn)"
        );
    }
    most
}

/// Raises the soft limit, which is often 1,024, as far as is needed and allowed. Returns the limit, if there is one.
#[cfg(unix)]
fn raise_open_file_limit() -> Option<u64> {
    use rustix::process::{Resource, Rlimit, getrlimit, setrlimit};
    let limit = getrlimit(Resource::Nofile);
    let wanted = (u64::from(MOST_CONNECTIONS) + OTHER_FILES).min(limit.maximum.unwrap_or(u64::MAX));
    if limit.current? < wanted {
        let _ = setrlimit(Resource::Nofile, Rlimit { current: Some(wanted), ..limit });
    }
    getrlimit(Resource::Nofile).current
}

#[cfg(not(unix))]
fn raise_open_file_limit() -> Option<u64> {
    None
}

async fn accept(socket: TcpListener, most_connections: u32, acceptor: Arc<Acceptor>) {
    let permits = Arc::new(Semaphore::new(most_connections as usize));
    loop {
        let accepted = tokio::select! {
            accepted = socket.accept() => accepted,
            () = acceptor.stopped() => break,
        };
        match (accepted, permits.clone().try_acquire_owned()) {
            (Ok((stream, peer)), Ok(permit)) => {
                let acceptor = acceptor.clone();
                let connection = Arc::new(Connection { peer: peer.ip(), _permit: permit });
                tokio::spawn(async move { acceptor.handshake(stream, &connection).await });
            }
            (Ok((stream, _)), Err(_)) => {
                let _ = stream.into_std().and_then(|mut stream| std::io::Write::write(&mut stream, FULL));
            }
            (Err(error), _) => {
                tracing::warn!(%error, "cannot accept a connection");
                tokio::time::sleep(Duration::from_millis(100)).await;
            }
        }
    }
    drop(socket);
    let _ = timeout(TIMEOUT, permits.acquire_many(most_connections)).await;
}

impl Acceptor {
    async fn stopped(&self) {
        let _ = self.stopping.clone().wait_for(|stopping| *stopping).await;
    }

    async fn handshake(&self, stream: TcpStream, connection: &Arc<Connection>) {
        let _ = stream.set_nodelay(true);
        let mut stream = TimeoutWriter::new(stream);
        stream.set_timeout(Some(TIMEOUT));
        let stream = pin!(stream);
        let Some(tls) = &self.tls else { return self.serve_connection(stream, connection).await };
        if let Ok(Ok(stream)) = timeout(TIMEOUT, Box::pin(tls.acceptor().accept(stream))).await {
            self.serve_connection(Box::new(stream), connection).await;
        }
    }

    /// Passes one request to the router, and logs it.
    ///
    /// A request that may change something (such as a POST) runs in its own task, so it finishes and is
    /// logged even if the client disconnects. Until it finishes, it counts against the limit on connections.
    fn answer(
        &self,
        mut request: Request<Incoming>,
        connection: &Arc<Connection>,
    ) -> impl Future<Output = Response> + use<> {
        request.extensions_mut().insert(Peer(connection.peer));
        let changes_something = !request.method().is_safe();
        let entry = (changes_something || tracing::enabled!(Level::DEBUG)).then(|| {
            LogEntry::of(&request, client_address(connection.peer, request.headers(), &self.trusted_proxies))
        });
        let connection = changes_something.then(|| connection.clone());
        let answer = self.router.clone().call(request);
        async move {
            let Some(entry) = entry else { return answer.await.into_response() };
            let logged = async move {
                let response = answer.await.into_response();
                entry.write(response.status());
                response
            };
            let Some(connection) = connection else { return Box::pin(logged).await };
            let whole = tokio::spawn(async move { (logged.await, connection).0 });
            whole.await.unwrap_or_else(|_| StatusCode::INTERNAL_SERVER_ERROR.into_response())
        }
    }

    async fn serve_connection(
        &self,
        mut stream: impl AsyncRead + AsyncWrite + Unpin,
        connection: &Arc<Connection>,
    ) {
        let service = hyper::service::service_fn(|request| {
            let answer = self.answer(request, connection);
            async { Ok::<_, Infallible>(answer.await) }
        });
        {
            let mut http = http1::Builder::new();
            http.timer(TokioTimer::new()).header_read_timeout(TIMEOUT).max_header_size(HEADER_LIMIT);
            // By default hyper's read buffer grows to 400 kB. And without `writev` it would copy a large response.
            http.max_buf_size(HEADER_LIMIT).writev(true);
            let mut serving = pin!(http.serve_connection(TokioIo::new(&mut stream), service));
            tokio::select! {
                biased;
                _ = serving.as_mut() => {}
                () = self.stopped() => {
                    serving.as_mut().graceful_shutdown();
                    let _ = serving.await;
                    return;
                }
            }
        }
        // Drain what the client is still sending. Closing a socket with unread bytes resets the connection,
        // and the client would never see a response such as 413.
        let _ = timeout(Duration::from_secs(1), async {
            stream.shutdown().await?;
            tokio::io::copy(&mut (&mut stream).take(16 << 20), &mut tokio::io::sink()).await
        })
        .await;
    }
}

#[cfg(test)]
mod tests {
    use axum::routing::get;
    use tokio::sync::mpsc;

    use super::*;

    #[tokio::test]
    async fn a_connection_beyond_the_cap_gets_503_until_another_ends() {
        // Each request signals that it has arrived, and then blocks until the test releases it.
        let (arrived, mut arrivals) = mpsc::unbounded_channel();
        let gate = Arc::new(Semaphore::new(0));
        let waiting = gate.clone();
        let handler = async move || {
            arrived.send(()).unwrap();
            drop(waiting.acquire().await);
        };
        let listener = Listener::bind(([127, 0, 0, 1], 0).into(), None).await.unwrap();
        let address = listener.address;
        let _serving = Listener { most_connections: 2, ..listener }
            .serve(Router::new().route("/", get(handler)), Vec::new());
        let ask = async || {
            let mut socket = TcpStream::connect(address).await.unwrap();
            let _ = socket.write_all(b"GET / HTTP/1.1\r\nHost: x\r\nConnection: close\r\n\r\n").await;
            socket
        };
        let status_of = async |mut socket: TcpStream| {
            let mut line = [0; 12];
            timeout(Duration::from_mins(1), socket.read_exact(&mut line)).await.expect("no answer").unwrap();
            String::from_utf8_lossy(&line[9..]).into_owned()
        };

        let within = [ask().await, ask().await];
        assert_eq!([arrivals.recv().await, arrivals.recv().await], [Some(()); 2]);
        assert_eq!(status_of(TcpStream::connect(address).await.unwrap()).await, "503");

        gate.add_permits(1);
        for socket in within {
            assert_eq!(status_of(socket).await, "200");
        }
        let is_let_in = async { while status_of(ask().await).await != "200" {} };
        timeout(Duration::from_mins(1), is_let_in).await.expect("no place came free");
    }
}

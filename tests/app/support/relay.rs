//! A stretch of network on loopback, which can be slow, go silent, or lead somewhere new.

use std::sync::Arc;
use std::sync::atomic::{AtomicU16, Ordering::SeqCst};
use std::time::Duration;

use tokio::io::{AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::watch;
use tokio::task::{JoinHandle, JoinSet};

pub struct Relay {
    pub port: u16,
    target: Arc<AtomicU16>,
    silence: watch::Sender<()>,
    task: JoinHandle<()>,
}

impl Relay {
    pub async fn to(port: u16) -> Self {
        Self::slow(port, Duration::ZERO).await
    }

    /// Holds back what the far end sends by `delay`.
    pub async fn slow(port: u16, delay: Duration) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (target, silence) = (Arc::new(AtomicU16::new(port)), watch::Sender::new(()));
        let (port, far_port, silencer) =
            (listener.local_addr().unwrap().port(), target.clone(), silence.clone());
        let task = tokio::spawn(async move {
            let mut links = JoinSet::new();
            while let Ok((near, _)) = listener.accept().await {
                if let Ok(far) = TcpStream::connect(("127.0.0.1", far_port.load(SeqCst))).await {
                    links.spawn(link(near, far, delay, silencer.subscribe()));
                }
            }
        });
        Self { port, target, silence, task }
    }

    /// For new connections, as when a name moves to another machine.
    pub fn point_at(&self, port: u16) {
        self.target.store(port, SeqCst);
    }

    /// The open connections carry nothing more, and neither end is told. New ones work.
    pub fn go_silent(&self) {
        self.silence.send_replace(());
    }
}

impl Drop for Relay {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn link(mut near: TcpStream, mut far: TcpStream, delay: Duration, mut silence: watch::Receiver<()>) {
    let _ = (near.set_nodelay(true), far.set_nodelay(true));
    let ((near_in, near_out), (far_in, far_out)) = (near.split(), far.split());
    tokio::select! {
        biased;
        _ = silence.changed() => std::future::pending().await,
        _ = async { tokio::join!(carry(near_in, far_out, Duration::ZERO), carry(far_in, near_out, delay)) } => {}
    }
}

async fn carry(mut from: impl AsyncRead + Unpin, mut to: impl AsyncWrite + Unpin, delay: Duration) {
    let mut buffer = vec![0; 64 * 1024];
    while let Ok(count @ 1..) = from.read(&mut buffer).await {
        if !delay.is_zero() {
            tokio::time::sleep(delay).await;
        }
        if to.write_all(&buffer[..count]).await.is_err() {
            break;
        }
    }
    let _ = to.shutdown().await;
}

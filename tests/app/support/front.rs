//! Stands between a service and the app, and passes each request on or misbehaves, as a test tells it to.

use std::sync::{Arc, Mutex};

use tokio::io::{AsyncBufReadExt, AsyncWriteExt, BufReader};
use tokio::net::{TcpListener, TcpStream};
use tokio::task::{JoinHandle, JoinSet};

#[derive(Clone)]
pub enum Manner {
    PassOn,
    HangUp,
    Hang,
    /// Sends a header that never ends, a byte at a time.
    Trickle,
    Reply(u16, String),
}

struct Shared {
    app: String,
    /// For the requests whose paths end in this. The latest that fits counts.
    manners: Mutex<Vec<(&'static str, Manner)>>,
    paths: Mutex<Vec<String>>,
}

pub struct Front {
    pub url: String,
    shared: Arc<Shared>,
    task: JoinHandle<()>,
}

impl Front {
    pub async fn of(app_url: &str) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let (url, app) =
            (format!("http://{}", listener.local_addr().unwrap()), app_url.replace("http://", ""));
        let shared =
            Arc::new(Shared { app, manners: vec![("", Manner::PassOn)].into(), paths: Mutex::default() });
        let for_task = shared.clone();
        let task = tokio::spawn(async move {
            let mut connections = JoinSet::new();
            while let Ok((stream, _)) = listener.accept().await {
                connections.spawn(answer(stream, for_task.clone()));
            }
        });
        Self { url, shared, task }
    }

    pub fn at(&self, path_end: &'static str, manner: Manner) {
        self.shared.manners.lock().unwrap().push((path_end, manner));
    }

    pub fn times_asked(&self, path_end: &str) -> usize {
        self.shared.paths.lock().unwrap().iter().filter(|path| path.ends_with(path_end)).count()
    }
}

impl Drop for Front {
    fn drop(&mut self) {
        self.task.abort();
    }
}

async fn answer(stream: TcpStream, shared: Arc<Shared>) -> Option<()> {
    let (mut stream, mut head) = (BufReader::new(stream), String::new());
    while stream.read_line(&mut head).await.ok()? > 2 {}
    let path = head.split(' ').nth(1)?;
    let manner = shared.manners.lock().unwrap().iter().rfind(|(end, _)| path.ends_with(end))?.1.clone();
    shared.paths.lock().unwrap().push(path.into());
    match manner {
        Manner::PassOn => {
            let mut app = TcpStream::connect(&shared.app).await.ok()?;
            app.write_all(format!("{}\r\nConnection: close\r\n\r\n", head.trim_end()).as_bytes())
                .await
                .ok()?;
            tokio::io::copy(&mut app, &mut stream).await.ok().map(drop)
        }
        Manner::HangUp => None,
        Manner::Hang => std::future::pending().await,
        Manner::Trickle => {
            stream.write_all(b"HTTP/1.1 200 OK\r\nX: ").await.ok()?;
            loop {
                tokio::time::sleep(std::time::Duration::from_millis(200)).await;
                stream.write_all(b"x").await.ok()?;
            }
        }
        Manner::Reply(status, body) => {
            let head = format!("HTTP/1.1 {status} X\r\nConnection: close\r\nContent-Length: {}", body.len());
            stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes()).await.ok()
        }
    }
}

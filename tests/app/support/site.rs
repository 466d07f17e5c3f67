//! A server in this process, with a database of its own and a clock that tests move.
//!
//! `TEST_POSTGRES_URL` and `TEST_DEVICE_CACHE` move it to another backend; see `backends.rs`.

use std::path::Path;
use std::time::Duration;

use session_vs_jwt::TestServer;
use sqlx::{AnyConnection, AssertSqlSafe, Connection, Executor};
use tempfile::TempDir;
use tokio::sync::Mutex;

use super::Browser;

pub const START: i64 = 1_800_000_000;

pub struct Site {
    server: TestServer,
    pub strategy: &'static str,
    pub folder: TempDir,
    pub database_url: String,
    hashing: Hashing,
    /// A connection that is kept for `count`, since a new one costs PostgreSQL a process.
    postgres: Option<Mutex<AnyConnection>>,
}

#[derive(Clone, Copy)]
enum Hashing {
    Cheap,
    Real,
}

impl Site {
    pub async fn new(strategy: &'static str) -> Self {
        Self::with(strategy, &[]).await
    }

    pub async fn with(strategy: &'static str, flags: &[&str]) -> Self {
        Self::create(strategy, flags, Hashing::Cheap).await
    }

    /// For a test of the hashing itself, or of requests that race: slow hashes make them overlap.
    pub async fn with_real_hashing(strategy: &'static str, flags: &[&str]) -> Self {
        Self::create(strategy, flags, Hashing::Real).await
    }

    async fn create(strategy: &'static str, flags: &[&str], hashing: Hashing) -> Self {
        let folder = TempDir::new().unwrap();
        let (database_url, postgres) = match std::env::var("TEST_POSTGRES_URL") {
            Ok(url) => {
                let schema = format!("test_{:x}", rand::random::<u64>());
                let url = format!("{url}&options[search_path]={schema}");
                let mut connection = connect(&url).await;
                connection.execute(AssertSqlSafe(format!("CREATE SCHEMA {schema}"))).await.unwrap();
                (url, Some(Mutex::new(connection)))
            }
            Err(_) => (format!("sqlite:{}", folder.path().join("app.db").display()), None),
        };
        let server = start(folder.path(), &database_url, flags, hashing).await;
        Self { server, strategy, folder, database_url, hashing, postgres }
    }

    /// The clock starts over too.
    pub async fn restart(self, flags: &[&str]) -> Self {
        self.server.stop().await;
        Self { server: start(self.folder.path(), &self.database_url, flags, self.hashing).await, ..self }
    }

    /// Another server on the same data, whose clock is `ahead` of `START`.
    pub async fn second_server(&self, flags: &[&str], ahead: Duration) -> TestServer {
        let flags = with_usual_flags(self.folder.path(), &self.database_url, flags);
        TestServer::start_with_cheap_hashing(&flags, START.saturating_add_unsigned(ahead.as_secs()))
            .await
            .unwrap()
    }

    /// A second site, on a copy of this one's SQLite database and keys. Its clock starts over.
    pub async fn copy(&self, flags: &[&str]) -> Self {
        let folder = TempDir::new().unwrap();
        let file = folder.path().join("app.db").display().to_string();
        let mut original = connect(&self.database_url).await;
        original.execute("PRAGMA synchronous = OFF").await.unwrap();
        sqlx::query("VACUUM INTO $1").bind(&file).execute(&mut original).await.unwrap();
        std::fs::copy(self.folder.path().join("keys.json"), folder.path().join("keys.json")).unwrap();
        let database_url = format!("sqlite:{file}");
        let server = start(folder.path(), &database_url, flags, self.hashing).await;
        Self { server, strategy: self.strategy, folder, database_url, hashing: self.hashing, postgres: None }
    }

    /// Returns its data folder.
    pub async fn stop(self) -> TempDir {
        self.server.stop().await;
        self.folder
    }

    pub fn address(&self) -> std::net::SocketAddr {
        self.server.address()
    }

    pub fn url(&self) -> String {
        format!("http://{}", self.address())
    }

    pub fn browser(&self) -> Browser {
        Browser::new(&self.url(), self.strategy)
    }

    /// Registers `deniz`.
    pub async fn owner(&self) -> Browser {
        self.browser().registered("deniz").await
    }

    /// Signs `deniz` in on one more device.
    pub async fn device(&self) -> Browser {
        self.browser().signed_in("deniz").await
    }

    pub async fn wait(&self, span: Duration) {
        self.server.advance(span).await;
    }

    pub async fn count(&self, rows: &str) -> i64 {
        match &self.postgres {
            Some(connection) => count_on(&mut *connection.lock().await, rows).await,
            None => count(&self.database_url, rows).await,
        }
    }

    /// Runs a subcommand against this site's data, in a process of its own.
    pub fn command(&self, arguments: &[&str], input: &str) -> Result<String, String> {
        let mut command = super::command(self.folder.path());
        // That process reads the real clock, to which this site's devices could look long expired.
        command.args([
            "--database-url",
            &self.database_url,
            "--idle-timeout",
            "3650d",
            "--max-lifetime",
            "3650d",
        ]);
        super::run(command.args(arguments), input)
    }
}

fn with_usual_flags(folder: &Path, database_url: &str, extra: &[&str]) -> Vec<String> {
    let cache = std::env::var("TEST_DEVICE_CACHE").unwrap_or("off".into());
    let usual = [
        ("--listen", "127.0.0.1:0"),
        ("--data-dir", folder.to_str().unwrap()),
        ("--database-url", database_url),
        ("--device-cache", &cache),
        // So that each test browser can have an address of its own.
        ("--trusted-proxies", "127.0.0.1"),
    ];
    let usual = usual.into_iter().filter(|(flag, _)| !extra.contains(flag)).flat_map(<[&str; 2]>::from);
    usual.chain(extra.iter().copied()).map(String::from).collect()
}

async fn start(folder: &Path, database_url: &str, extra: &[&str], hashing: Hashing) -> TestServer {
    let flags = with_usual_flags(folder, database_url, extra);
    match hashing {
        Hashing::Cheap => TestServer::start_with_cheap_hashing(&flags, START).await.unwrap(),
        Hashing::Real => TestServer::start(&flags, START).await.unwrap(),
    }
}

pub async fn connect(url: &str) -> AnyConnection {
    sqlx::any::install_default_drivers();
    AnyConnection::connect(url).await.unwrap()
}

/// `rows` is what follows `FROM`.
pub async fn count(url: &str, rows: &str) -> i64 {
    count_on(&mut connect(url).await, rows).await
}

async fn count_on(connection: &mut AnyConnection, rows: &str) -> i64 {
    let select = sqlx::query_scalar(AssertSqlSafe(format!("SELECT COUNT(*) FROM {rows}")));
    select.fetch_one(connection).await.unwrap()
}

/// Gives every account a cheap hash of the usual password, for tests that sign in to a `Process` hundreds of times.
pub async fn weaken_passwords(url: &str) {
    set_password_hash(url, "%", &cheap_hash(super::PASSWORD)).await;
}

pub fn cheap_hash(password: &str) -> String {
    use argon2::password_hash::PasswordHasher;
    let cheap = argon2::Argon2::from(argon2::Params::new(8, 1, 1, None).unwrap());
    cheap.hash_password(password.as_bytes()).unwrap().to_string()
}

/// For the accounts whose usernames are `LIKE` the pattern.
pub async fn set_password_hash(url: &str, pattern: &str, hash: &str) {
    let update = sqlx::query("UPDATE users SET password_hash = $1 WHERE username LIKE $2");
    update.bind(hash).bind(pattern).execute(&mut connect(url).await).await.unwrap();
}

/// Some other site, on plain HTTP. `page` gives a content type and a body.
pub async fn serve(
    page: impl Fn(&hyper::Request<hyper::body::Incoming>) -> (&'static str, String) + Clone + Send + 'static,
) -> std::net::SocketAddr {
    serve_responses(move |request| {
        let (kind, body) = page(request);
        hyper::Response::builder().header("content-type", kind).body(body).unwrap()
    })
    .await
}

pub async fn serve_responses(
    page: impl Fn(&hyper::Request<hyper::body::Incoming>) -> hyper::Response<String> + Clone + Send + 'static,
) -> std::net::SocketAddr {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async move {
        while let Ok((stream, _)) = listener.accept().await {
            let page = page.clone();
            let service = hyper::service::service_fn(move |request| {
                let response = page(&request);
                async move {
                    let _ = http_body_util::BodyExt::collect(request.into_body()).await;
                    Ok::<_, std::convert::Infallible>(response)
                }
            });
            let http = hyper::server::conn::http1::Builder::new();
            tokio::spawn(http.serve_connection(hyper_util::rt::TokioIo::new(stream), service));
        }
    });
    address
}

//! A whole axum app that signs people in with a cookie session: `cargo run --example session`.
//! `diff examples/session.rs examples/jwt.rs` shows all that the choice changes.
//!
//! It leaves out limits on guessing and on request rates, a check for weak passwords, an idle timeout,
//! asking for the password before signing others out, recovery, and TLS: behind a proxy, set `HTTPS`.
//! tower-sessions ignores a Cookie header with a byte outside ASCII, so keep other apps off its host.

use argon2::{Argon2, PasswordHasher, PasswordVerifier};
use askama::Template;
use axum::extract::{Form, Path, State};
use axum::http::{HeaderMap, StatusCode};
use axum::response::{Html, IntoResponse, Redirect, Response};
use axum::routing::{Router, get, post};
use sqlx::{SqlitePool, query, query_as, query_scalar};
use tokio::task::spawn_blocking;
use tower_sessions::session::{Id, Record};
use tower_sessions::session_store::{Error::Backend, Result as Stored, SessionStore};
use tower_sessions::{Expiry, Session, SessionManagerLayer, cookie::SameSite};

const NAME: &str = "starter-session";
const HTTPS: bool = false;
const LIFETIME: time::Duration = time::Duration::days(30);
const SCHEMA: &str = "CREATE TABLE IF NOT EXISTS users (name TEXT PRIMARY KEY, hash TEXT NOT NULL);
    CREATE TABLE IF NOT EXISTS devices (id TEXT PRIMARY KEY, user TEXT, browser TEXT, expiry INT, data TEXT);
    DELETE FROM devices WHERE expiry <= unixepoch()";

#[tokio::main]
async fn main() -> anyhow::Result<()> {
    let db = SqlitePool::connect(&format!("sqlite:{NAME}.db?mode=rwc")).await?;
    let address = std::env::var("LISTEN").unwrap_or("127.0.0.1:3001".into());
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("Listening on http://{}", listener.local_addr()?);
    Ok(axum::serve(listener, app(db).await?).await?)
}

pub async fn app(db: SqlitePool) -> anyhow::Result<Router> {
    sqlx::raw_sql(SCHEMA).execute(&db).await?;
    let sessions = SessionManagerLayer::new(Devices(db.clone())).with_name(NAME);
    Ok(Router::new()
        .route("/", get(devices))
        .route("/login", get(async || page(None, &[])).post(sign_in))
        .route("/logout", post(sign_out))
        .route("/password", post(change))
        .route("/devices/{id}/revoke", post(revoke))
        .layer(sessions.with_secure(HTTPS).with_same_site(SameSite::Lax))
        .layer(tower_http::csrf::CsrfLayer::new()) // Refuses POSTs from other sites.
        .with_state(db))
}

#[derive(Template)]
#[template(
    ext = "html",
    source = r#"<!doctype html><html lang="en"><title>{{ NAME }}</title>
<meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark"><main>
{% if let Some(me) = me %}<h1>Devices of {{ me.user }}</h1><ul>{% for (id, browser) in devices %}
  <li>{{ browser }} {% if *id == me.id %}<b>(this device)</b>{% else %}<form method="post"
    action="/devices/{{ id }}/revoke"><button>Sign it out</button></form>{% endif %}{% endfor %}</ul>
  <form method="post" action="/logout"><button>Sign out</button></form><form method="post" action="/password">
  <p><label>Current password <input name="password" type="password" autocomplete="current-password"></label>
  <p><label>New password <input name="new_password" type="password" autocomplete="new-password"></label>
  <p><button>Change password</button> This signs out every other device.</form>
{% else %}<h1>Sign in</h1><form method="post" action="/login">
  <p><label>Username <input name="username" autocomplete="username" required></label>
  <p><label>Password <input name="password" type="password" autocomplete="current-password" required></label>
  <p><button>Sign in</button> <button name="create" value="true">Create an account</button></form>
{% endif %}</main>"#
)]
struct Page<'a> {
    me: Option<Device>,
    devices: &'a [(String, String)],
}

fn page(me: Option<Device>, devices: &[(String, String)]) -> Answer {
    let guards = [("cache-control", "no-store"), ("x-frame-options", "DENY")];
    Ok((guards, Html(Page { me, devices }.render()?)).into_response())
}

#[derive(Default, serde::Deserialize)]
#[serde(default)]
struct Fields {
    username: String,
    password: String,
    new_password: String,
    create: bool,
}

async fn devices(State(db): Db, cookie: Session) -> Answer {
    let me = check(&db, &cookie).await?;
    let list = query_as("SELECT id, browser FROM devices WHERE user = $1 AND expiry > unixepoch()");
    let list = list.bind(&me.user).fetch_all(&db).await?;
    page(Some(me), &list)
}

async fn sign_in(State(db): Db, cookie: Session, headers: HeaderMap, Form(form): Form<Fields>) -> Answer {
    if form.create {
        let insert = query("INSERT OR IGNORE INTO users VALUES ($1, $2)").bind(&form.username);
        let added = insert.bind(hash(form.password.clone()).await?).execute(&db).await?.rows_affected();
        require(added == 1, "That username is taken.")?;
    }
    let hash = verify(&db, &form.username, form.password).await?;
    admit(&db, cookie, &headers, &form.username, &hash).await
}

async fn sign_out(State(db): Db, cookie: Session) -> Answer {
    Ok((end(&db, cookie).await?, Redirect::to("/login")).into_response())
}

/// Deleting the row is all that signing a device out takes.
async fn revoke(State(db): Db, cookie: Session, Path(id): Path<String>) -> Answer {
    let me = check(&db, &cookie).await?;
    query("DELETE FROM devices WHERE id = $1 AND user = $2").bind(id).bind(me.user).execute(&db).await?;
    Ok(Redirect::to("/").into_response())
}

/// This device's row goes too, since a thief may have copied its cookie.
async fn change(State(db): Db, cookie: Session, headers: HeaderMap, Form(form): Form<Fields>) -> Answer {
    let me = check(&db, &cookie).await?;
    let (old, new) = (verify(&db, &me.user, form.password).await?, hash(form.new_password).await?);
    let mut tx = db.begin().await?;
    let update = query("UPDATE users SET hash = $1 WHERE name = $2 AND hash = $3").bind(&new).bind(&me.user);
    require(update.bind(old).execute(&mut *tx).await?.rows_affected() == 1, "It has just been changed.")?;
    query("DELETE FROM devices WHERE user = $1").bind(&me.user).execute(&mut *tx).await?;
    tx.commit().await?;
    admit(&db, cookie, &headers, &me.user, &new).await
}

async fn admit(db: &SqlitePool, cookie: Session, headers: &HeaderMap, user: &str, hash: &str) -> Answer {
    let browser = headers.get("user-agent").and_then(|agent| agent.to_str().ok());
    let started = start(db, cookie, user, browser.unwrap_or("Unknown browser")).await?;
    // A thief may have been signing in with the old password while the owner changed it.
    match query("SELECT 1 FROM users WHERE name = $1 AND hash = $2")
        .bind(user)
        .bind(hash)
        .fetch_optional(db)
        .await?
    {
        Some(_) => Ok(Redirect::to("/").into_response()),
        None => sign_out(State(db.clone()), started).await,
    }
}

async fn hash(password: String) -> Answer<String> {
    require(password.chars().count() >= 15, "Use a password of at least 15 characters.")?;
    Ok(spawn_blocking(move || Argon2::default().hash_password(password.as_bytes())).await??.to_string())
}

/// Returns the hash that the password fits.
async fn verify(db: &SqlitePool, user: &str, password: String) -> Answer<String> {
    let stored = query_scalar("SELECT hash FROM users WHERE name = $1").bind(user).fetch_optional(db).await?;
    let fits = move |hash: &String| Argon2::default().verify_password(password.as_bytes(), &**hash).is_ok();
    let hash = spawn_blocking(|| stored.filter(fits)).await?;
    require(hash.is_some(), "Wrong username or password.").map(|()| hash.unwrap_or_default())
}

type Db = State<SqlitePool>;
type Answer<T = Response> = Result<T, Refusal>;
struct Refusal(Box<Response>);

fn require(fact: bool, mistake: &'static str) -> Answer<()> {
    fact.then_some(()).ok_or_else(|| refuse((StatusCode::UNPROCESSABLE_ENTITY, mistake)))
}

fn refuse(with: impl IntoResponse) -> Refusal {
    Refusal(Box::new(with.into_response()))
}

impl<E: std::error::Error> From<E> for Refusal {
    fn from(error: E) -> Self {
        eprintln!("{error}");
        refuse(StatusCode::INTERNAL_SERVER_ERROR)
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        *self.0
    }
}

struct Device {
    id: String,
    user: String,
}

async fn start(_: &SqlitePool, session: Session, user: &str, browser: &str) -> Answer<Session> {
    session.cycle_id().await?; // An attacker may have planted the old id.
    session.insert("device", [user, browser]).await?;
    session.set_expiry(Some(Expiry::OnInactivity(LIFETIME)));
    session.save().await?;
    Ok(session)
}

/// One read, on every request.
async fn check(_: &SqlitePool, session: &Session) -> Answer<Device> {
    let found = session.get::<[String; 2]>("device").await?.zip(session.id());
    found
        .map(|([user, _], id)| Device { id: row_id(&id), user })
        .ok_or_else(|| refuse(Redirect::to("/login")))
}

async fn end(_: &SqlitePool, session: Session) -> Answer<()> {
    Ok(session.flush().await?)
}

/// A hash, so that neither the page nor a copy of the database gives a session away.
fn row_id(id: &Id) -> String {
    let hash = aws_lc_rs::digest::digest(&aws_lc_rs::digest::SHA256, &id.0.to_le_bytes());
    hash.as_ref().iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The sessions are the rows of the device list.
#[derive(Clone, Debug)]
struct Devices(SqlitePool);

impl Devices {
    async fn write(&self, sql: &'static str, record: &Record) -> Stored<()> {
        let data = serde_json::json!([record.data, record.expiry_date]).to_string();
        let write = query(sql).bind(row_id(&record.id)).bind(record.expiry_date.unix_timestamp()).bind(data);
        write.execute(&self.0).await.map(drop).map_err(|error| Backend(error.to_string()))
    }
}

#[async_trait::async_trait]
impl SessionStore for Devices {
    async fn create(&self, record: &mut Record) -> Stored<()> {
        let sql = "INSERT INTO devices VALUES ($1, $3 ->> '$[0].device[0]', $3 ->> '$[0].device[1]', $2, $3)";
        self.write(sql, record).await
    }

    /// Never an insert, or a slow request could undo a sign-out.
    async fn save(&self, record: &Record) -> Stored<()> {
        self.write("UPDATE devices SET expiry = $2, data = $3 WHERE id = $1", record).await
    }

    async fn load(&self, id: &Id) -> Stored<Option<Record>> {
        let select = query_scalar("SELECT data FROM devices WHERE id = $1 AND expiry > unixepoch()");
        let found = select.bind(row_id(id)).fetch_optional(&self.0).await;
        let found: Option<String> = found.map_err(|error| Backend(error.to_string()))?;
        let parsed = found.and_then(|data| serde_json::from_str(&data).ok());
        Ok(parsed.map(|(data, expiry_date)| Record { id: *id, data, expiry_date }))
    }

    async fn delete(&self, id: &Id) -> Stored<()> {
        let delete = query("DELETE FROM devices WHERE id = $1").bind(row_id(id));
        delete.execute(&self.0).await.map(drop).map_err(|error| Backend(error.to_string()))
    }
}

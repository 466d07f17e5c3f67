//! A small app that is sound but for one quirk.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, MutexGuard};

use axum::extract::State;
use axum::http::{HeaderMap, Method, StatusCode, Uri};
use axum::response::{Html, IntoResponse, Redirect, Response};

use crate::support::PASSWORD;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Quirk {
    None,
    /// With the sign-in form, at the private page's own address.
    StrangerGets200,
    StrangerGetsNull,
    AdmitsEveryone,
    HasNoWayOut,
    AsksToConfirm,
    RejectsSignOut,
    /// Unless a header repeats the cookie.
    GuardsSignOut,
    IgnoresSignOut,
    /// With a page that sends the browser back to the private one.
    PretendsToSignOut,
    /// It only tells the browser to forget its cookie.
    ForgetsNothing,
    /// For two more requests.
    Lingers,
    EndedGets(u16),
    /// Nobody is let in once a copy has been refused.
    ClosesAfterSignOut,
    KeepsTheId,
    SignInLeadsTo(u16),
    /// The sign-in is answered with a page that sends the browser on after so many seconds.
    SendsOnAfter(u16),
    AnswersAtLength,
    NeverAnswersTheCopy,
    IgnoresNewPassword,
    FailsAfterNewPassword,
    RefusesOldPasswords,
    KeepsOthersIn,
    /// It puts its secrets in addresses, and markup and escapes in names.
    Hostile,
}

pub struct App {
    quirk: Quirk,
    pub password: String,
    /// How many more requests each id is good for.
    sessions: HashMap<String, u32>,
    pub issued: Vec<String>,
    /// Requests for what the probe has no business with.
    pub strays: Vec<String>,
    is_closed: bool,
}

pub struct Mock {
    pub url: String,
    app: Arc<Mutex<App>>,
}

const SIGN_IN: &str = r#"<form action="/search"><input name="q"></form>
    <form method="post" action="/users"><input name="who"><input type="password" name="secret">
    <button>Sign up</button></form>
    <form method="post" action="/login"><input type="hidden" name="csrf" value="a&amp;b">
    <input type="password" name="secret"><input type="email" name="who"><button>Enter</button></form>"#;

impl Mock {
    pub async fn start(quirk: Quirk) -> Self {
        let app = App {
            quirk,
            password: PASSWORD.into(),
            sessions: HashMap::new(),
            issued: Vec::new(),
            strays: Vec::new(),
            is_closed: false,
        };
        let app = Arc::new(Mutex::new(app));
        let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
        let url = format!("http://{}", listener.local_addr().unwrap());
        tokio::spawn(
            axum::serve(listener, axum::Router::new().fallback(answer).with_state(app.clone())).into_future(),
        );
        Self { url, app }
    }

    pub fn app(&self) -> MutexGuard<'_, App> {
        self.app.lock().unwrap()
    }

    pub fn sign_in_page(&self) -> String {
        format!("{}/login", self.url)
    }

    pub fn file(&self) -> String {
        let sections = r#"username = "tester"
[signin]
page = "/login"
[private]
request = "GET /me"
[signout]
page = "/me"
[password]
request = "POST /password"
fields = { old = "{password}", new = "{new_password}" }
"#;
        format!("url = {:?}\n{sections}", self.url)
    }
}

async fn answer(
    State(app): State<Arc<Mutex<App>>>,
    method: Method,
    uri: Uri,
    headers: HeaderMap,
    body: String,
) -> Response {
    let cookies = headers.get("cookie").map_or("", |line| line.to_str().unwrap());
    let id = cookies.split("; ").find_map(|pair| Some(pair.split_once("sid=")?.1));
    let repeated = headers.get("x-csrf").map(|value| value.to_str().unwrap());
    let fields: HashMap<String, String> = serde_urlencoded::from_str(&body).unwrap();
    if id.is_some_and(|id| app.lock().unwrap().hangs_on(id)) {
        return std::future::pending().await;
    }
    let mut app = app.lock().unwrap();
    let page = uri.path().split('/').nth(1).unwrap();
    match (method.as_str(), page) {
        ("GET", "login") if app.quirk == Quirk::KeepsTheId && id.is_none() => {
            app.with_cookie(None, Html(SIGN_IN))
        }
        ("GET", "login") => Html(SIGN_IN).into_response(),
        ("POST", "login") => app.sign_in(id, &fields),
        ("GET", "me") => app.private_page(id),
        ("GET", "logout") if app.quirk == Quirk::AsksToConfirm => {
            Html(r#"Sure? <form method="post"><button>Yes</button></form>"#).into_response()
        }
        (_, "logout") if app.quirk == Quirk::GuardsSignOut && repeated != id => {
            StatusCode::FORBIDDEN.into_response()
        }
        (_, "logout") => app.sign_out(id.unwrap_or_default()),
        ("POST", "password") => app.change_password(id.unwrap_or_default(), &fields),
        _ => {
            app.strays.push(format!("{method} {uri}"));
            StatusCode::NOT_FOUND.into_response()
        }
    }
}

impl App {
    fn hangs_on(&self, id: &str) -> bool {
        self.quirk == Quirk::NeverAnswersTheCopy && self.sessions.get(id) == Some(&0)
    }

    fn cookie_name(&self) -> &'static str {
        if self.quirk == Quirk::Hostile { "<b>|[x](y)*sid" } else { "sid" }
    }

    fn with_cookie(&mut self, id: Option<String>, rest: impl IntoResponse) -> Response {
        let id = id.unwrap_or(format!("{:032x}", rand::random::<u128>()));
        self.issued.push(id.clone());
        ([("set-cookie", format!("{}={id}; Path=/; HttpOnly", self.cookie_name()))], rest).into_response()
    }

    fn sign_in(&mut self, held: Option<&str>, fields: &HashMap<String, String>) -> Response {
        if [&fields["csrf"], &fields["who"], &fields["secret"]] != ["a&b", "tester", &self.password] {
            return Html(SIGN_IN).into_response();
        }
        let kept = held.filter(|_| self.quirk == Quirk::KeepsTheId).map(String::from);
        let id = kept.unwrap_or_else(|| match self.quirk {
            // {"alg":"\u001b[2J"} and {"\u001b]0;\u202e":1}
            Quirk::Hostile => format!(
                "eyJhbGciOiJcdTAwMWJbMkoifQ.eyJcdTAwMWJdMDtcdTIwMmUiOjF9.{:032x}",
                rand::random::<u128>()
            ),
            _ => format!("{:032x}", rand::random::<u128>()),
        });
        self.sessions.insert(id.clone(), u32::MAX);
        let next = match self.quirk {
            Quirk::SignInLeadsTo(port) => format!("http://127.0.0.1:{port}/me"),
            _ => "/me".into(),
        };
        if let Quirk::SendsOnAfter(seconds) = self.quirk {
            let page = format!(r#"<meta http-equiv="Refresh" content="{seconds}; URL='{next}'">Welcome"#);
            return self.with_cookie(Some(id), Html(page));
        }
        self.with_cookie(Some(id), Redirect::to(&next))
    }

    fn private_page(&mut self, id: Option<&str>) -> Response {
        let left = id.and_then(|id| self.sessions.get_mut(id));
        let has_ended = left.as_deref() == Some(&0);
        self.is_closed |= has_ended && self.quirk == Quirk::ClosesAfterSignOut;
        let is_in = left.filter(|left| **left > 0).map(|left| *left -= 1).is_some() && !self.is_closed;
        let way_out = if self.quirk == Quirk::Hostile {
            format!("/logout/{}?t={0}", id.unwrap_or_default())
        } else {
            "/logout".into()
        };
        match self.quirk {
            Quirk::AnswersAtLength => "x".repeat(5 << 20).into_response(),
            Quirk::HasNoWayOut if is_in => "tester".into_response(),
            _ if is_in || self.quirk == Quirk::AdmitsEveryone => Html(format!(
                r#"tester <a href="/close">Delete my account</a> <a href="{way_out}">Log out</a>
                <form method="post"><button>Publish</button></form>"#
            ))
            .into_response(),
            Quirk::EndedGets(status) if has_ended => StatusCode::from_u16(status).unwrap().into_response(),
            Quirk::StrangerGets200 => Html(SIGN_IN).into_response(),
            Quirk::StrangerGetsNull => "null".into_response(),
            _ => Redirect::to("/login").into_response(),
        }
    }

    fn sign_out(&mut self, id: &str) -> Response {
        let left = match self.quirk {
            Quirk::RejectsSignOut => return StatusCode::FORBIDDEN.into_response(),
            Quirk::IgnoresSignOut => return Redirect::to("/login").into_response(),
            Quirk::PretendsToSignOut => {
                return Html(r#"<meta http-equiv="refresh" content="0; url=/me">"#).into_response();
            }
            Quirk::ForgetsNothing => u32::MAX,
            Quirk::Lingers => 2,
            _ => 0,
        };
        self.sessions.insert(id.into(), left);
        ([("set-cookie", format!("{}=; Path=/; Max-Age=0", self.cookie_name()))], Redirect::to("/login"))
            .into_response()
    }

    fn change_password(&mut self, id: &str, fields: &HashMap<String, String>) -> Response {
        let is_reused = self.quirk == Quirk::RefusesOldPasswords && fields["new"] == PASSWORD;
        if self.sessions.get(id).is_none_or(|left| *left == 0) || fields["old"] != self.password || is_reused
        {
            return StatusCode::FORBIDDEN.into_response();
        }
        if self.quirk != Quirk::IgnoresNewPassword {
            self.password.clone_from(&fields["new"]);
        }
        if self.quirk != Quirk::KeepsOthersIn {
            self.sessions.iter_mut().filter(|(other, _)| *other != id).for_each(|(_, left)| *left = 0);
        }
        if self.quirk == Quirk::FailsAfterNewPassword { StatusCode::BAD_GATEWAY } else { StatusCode::OK }
            .into_response()
    }
}

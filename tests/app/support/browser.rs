//! A cookie jar that fills in the real forms. A clone is a copy of its cookies.

use std::collections::BTreeMap;
use std::net::IpAddr;

use base64::prelude::*;
use reqwest::header::{HeaderMap, HeaderName, HeaderValue};
use reqwest::{Client, Method};
use scraper::{Html, Selector};

use super::PASSWORD;

const FIREFOX: &str = "Mozilla/5.0 (Windows NT 10.0; Win64; x64; rv:140.0) Gecko/20100101 Firefox/140.0";

#[derive(Clone)]
pub struct Browser {
    client: Client,
    pub base: String,
    pub strategy: &'static str,
    pub cookies: BTreeMap<String, String>,
    pub headers: HeaderMap,
}

pub struct Reply {
    pub status: u16,
    pub headers: HeaderMap,
    pub body: String,
}

/// A form as a page had it, filled in.
#[derive(Clone)]
pub struct Form {
    action: String,
    fields: BTreeMap<String, String>,
}

impl Form {
    pub fn with(&self, name: &str, value: &str) -> Self {
        let mut form = self.clone();
        form.fields.insert(name.into(), value.into());
        form
    }
}

impl Browser {
    pub fn new(base: &str, strategy: &'static str) -> Self {
        let client = client([127, 0, 0, 1].into());
        let browser =
            Self { client, base: base.into(), strategy, cookies: BTreeMap::new(), headers: HeaderMap::new() };
        browser.with("user-agent", FIREFOX)
    }

    pub fn connect_from(&mut self, address: IpAddr) {
        self.client = client(address);
    }

    pub fn with(&self, name: &'static str, value: impl AsRef<[u8]>) -> Self {
        let mut copy = self.clone();
        copy.headers.insert(HeaderName::from_static(name), HeaderValue::from_bytes(value.as_ref()).unwrap());
        copy
    }

    pub fn at(&self, address: &str) -> Self {
        self.with("x-forwarded-for", address)
    }

    pub fn under(&self, strategy: &'static str) -> Self {
        Self { strategy, ..self.clone() }
    }

    pub fn on(&self, base: &str) -> Self {
        Self { base: base.into(), ..self.clone() }
    }

    pub fn path(&self, page: &str) -> String {
        if page.starts_with('/') { page.into() } else { format!("/{}/{page}", self.strategy) }
    }

    pub async fn send(
        &mut self,
        method: Method,
        page: &str,
        fields: &[(&str, &str)],
    ) -> reqwest::Result<Reply> {
        let form = ("application/x-www-form-urlencoded", serde_urlencoded::to_string(fields).unwrap());
        self.send_body(method.clone(), page, (method == Method::POST).then_some(form)).await
    }

    /// `call` is like `POST login`. A null sends no body.
    pub async fn api(&mut self, call: &str, body: serde_json::Value) -> Reply {
        let (method, page) = call.split_once(' ').unwrap();
        let body = (!body.is_null()).then(|| ("application/json", body.to_string()));
        self.send_body(method.parse().unwrap(), &format!("api/{page}"), body).await.unwrap()
    }

    pub fn bearing(&self, token: &str) -> Self {
        Self { cookies: BTreeMap::new(), ..self.with("authorization", format!("Bearer {token}")) }
    }

    /// `body` comes with its content type.
    pub async fn send_body(
        &mut self,
        method: Method,
        page: &str,
        body: Option<(&str, String)>,
    ) -> reqwest::Result<Reply> {
        let mut request = self.client.request(method, format!("{}{}", self.base, self.path(page)));
        request = request.headers(self.headers.clone());
        if !self.cookies.is_empty() && !self.headers.contains_key("cookie") {
            let pairs: Vec<String> =
                self.cookies.iter().map(|(name, value)| format!("{name}={value}")).collect();
            request = request.header("cookie", pairs.join("; ").into_bytes());
        }
        if let Some((kind, body)) = body {
            request = request.header("content-type", kind).body(body);
        }
        let response = request.send().await?;
        for line in response.headers().get_all("set-cookie") {
            let cookie = cookie::Cookie::parse(line.to_str().unwrap()).unwrap();
            if cookie.max_age().is_some_and(|age| age.is_zero()) {
                self.cookies.remove(cookie.name());
            } else {
                self.cookies.insert(cookie.name().into(), cookie.value().into());
            }
        }
        Ok(Reply {
            status: response.status().as_u16(),
            headers: response.headers().clone(),
            body: response.text().await?,
        })
    }

    pub async fn get(&mut self, page: &str) -> Reply {
        self.send(Method::GET, page, &[]).await.unwrap()
    }

    pub async fn post(&mut self, page: &str, fields: &[(&str, &str)]) -> Reply {
        self.send(Method::POST, page, fields).await.unwrap()
    }

    /// Opens `page`, and fills in the form that has a `button` with this text.
    pub async fn fill(&mut self, page: &str, button: &str, typed: &[(&str, &str)]) -> Form {
        let html = Html::parse_document(&self.get(page).await.expect(200).body);
        let all = |selector| Selector::parse(selector).unwrap();
        let has_button = |form: &scraper::ElementRef| {
            form.select(&all("button")).any(|found| found.text().collect::<String>() == button)
        };
        let form = html.select(&all("form")).find(has_button).expect(button);
        let inputs = all("input[type=hidden], input[checked]");
        let given =
            form.select(&inputs).map(|input| (input.attr("name").unwrap(), input.attr("value").unwrap()));
        let fields = given.chain(typed.iter().copied()).map(|(name, value)| (name.into(), value.into()));
        Form { action: form.attr("action").map_or(self.path(page), String::from), fields: fields.collect() }
    }

    pub async fn submit(&mut self, form: &Form) -> Reply {
        let fields: Vec<_> =
            form.fields.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect();
        self.post(&form.action, &fields).await
    }

    pub async fn follow(&mut self, reply: Reply) -> Reply {
        self.get(reply.location()).await
    }

    pub async fn register(&mut self, username: &str, password: &str) -> Reply {
        self.post("register", &[("username", username), ("password", password)]).await
    }

    pub async fn sign_in(&mut self, username: &str, password: &str) -> Reply {
        self.post("login", &[("username", username), ("password", password)]).await
    }

    pub async fn registered(mut self, username: &str) -> Self {
        let reply = self.register(username, PASSWORD).await;
        self.follow(reply).await.expect(200);
        self
    }

    pub async fn signed_in(mut self, username: &str) -> Self {
        self.sign_in(username, PASSWORD).await.expect(303);
        self
    }

    pub async fn change_password(&mut self, current: &str, new: &str, sign_out_others: bool) -> Reply {
        let fields = [("current_password", current), ("new_password", new), ("sign_out_others", "on")];
        self.post("password", &fields[..if sign_out_others { 3 } else { 2 }]).await
    }

    pub async fn revoke(&mut self, other: &Self) -> Reply {
        self.post(&format!("devices/{}/revoke", other.id().await), &[]).await
    }

    pub async fn id(&self) -> String {
        self.clone().get("verify").await.expect(200).json()["device"].as_str().unwrap().into()
    }

    /// Gets a token for `billing`, and returns its `sid`.
    pub async fn sid(&self) -> String {
        self.clone().get("verify?audience=billing").await.expect(200).sid()
    }

    /// The list that this browser's server publishes.
    pub async fn revoked(&self) -> Vec<String> {
        self.clone().get("/revoked").await.expect(200).revoked()
    }

    pub async fn device_rows(&mut self) -> Vec<String> {
        self.get("devices").await.expect(200).texts("[data-device-id]")
    }

    pub async fn verdict(&self) -> u16 {
        self.clone().get("verify").await.status
    }

    pub async fn assert_signed_in(&self) {
        assert_eq!(self.verdict().await, 200);
        self.clone().get("account").await.expect(200);
    }

    /// Returns the reason that the sign-in page gives.
    pub async fn assert_signed_out(&self) -> String {
        assert_eq!(self.verdict().await, 401);
        let mut copy = self.clone();
        let reply = copy.get("devices").await;
        assert_eq!(reply.location(), self.path("login"));
        copy.follow(reply).await.expect(200).text(".notice")
    }

    pub fn cookie_name(&self) -> String {
        let name = self.cookies.keys().find(|name| name.ends_with(&format!("svj_{}", self.strategy)));
        name.cloned().unwrap_or(format!("svj_{}", self.strategy))
    }

    pub fn credential(&self) -> String {
        self.cookies[&self.cookie_name()].clone()
    }

    pub fn holding(&self, credential: &str) -> Self {
        Self { cookies: [(self.cookie_name(), credential.into())].into(), ..self.clone() }
    }
}

fn client(from: IpAddr) -> Client {
    let client = Client::builder()
        // The server closes an idle connection after ten seconds, perhaps just as it is used again.
        .pool_idle_timeout(super::seconds(5))
        .no_proxy()
        .local_address(from)
        .redirect(reqwest::redirect::Policy::none());
    // Every server here is on loopback, with a certificate that the test has just made.
    client.tls_danger_accept_invalid_certs(true).timeout(super::seconds(60)).build().unwrap()
}

impl Reply {
    #[track_caller]
    pub fn expect(self, status: u16) -> Self {
        assert_eq!(self.status, status, "{}", self.text("main, body"));
        self
    }

    #[track_caller]
    pub fn location(&self) -> &str {
        assert_eq!(self.status, 303, "{}", self.text("main"));
        self.header("location")
    }

    pub fn header(&self, name: &str) -> &str {
        self.headers.get(name).map_or("", |value| value.to_str().unwrap())
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.body).unwrap()
    }

    /// The `sid` of the service token that a proxy's check gave.
    pub fn sid(&self) -> String {
        let claims = BASE64_URL_SAFE_NO_PAD.decode(self.header("x-auth-token").split('.').nth(1).unwrap());
        serde_json::from_slice::<serde_json::Value>(&claims.unwrap()).unwrap()["sid"].as_str().unwrap().into()
    }

    pub fn revoked(&self) -> Vec<String> {
        let list: Vec<String> = serde_json::from_value(self.json()["revoked"].take()).unwrap();
        assert!(list.is_sorted());
        list
    }

    pub fn texts(&self, selector: &str) -> Vec<String> {
        self.each(selector, |found| {
            found.text().collect::<String>().split_whitespace().collect::<Vec<_>>().join(" ")
        })
    }

    pub fn text(&self, selector: &str) -> String {
        self.texts(selector).join(" ")
    }

    pub fn attributes(&self, selector: &str, name: &str) -> Vec<String> {
        self.each(selector, |found| found.attr(name).unwrap_or_default().into())
    }

    fn each(&self, selector: &str, read: impl Fn(scraper::ElementRef) -> String) -> Vec<String> {
        Html::parse_document(&self.body).select(&Selector::parse(selector).unwrap()).map(read).collect()
    }
}

/// Like `assert!(text.contains(part))`, with both in the message.
macro_rules! assert_has {
    ($text:expr, $part:expr) => {
        match (&$text, &$part) {
            (text, part) => assert!(text.contains(&part[..]), "{part:?} is not in {text:?}"),
        }
    };
}

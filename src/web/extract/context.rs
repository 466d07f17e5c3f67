//! `Context`, the extractor that gives a handler the app, and the request's headers, cookies and
//! client address.

use std::borrow::Cow;
use std::net::IpAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::extract::FromRequestParts;
use axum::http::header::{AUTHORIZATION, HeaderName, UPGRADE_INSECURE_REQUESTS, USER_AGENT};
use axum::http::request::Parts;
use axum::http::{HeaderMap, HeaderValue};
use parking_lot::Mutex;

use super::form_account::FormAccount;
use crate::domain::{BrowserId, Client, Timestamp};
use crate::store::Store;
use crate::text::Language;
use crate::web::error::is_api;
use crate::web::view::flash::Flash;
use crate::web::{App, Peer, WebError, client_address, cookies};

/// The state of one request, shared by the handler and the outer layer in `layers.rs`. The handler collects
/// cookies in `set_cookies`, and the layer adds them to the response, even to an error.
pub struct RequestState {
    pub app: Arc<App>,
    pub language: Language,
    /// The URL of this page in another language, without the language tag that goes at its end.
    pub switch_link: Cow<'static, str>,
    pub set_cookies: Mutex<Vec<HeaderValue>>,
}

#[derive(Clone)]
pub struct Context {
    state: Arc<RequestState>,
    headers: HeaderMap,
    peer: IpAddr,
    pub(super) form_account: Option<FormAccount>,
    /// Whether the request is for a route under `/{strategy}/api/`.
    pub is_api: bool,
}

impl<S: Sync> FromRequestParts<S> for Context {
    type Rejection = WebError;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, WebError> {
        match (parts.extensions.get().cloned(), parts.extensions.get()) {
            (Some(state), Some(&Peer(peer))) => {
                let form_account = parts.extensions.get().cloned();
                Ok(Self {
                    state,
                    headers: parts.headers.clone(),
                    peer,
                    form_account,
                    is_api: is_api(&parts.uri),
                })
            }
            _ => Err(anyhow::anyhow!("a request bypassed the outer layer").into()),
        }
    }
}

impl Context {
    pub fn state(&self) -> &RequestState {
        &self.state
    }

    pub fn app(&self) -> &App {
        &self.state.app
    }

    pub fn store(&self) -> &Store {
        &self.app().accounts.store
    }

    pub fn now(&self) -> Timestamp {
        self.store().clock.now()
    }

    pub fn header(&self, name: &HeaderName) -> Option<&str> {
        std::str::from_utf8(self.headers.get(name)?.as_bytes()).ok()
    }

    pub fn bearer(&self) -> Option<&str> {
        let (scheme, token) = self.header(&AUTHORIZATION)?.split_once(' ')?;
        scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())
    }

    pub fn address(&self) -> IpAddr {
        client_address(self.peer, &self.headers, &self.app().settings.trusted_proxies)
    }

    /// Describes the client: its browser, IP address and language. This parses the User-Agent header, so call
    /// it for actions such as signing in, and not on every request.
    pub fn client(&self) -> Client {
        let user_agent = self.headers.get(USER_AGENT).map(HeaderValue::as_bytes).unwrap_or_default();
        let is_remembered = self.app().accounts.sends_mail && !self.is_api;
        let browser_ids = is_remembered.then(|| BrowserId::all_in(self.cookie(&self.browser_cookie())));
        let language = (!self.is_api).then_some(self.state.language);
        Client { browser_ids, language, ..Client::new(&String::from_utf8_lossy(user_agent), self.address()) }
    }

    pub fn add_browser_id(&self, id: Option<&BrowserId>) {
        if let Some(id) = id {
            let name = self.browser_cookie();
            self.set_cookie(&name, &id.added_to(self.cookie(&name)), BrowserId::LASTS);
        }
    }

    fn browser_cookie(&self) -> String {
        cookies::name("browser", &self.app().settings)
    }

    /// Returns the value of a request cookie, or an empty string if there is no such cookie.
    pub fn cookie(&self, name: &str) -> &str {
        cookies::find(&self.headers, name).unwrap_or_default()
    }

    /// Adds a cookie to the response. If the same cookie is set twice in one request, only the later value is
    /// sent.
    pub fn set_cookie(&self, name: &str, value: &str, lifetime: impl Into<Option<Duration>>) {
        let mut lines = self.state.set_cookies.lock();
        lines.retain(|line| !line.as_bytes().starts_with(format!("{name}=").as_bytes()));
        lines.push(cookies::set(name, value, lifetime.into(), self.app().settings.is_https()));
    }

    pub fn clear_cookie(&self, name: &str) {
        if cookies::find(&self.headers, name).is_some() {
            self.set_cookie(name, "", Duration::ZERO);
        }
    }

    /// Makes the browser's Back button ask for this page again, so that a device that has been signed out from
    /// elsewhere cannot show it. Chrome keeps even a `no-store` page for Back, unless an `HttpOnly` cookie has
    /// changed. So this sets one, and deletes it again.
    pub fn keep_out_of_back_forward_cache(&self) {
        // Browsers send this header when they navigate. Other clients have no Back button.
        if self.headers.contains_key(UPGRADE_INSECURE_REQUESTS) {
            let settings = &self.app().settings;
            let name = cookies::name("back", settings);
            let set = |value, lifetime| cookies::set(&name, value, lifetime, settings.is_https());
            self.state.set_cookies.lock().extend([set("1", None), set("", Some(Duration::ZERO))]);
        }
    }

    /// Shows `flash` on the next page. The flash travels in its own cookie, so it also works under strategies
    /// that have no session.
    pub fn flash(&self, flash: &Flash) {
        self.set_cookie(&self.flash_cookie(), &flash.encode(), Duration::from_mins(1));
    }

    pub fn take_flash(&self) -> Option<Flash> {
        let name = self.flash_cookie();
        self.clear_cookie(&name);
        Flash::decode(cookies::find(&self.headers, &name)?)
    }

    fn flash_cookie(&self) -> String {
        // Browsers and programs know the cookie by this name, so it stays.
        cookies::name("notice", &self.app().settings)
    }
}

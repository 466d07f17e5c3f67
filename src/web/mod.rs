//! The router, its layers and extractors, and one file for each page.

mod account;
mod activity;
mod address;
mod assets;
mod binding;
mod compare;
mod cookies;
mod delete;
mod devices;
mod form;
mod home;
mod inspection;
mod layers;
mod listener;
mod login;
mod member;
mod mount;
mod next;
mod notice;
mod once;
mod page;
mod password;
mod problem;
mod tls;
mod verify;
mod visit;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use axum::Router;
use axum::middleware::from_fn_with_state;
use axum::routing::{any, get, post};
use ipnet::IpNet;

pub use address::{Peer, client_address};
pub use assets::STYLESHEET;
pub use binding::{CHALLENGE, REGISTRATION, RESPONSE, SESSION_ID};
pub use cookies::COOKIE_PREFIX;
pub use form::Asked;
pub use listener::{Listener, Serving};
pub use mount::Mount;
pub use page::{Shell, render};
pub use problem::{Page, Problem};
pub use tls::Tls;
pub use visit::Visit;

use crate::accounts::Accounts;
use crate::domain::StrategyId;
use crate::domain::measurement::Measurement;
use crate::strategy::{ACCESS_LIFETIME, Keys};

#[derive(Clone)]
pub struct Settings {
    /// The public URL's origin, such as `https://example.org`.
    pub origin: String,
    pub cookie_prefix: String,
    pub strategies: Vec<StrategyId>,
    pub trusted_proxies: Vec<IpNet>,
    pub registration_open: bool,
    pub key_binding: bool,
    pub access_lifetime: Duration,
    /// Where the last benchmark's result is kept.
    pub data_dir: Option<PathBuf>,
}

impl Settings {
    /// For the lab and the benchmark.
    pub fn sandbox(origin: &str, strategies: &[StrategyId]) -> Self {
        Self {
            origin: origin.to_owned(),
            cookie_prefix: COOKIE_PREFIX.to_owned(),
            strategies: strategies.to_vec(),
            trusted_proxies: Vec::new(),
            registration_open: false,
            key_binding: true,
            access_lifetime: ACCESS_LIFETIME,
            data_dir: None,
        }
    }

    pub fn is_https(&self) -> bool {
        self.origin.starts_with("https:")
    }
}

pub struct App {
    pub accounts: Accounts,
    pub keys: Arc<Keys>,
    pub settings: Settings,
    pub mounts: Vec<Arc<Mount>>,
}

impl App {
    pub fn new(accounts: Accounts, keys: Arc<Keys>, settings: Settings) -> Arc<Self> {
        let mounts =
            settings.strategies.iter().map(|&id| Mount::new(id, &accounts.store, &keys, &settings).into());
        Arc::new(Self { mounts: mounts.collect(), accounts, keys, settings })
    }

    pub fn mount(&self, id: StrategyId) -> Option<&Arc<Mount>> {
        self.mounts.iter().find(|mount| mount.id == id)
    }

    pub async fn last_measurement(&self) -> Option<Measurement> {
        Measurement::last(self.settings.data_dir.as_deref()?).await
    }
}

/// `extra` gets the same layers as every other route.
pub fn router(app: &Arc<App>, extra: Router) -> anyhow::Result<Router> {
    let mut router = Router::new()
        .route("/", get(home::show))
        .route("/compare", get(compare::show))
        .route("/.well-known/jwks.json", get(verify::public_keys))
        .route("/.well-known/change-password", get(password::find))
        .route("/healthz", get(verify::alive))
        .route("/readyz", get(verify::ready))
        .route("/static/app.css", get(assets::stylesheet))
        .route("/static/icon.svg", get(assets::icon))
        .merge(extra);
    for mount in &app.mounts {
        router = router.merge(flows(mount));
    }
    layers::wrap(router, app)
}

/// The same handlers, once for each strategy.
fn flows(mount: &Arc<Mount>) -> Router {
    let at = |page: &str| mount.path(page);
    let forms = Router::new()
        .route(&at("register"), post(login::register))
        .route(&at("login"), post(login::sign_in))
        .route(&at("logout"), post(login::sign_out))
        .route(&at("account"), post(account::save))
        .route(&at("password"), post(password::change))
        .route(&at("devices/revoke-others"), post(devices::revoke_others))
        .route(&at("devices/{id}/revoke"), post(devices::revoke))
        .route(&at("devices/{id}/rename"), post(devices::rename))
        .route(&at("delete"), post(delete::delete))
        .route_layer(from_fn_with_state(mount.clone(), once::layer));
    let mut router = Router::new()
        .route(&format!("/{}", mount.id), get(home::enter))
        .route(&at(""), get(home::enter))
        .route(&at("register"), get(login::show_register))
        .route(&at("login"), get(login::show))
        .route(&at("account"), get(account::show))
        .route(&at("password"), get(password::show))
        .route(&at("devices"), get(devices::show))
        .route(&at("activity"), get(activity::show))
        .route(&at("delete"), get(delete::show))
        .route(&at(verify::VERIFY), any(verify::verify))
        .route(&at(verify::FORWARD), any(verify::forward))
        .merge(forms);
    if mount.id.reads_device_row() {
        router = router
            .route(&at(binding::REGISTER), post(binding::register))
            .route(&at(binding::RENEW), post(binding::renew));
    }
    router.with_state(mount.clone())
}

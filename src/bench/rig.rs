//! What is measured: each strategy, algorithm and cache, on servers that share one scratch database.

use std::net::{Ipv4Addr, SocketAddr};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use axum::Router;
use axum::body::Body;
use axum::http::{Request, header};
use axum::routing::get;
use http_body_util::BodyExt;
use tower::ServiceExt;

use super::Plan;
use super::measurement::Route;
use super::seed::{Cookies, seed};
use crate::accounts::{Accounts, Hasher};
use crate::domain::StrategyId;
use crate::signing::key_file::{Algorithm, KeyFile};
use crate::signing::{Keys, REMEMBERED_SIGNATURES};
use crate::store::{CacheChoice, Store};
use crate::task::Task;
use crate::web::{self, App, Listener, Peer, Settings};

/// The strategies and algorithms to measure, and whether each is also measured with a cache. EdDSA is the app's
/// default, and what a token needs if other services verify it. HS256 shows a token at its fastest.
const KINDS: [(StrategyId, Algorithm, bool); 11] = [
    (StrategyId::Session, Algorithm::Hs256, true),
    (StrategyId::Jwt, Algorithm::Hs256, true),
    (StrategyId::Jwt, Algorithm::EdDsa, true),
    (StrategyId::Jwt, Algorithm::Es256, false),
    (StrategyId::Stateless, Algorithm::Hs256, false),
    (StrategyId::Stateless, Algorithm::EdDsa, false),
    (StrategyId::Refresh, Algorithm::Hs256, false),
    (StrategyId::Cutoff, Algorithm::Hs256, false),
    (StrategyId::Sealed, Algorithm::Hs256, false),
    (StrategyId::Denylist, Algorithm::Hs256, true),
    (StrategyId::Denylist, Algorithm::EdDsa, true),
];

/// A server's configuration, and the cookies to send to it. Each target becomes one row of each table in the
/// result.
#[derive(Clone)]
pub struct Target {
    /// The strategy to measure, or `None` for the baseline.
    pub strategy: Option<StrategyId>,
    algorithm: Algorithm,
    pub cache: &'static str,
    pub verifies_each_time: bool,
    pub cookies: Arc<Vec<Cookies>>,
    store: Store,
}

impl Target {
    pub fn path(&self, route: Route) -> String {
        format!("/{}/{route}", self.strategy.map_or("baseline", StrategyId::as_str))
    }

    /// The algorithm that signs the target's credentials, if they are signed.
    pub fn algorithm(&self) -> Option<Algorithm> {
        self.strategy.is_some_and(is_signed).then_some(self.algorithm)
    }
}

/// A running server, which stops when this is dropped.
pub struct Server {
    pub address: SocketAddr,
    _task: Task,
}

/// The targets, and what their servers share.
pub struct Rig {
    pub store: Store,
    /// The first target is the baseline.
    pub targets: Vec<Target>,
    folder: PathBuf,
    baseline: Router,
}

impl Rig {
    pub async fn build(plan: &Plan, store: &Store, folder: &Path) -> anyhow::Result<Self> {
        let mut rig = Self {
            store: store.clone(),
            targets: Vec::new(),
            folder: folder.to_owned(),
            baseline: Router::new(),
        };
        let mut apps = Vec::new();
        for (strategy, algorithm, _) in KINDS {
            apps.push(rig.app(store.clone(), strategy, algorithm, 0)?);
        }
        let mounts: Vec<_> = apps.iter().map(|app| app.mounts[0].clone()).collect();
        let cookies: Vec<_> = seed(store, &mounts, plan.devices).await?.into_iter().map(Arc::new).collect();
        rig.baseline = baseline(&apps[0], &cookies[0][0]).await?;

        let uncached = KINDS.iter().zip(cookies).map(|(&(strategy, algorithm, _), cookies)| Target {
            strategy: Some(strategy),
            algorithm,
            cache: "off",
            verifies_each_time: false,
            cookies,
            store: store.clone(),
        });
        let uncached: Vec<_> = uncached.collect();
        if plan.keep.is_some() {
            uncached.iter().try_for_each(|target| write_cookies(target, folder))?;
        }
        rig.targets.push(Target { strategy: None, ..uncached[0].clone() });
        rig.targets.extend(uncached.iter().cloned());
        rig.targets.push(Target { verifies_each_time: true, ..uncached[2].clone() });
        let with_redis = matches!(plan.cache, CacheChoice::Redis(_)).then_some(&plan.cache);
        for cache in [&CacheChoice::Memory].into_iter().chain(with_redis) {
            let store = store.clone().serving(cache, StrategyId::ALL).await?;
            anyhow::ensure!(!store.is_redis_down(), "Redis is down: start it, or check --device-cache");
            for ((strategy, _, is_cached), target) in KINDS.into_iter().zip(&uncached) {
                // Redis does not hold the denylist.
                if is_cached && (matches!(cache, CacheChoice::Memory) || strategy.uses_row_cache()) {
                    rig.targets.push(Target { cache: cache.name(), store: store.clone(), ..target.clone() });
                }
            }
        }
        // This second server gets no load. It follows the log of changes until the store closes.
        store.clone().serving(&CacheChoice::Memory, StrategyId::ALL).await?;
        Ok(rig)
    }

    /// Starts a server that has seen no request yet. It has no cached row and no remembered signature, but like
    /// any new server it has the denylist if it caches in memory.
    pub async fn start(&self, target: &Target) -> anyhow::Result<Server> {
        let remembered = if target.verifies_each_time { 0 } else { REMEMBERED_SIGNATURES };
        let strategy = target.strategy.unwrap_or(StrategyId::Session);
        let app = self.app(target.store.with_empty_cache(), strategy, target.algorithm, remembered)?;
        let listener = Listener::bind((Ipv4Addr::LOCALHOST, 0).into(), None).await?;
        let address = listener.address;
        Ok(Server { address, _task: listener.serve(web::router(&app, self.baseline.clone())?, Vec::new()) })
    }

    fn app(
        &self,
        store: Store,
        strategy: StrategyId,
        algorithm: Algorithm,
        remembered: usize,
    ) -> anyhow::Result<Arc<App>> {
        let keys = Keys::open(KeyFile::in_folder(&self.folder), algorithm, store.clock.now())?
            .remembering(remembered);
        let settings = Settings::new("http://127.0.0.1", &[strategy]);
        Ok(App::new(Accounts::new(store, Hasher::strong()), keys.into(), settings))
    }
}

/// Writes the target's cookies for `--keep`, one device to a line.
fn write_cookies(target: &Target, folder: &Path) -> std::io::Result<()> {
    let strategy = target.strategy.map_or("", StrategyId::as_str);
    let algorithm = target.algorithm().map(|algorithm| format!("-{algorithm}")).unwrap_or_default();
    let lines: String = target.cookies.iter().map(|cookies| format!("{}\n", cookies.header)).collect();
    std::fs::write(folder.join(format!("{strategy}{algorithm}.cookies")), lines)
}

fn is_signed(strategy: StrategyId) -> bool {
    !matches!(strategy, StrategyId::Session | StrategyId::Sealed)
}

/// Builds the baseline's routes. They return copies of a real session's responses through the same
/// middleware, but do no check.
async fn baseline(app: &Arc<App>, cookies: &Cookies) -> anyhow::Result<Router> {
    let mut router = Router::new();
    for route in Route::ALL {
        let request = Request::get(format!("/session/{route}")).header(header::COOKIE, &cookies.header);
        let request = request.extension(Peer(Ipv4Addr::LOCALHOST.into())).body(Body::empty())?;
        let (parts, body) = web::router(app, Router::new())?.oneshot(request).await?.into_parts();
        anyhow::ensure!(parts.status.is_success(), "a scratch device was answered with {}", parts.status);
        let own = parts
            .headers
            .iter()
            .filter(|(name, _)| matches!(name.as_str(), "content-type" | "x-auth-user" | "x-auth-id"));
        let own: Vec<_> = own.map(|(name, value)| (name.clone(), value.clone())).collect();
        let answer = (Arc::new(own), body.collect().await?.to_bytes());
        let replay = move || async move {
            let mut response = axum::response::Response::new(Body::from(answer.1));
            response.headers_mut().extend(answer.0.iter().cloned());
            response
        };
        router = router.route(&format!("/baseline/{route}"), get(replay));
    }
    Ok(router)
}

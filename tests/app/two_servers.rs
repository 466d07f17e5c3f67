//! Two servers on one PostgreSQL, with and without caches, while things around them fail.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

use futures_util::future::join_all;
use tempfile::{TempDir, tempdir};
use tokio::sync::Semaphore;

use crate::flows::binding;
use crate::support::postgres::Postgres;
use crate::support::services::{Redis, signal};
use crate::support::*;

const EVERY_STRATEGY: &[&str] = &["--strategies=all", "--audiences=billing"];
const OWNERS: usize = 20;

struct Cluster {
    servers: [Process; 2],
    postgres: Postgres,
    folder: TempDir,
}

impl Cluster {
    /// Both start together, on an empty database and with no key file.
    fn start(caches: [&str; 2], flags: &[&str]) -> Self {
        let (postgres, folder) = (Postgres::new(), tempdir().unwrap());
        // On a busy machine, a debug build can take longer over SCRAM than a request may wait for a connection.
        postgres.allow_cheap_connections();
        let (url, path) = (&postgres.url(), folder.path());
        let start = |cache| {
            Process::start(path, &[&["--database-url", url, "--device-cache", cache], flags].concat())
        };
        let servers = std::thread::scope(|scope| {
            caches.map(|cache| scope.spawn(move || start(cache))).map(|thread| thread.join().unwrap())
        });
        Self { servers, postgres, folder }
    }

    fn command(&self, arguments: &[&str]) -> Result<String, String> {
        run(command(self.folder.path()).args(["--database-url", &self.postgres.url()]).args(arguments), "")
    }

    /// Twenty owners sign devices in and out without a pause. `fault` is called with 1 to 9 in turn, and
    /// each call is followed by a tenth of the revocations.
    async fn revoke_many(&self, may_be_down: bool, mut fault: impl AsyncFnMut(usize)) {
        // Each run keeps two cores busy. Many at once would starve the servers until their queries timed out.
        static AT_ONCE: Semaphore = Semaphore::const_new(2);
        let _turn = AT_ONCE.acquire().await.unwrap();
        let mut owners = Vec::new();
        for index in 0..OWNERS {
            owners.push(
                self.servers[index % 2]
                    .browser(["session", "jwt", "denylist"][index % 3])
                    .registered(&format!("user{index}"))
                    .await,
            );
        }
        let database = self.postgres.url();
        weaken_passwords(&database).await;
        let (done, is_over) = (Arc::new(AtomicUsize::new(0)), Arc::new(AtomicBool::new(false)));
        let workers = owners.into_iter().enumerate().map(|(index, mut home)| {
            let other = self.servers[1 - index % 2].url.clone();
            let (done, is_over) = (done.clone(), is_over.clone());
            tokio::spawn(async move {
                let mut interrupted = 0;
                while !is_over.load(Relaxed) {
                    if revoke_one(&mut home, &format!("user{index}"), &other).await.is_some() {
                        done.fetch_add(1, Relaxed);
                    } else {
                        assert!(may_be_down, "a 503 while the database was up");
                        interrupted += 1;
                        tokio::time::sleep(std::time::Duration::from_millis(100)).await;
                    }
                }
                interrupted
            })
        });
        let faults = async {
            for tenth in 1..=10 {
                let goal = done.load(Relaxed) + revocations() / 10;
                until("a tenth more are revoked", async || done.load(Relaxed) >= goal).await;
                if tenth < 10 {
                    fault(tenth).await;
                }
            }
            is_over.store(true, Relaxed);
        };
        let workers = tokio::join!(join_all(workers), faults).0;
        if workers.iter().any(Result::is_err) {
            self.servers.iter().for_each(|server| eprintln!("{}", server.log()));
        }
        let interrupted: usize = workers.into_iter().map(|worker| worker.unwrap()).sum();
        // Only an attempt that a 503 interrupted may leave its device behind.
        let left = count(&database, "devices").await as usize;
        assert!((OWNERS..=OWNERS + interrupted).contains(&left), "{left} devices are left");
    }
}

fn revocations() -> usize {
    std::env::var("REVOCATIONS").map_or(250, |count| count.parse().expect("REVOCATIONS is a number"))
}

/// Redis counts a hit even if the server then distrusts the entry, so this asks the server what it used.
async fn until_served_by(cache: &str, device: &Browser) {
    until(&format!("{cache} serves the check"), async || {
        device.clone().get("account").await.text(".shared").contains(cache)
    })
    .await;
}

/// Signs a device in and out on one server while using it on the other. `None` after a 503.
async fn revoke_one(home: &mut Browser, name: &str, other_server: &str) -> Option<()> {
    let up = |reply: Reply, status| (reply.status != 503).then(|| reply.expect(status));
    let mut cafe = home.clone();
    cafe.cookies.clear();
    up(cafe.sign_in(name, PASSWORD).await, 303)?;
    let mut cafe = cafe.on(other_server);
    let has_tokens = cafe.strategy != "denylist";
    let checked = up(cafe.get(if has_tokens { "verify?audience=billing" } else { "verify" }).await, 200)?;
    let id = checked.json()["device"].as_str().unwrap().to_owned();

    let racing = join_all([(); 2].map(|()| async {
        for _ in 0..5 {
            if cafe.verdict().await == 401 {
                break;
            }
        }
    }));
    let revoking = async {
        up(home.post(&format!("devices/{id}/revoke"), &[("current_password", PASSWORD)]).await, 303)?;
        if has_tokens {
            assert!(up(cafe.clone().get("/revoked").await, 200)?.revoked().contains(&checked.sid()));
        }
        up(cafe.clone().get("verify").await, 401).map(drop)
    };
    tokio::join!(revoking, racing).0
}

one_test_for_each!(
    #[ignore = "needs PostgreSQL and Redis"]
    no_server_accepts_any_of_many_revoked_devices {
        no_cache: ["off", "off"],
        memory: ["memory", "memory"],
        redis: ["redis", "redis"],
        redis_and_no_cache: ["redis", "off"],
    }
);
async fn no_server_accepts_any_of_many_revoked_devices(caches: [&str; 2]) {
    let redis = Redis::new().await;
    let cluster = Cluster::start(redis.resolve(caches).each_ref().map(String::as_str), EVERY_STRATEGY);
    let device = cluster.servers[0].browser("session").registered("deniz").await;
    for (server, cache) in cluster.servers.iter().zip(caches).filter(|(_, cache)| *cache != "off") {
        let source = if cache == "memory" { "memory cache" } else { "Redis" };
        until_served_by(source, &device.on(&server.url)).await;
    }
    device.clone().post("logout", &[]).await.expect(303);
    cluster.revoke_many(false, async |_| {}).await;
    assert_eq!(!redis.ask("INFO").contains("keyspace_hits:0"), caches.contains(&"redis"));
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL and Redis"]
async fn nor_while_redis_is_stopped_paused_and_restarted() {
    let mut redis = Redis::new().await;
    let cluster = Cluster::start([&redis.url(), &redis.url()], EVERY_STRATEGY);
    let fault = async |tenth| match tenth {
        1 => redis.daemon = None,
        2 | 7 => redis.restart().await,
        3 | 8 => signal(&redis.daemon.as_ref().unwrap().0, "STOP"),
        4 | 9 => signal(&redis.daemon.as_ref().unwrap().0, "CONT"),
        _ => assert_has!(redis.ask("SAVE"), "OK"),
    };
    cluster.revoke_many(false, fault).await;
}

one_test_for_each!(
    #[ignore = "needs PostgreSQL and Redis"]
    nor_while_postgres_restarts { no_cache: "off", memory: "memory", redis: "redis" }
);
async fn nor_while_postgres_restarts(cache: &str) {
    let redis = Redis::new().await;
    let cluster = Cluster::start(redis.resolve([cache; 2]).each_ref().map(String::as_str), EVERY_STRATEGY);
    let fault = async |tenth| {
        if tenth % 3 == 0 {
            cluster.postgres.control("restart");
        }
    };
    cluster.revoke_many(true, fault).await;
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL and Redis"]
async fn neither_old_data_in_redis_nor_a_paused_server_brings_a_device_back() {
    let mut redis = Redis::new().await;
    let cluster = Cluster::start([&redis.url(), &redis.url()], &[]);
    let [first, second] = &cluster.servers;
    let mut home = first.browser("jwt").registered("deniz").await;
    let cafe = second.browser("session").signed_in("deniz").await;
    until_served_by("Redis", &cafe).await;
    let select = sqlx::query_scalar("SELECT fingerprint FROM devices WHERE id = $1").bind(cafe.id().await);
    let fingerprint: String = select.fetch_one(&mut connect(&cluster.postgres.url()).await).await.unwrap();
    redis.ask("SAVE");

    signal(&second.child, "STOP");
    home.revoke(&cafe.on(&first.url)).await.expect(303);
    let resume = async {
        tokio::task::yield_now().await;
        signal(&second.child, "CONT");
    };
    assert_eq!(tokio::join!(cafe.verdict(), resume).0, 401);

    redis.restart().await;
    assert!(redis.ask("KEYS *").contains(&fingerprint), "Redis has not brought the signed-out device back");
    for server in &cluster.servers {
        until_served_by("Redis", &home.on(&server.url)).await;
        cafe.on(&server.url).assert_signed_out().await;
    }
}

/// The request that loses the race writes nothing, and its own server has no cache to wait for.
#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL and Redis"]
async fn whichever_of_two_clicks_is_answered_first_no_server_accepts_the_device_after_it() {
    let redis = Redis::new().await;
    let cluster = Cluster::start([&redis.url(), "off"], &[]);
    let [caching, plain] = &cluster.servers;
    let home = plain.browser("session").registered("deniz").await;
    weaken_passwords(&cluster.postgres.url()).await;
    for round in 0..40 {
        let cafe = plain.browser(["session", "jwt"][round % 2]).signed_in("deniz").await;
        let (presser, button) = match round % 4 {
            0 | 1 => (&cafe, "logout".to_owned()),
            _ => (&home, format!("devices/{}/revoke", cafe.id().await)),
        };
        let elsewhere = cafe.on(&caching.url);
        until_served_by("Redis", &elsewhere).await;
        let click = async || {
            assert!([303, 404].contains(&presser.clone().post(&button, &[]).await.status));
            assert_eq!(elsewhere.verdict().await, 401, "round {round}");
        };
        tokio::join!(click(), click());
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
#[expect(clippy::disallowed_methods, reason = "these servers run on the real clock")]
async fn two_servers_share_throttling_forms_refresh_tokens_challenges_keys_and_codes() {
    let cluster = Cluster::start(["off"; 2], &["--strategies", "all", "--public-url", "https://example.org"]);
    let [first, second] = &cluster.servers;
    let mut home = first.browser("jwt").registered("deniz").await;

    let guesses = (0..30).map(async |n| {
        cluster.servers[n % 2].browser("jwt").at("203.0.113.1").sign_in("deniz", "guess").await.status
    });
    assert_eq!(join_all(guesses).await.iter().filter(|status| **status == 422).count(), 10);

    let (mut one, mut two) = (first.browser("session"), second.browser("session"));
    let form = one.fill("login", "Sign in", &[("username", "deniz"), ("password", PASSWORD)]).await;
    tokio::join!(one.submit(&form), two.submit(&form));
    assert_eq!(one.credential(), two.credential());

    let mut tab = first.browser("refresh").signed_in("deniz").await;
    tab.cookies.remove("__Host-svj_refresh");
    let mut tabs = [tab.on(&first.url), tab.on(&second.url)];
    join_all(tabs.iter_mut().map(async |tab| tab.get("verify").await.expect(200))).await;
    tabs.iter_mut().for_each(|tab| drop(tab.cookies.remove("__Host-svj_refresh")));
    assert_eq!([tabs[0].verdict().await, tabs[1].verdict().await], [200, 401]);

    let key = binding::Key::new();
    let proof = key.prove(&binding::offer(&mut home).await);
    let (id, mut away) = (home.id().await, home.on(&second.url));
    binding::send(&mut away, "register", "", &proof).await.expect(200);
    let proof = key.prove(&binding::challenge(&mut away, &id).await);
    binding::send(&mut home, "renew", &id, &proof).await.expect(200);
    binding::send(&mut away, "renew", &id, &proof).await.expect(403);

    cluster.command(&["keys", "rotate"]).unwrap();
    second.browser("jwt").signed_in("deniz").await.on(&first.url).assert_signed_in().await;
    away.assert_signed_in().await;

    let phone = Phone::set_up(&mut away, time::OffsetDateTime::now_utc().unix_timestamp()).await;
    let tries = cluster.servers.iter().map(async |server| {
        first.browser("session").half_in().await.on(&server.url).enter_code(&phone.recovery[0]).await.status
    });
    assert_eq!(join_all(tries).await.iter().filter(|status| **status == 303).count(), 1);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL and Redis"]
async fn an_outage_a_backup_and_a_benchmark_all_leave_the_accounts_whole() {
    let (cluster, redis) = (Cluster::start(["off"; 2], &[]), Redis::new().await);
    let url = cluster.postgres.url();
    let mut home = cluster.servers[0].browser("session").registered("deniz").await;

    cluster.postgres.control("stop");
    for page in ["verify", "/readyz"] {
        assert_eq!(home.get(page).await.expect(503).header("set-cookie"), "");
    }
    cluster.postgres.control("start");
    home.assert_signed_in().await;

    let table = cluster
        .command(&["bench", "--devices=200", "--duration=1s", "--device-cache", &redis.url()])
        .unwrap();
    assert_has!(table, "session, redis cache");
    assert_eq!(
        (count(&url, "users").await, count(&url, "pg_namespace WHERE nspname LIKE 'svj%'").await),
        (1, 0)
    );

    let backup = cluster.folder.path().join("backup");
    cluster.command(&["backup", backup.to_str().unwrap()]).unwrap();
    let empty = Postgres::new();
    run(
        Command::new("pg_restore")
            .args(["--no-owner", "--dbname", &empty.url()])
            .arg(backup.join("postgres.dump")),
        "",
    )
    .unwrap();
    home.on(&Process::start(&backup, &["--database-url", &empty.url()]).url).assert_signed_in().await;

    let wrong = url.replace(Postgres::PASSWORD, "s3cret");
    let complaint = run(command(&backup).args(["--database-url", &wrong]), "").unwrap_err();
    assert!(
        complaint.contains("password authentication failed") && !complaint.contains("s3cret"),
        "{complaint}"
    );
}

//! Three servers on one PostgreSQL, each with a cache of its own choosing. Whatever happens to them,
//! none accepts a credential once its sign-out has been acknowledged.

use std::process::Command;

use futures_util::future::join_all;
use tempfile::{TempDir, tempdir};

use crate::denylist::until_checked_in;
use crate::support::postgres::Postgres;
use crate::support::relay::Relay;
use crate::support::services::{Redis, signal};
use crate::support::*;

struct Three {
    servers: [Process; 3],
    caches: [String; 3],
    /// The servers reach the database through this, as through a name that follows the primary.
    relay: Relay,
    primary: Postgres,
    folder: TempDir,
    home: Browser,
    _redis: Redis,
}

/// Makes two tests of an `async fn name(caches)`: on three memory caches, and on one server of each kind.
macro_rules! on_each_mix {
    ($name:ident) => {
        one_test_for_each!(
            #[ignore = "needs PostgreSQL and Redis"]
            $name { memory: ["memory"; 3], one_of_each: ["memory", "redis", "off"] }
        );
    };
}

fn start(folder: &TempDir, database: &str, cache: &str) -> Process {
    Process::start(
        folder.path(),
        &["--database-url", database, "--device-cache", cache, "--strategies=all", "--audiences=billing"],
    )
}

impl Three {
    async fn start(caches: [&str; 3]) -> Self {
        let (redis, primary, folder) = (Redis::new().await, Postgres::new(), tempdir().unwrap());
        let (caches, relay) = (redis.resolve(caches), Relay::to(primary.port).await);
        let servers = caches.each_ref().map(|cache| start(&folder, &primary.url_through(relay.port), cache));
        let home = servers[0].browser("jwt").registered("deniz").await;
        weaken_passwords(&primary.url()).await;
        Self { servers, caches, relay, primary, folder, home, _redis: redis }
    }

    /// A new device, which every server that has a cache already answers from it.
    async fn cached_cafe(&self, strategy: &'static str) -> Browser {
        let cafe = self.servers[1].browser(strategy).signed_in("deniz").await;
        for (server, cache) in self.servers.iter().zip(&self.caches).filter(|(_, cache)| *cache != "off") {
            if strategy == "denylist" {
                until_checked_in(
                    if cache == "memory" { "memory" } else { "the database" },
                    &cafe.on(&server.url),
                )
                .await;
                continue;
            }
            let source = if cache == "memory" { "memory cache" } else { "Redis" };
            let is_cached =
                async || cafe.on(&server.url).get("account").await.text(".shared").contains(source);
            until("the cache answers", is_cached).await;
        }
        cafe
    }

    /// All at once, because a refusal waits out the lease, and would give the next server time to catch up.
    async fn verdicts(&self, device: &Browser) -> Vec<u16> {
        join_all(self.servers.iter().map(async |server| device.on(&server.url).verdict().await)).await
    }

    async fn sign_out_through(&self, server: usize, device: &Browser) {
        let url = &self.servers[server].url;
        self.home.on(url).revoke(&device.on(url)).await.expect(303);
    }

    async fn assert_each_lists(&self, sid: &String) {
        for server in &self.servers {
            assert!(server.browser("jwt").revoked().await.contains(sid), "{:?}", self.caches);
        }
    }

    async fn assert_a_sign_out_through_each_holds(&self) {
        for server in 0..3 {
            for strategy in ["session", "jwt", "denylist"] {
                let cafe = self.cached_cafe(strategy).await;
                let sid = if strategy == "denylist" { None } else { Some(cafe.sid().await) };
                self.sign_out_through(server, &cafe).await;
                if let Some(sid) = &sid {
                    self.assert_each_lists(sid).await;
                }
                assert_eq!(self.verdicts(&cafe).await, [401; 3], "through {server} of {:?}", self.caches);
            }
        }
    }

    async fn until_ready(&self) {
        for server in &self.servers {
            until("it is ready", async || server.browser("jwt").get("/readyz").await.status == 200).await;
        }
    }

    fn command(&self, database: &Postgres, arguments: &[&str]) {
        run(command(self.folder.path()).args(["--database-url", &database.url()]).args(arguments), "")
            .unwrap();
    }
}

on_each_mix!(a_server_that_was_paused_through_a_sign_out_refuses_the_device_on_waking);
async fn a_server_that_was_paused_through_a_sign_out_refuses_the_device_on_waking(caches: [&str; 3]) {
    let site = Three::start(caches).await;
    site.assert_a_sign_out_through_each_holds().await;
    for (paused, strategy) in
        [0, 1, 2].into_iter().flat_map(|paused| [(paused, "session"), (paused, "denylist")])
    {
        let server = &site.servers[paused];
        let cafe = site.cached_cafe(strategy).await.on(&server.url);
        let listed_before = cafe.revoked().await.len();
        signal(&server.child, "STOP");
        site.sign_out_through((paused + 1) % 3, &cafe).await;
        let resume = async {
            tokio::task::yield_now().await;
            signal(&server.child, "CONT");
        };
        let (verdict, listed, ()) = tokio::join!(cafe.verdict(), cafe.revoked(), resume);
        assert_eq!((verdict, listed.len()), (401, listed_before + 1));
    }
}

on_each_mix!(a_sign_out_at_the_new_primary_holds_on_servers_that_have_not_found_it_yet);
async fn a_sign_out_at_the_new_primary_holds_on_servers_that_have_not_found_it_yet(caches: [&str; 3]) {
    let site = Three::start(caches).await;
    let cafe = site.cached_cafe("session").await;
    let token = site.cached_cafe("denylist").await;
    let sid = cafe.sid().await;
    let (ids, successor) = ([cafe.id().await, token.id().await], site.primary.standby());

    site.primary.demote();
    successor.control("promote");
    for (id, device) in ids.iter().zip([&cafe, &token]) {
        site.command(&successor, &["user", "sign-out", "deniz", "--device", id]);
        assert_eq!(site.verdicts(device).await, [503; 3]);
    }

    cafe.clone().get("/revoked").await.expect(503);

    site.relay.point_at(successor.port);
    site.until_ready().await;
    site.assert_each_lists(&sid).await;
    assert_eq!(site.verdicts(&cafe).await, [401; 3]);
    site.assert_a_sign_out_through_each_holds().await;
    assert_eq!(site.verdicts(&token).await, [401; 3]);
}

on_each_mix!(a_device_that_a_restore_took_away_does_not_live_on_in_a_cache);
/// The servers keep running, which is harder on their caches than the restore in the docs.
async fn a_device_that_a_restore_took_away_does_not_live_on_in_a_cache(caches: [&str; 3]) {
    let site = Three::start(caches).await;
    let (backup, restored) = (site.folder.path().join("backup"), Postgres::new());
    let token = site.cached_cafe("denylist").await;
    let token_id = token.id().await;
    site.command(&site.primary, &["backup", backup.to_str().unwrap()]);
    let cafe = site.cached_cafe("jwt").await;
    let mut restore = Command::new("pg_restore");
    run(restore.args(["--no-owner", "--dbname", &restored.url()]).arg(backup.join("postgres.dump")), "")
        .unwrap();

    site.primary.control("stop");
    // The servers have not seen this change, and their own log has gone past its number.
    site.command(&restored, &["user", "sign-out", "deniz", "--device", &token_id]);
    site.relay.point_at(restored.port);
    site.until_ready().await;

    // Once another device is answered from the caches, they are all trusted again.
    site.cached_cafe("session").await;
    assert_eq!(site.verdicts(&cafe).await, [401; 3]);
    assert_eq!(site.verdicts(&site.home).await, [200; 3]);
    site.assert_a_sign_out_through_each_holds().await;
    assert_eq!(site.verdicts(&token).await, [401; 3]);
}

on_each_mix!(a_rolling_restart_signs_nobody_out_and_lets_nobody_back_in);
async fn a_rolling_restart_signs_nobody_out_and_lets_nobody_back_in(caches: [&str; 3]) {
    let mut site = Three::start(caches).await;
    for turn in 0..3 {
        let cafe = site.cached_cafe("session").await;
        let token = site.cached_cafe("denylist").await;
        signal(&site.servers[turn].child, "TERM");
        assert!(site.servers[turn].child.wait().unwrap().success());
        site.sign_out_through((turn + 1) % 3, &cafe).await;
        site.sign_out_through((turn + 1) % 3, &token).await;

        let database = site.primary.url_through(site.relay.port);
        site.servers[turn] = start(&site.folder, &database, &site.caches[turn]);
        assert_eq!(site.verdicts(&cafe).await, [401; 3]);
        assert_eq!(site.verdicts(&token).await, [401; 3]);
        assert_eq!(site.verdicts(&site.home).await, [200; 3]);
        site.assert_a_sign_out_through_each_holds().await;
    }
}

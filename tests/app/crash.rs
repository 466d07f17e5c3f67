//! Kills the server in mid-flow, and checks afterwards that it kept its word.

use std::time::Duration;

use futures_util::future::join_all;
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};
use reqwest::Method;

use crate::support::services::signal;
use crate::support::*;

struct Account {
    name: String,
    random: StdRng,
    home: Browser,
    changes: usize,
    /// Acknowledged sign-ins that nothing has been sent to end.
    live: Vec<Browser>,
    /// Credentials whose end was acknowledged.
    dead: Vec<Browser>,
    /// A password change was sent and not answered.
    changing: bool,
    acknowledged: [usize; 3],
}

fn password(changes: usize) -> String {
    format!("{PASSWORD} {changes}")
}

impl Account {
    /// Goes on until the server dies, or for 200 steps.
    async fn work(&mut self) -> reqwest::Result<()> {
        for _ in 0..200 {
            let (current, new) = (password(self.changes), password(self.changes + 1));
            let kind = if self.live.len() < 2 { 0 } else { self.random.random_range(0..3) };
            if kind == 0 {
                let mut device = Browser::new(&self.home.base, ["session", "jwt"][self.live.len() % 2]);
                device
                    .send(Method::POST, "login", &[("username", &self.name), ("password", &current)])
                    .await?
                    .expect(303);
                self.live.push(device);
            } else if kind == 1 {
                let mut device = self.live.remove(0);
                let id = device.send(Method::GET, "verify", &[]).await?.expect(200).json()["device"].clone();
                self.home
                    .send(Method::POST, &format!("devices/{}/revoke", id.as_str().unwrap()), &[])
                    .await?
                    .expect(303);
                self.dead.push(device);
            } else {
                let old = self.home.clone();
                self.changing = true;
                let fields =
                    [("current_password", &*current), ("new_password", &new), ("sign_out_others", "on")];
                self.home.send(Method::POST, "password", &fields).await?.expect(303);
                self.password_changed(old);
            }
            self.acknowledged[kind] += 1;
        }
        Ok(())
    }

    fn password_changed(&mut self, old_home: Browser) {
        (self.changes, self.changing) = (self.changes + 1, false);
        self.dead.extend(self.live.drain(..).chain([old_home]));
    }

    async fn audit(&mut self, url: &str, round: usize) {
        let mut fresh = Browser::new(url, self.home.strategy).at(&format!("198.51.100.{round}"));
        // An unanswered change may have happened or not, but never without its sign-outs.
        if std::mem::take(&mut self.changing)
            && fresh.sign_in(&self.name, &password(self.changes + 1)).await.status == 303
        {
            self.password_changed(self.home.clone());
        } else {
            fresh.sign_in(&self.name, &password(self.changes)).await.expect(303);
            self.live.push(self.home.clone());
        }
        self.home = fresh;
        for device in &mut self.live {
            *device = device.on(url);
            assert_eq!(device.verdict().await, 200, "an acknowledged sign-in was lost");
        }
        for device in &self.dead {
            assert_eq!(device.on(url).verdict().await, 401, "an acknowledged sign-out was undone");
        }
        self.dead.drain(..self.dead.len().saturating_sub(20));
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "takes about a minute"]
async fn fifty_kills_undo_nothing_that_was_acknowledged() {
    let folder = tempfile::tempdir().unwrap();
    let mut server = Process::start(folder.path(), &[]);
    let mut accounts = Vec::new();
    for (seed, strategy) in [(0, "session"), (1, "jwt"), (2, "session"), (3, "jwt")] {
        let (name, mut home) = (format!("user{seed}"), server.browser(strategy));
        home.register(&name, &password(0)).await.expect(303);
        let random = StdRng::seed_from_u64(seed);
        accounts.push(Account {
            name,
            random,
            home,
            changes: 0,
            live: Vec::new(),
            dead: Vec::new(),
            changing: false,
            acknowledged: [0; 3],
        });
    }

    let mut random = StdRng::seed_from_u64(50);
    let has_run =
        |accounts: &[Account], kind: usize| accounts.iter().any(|account| account.acknowledged[kind] > 0);
    for round in 0..70_usize {
        if round >= 50 && (0..3).all(|kind| has_run(&accounts, kind)) {
            break;
        }
        // A busy machine may never get through the slowest flow in 600 ms. It gets further rounds, each longer.
        let longest = 600 + 500 * round.saturating_sub(49) as u64;
        let kill = async {
            tokio::time::sleep(Duration::from_millis(random.random_range(20..longest))).await;
            signal(&server.child, "KILL");
        };
        tokio::join!(join_all(accounts.iter_mut().map(Account::work)), kill);
        drop(server);
        server = Process::start(folder.path(), &[]);
        join_all(accounts.iter_mut().map(|account| account.audit(&server.url, round))).await;
    }
    for kind in 0..3 {
        assert!(has_run(&accounts, kind), "flow {kind} never ran");
    }
}

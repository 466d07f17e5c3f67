//! Random steps, played against the lab and against a model that shares no code with it.

use std::collections::{BTreeMap, BTreeSet};

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

use crate::support::Site;

const BROWSERS: [&str; 4] = ["home", "phone", "cafe", "thief"];
const MINUTE: u64 = 60;
const DAY: u64 = 86_400;

#[derive(Clone, Copy)]
struct Cookies {
    device: usize,
    /// Which of the device's credentials this is. A password change makes a new one.
    edition: usize,
    password: usize,
    token_until: u64,
    refresh_token: usize,
    pass_until: u64,
}

#[derive(Default)]
struct Row {
    edition: usize,
    born: u64,
    active: u64,
    password_given: u64,
    bound: bool,
    unspent: BTreeSet<usize>,
    spent: Option<(usize, u64)>,
}

#[derive(Clone, Copy, Default)]
struct Person {
    cookies: Option<Cookies>,
    last_device: Option<usize>,
    knows_password: bool,
    offer_until: u64,
    has_key: bool,
}

#[derive(Default)]
struct Model {
    design: &'static str,
    now: u64,
    database_is_down: bool,
    password: usize,
    counter: usize,
    rows: BTreeMap<usize, Row>,
    people: [Person; 4],
}

impl Model {
    fn fresh(&mut self) -> usize {
        self.counter += 1;
        self.counter
    }

    fn reads_row(&self) -> bool {
        matches!(self.design, "session" | "jwt")
    }

    fn row_of(&mut self, cookies: Cookies) -> Option<&mut Row> {
        let now = self.now;
        let row = self.rows.get_mut(&cookies.device)?;
        if row.edition != cookies.edition || now >= row.born + 30 * DAY || now >= row.active + 14 * DAY {
            return None;
        }
        if now >= row.active + MINUTE {
            row.active = now;
        }
        Some(row)
    }

    fn issue(&mut self, who: usize, device: usize) {
        let (edition, refresh_token) = (self.fresh(), self.fresh());
        let mut token_until = self.now
            + match self.design {
                "refresh" => 15 * MINUTE,
                "jwt" => 30 * DAY,
                _ => DAY,
            };
        if let Some(row) = self.rows.get_mut(&device) {
            (row.edition, row.unspent, row.spent, row.password_given) =
                (edition, [refresh_token].into(), None, self.now);
            token_until = token_until.min(row.born + 30 * DAY);
        }
        let pass_until = self.people[who].cookies.map_or(0, |old| old.pass_until);
        self.people[who].cookies = Some(Cookies {
            device,
            edition,
            password: self.password,
            token_until,
            refresh_token,
            pass_until,
        });
    }

    fn refresh(&mut self, who: usize, cookies: Cookies) -> bool {
        let (now, next) = (self.now, self.fresh());
        let Some(row) = self.row_of(cookies) else { return false };
        if row.unspent.contains(&cookies.refresh_token) {
            (row.unspent, row.spent) = (BTreeSet::new(), Some((cookies.refresh_token, now)));
        } else if !row.spent.is_some_and(|(token, at)| token == cookies.refresh_token && now <= at + 30) {
            self.rows.remove(&cookies.device);
            return false;
        }
        row.unspent.insert(next);
        row.active = now;
        let token_until = (now + 15 * MINUTE).min(row.born + 30 * DAY);
        self.people[who].cookies = Some(Cookies { token_until, refresh_token: next, ..cookies });
        true
    }

    /// One request. A dead credential is cleared.
    fn is_in(&mut self, who: usize) -> bool {
        let (now, Person { cookies, has_key, .. }) = (self.now, self.people[who]);
        let Some(cookies) = cookies else { return false };
        if self.database_is_down {
            // Only a token that needs no lookup gets in, and only its own date can end one.
            if self.design != "session" && self.design != "refresh" && now >= cookies.token_until {
                self.people[who].cookies = None;
            }
            return matches!(self.design, "stateless" | "sealed" | "refresh") && now < cookies.token_until;
        }
        let alive = match self.design {
            "stateless" | "sealed" => now < cookies.token_until,
            "denylist" => now < cookies.token_until && self.row_of(cookies).is_some(),
            "cutoff" => now < cookies.token_until && cookies.password == self.password,
            "refresh" => now < cookies.token_until || self.refresh(who, cookies),
            _ => match self.row_of(cookies) {
                Some(row) if row.bound && now >= cookies.pass_until => {
                    if !has_key {
                        return false;
                    }
                    self.people[who].cookies = Some(Cookies { pass_until: now + 10 * MINUTE, ..cookies });
                    true
                }
                row => row.is_some(),
            },
        };
        if !alive {
            self.people[who].cookies = None;
        }
        alive
    }

    fn sign_out(&mut self, who: usize) {
        if self.is_in(who) {
            self.rows.remove(&self.people[who].cookies.unwrap().device);
        }
        self.people[who].cookies = None;
    }

    fn step(&mut self, verb: &str, who: usize, other: usize, wait: u64) {
        let Person { knows_password, last_device, offer_until, cookies, .. } = self.people[who];
        match verb {
            "wait" => self.now += wait,
            "outage" | "recover" => self.database_is_down = verb == "outage",
            "copy" if who != other && cookies.is_some() => {
                self.people[other] = Person { cookies, last_device, ..Person::default() }
            }
            _ if self.database_is_down => {}
            "signin" => {
                if let Some(old) = cookies {
                    self.rows.remove(&old.device);
                }
                let device = self.fresh();
                self.rows.insert(device, Row { born: self.now, active: self.now, ..Row::default() });
                let offer_until = if self.reads_row() { self.now + 5 * MINUTE } else { 0 };
                self.people[who] = Person {
                    last_device: Some(device),
                    knows_password: true,
                    offer_until,
                    ..Person::default()
                };
                self.issue(who, device);
            }
            "signout" => self.sign_out(who),
            "revoke"
                if who == other
                    || (last_device.is_some() && last_device == self.people[other].last_device) =>
            {
                self.sign_out(who)
            }
            "revoke" if self.is_in(who) => {
                let (now, own) = (self.now, last_device.unwrap());
                let Some(target) =
                    self.people[other].last_device.filter(|target| self.rows.contains_key(target))
                else {
                    return;
                };
                let recently = self.rows.get(&own).is_some_and(|row| now < row.password_given + 10 * MINUTE);
                if recently || knows_password {
                    self.rows.remove(&target);
                }
                if !recently && knows_password {
                    self.rows.entry(own).and_modify(|row| row.password_given = now);
                }
            }
            "password" | "password-keep" if self.is_in(who) && knows_password => {
                self.password += 1;
                self.rows.retain(|device, _| verb == "password-keep" || Some(*device) == last_device);
                self.issue(who, last_device.unwrap());
            }
            "bind" if self.now < offer_until && self.is_in(who) => {
                let row = self.rows.get_mut(&last_device.unwrap()).unwrap();
                if !std::mem::replace(&mut row.bound, true) {
                    self.people[who].has_key = true;
                    self.people[who].cookies.as_mut().unwrap().pass_until = self.now + 10 * MINUTE;
                }
            }
            _ => {}
        }
    }
}

#[tokio::test]
async fn the_lab_agrees_with_an_independent_model_of_each_strategy() {
    let site = Site::new("session").await;
    let verbs = [
        "signin",
        "signin",
        "signin",
        "wait",
        "wait",
        "wait",
        "copy",
        "revoke",
        "revoke",
        "signout",
        "password",
        "password-keep",
        "rename",
        "bind",
        "outage",
        "recover",
        "recover",
        "recover",
    ];
    let waits = [
        1,
        30,
        31,
        5 * MINUTE,
        10 * MINUTE,
        15 * MINUTE - 1,
        15 * MINUTE,
        15 * MINUTE,
        DAY,
        13 * DAY,
        14 * DAY,
    ];
    for seed in 0..30 {
        let mut random = StdRng::seed_from_u64(seed);
        let mut pick = || {
            (
                *verbs.choose(&mut random).unwrap(),
                random.random_range(0..4),
                random.random_range(0..4),
                *waits.choose(&mut random).unwrap(),
            )
        };
        let steps: Vec<(&str, usize, usize, u64)> = (0..40).map(|_| pick()).collect();
        let written = steps.iter().map(|&(verb, who, other, wait)| match verb {
            "wait" => format!("wait:{wait}s"),
            "outage" | "recover" => verb.to_owned(),
            "copy" | "revoke" => format!("{verb}:{}:{}", BROWSERS[who], BROWSERS[other]),
            _ => format!("{verb}:{}", BROWSERS[who]),
        });
        let written: Vec<String> = written.collect();
        let played =
            site.browser().get(&format!("/lab.json?steps={}", written.join(","))).await.expect(200).json();

        for design in ["session", "jwt", "stateless", "refresh", "cutoff", "sealed", "denylist"] {
            let mut model = Model { design, ..Model::default() };
            for (index, &(verb, who, other, wait)) in steps.iter().enumerate() {
                model.step(verb, who, other, wait);
                for (who, name) in BROWSERS.iter().enumerate() {
                    let seen = &played["strategies"][design]["steps"][index]["access"][name];
                    assert_eq!(
                        *seen,
                        model.is_in(who),
                        "{design}: {name} after {}",
                        written[..=index].join(",")
                    );
                }
            }
        }
    }
}

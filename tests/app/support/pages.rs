//! Every page, read from the routers' source, so that a new page cannot escape the tests that go through them all.

use regex::Regex;

use super::{Browser, Phone, Reply, START};

const NEED_NO_SIGN_IN: [&str; 4] = ["register", "login", "login/code", "forgot"];
pub const NEED_MAIL: [&str; 2] = ["email", "forgot"];

fn routes(source: &'static str, pattern: &str) -> Vec<&'static str> {
    let found: Vec<_> = Regex::new(pattern)
        .unwrap()
        .captures_iter(source)
        .map(|found| found.get(1).unwrap().as_str())
        .collect();
    assert!(found.len() >= 5, "the router is no longer written as {pattern} expects");
    found
}

/// What GET opens under `/{s}/`, apart from the API and mailed links.
pub fn of_accounts() -> Vec<&'static str> {
    let flows = include_str!("../../../src/web/router.rs").split("fn api_of").next().unwrap();
    routes(flows, r#"route\(\s*&at\("([a-z/-]+)"\),\s*get\("#)
}

pub fn that_need_a_sign_in() -> Vec<&'static str> {
    of_accounts().into_iter().filter(|page| !NEED_NO_SIGN_IN.contains(page)).collect()
}

pub fn that_teach() -> Vec<&'static str> {
    routes(include_str!("../../../src/learn/mod.rs"), r#"route\(\s*"(/[a-z-]+)",\s*get\("#)
}

/// Opens each account page that `owner` can see, both before and after it turns two-step sign-in on. The site
/// must have `--mail`, and its clock must not have moved.
pub async fn open_all(owner: &mut Browser) -> Vec<(&'static str, Reply)> {
    let mut opened = Vec::new();
    for page in of_accounts() {
        opened.push((page, owner.get(page).await));
    }
    opened.retain(|(_, reply)| reply.status == 200);
    Phone::set_up(owner, START).await;
    *owner = owner.clone().half_in().await;
    for page in of_accounts() {
        opened.push((page, owner.get(page).await.expect(200)));
    }
    opened
}

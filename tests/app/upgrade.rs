//! Data made by each released format must open, whole, for ever. Never edit a fixture.

use std::collections::BTreeMap;
use std::path::Path;

use session_vs_jwt::TestServer;

use crate::support::*;

#[derive(serde::Deserialize)]
struct Facts {
    made_at: i64,
    /// By the strategy that each is for.
    signed_in: Vec<(String, BTreeMap<String, String>)>,
    signed_out: Vec<(String, BTreeMap<String, String>)>,
}

#[tokio::test]
async fn every_format_opens_with_its_users_still_signed_in() {
    for format in ["format-1", "format-2"] {
        opens_whole(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(format)).await;
    }
}

async fn opens_whole(fixture: &Path) {
    let folder = tempfile::tempdir().unwrap();
    for name in ["app.db", "keys.json"] {
        std::fs::write(folder.path().join(name), std::fs::read(fixture.join(name)).unwrap()).unwrap();
    }
    let facts: Facts = serde_json::from_slice(&std::fs::read(fixture.join("facts.json")).unwrap()).unwrap();
    let flags = [
        "--listen=127.0.0.1:0",
        "--database-url=",
        "--strategies=all",
        "--data-dir",
        folder.path().to_str().unwrap(),
    ];
    let server = TestServer::start(&flags.map(String::from), facts.made_at + 3600).await.unwrap();
    let browser = |(strategy, cookies): (String, _)| {
        let mut browser = Browser::new(&format!("http://{}", server.address()), strategy.leak());
        browser.cookies = cookies;
        browser
    };

    let listed = facts.signed_in.len();
    for mut device in facts.signed_in.into_iter().map(browser) {
        assert_eq!(device.get("verify").await.expect(200).json()["user"], "İpek");
        let page = device.get("devices").await;
        assert_eq!(page.texts("[data-device-id]").len(), listed);
        assert_has!(page.text("main"), "Work laptop");
        assert_has!(page.text(".who"), "İpek Yılmaz");
        assert_has!(device.get("activity").await.text("main"), "Failed attempt");
    }
    for device in facts.signed_out.into_iter().map(browser) {
        assert_has!(device.assert_signed_out().await, "You have signed out");
    }
    browser(("session".into(), BTreeMap::new())).signed_in("ipek").await;
}

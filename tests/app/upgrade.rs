//! Data made by each released format must open, whole, for ever. Never edit a fixture.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::Stdio;

use session_vs_jwt::TestServer;
use sqlx::migrate::{Migration, MigrationType, Migrator};
use sqlx::{AssertSqlSafe, Executor, SqlSafeStr};
use tempfile::TempDir;

use crate::support::postgres::Postgres;
use crate::support::*;

const FORMATS: [&str; 7] =
    ["format-1", "format-2", "format-3", "format-4", "format-5", "format-6", "format-7"];

#[derive(serde::Deserialize)]
struct Facts {
    made_at: i64,
    /// By the strategy that each is for.
    signed_in: Vec<(String, BTreeMap<String, String>)>,
    signed_out: Vec<(String, BTreeMap<String, String>)>,
    /// `deniz`'s `otpauth:` URI, and a recovery code.
    two_step: Option<(String, String)>,
    /// The link in the notice that `ada` turned two-step sign-in on.
    undo_link: Option<String>,
    /// The link in the notice that `veli` was deleted.
    reopen_link: Option<String>,
    /// A renewed link of `can`'s, and a recovery code of the phone that an undo replaced.
    renewed_link: Option<(String, String)>,
}

#[tokio::test]
async fn every_format_opens_with_its_users_still_signed_in() {
    for format in FORMATS {
        opens_whole(&copy_of(format), "").await;
    }
}

#[test]
fn looking_at_an_older_format_or_backing_it_up_changes_nothing() {
    for (format, accounts_with_two_step) in FORMATS.into_iter().zip([0, 1, 1, 2, 2, 2, 3]) {
        let folder = copy_of(format);
        let (read, backup) = (|path: &Path| std::fs::read(path).unwrap(), folder.path().join("backup"));
        let before = read(&folder.path().join("app.db"));
        let ask = |arguments: &[&str]| {
            run(
                command(folder.path()).args(["--idle-timeout=3650d", "--max-lifetime=3650d"]).args(arguments),
                "",
            )
            .unwrap()
        };
        let list = ask(&["user", "list"]);
        assert_eq!(list.lines().filter(|line| line.contains("UTC  on")).count(), accounts_with_two_step);
        assert_has!(ask(&["user", "devices", "ipek"]), "Work laptop");
        ask(&["backup", backup.to_str().unwrap()]);
        assert!(before == read(&folder.path().join("app.db")), "{format}");
        assert!(read(&backup.join("keys.json")) == read(&folder.path().join("keys.json")), "{format}");
    }
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn so_does_format_1_on_postgres() {
    let (postgres, folder) = (Postgres::new(), copy_of("format-1"));
    let mut from = connect(&format!("sqlite:{}/app.db", folder.path().display())).await;
    let mut to = connect(&postgres.url()).await;
    let schema = include_str!("../../migrations/0001_schema.sql").into_sql_str();
    let first = Migration::new(1, "schema".into(), MigrationType::Simple, schema, false);
    Migrator::with_migrations(vec![first]).run(&mut to).await.unwrap();
    let mut texts = async |sql: String| -> Vec<String> {
        sqlx::query_scalar(AssertSqlSafe(sql)).fetch_all(&mut from).await.unwrap()
    };
    for table in ["users", "devices", "endings", "refresh_tokens", "events"] {
        let quoted = texts(format!("SELECT 'quote(' || name || ')' FROM pragma_table_info('{table}')")).await;
        for row in texts(format!("SELECT concat_ws(', ', {}) FROM {table}", quoted.join(", "))).await {
            to.execute(AssertSqlSafe(format!("INSERT INTO {table} VALUES ({row})"))).await.unwrap();
        }
    }
    let ask = |arguments: &[&str]| {
        run(command(folder.path()).args(["--database-url", &postgres.url()]).args(arguments), "").unwrap()
    };
    assert_has!(ask(&["user", "list"]), "İpek");
    assert_has!(ask(&["user", "devices", "ipek"]), "last address");
    assert_eq!(count(&postgres.url(), "_sqlx_migrations").await, 1);

    // A long reader is in the migration's way. The migration must not get in anyone else's.
    to.execute("BEGIN; SELECT * FROM devices").await.unwrap();
    let mut migrating = command(folder.path());
    migrating.args(["--database-url", &postgres.url(), "user", "reset-two-step", "ipek"]);
    let mut migrating = migrating.stdout(Stdio::null()).stderr(Stdio::piped()).spawn().unwrap();
    let mut log = BufReader::new(migrating.stderr.take().unwrap()).lines().map(Result::unwrap);
    assert_has!(log.next().unwrap(), "the migration is waiting");
    assert_ne!(count(&postgres.url(), "devices").await, 0);
    to.execute("COMMIT").await.unwrap();
    assert_has!(log.last().unwrap(), "migrated the database");
    assert!(migrating.wait().unwrap().success());

    opens_whole(&folder, &postgres.url()).await;
}

fn copy_of(format: &str) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for name in ["app.db", "keys.json", "facts.json"] {
        let original = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures").join(format).join(name);
        std::fs::write(folder.path().join(name), std::fs::read(original).unwrap()).unwrap();
    }
    folder
}

async fn opens_whole(folder: &TempDir, database_url: &str) {
    let facts: Facts =
        serde_json::from_slice(&std::fs::read(folder.path().join("facts.json")).unwrap()).unwrap();
    let flags = [
        "--listen=127.0.0.1:0",
        "--database-url",
        database_url,
        "--strategies=all",
        "--audiences=billing",
        &format!("--mail={}", folder.path().join("mail").display()),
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
    let on_a_denylist =
        facts.signed_in.iter().find(|(strategy, _)| strategy == "denylist").cloned().map(browser);
    let mut with_a_session =
        browser(facts.signed_in.iter().find(|(strategy, _)| strategy == "session").unwrap().clone());
    for mut device in facts.signed_in.into_iter().map(browser) {
        assert_eq!(device.get("verify").await.expect(200).json()["user"], "İpek");
        let page = device.get("devices").await;
        assert_eq!(page.texts("[data-device-id]").len(), listed);
        assert_has!(page.text("main"), "Work laptop");
        assert_has!(page.text(".who"), "İpek Yılmaz");
        assert_has!(device.get("activity").await.text("main"), "Failed attempt");
        let in_turkish = device.with("accept-language", "tr").get("activity").await.text(".rows");
        assert!(in_turkish.contains("Başarısız deneme") && !in_turkish.contains(" on "), "{in_turkish}");
    }
    for device in facts.signed_out.into_iter().map(browser) {
        assert_has!(device.assert_signed_out().await, "You have signed out");
    }
    // A token from before the upgrade still goes on the list when it is revoked.
    if let Some(mut token) = on_a_denylist {
        let listed = async |token: &mut Browser| {
            token.get("revoked").await.json()["revoked"].as_array().unwrap().len()
        };
        let (before, mut home) = (listed(&mut token).await, token.under("session").signed_in("ipek").await);
        home.revoke(&token).await.expect(303);
        assert_eq!(listed(&mut token).await, before + 1);
    }
    // So does a session's `sid`.
    let count_revoked = async |browser: &mut Browser| {
        browser.get("/revoked").await.json()["revoked"].as_array().unwrap().len()
    };
    let before = count_revoked(&mut with_a_session).await;
    with_a_session.post("logout", &[]).await.expect(303);
    assert_eq!(count_revoked(&mut with_a_session).await, before + 1);
    let visitor = browser(("session".into(), BTreeMap::new()));
    Phone::set_up(&mut visitor.clone().signed_in("ipek").await, facts.made_at + 3600).await;
    if let Some((uri, recovery_code)) = facts.two_step {
        let phone = Phone { totp: totp_rs::Totp::from_url(uri).unwrap(), recovery: Vec::new() };
        for code in [phone.code(facts.made_at + 3600), recovery_code] {
            let mut laptop = visitor.clone().half_in().await;
            laptop.enter_code(&code).await;
            laptop.assert_signed_in().await;
        }
    }
    if let Some(link) = facts.reopen_link {
        visitor.clone().register("veli", PASSWORD).await.expect(422);
        visitor.clone().post(&link, &[("new_password", NEW_PASSWORD)]).await.expect(303);
        visitor.clone().sign_in("veli", NEW_PASSWORD).await.expect(303);
    }
    if let Some((link, code)) = facts.renewed_link {
        assert_has!(visitor.clone().get(&link).await.text("[data-taken-back]"), "already taken back");
        let fields = [("new_password", NEW_PASSWORD), ("two_step", "code"), ("code", &code)];
        visitor.clone().post(&link, &fields).await.expect(303);
    }
    if let Some(link) = facts.undo_link {
        // The link goes stale, but its notice has kept its right.
        server.advance(minutes(60)).await;
        let mail = folder.path().join("mail");
        visitor.clone().post(&link, &[]).await.expect(303);
        let mut letters = Vec::new();
        until("a new link arrives", async || {
            letters.extend(
                take_letters(&mail).into_iter().filter(|letter| letter.subject() == "Hesabınızı kurtarın"),
            );
            !letters.is_empty()
        })
        .await;
        let page = visitor.clone().get(&letters[0].link()).await;
        let event = page.attributes("[data-event]", "data-event").remove(0);
        for (password, status) in [(PASSWORD, 422), (NEW_PASSWORD, 303)] {
            let fields = [("new_password", password), ("event", &event)];
            visitor.clone().post(&letters[0].link(), &fields).await.expect(status);
        }
        assert_eq!(visitor.clone().sign_in("ada", NEW_PASSWORD).await.location(), "/session/devices");
    }
}

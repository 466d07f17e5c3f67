//! Subcommands, run in a process of their own beside a running server.

use crate::support::*;

under_both!(the_operator_signs_devices_out_at_once);
async fn the_operator_signs_devices_out_at_once(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (home, cafe) = (site.owner().await, site.device().await);
    let stranger = site.browser().registered("ipek").await;
    let id = cafe.id().await;
    assert_has!(site.command(&["user", "devices", "DENIZ"], "").unwrap(), id);

    site.command(&["user", "sign-out", "deniz", "--device", &id], "").unwrap();
    assert_has!(cafe.assert_signed_out().await, "operator");
    home.assert_signed_in().await;
    assert_has!(site.command(&["user", "sign-out", "deniz"], "").unwrap(), "1 device");
    home.assert_signed_out().await;
    stranger.assert_signed_in().await;
    site.command(&["user", "sign-out", "--all"], "").unwrap();
    stranger.assert_signed_out().await;
}

under_both!(signing_everyone_out_ends_as_signing_out_each_would);
async fn signing_everyone_out_ends_as_signing_out_each_would(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut home, phone) = (site.owner().await, site.device().await);
    let nameless = site.browser().with("user-agent", "x").signed_in("deniz").await;
    home.post(&format!("devices/{}/rename", phone.id().await), &[("name", "Phone")]).await.expect(303);
    // Enough others for several batches.
    let numbers = "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 10500)";
    let crowd = format!(
        "{numbers} INSERT INTO users (id, username, username_key, display_name, password_hash, password_version, last_event, created_at)
         SELECT 'u' || i, 'u' || i, 'u' || i, '', '', 1, 0, 0 FROM n;
         {numbers} INSERT INTO devices (id, user_id, strategy, fingerprint, address, signed_in_at, last_active_at,
         password_given_at, sign_in_event, seen_event) SELECT 'd' || i, 'u' || i, 'jwt', 'f' || i, '', {START}, {START}, 0, 0, 0 FROM n"
    );
    sqlx::raw_sql(sqlx::AssertSqlSafe(crowd)).execute(&mut connect(&site.database_url).await).await.unwrap();
    for device in [&home, &phone, &nameless] {
        device.assert_signed_in().await;
    }

    assert_has!(site.command(&["user", "sign-out", "--all"], "").unwrap(), "10,503 devices");

    for device in [&home, &phone, &nameless] {
        assert_has!(device.assert_signed_out().await, "operator");
    }
    assert_eq!(site.count("devices").await, 0);
    assert_eq!(
        site.device().await.get("activity").await.texts(".event strong")[..4],
        [
            "Signed in",
            "Signed out “Unknown browser”",
            "Signed out “Phone”",
            "Signed out “Firefox on Windows”"
        ]
    );
}

under_both!(the_operator_adds_recovers_and_deletes_an_account);
async fn the_operator_adds_recovers_and_deletes_an_account(strategy: &'static str) {
    let site = Site::with(strategy, &["--registration", "closed"]).await;
    assert_has!(site.command(&["user", "add", "Deniz"], "passwordpassword\n").unwrap_err(), "too easy");
    site.command(&["user", "add", "Deniz"], &format!("\u{feff}{PASSWORD}\r\n")).unwrap();
    assert_has!(site.command(&["user", "add", "deniz"], PASSWORD).unwrap_err(), "taken");
    assert_has!(site.command(&["user", "list"], "").unwrap(), "Deniz");
    let mut home = site.device().await;
    home.assert_signed_in().await;

    site.command(&["user", "reset-password", "deniz"], NEW_PASSWORD).unwrap();
    home.assert_signed_out().await;
    home.sign_in("deniz", NEW_PASSWORD).await.expect(303);
    assert_has!(home.get("activity").await.text(".rows"), "Password reset");

    site.command(&["user", "delete", "deniz"], "").unwrap();
    home.assert_signed_out().await;
    assert_has!(site.command(&["user", "devices", "deniz"], "").unwrap_err(), "no account");
}

#[tokio::test]
async fn rotating_keys_signs_nobody_out_and_retiring_one_ends_its_tokens() {
    let site = Site::new("jwt").await;
    let kid = |browser: &Browser| jsonwebtoken::decode_header(browser.credential()).unwrap().kid.unwrap();
    let (old, session) = (site.owner().await, site.browser().under("session").signed_in("deniz").await);

    site.command(&["keys", "rotate"], "").unwrap();
    let new = site.device().await;
    assert_ne!(kid(&old), kid(&new));
    old.assert_signed_in().await;
    assert_has!(site.command(&["keys", "list"], "").unwrap(), kid(&old));

    site.command(&["keys", "retire", &kid(&old)], "").unwrap();
    old.assert_signed_out().await;
    new.assert_signed_in().await;
    assert!(!site.browser().get("/.well-known/jwks.json").await.body.contains(&kid(&old)));

    site.command(&["keys", "retire", &kid(&new)], "").unwrap();
    new.assert_signed_out().await;
    site.device().await.assert_signed_in().await;
    session.assert_signed_in().await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_rescue_warns_of_the_wrong_order_and_shows_every_way_in_that_is_left() {
    let (site, mailbox) = Site::with_mail("session", &[]).await;
    let mut thief = site.owner().await;
    mailbox.confirm(&site, &mut thief, "thief@example.org", PASSWORD).await;
    Phone::set_up(&mut thief, START).await;
    let ask = |arguments: &[&str]| site.command(&[&["user"], arguments].concat(), NEW_PASSWORD).unwrap();

    let moved = ask(&["set-email", "deniz", "deniz@example.org"]);
    assert_has!(
        moved,
        "Address: deniz@example.org\nTwo-step sign-in: on\nDevices: Firefox on Windows at 127.0.0.1"
    );
    let reset = ask(&["reset-password", "deniz"]);
    assert!(reset.starts_with("Whoever reads deniz@example.org can reset the password"), "{reset}");
    assert_has!(reset, "Two-step sign-in: on\nDevices: none");
    assert_has!(ask(&["reset-two-step", "deniz"]), "Two-step sign-in: off\nDevices: none");
}

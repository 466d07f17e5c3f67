use futures_util::future::join_all;

use crate::support::*;

under_both!(every_private_page_has_a_sign_out_button_and_is_never_stored);
async fn every_private_page_has_a_sign_out_button_and_is_never_stored(strategy: &'static str) {
    let (site, _mailbox) = Site::with_mail(strategy, &[]).await;
    let (opened, private) = (pages::open_all(&mut site.owner().await).await, pages::that_need_a_sign_in());
    for (page, reply) in opened.iter().filter(|(page, _)| private.contains(page)) {
        assert_eq!(reply.texts(&format!("form[action='/{strategy}/logout']")), ["Sign out"], "{page}");
        assert_eq!(reply.header("cache-control"), "no-store");
    }
}

under_both!(an_account_registers_signs_out_and_signs_in);
async fn an_account_registers_signs_out_and_signs_in(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.browser();
    assert_eq!(home.register("Deniz", PASSWORD).await.location(), home.path("devices"));
    home.assert_signed_in().await;

    let copy = home.clone();
    let reply = home.post("logout", &[]).await;
    assert_has!(home.follow(reply).await.text(".notice"), "You have signed out");
    assert!(home.cookies.is_empty());
    copy.assert_signed_out().await;

    home.sign_in("Deniz", PASSWORD).await.expect(303);
    home.assert_signed_in().await;
}

under_both!(spellings_of_a_username_are_one_account_shown_as_first_typed);
async fn spellings_of_a_username_are_one_account_shown_as_first_typed(strategy: &'static str) {
    let site = Site::new(strategy).await;
    for (first, others, header) in [
        ("Deniz", &["deniz", "DENIZ", "Deniz "][..], "Deniz"),
        ("İpek", &["ipek", "IPEK", "ıpek"], "%C4%B0pek"),
        ("山田", &["山田"], "%E5%B1%B1%E7%94%B0"),
        ("josé", &["jose\u{301}"], "jos%C3%A9"),
        ("deniz+shop@example.org", &["Deniz+Shop@example.org"], "deniz%2Bshop%40example.org"),
    ] {
        site.browser().registered(first).await;
        assert_has!(site.browser().register(others[0], PASSWORD).await.expect(422).text(".error"), "taken");
        for typed in others {
            let reply = site.browser().signed_in(typed).await.get("verify").await;
            assert_eq!(reply.json()["user"], first);
            assert_eq!(reply.header("x-auth-user"), header);
        }
    }
}

under_both!(control_characters_are_a_field_error);
async fn control_characters_are_a_field_error(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let rename = format!("devices/{}/rename", home.id().await);
    for text in ["de\0niz", "de\nniz", "de\u{1b}[2Jniz"] {
        assert_has!(
            site.browser().register(text, PASSWORD).await.expect(422).text("#username-error"),
            "U+00"
        );
        site.browser().sign_in(text, PASSWORD).await.expect(422);
        assert_has!(home.post("account", &[("display_name", text)]).await.expect(422).text(".error"), "U+00");
        assert_has!(home.post(&rename, &[("name", text)]).await.expect(422).text(".error"), "U+00");
    }
    home.post("devices/%00/revoke", &[]).await.expect(404);
}

under_both!(an_unknown_user_and_a_wrong_password_get_the_same_answer);
async fn an_unknown_user_and_a_wrong_password_get_the_same_answer(strategy: &'static str) {
    let site = Site::new(strategy).await;
    site.owner().await;
    let wrong = site.browser().sign_in("deniz", NEW_PASSWORD).await.expect(422);
    let unknown = site.browser().sign_in("zined", NEW_PASSWORD).await.expect(422);
    assert_eq!(wrong.attributes("#username", "value"), ["deniz"]);
    let without_nonce = |reply: &Reply| reply.body.replace(&reply.attributes("[name=once]", "value")[0], "");
    assert_eq!(without_nonce(&wrong), without_nonce(&unknown).replace("zined", "deniz"));
    assert!(!wrong.body.contains(NEW_PASSWORD));
}

under_both!(signing_in_again_replaces_the_device_and_its_credential);
async fn signing_in_again_replaces_the_device_and_its_credential(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let first = site.owner().await;
    let second = first.clone().signed_in("deniz").await;
    let mut third = second.clone().signed_in("deniz").await;
    assert_eq!(third.device_rows().await.len(), 1);
    first.assert_signed_out().await;
    second.assert_signed_out().await;

    third.clone().registered("ipek").await.assert_signed_in().await;
    third.assert_signed_out().await;
}

under_both!(two_tabs_can_submit_the_form_at_once);
async fn two_tabs_can_submit_the_form_at_once(strategy: &'static str) {
    let site = Site::with_real_hashing(strategy, &[]).await;
    let home = site.owner().await;
    for tab in join_all([home.clone().signed_in("deniz"), home.clone().signed_in("deniz")]).await {
        tab.assert_signed_in().await;
    }
}

under_both!(twenty_sign_ins_and_sign_outs_at_once_all_succeed);
async fn twenty_sign_ins_and_sign_outs_at_once_all_succeed(strategy: &'static str) {
    let site = Site::with_real_hashing(strategy, &[]).await;
    let mut home = site.owner().await;
    join_all((0..20).map(async |_| site.device().await.post("logout", &[]).await.expect(303))).await;
    assert_eq!(home.device_rows().await.len(), 1);
}

under_both!(next_is_followed_only_to_a_page_on_this_site);
async fn next_is_followed_only_to_a_page_on_this_site(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let (devices, logout) = (home.path("devices"), home.path("logout"));
    for next in [
        "//x.invalid",
        "/\\x.invalid",
        "https://x.invalid",
        "/\n",
        "/\t/x.invalid",
        "/.//x.invalid",
        &logout,
        "/compare?a=1&b=2",
    ] {
        let reply =
            home.post("login", &[("username", "deniz"), ("password", PASSWORD), ("next", next)]).await;
        assert_eq!(reply.location(), if next.starts_with("/compare") { next } else { &devices });
    }

    let mut visitor = site.browser();
    let reply = visitor.get("activity?before=9").await;
    assert_eq!(
        visitor.follow(reply).await.attributes("[name=next]", "value"),
        [visitor.path("activity?before=9")]
    );
    assert_eq!(visitor.post("devices/revoke-others", &[]).await.location(), visitor.path("login"));
}

under_both!(other_apps_cookies_and_links_do_not_sign_anyone_out);
async fn other_apps_cookies_and_links_do_not_sign_anyone_out(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let home = site.owner().await;
    let ours = format!("{}={}", home.cookie_name(), home.credential());
    home.with("cookie", [b"x=\xc3\xa9; y={\"a\":1}; z=\xe9; ", ours.as_bytes(), b"; bare"].concat())
        .assert_signed_in()
        .await;
    home.with("sec-fetch-site", "cross-site").assert_signed_in().await;
}

under_both!(a_bad_credential_gets_one_redirect_and_is_cleared);
async fn a_bad_credential_gets_one_redirect_and_is_cleared(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let foreign = Site::new(strategy).await.owner().await.credential();
    for credential in ["garbled", "é", "a.b.c", &foreign] {
        let mut browser = site.browser().holding(credential);
        let reply = browser.get("devices").await;
        assert_has!(browser.follow(reply).await.expect(200).text(".notice"), "Sign in again");
        assert!(browser.cookies.is_empty());
    }
}

under_both!(a_crawler_stores_nothing);
async fn a_crawler_stores_nothing(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut crawler = site.browser();
    for _ in 0..200 {
        crawler.get("login").await.expect(200);
    }
    assert!(crawler.cookies.is_empty());
    for table in ["users", "devices", "events", "endings", "wrong_guesses", "registrations", "submissions"] {
        assert_eq!(site.count(table).await, 0);
    }
}

under_both!(a_restart_signs_nobody_out);
async fn a_restart_signs_nobody_out(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let home = site.owner().await;
    let site = site.restart(&["--jwt-algorithm", "es256"]).await;
    home.on(&site.url()).assert_signed_in().await;
}

under_both!(closed_registration_still_lets_members_in);
async fn closed_registration_still_lets_members_in(strategy: &'static str) {
    let site = Site::new(strategy).await;
    site.owner().await;
    let site = site.restart(&["--registration", "closed"]).await;
    let mut visitor = site.browser();
    assert_has!(visitor.register("ipek", PASSWORD).await.expect(403).text("main"), "closed");
    for page in ["/", "/compare", "login"] {
        assert!(!visitor.get(page).await.body.contains("/register"));
    }
    site.device().await.assert_signed_in().await;
}

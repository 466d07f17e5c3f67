use crate::support::*;

under_both!(a_cross_site_post_is_refused);
async fn a_cross_site_post_is_refused(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let home = site.owner().await;
    for (name, value) in [
        ("sec-fetch-site", "cross-site"),
        ("sec-fetch-site", "same-site"),
        ("origin", "https://x.invalid"),
        ("origin", "null"),
    ] {
        for page in ["logout", "login", "devices/revoke-others"] {
            assert_has!(
                home.with(name, value).post(page, &[]).await.expect(403).text("main"),
                "another site"
            );
        }
    }
    home.assert_signed_in().await;
}

under_both!(plain_http_works_under_a_lan_name);
async fn plain_http_works_under_a_lan_name(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut browser = site.browser().with("host", "nas.lan:3000").with("origin", "http://nas.lan:3000");
    let reply = browser.register("deniz", PASSWORD).await.expect(303);
    assert!(!reply.header("set-cookie").contains("Secure"));
    assert_eq!(reply.header("strict-transport-security"), "");
    assert_eq!(reply.header("secure-session-registration"), "");
    browser.assert_signed_in().await;
}

under_both!(behind_a_tls_proxy_cookies_are_secure_and_can_be_cleared);
async fn behind_a_tls_proxy_cookies_are_secure_and_can_be_cleared(strategy: &'static str) {
    let site = Site::with(strategy, &["--public-url", "https://example.org/"]).await;
    let mut home = site.browser().with("origin", "https://example.org").registered("deniz").await;
    for reply in [home.sign_in("deniz", PASSWORD).await, home.post("logout", &[]).await] {
        assert_has!(reply.header("strict-transport-security"), "max-age=");
        assert!(reply.headers.contains_key("set-cookie"));
        for line in reply.headers.get_all("set-cookie") {
            for part in ["__Host-svj_", "Secure", "HttpOnly", "SameSite=Lax", "Path=/;"] {
                assert_has!(line.to_str().unwrap(), part);
            }
        }
    }
    home.assert_signed_out().await;
}

under_both!(a_forwarded_address_is_ignored_unless_the_peer_is_trusted);
async fn a_forwarded_address_is_ignored_unless_the_peer_is_trusted(strategy: &'static str) {
    let site = Site::with(strategy, &["--trusted-proxies", "10.0.0.0/8, 192.0.2.1"]).await;
    assert_has!(
        site.browser().at("203.0.113.7").registered("deniz").await.device_rows().await[0],
        "127.0.0.1"
    );
}

under_both!(oversized_requests_are_refused);
async fn oversized_requests_are_refused(strategy: &'static str) {
    let site = Site::new(strategy).await;
    for size in [64 * 1024, 2_000_000] {
        assert_has!(
            site.browser().sign_in("deniz", &"x".repeat(size)).await.expect(413).text("main"),
            "64 KiB"
        );
    }
    site.browser().sign_in("deniz", &"x".repeat(60_000)).await.expect(422);
    site.browser().with("x-padding", "x".repeat(40_000)).get("login").await.expect(431);
}

#[tokio::test]
async fn every_answer_has_the_security_headers_and_every_error_a_page() {
    let site = Site::new("session").await;
    for (page, status) in
        [("/", 200), ("/nowhere", 404), ("/stateless/login", 404), ("logout", 405), ("/lab?steps=x", 400)]
    {
        let reply = site.browser().get(page).await.expect(status);
        assert!(reply.header("content-security-policy").starts_with("default-src 'none'"));
        assert_eq!(reply.header("x-content-type-options"), "nosniff");
        assert_eq!(reply.header("referrer-policy"), "same-origin");
        assert_eq!(reply.texts("h1").len(), 1);
        assert!(reply.texts("script, [style], .banner").is_empty());
        let stylesheet =
            site.browser().get(&reply.attributes("[rel=stylesheet]", "href")[0]).await.expect(200);
        assert_has!(stylesheet.header("content-type"), "text/css");
    }
    for page in ["/healthz", "/readyz"] {
        site.browser().get(page).await.expect(200);
    }
}

under_both!(two_instances_on_one_host_keep_their_cookies_apart);
async fn two_instances_on_one_host_keep_their_cookies_apart(strategy: &'static str) {
    let (first, second) =
        (Site::new(strategy).await, Site::with(strategy, &["--cookie-prefix", "test"]).await);
    let mut home = first.owner().await.on(&second.url());
    home.get("devices").await.expect(303);
    home.register("deniz", PASSWORD).await.expect(303);
    assert_eq!(home.on(&first.url()).get("devices").await.expect(200).text(".notice"), "");
    home.assert_signed_in().await;
    home.post("logout", &[]).await.expect(303);
    home.on(&first.url()).assert_signed_in().await;
}

under_both!(a_form_sent_at_the_wrong_address_names_the_right_one);
async fn a_form_sent_at_the_wrong_address_names_the_right_one(strategy: &'static str) {
    let site = Site::with(strategy, &["--public-url", "https://app.test"]).await;
    let plain = site.browser().with("host", "lan.test:3000").with("origin", "http://lan.test:3000");
    for mut browser in [plain, site.browser().with("origin", "https://second.test")] {
        for page in ["register", "login"] {
            let reply = browser.post(page, &[("username", "deniz"), ("password", PASSWORD)]).await;
            assert_has!(reply.expect(403).text("main"), "Open https://app.test");
        }
    }
    assert_eq!(site.count("devices").await, 0);
    site.browser().with("origin", site.url()).registered("deniz").await;
}

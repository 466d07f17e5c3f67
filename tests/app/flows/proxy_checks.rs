//! `verify` and `forward`, asked as a proxy would. `proxies.rs` has real ones ask.

use reqwest::Method;

use crate::support::*;

under_both!(a_check_takes_any_method_from_anywhere);
async fn a_check_takes_any_method_from_anywhere(strategy: &'static str) {
    let site = Site::with(strategy, &["--public-url", "https://example.org"]).await;
    let mut home = site.owner().await.with("origin", "http://x.invalid").with("sec-fetch-site", "cross-site");
    for check in ["verify", "forward"] {
        for method in [Method::GET, Method::HEAD, Method::POST, Method::PUT, Method::DELETE, Method::OPTIONS]
        {
            let reply = home.send(method.clone(), check, &[("text", "hello")]).await.unwrap();
            assert_eq!(reply.expect(200).header("x-auth-user"), "deniz");
            site.browser().send(method, check, &[]).await.unwrap().expect(401);
        }
    }
}

under_both!(a_refusal_names_the_way_in);
async fn a_refusal_names_the_way_in(strategy: &'static str) {
    let site = Site::with(strategy, &["--public-url", "https://example.org"]).await;
    let login = format!("/{strategy}/login?next=%2Fwiki%2F%3Fa%3D1%26b");
    for header in ["x-original-uri", "x-forwarded-uri"] {
        let mut program = site.browser().with(header, "/wiki/?a=1&b");
        let mut person = program.with("accept", "text/html,*/*;q=0.8");
        for reply in [program.get("verify").await, program.get("forward").await, person.get("verify").await] {
            assert_eq!(reply.header("www-authenticate"), r#"Bearer realm="session-vs-jwt""#);
            assert_eq!(reply.expect(401).header("x-auth-login"), login);
        }
        assert_eq!(person.get("forward").await.location(), format!("https://example.org{login}"));
    }
    let mut garbled = site.browser().with("authorization", "Bearer garbled");
    assert_has!(
        garbled.get("verify").await.expect(401).header("www-authenticate"),
        r#"error="invalid_token""#
    );
    assert_has!(
        site.browser().post("binding/renew", &[]).await.expect(401).header("www-authenticate"),
        "Bearer"
    );
}

under_both!(a_guarded_sites_own_bearer_token_does_not_hide_the_cookie);
async fn a_guarded_sites_own_bearer_token_does_not_hide_the_cookie(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let home = site.owner().await;
    for theirs in ["Bearer wiki-token", "Bearer eyJhbGciOiJIUzI1NiJ9.eyJhdWQiOiJ3aWtpIn0.c2ln", "Basic eDp5"]
    {
        let mut browser = home.with("authorization", theirs);
        browser.assert_signed_in().await;
        browser.get("forward").await.expect(200);
    }
    site.browser().with("authorization", format!("Bearer {}", home.credential())).assert_signed_in().await;
}

under_both!(a_password_manager_finds_the_password_page);
async fn a_password_manager_finds_the_password_page(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    assert_eq!(home.get("/.well-known/change-password").await.location(), home.path("password"));
    assert_eq!(site.browser().get("/.well-known/change-password").await.location(), "/session/password");
}

//! Browsers that send our cookie twice, or never.

use crate::support::*;

fn sending(browser: &Browser, values: &[&str]) -> Browser {
    let pairs: Vec<_> = values.iter().map(|value| format!("{}={value}", browser.cookie_name())).collect();
    browser.with("cookie", pairs.join("; "))
}

under_both!(a_dead_twin_hides_no_live_cookie_and_signing_out_ends_each);
async fn a_dead_twin_hides_no_live_cookie_and_signing_out_ends_each(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (one, other) = (site.owner().await, site.device().await);
    for values in [["x", &one.credential()], [&one.credential(), "x"]] {
        sending(&one, &values).assert_signed_in().await;
    }
    assert_eq!(sending(&one, &["a", "b", "c", "d", &one.credential()]).verdict().await, 401);
    sending(&one, &["x", &one.credential(), &other.credential()]).post("logout", &[]).await.expect(303);
    assert_eq!([one.verdict().await, other.verdict().await], [401, 401]);
}

under_both!(live_cookies_of_two_accounts_sign_nobody_in);
async fn live_cookies_of_two_accounts_sign_nobody_in(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (own, planted) = (site.owner().await, site.browser().registered("mallory").await);
    let mut both = sending(&own, &[&planted.credential(), &own.credential()]);
    assert_eq!(both.verdict().await, 401);
    let sent_away = both.get("devices").await;
    assert_has!(both.follow(sent_away).await.text("main"), "cookies of two different accounts");
    let form = both.fill("login", "Sign out of both", &[]).await;
    both.submit(&form).await.expect(303);
    assert_eq!([own.verdict().await, planted.verdict().await], [401, 401]);
}

under_both!(a_browser_that_keeps_no_cookie_is_told_so_and_adds_no_more_devices);
async fn a_browser_that_keeps_no_cookie_is_told_so_and_adds_no_more_devices(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let forgetful = || site.browser().with("referer", format!("{}/{strategy}/register", site.url()));
    let registered = forgetful().register("deniz", PASSWORD).await;
    let form = forgetful().follow(registered).await.location().to_owned();
    assert_has!(forgetful().get(&form).await.text(".notice"), "did not keep the cookie");
    let fields = [("username", "deniz"), ("password", PASSWORD)];
    let mut allowing = forgetful();
    assert_has!(allowing.post(&form, &fields).await.expect(422).text(".notice"), "did not keep the cookie");
    assert_eq!(site.count("devices").await, 1);

    allowing.post(&form, &fields).await.expect(303);
    allowing.assert_signed_in().await;
}

under_both!(a_click_from_the_form_to_a_guarded_home_page_is_not_taken_for_blocked_cookies);
async fn a_click_from_the_form_to_a_guarded_home_page_is_not_taken_for_blocked_cookies(
    strategy: &'static str,
) {
    let site = Site::new(strategy).await;
    for form in ["login", "login?next=/"] {
        let mut visitor = site.browser();
        visitor.get(form).await.expect(200);
        let mut proxy =
            visitor.with("referer", format!("{}/{strategy}/{form}", site.url())).with("x-original-uri", "/");
        assert_eq!(proxy.get("verify").await.header("x-auth-login"), visitor.path("login?next=%2F"));
    }
}

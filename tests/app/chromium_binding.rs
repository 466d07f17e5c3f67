//! Key binding, spoken by a real browser.

use crate::support::chromium::{Chromium, NO_QUOTA, WITH_QUOTA};
use crate::support::services::Certificate;
use crate::support::*;

async fn over_https(strategy: &'static str, features: &str) -> (Site, String, Chromium) {
    let folder = tempfile::tempdir().unwrap();
    let certificate = Certificate::write_to(folder.path());
    let site =
        Site::with(strategy, &["--tls-cert", &certificate.certificate, "--tls-key", &certificate.key]).await;
    let origin = format!("https://localhost:{}", site.address().port());
    (site, origin, Chromium::binding_keys(features, &certificate).await)
}

under_both!(
    #[ignore = "needs Chromium"]
    chromium_binds_a_key_and_its_copied_cookies_run_out
);
async fn chromium_binds_a_key_and_its_copied_cookies_run_out(strategy: &'static str) {
    let (site, origin, home) = over_https(strategy, NO_QUOTA).await;
    let (devices, pass) = (format!("{origin}/{strategy}/devices"), format!("__Host-svj_{strategy}_pass"));

    home.enter(&format!("{origin}/{strategy}/register"), "Create account").await;
    home.wait_for_cookie(&pass).await;
    home.open(&devices).await;
    assert_has!(home.text("[aria-current=true]").await, "Locked to this device");
    let mut thief = Browser::new(&origin, strategy);
    let cookies = home.client.get_all_cookies().await.unwrap();
    thief.cookies = cookies.iter().map(|cookie| (cookie.name().into(), cookie.value().into())).collect();
    thief.assert_signed_in().await;

    // The usual renewal, when the browser drops the cookie, and then one that the server prompts.
    for browser_expires_it in [true, false] {
        site.wait(minutes(10)).await;
        if browser_expires_it {
            home.client.delete_cookie(&pass).await.unwrap();
        }
        home.open(&devices).await;
        assert_eq!(home.text("h1").await, "Logged-in devices");
        thief.assert_signed_out().await;
    }
    assert!(site.count("spent_challenges").await >= 2);

    // Signing in again makes a new device, with a key of its own.
    home.enter(&format!("{origin}/{strategy}/login"), "Sign in").await;
    home.wait_for_cookie(&pass).await;
    site.wait(minutes(10)).await;
    home.open(&devices).await;
    assert_has!(home.text("[aria-current=true]").await, "Locked to this device");

    site.command(&["user", "sign-out", "deniz"], "").unwrap();
    home.client.delete_cookie(&pass).await.unwrap();
    home.open(&devices).await;
    assert_eq!(home.text("h1").await, "Sign in");
}

under_both!(
    #[ignore = "needs Chromium"]
    a_link_from_another_site_arrives_signed_in_after_time_away
);
async fn a_link_from_another_site_arrives_signed_in_after_time_away(strategy: &'static str) {
    // Under its own quota Chromium signs six times in nine real minutes.
    for (features, visits) in [(WITH_QUOTA, 2), (NO_QUOTA, 4)] {
        let (site, origin, home) = over_https(strategy, features).await;
        let (devices, pass) = (format!("{origin}/{strategy}/devices"), format!("__Host-svj_{strategy}_pass"));
        let link = format!("<main><a href='{devices}'>My devices</a></main>");
        let other_site = serve(move |_| ("text/html", link.clone())).await;
        home.enter(&format!("{origin}/{strategy}/register"), "Create account").await;
        home.wait_for_cookie(&pass).await;

        for visit in 0..visits {
            site.wait(minutes(10)).await;
            // The browser's clock has not moved, so it is relieved of the cookie, or else the server refuses it.
            if visit % 2 == 0 {
                home.client.delete_cookie(&pass).await.unwrap();
            }
            home.open(&format!("http://{other_site}")).await;
            home.press("My devices").await;
            assert_eq!(home.text("h1").await, "Logged-in devices", "visit {visit} with {features}");
        }
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs Chromium"]
async fn a_browser_that_has_used_up_its_quota_can_still_sign_out() {
    let (site, origin, home) = over_https("session", WITH_QUOTA).await;
    let (devices, pass) = (format!("{origin}/session/devices"), "__Host-svj_session_pass");
    home.enter(&format!("{origin}/session/register"), "Create account").await;
    home.wait_for_cookie(pass).await;
    home.open(&devices).await;
    let (first_tab, second_tab) =
        (home.client.window().await.unwrap(), home.client.new_window(true).await.unwrap());

    home.client.switch_to_window(second_tab.handle).await.unwrap();
    for _ in 0..8 {
        site.wait(minutes(10)).await;
        home.open(&devices).await;
    }
    assert_has!(home.text(".notice").await, "could not prove");

    home.client.switch_to_window(first_tab).await.unwrap();
    home.press("Sign out").await;
    assert_has!(home.text(".notice").await, "You have signed out");
    assert_eq!(site.count("devices").await, 0);
}

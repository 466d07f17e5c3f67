//! Two-step sign-in as a real phone would meet it: `zbarimg` scans the screen, and `oathtool` makes the codes.

use std::process::Command;

use percent_encoding::percent_decode_str;

use crate::support::chromium::{Chromium, NO_SCRIPT};
use crate::support::*;

const NAME: &str = "a:b c+d@example.org";

#[tokio::test]
#[ignore = "needs Chromium, zbarimg and oathtool"]
async fn the_qr_code_scans_in_the_dark_and_its_codes_sign_in_with_javascript_off() {
    let site = Site::with("jwt", &["--two-step", "required"]).await;
    let browser = Chromium::start(&[NO_SCRIPT, "--force-dark-mode"]).await;
    browser.client.set_window_size(800, 1200).await.unwrap();
    let enter = async |page: &str, button: &str| {
        browser.open(&format!("{}/jwt/{page}", site.url())).await;
        browser.fill("username", NAME).await;
        browser.fill("password", PASSWORD).await;
        browser.press(button).await;
    };
    enter("register", "Create account").await;

    let picture = site.folder.path().join("screen.png");
    std::fs::write(&picture, browser.client.screenshot().await.unwrap()).unwrap();
    let uri =
        url::Url::parse(run(Command::new("zbarimg").args(["-q", "--raw"]).arg(picture), "").unwrap().trim())
            .unwrap();
    assert_eq!(percent_decode_str(uri.path()).decode_utf8_lossy(), "/session-vs-jwt:a：b c+d@example.org");
    assert!(uri.path().contains("%20"));
    let secret = uri.query_pairs().find(|(name, _)| name == "secret").unwrap().1.into_owned();
    let code = |at: i64| {
        run(Command::new("oathtool").args(["--totp", "-b", "-N", &format!("@{at}"), &secret]), "").unwrap()
    };

    browser.fill("code", code(START - 25).trim()).await;
    browser.fill("current_password", PASSWORD).await;
    browser.press("Turn on").await;
    assert_eq!(browser.count("[data-recovery-code]").await, 10);
    browser.press("I have saved them").await;
    browser.press("Sign out").await;

    enter("login?next=/jwt/activity", "Sign in").await;
    browser.fill("code", code(START + 25).trim()).await;
    browser.press("Sign in").await;
    assert_eq!(browser.text("h1").await, "Activity");
}

//! axe-core on every page, in each language, colour scheme and width.

use fantoccini::Locator;
use serde_json::json;

use crate::support::chromium::Chromium;
use crate::support::*;

async fn assert_accessible(browser: &Chromium) {
    let path = std::env::var("AXE_JS").expect("AXE_JS names axe-core's axe.min.js; .ci/run sets it");
    let script = std::fs::read_to_string(path).unwrap()
        + "; const done = arguments[0];
           for (const folded of document.querySelectorAll('.panel, .rename, .cell')) folded.open = true;
           const wide = document.documentElement.scrollWidth > innerWidth ? ['scrolls sideways'] : [];
           for (const box of document.querySelectorAll('td, tbody th, .heads span, .design, .seat, .tabs'))
               if (box.clientWidth > 1 && box.scrollWidth > box.clientWidth + 1) wide.push('too narrow: ' + box.outerHTML);
           axe.run({rules: {'target-size': {enabled: true}}})
              .then(found => done(wide.concat(found.violations.map(v => v.id + ': ' + v.nodes[0].html))));";
    let violations = browser.client.execute_async(&script, Vec::new()).await.unwrap();
    assert_eq!(violations, json!([]), "{}", browser.client.current_url().await.unwrap());
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs Chromium and axe-core"]
async fn no_page_has_an_accessibility_violation() {
    let (light, dark) =
        ("--blink-settings=preferredColorScheme=1", "--blink-settings=preferredColorScheme=0");
    for (tag, scheme, width) in
        [("en", light, 1100), ("en", dark, 360), ("tr", dark, 1100), ("tr", light, 360)]
    {
        let messages = locale::messages(tag);
        let say = |id: &str| &messages[id].text;
        let (site, mailbox) = Site::with_mail("session", &["--strategies", "all"]).await;
        let browser = Chromium::start(&[scheme]).await;
        browser.client.set_window_size(width, 800).await.unwrap();
        let check = async |pages: &[&str]| {
            for page in pages {
                browser.open(&format!("{}{page}", site.url())).await;
                assert_accessible(&browser).await;
            }
        };
        check(&[&format!("/?lang={tag}"), "/nowhere", "/session/register", "/jwt/login"]).await;
        check(&pages::that_teach()).await;
        let is_dark = browser
            .client
            .execute("return matchMedia('(prefers-color-scheme: dark)').matches", Vec::new())
            .await;
        assert_eq!(is_dark.unwrap(), scheme == dark);
        check(&[
            "/lab?story=cafe",
            "/lab?story=outage",
            "/lab?steps=signin:home,signin:cafe,revoke:home:cafe,outage&second_service=cafe",
            "/lab?story=lifetime",
            "/lab?story=forgery&name=x",
            "/lab?story=second-service",
            "/lab?story=polled-list",
            "/token?try=confusion",
            "/lab?story=storage&storage=local",
        ])
        .await;
        for chapter in 1..=6 {
            check(&[&format!("/tour?chapter={chapter}")]).await;
        }
        check(&["/lab?steps=signin:home,signin:phone,rename:home,password-keep:home,signout:cafe"]).await;

        browser.enter(&format!("{}/jwt/login", site.url()), say("sign-in")).await;
        assert_accessible(&browser).await;
        browser.enter(&format!("{}/session/register", site.url()), say("create-account-button")).await;
        browser.enter(&format!("{}/jwt/login", site.url()), say("sign-in")).await;
        site.browser().sign_in("deniz", "a guess").await;
        let report = site.folder.path().join("report.html");
        site.command(&["bench", "--devices=20", "--duration=1s", "--report", report.to_str().unwrap()], "")
            .unwrap();
        // Until two-step sign-in is on, the pages below it only lead back to its own.
        let (of_two_step, rest): (Vec<_>, Vec<_>) =
            pages::that_need_a_sign_in().into_iter().partition(|page| page.starts_with("two-step/"));
        for strategy in ["session", "jwt"] {
            for page in &rest {
                check(&[&format!("/{strategy}/{page}")]).await;
            }
        }
        check(&["/jwt/forgot", "/jwt/mail/0", "/jwt/email"]).await;
        browser.fill("email", "deniz@example.org").await;
        browser.fill("current_password", PASSWORD).await;
        browser.press(say("save-button")).await;
        check(&[&mailbox.only(&site).await.link()]).await;
        browser.press(say("link-confirm.button")).await;
        assert_accessible(&browser).await;
        site.device().await;
        let notice = mailbox.only(&site).await.link();
        site.browser().forget_password("deniz").await;
        check(&[&notice, &mailbox.only(&site).await.link(), "/jwt/devices"]).await;
        site.wait(minutes(11)).await;
        browser.press(say("devices-sign-out-others")).await;
        assert_accessible(&browser).await;
        check(&[
            "/",
            "/compare",
            "/decide?ending=now&verifiers=app&store=yes&clients=both&several=yes&theft=yes&rate=2000",
        ])
        .await;

        check(&["/jwt/two-step"]).await;
        let uri =
            browser.client.find(Locator::Css("a[href^=otpauth]")).await.unwrap().attr("href").await.unwrap();
        let app = totp_rs::Totp::from_url(uri.unwrap()).unwrap();
        browser.fill("code", &app.generate(START.unsigned_abs() + 660).to_string()).await;
        browser.fill("current_password", PASSWORD).await;
        browser.press(say("turn-on-button")).await;
        assert_accessible(&browser).await;
        for page in of_two_step.into_iter().chain(["two-step"]) {
            check(&[&format!("/jwt/{page}")]).await;
        }
        browser.enter(&format!("{}/session/login", site.url()), say("sign-in")).await;
        assert_accessible(&browser).await;
        site.wait(minutes(60)).await;
        check(&[&notice]).await;
        browser.open(&format!("file://{}", report.display())).await;
        assert_accessible(&browser).await;
    }
}

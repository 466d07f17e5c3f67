//! A form that is sent twice ends as one sent once does.

use crate::support::*;

const SIGN_IN: [(&str, &str); 2] = [("username", "deniz"), ("password", PASSWORD)];
const CHANGE: [(&str, &str); 2] = [("current_password", PASSWORD), ("new_password", NEW_PASSWORD)];

#[derive(Clone, Copy, Debug)]
enum Twice {
    /// Both are under way together, and the browser keeps only the second answer.
    AtOnce,
    FirstAnswerLost,
    /// The first answer's cookies arrive before the second click.
    FirstAnswerKept,
}

impl Twice {
    /// Returns what the page that the browser ends on says.
    async fn send(self, browser: &mut Browser, form: &Form) -> String {
        let mut dropped = browser.clone();
        let reply = match self {
            Self::AtOnce => tokio::join!(dropped.submit(form), browser.submit(form)).1,
            Self::FirstAnswerLost => (dropped.submit(form).await, browser.submit(form).await).1,
            Self::FirstAnswerKept => (browser.submit(form).await, browser.submit(form).await).1,
        };
        let page = if reply.status == 303 { browser.follow(reply).await } else { reply };
        page.text("h1, .notice, .error")
    }
}

under_both!(every_form_sent_twice_ends_as_one_sent_once);
async fn every_form_sent_twice_ends_as_one_sent_once(strategy: &'static str) {
    let site = Site::with_real_hashing(strategy, &[]).await;
    for twice in [Twice::AtOnce, Twice::FirstAnswerLost, Twice::FirstAnswerKept] {
        let press = async |browser: &mut Browser, page, button, typed: &[(&str, &str)], said: &str| {
            let form = browser.fill(page, button, typed).await;
            let page = twice.send(browser, &form).await;
            assert!(page.contains(said), "{twice:?}, {button}: {page}");
        };
        let (home, cafe) = (&mut site.browser(), &mut site.browser());
        press(home, "register", "Create account", &SIGN_IN, "Your account is ready").await;
        press(cafe, "login", "Sign in", &[SIGN_IN[0], ("password", "a guess")], "do not match").await;
        press(cafe, "login", "Sign in", &SIGN_IN, "Logged-in devices").await;
        assert_eq!(home.device_rows().await.len(), 2);
        press(cafe, "devices", "Sign out", &[], "You have signed out").await;

        press(home, "account", "Save", &[("display_name", "D")], "Display name saved").await;
        press(home, "devices", "Save the name of Firefox on Windows", &[("name", "Home")], "“Home”").await;
        site.device().await;
        press(home, "devices", "Sign out Firefox on Windows", &[], "Signed out “Firefox").await;
        site.device().await;
        press(home, "devices", "Sign out all other devices", &[], "Signed out 1 other device").await;
        site.device().await;
        press(home, "password", "Change password", &CHANGE, "Password changed, and 1 other device").await;
        home.assert_signed_in().await;

        for (kind, times) in
            [("created", 1), ("wrong-password", 1), ("signed-in", 5), ("password-changed", 1)]
        {
            assert_eq!(
                site.count(&format!("events WHERE kind = '{kind}'")).await,
                times,
                "{twice:?}: {kind}"
            );
        }
        press(home, "delete", "Delete my account", &[("current_password", NEW_PASSWORD)], "was deleted")
            .await;
    }
}

under_both!(every_form_that_posts_has_the_field);
async fn every_form_that_posts_has_the_field(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let (mut home, cafe) = (mailbox.owner(&site).await, site.device().await);
    let link = mailbox.only(&site).await.link();
    let mut pages: Vec<_> = pages::open_all(&mut home).await.into_iter().map(|(_, page)| page).collect();
    site.wait(minutes(10)).await;
    pages.extend([home.revoke(&cafe).await.expect(422), home.get(&link).await]);
    site.wait(minutes(50)).await;
    pages.push(home.get(&link).await);
    for page in pages {
        assert!(!page.texts("form[method=post]").is_empty());
        assert_eq!(page.texts("form[method=post]:not(:has([name=once]))"), [""; 0]);
        if !page.texts(".who").is_empty() {
            assert_eq!(page.texts("form[method=post]:not(:has([name=account]))"), [""; 0]);
        }
    }
}

under_both!(a_repeat_gives_nothing_to_someone_who_lacks_the_password);
async fn a_repeat_gives_nothing_to_someone_who_lacks_the_password(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let (thief, form) = (home.clone(), home.fill("password", "Change password", &CHANGE).await);
    home.submit(&form).await.expect(303);
    let secret = home.credential();
    assert_eq!(site.count(&format!("submissions WHERE answer NOT LIKE '%{secret}%'")).await, 1);

    // One wrong guess is all that the form is good for.
    for attempt in [form.with("new_password", "a guess"), form] {
        let mut thief = thief.clone();
        assert!(thief.submit(&attempt).await.location().contains("/login"));
        thief.assert_signed_out().await;
    }
    home.assert_signed_in().await;
}

#[tokio::test]
async fn a_form_with_no_password_never_hands_a_credential_over_twice() {
    let site = Site::with("refresh", &["--strategies", "all"]).await;
    let mut home = site.owner().await;
    let form = home.fill("account", "Save", &[("display_name", "D")]).await;
    site.wait(minutes(15)).await;
    home.submit(&form).await.expect(303);
    let mut onlooker = site.browser();
    onlooker.submit(&form).await.expect(303);
    assert_eq!(onlooker.verdict().await, 401);
}

under_both!(an_old_form_that_is_meant_afresh_runs_afresh);
async fn an_old_form_that_is_meant_afresh_runs_afresh(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let (sign_in, sign_out) =
        (home.fill("login", "Sign in", &SIGN_IN).await, home.fill("devices", "Sign out", &[]).await);
    for _ in 0..2 {
        home.submit(&sign_in).await.expect(303);
        home.assert_signed_in().await;
        let copy = home.clone();
        home.submit(&sign_out).await.expect(303);
        copy.assert_signed_out().await;
    }

    home.submit(&sign_in).await.expect(303);
    let rename = home.fill("account", "Save", &[]).await;
    for name in ["A", "B", "A"] {
        home.submit(&rename.with("display_name", name)).await.expect(303);
        assert_eq!(home.get("account").await.text("[data-display-name]"), name);
    }
    site.wait(minutes(5)).await;
    assert_ne!(site.browser().submit(&sign_in).await.header("set-cookie"), "");
    assert_eq!(home.device_rows().await.len(), 2);
}

#[tokio::test]
async fn a_form_that_changes_nothing_stores_nothing() {
    let site = Site::new("session").await;
    let mut visitor = site.browser();
    let form = visitor.fill("register", "Create account", &[SIGN_IN[0], ("password", "short")]).await;
    visitor.submit(&form).await.expect(422);
    assert_eq!(site.count("submissions").await, 0);
}

under_both!(recovery_codes_are_shown_again_only_to_their_own_device_while_it_is_signed_in);
async fn recovery_codes_are_shown_again_only_to_their_own_device_while_it_is_signed_in(
    strategy: &'static str,
) {
    let site = Site::new(strategy).await;
    let (mut cafe, mut home) = (site.owner().await, site.device().await);
    let code = Phone::scan(&cafe.get("two-step").await).code(START);
    let typed = [("current_password", PASSWORD), ("code", &code), ("sign_out_others", "off")];
    let form = cafe.fill("two-step", "Turn on", &typed).await;
    let codes = cafe.submit(&form).await.texts("[data-recovery-code]");
    assert_eq!((codes.len(), cafe.submit(&form).await.texts("[data-recovery-code]")), (10, codes));

    let mut copy = cafe.clone();
    cafe.post("logout", &[]).await.expect(303);
    for browser in [&mut cafe, &mut copy] {
        assert!(browser.submit(&form).await.location().contains("/login"));
    }
    assert!(home.submit(&form).await.texts("[data-recovery-code]").is_empty());
}

under_both!(a_sign_in_is_not_repeated_once_the_password_or_the_second_step_has_changed);
async fn a_sign_in_is_not_repeated_once_the_password_or_the_second_step_has_changed(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    for has_new_password in [true, false] {
        let mut cafe = site.browser();
        let form = cafe.fill("login", "Sign in", &SIGN_IN).await;
        cafe.submit(&form).await.expect(303);
        if has_new_password {
            home.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);
        } else {
            Phone::set_up(&mut home, START).await;
        }
        let mut onlooker = site.browser();
        onlooker.submit(&form).await;
        assert_eq!([cafe.verdict().await, onlooker.verdict().await], [200, 401]);
        home.change_password(NEW_PASSWORD, PASSWORD, false).await;
    }
}

under_both!(a_new_credential_is_not_repeated_to_a_browser_that_lacks_the_old_one);
async fn a_new_credential_is_not_repeated_to_a_browser_that_lacks_the_old_one(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut home, mut onlooker) = (site.owner().await, site.browser());
    let form = home.fill("password", "Change password", &CHANGE).await;
    home.submit(&form).await.expect(303);
    onlooker.submit(&form).await;
    assert_eq!(onlooker.verdict().await, 401);
}

#[tokio::test]
async fn a_stranger_can_make_it_store_only_a_few_bytes() {
    let site = Site::new("session").await;
    let (mut stranger, name) = (site.browser(), "\u{1}".repeat(20_000));
    let form = stranger.fill("login", "Sign in", &[("username", &name), SIGN_IN[1]]).await;
    stranger.submit(&form).await.expect(422);
    assert_eq!(site.count("submissions WHERE length(answer) < 500").await, 1);
}

#[tokio::test]
async fn a_kept_answer_does_not_open_without_the_key_file() {
    let site = Site::new("session").await;
    site.owner().await;
    let fields = [SIGN_IN[0], SIGN_IN[1], ("once", "0000000000000000000000")];
    let (mut first, mut second) = (site.browser(), site.browser());
    first.post("login", &fields).await.expect(303);
    std::fs::remove_file(site.folder.path().join("keys.json")).unwrap();
    let site = site.restart(&[]).await;
    second = second.on(&site.url());
    second.post("login", &fields).await.expect(303);
    assert_ne!(first.credential(), second.credential());
}

#[tokio::test]
async fn a_form_whose_first_request_died_runs_again() {
    let site = Site::new("session").await;
    let mut home = site.owner().await;
    let form = home.fill("account", "Save", &[("display_name", "D")]).await;
    home.submit(&form).await.expect(303);
    // This is what a request leaves if it dies between claiming its form and making its change.
    let mut database = connect(&site.database_url).await;
    sqlx::query("UPDATE submissions SET answer = NULL").execute(&mut database).await.unwrap();
    home.post("account", &[("display_name", "deniz")]).await.expect(303);

    site.wait(seconds(10)).await;
    home.submit(&form).await.expect(303);
    assert_eq!(home.get("account").await.text("[data-display-name]"), "D");
    assert_eq!(site.count("submissions WHERE answer IS NOT NULL").await, 1);
}

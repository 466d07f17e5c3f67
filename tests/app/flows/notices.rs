//! When the owner is told, and what the message says.

use serde_json::json;

use crate::support::*;

under_both!(a_new_browser_is_news_and_a_known_one_is_not);
async fn a_new_browser_is_news_and_a_known_one_is_not(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    home.post("logout", &[]).await;
    assert_eq!(home.verdict().await, 401, "the browser's own cookie signs nobody in");
    let mut home = home.signed_in("deniz").await;
    assert!(mailbox.take(&site).await.is_empty());

    let cafe = site.browser().at("203.0.113.7").signed_in("deniz").await;
    let notice = mailbox.only(&site).await;
    assert_eq!([notice.to(), notice.subject()], ["deniz@example.org", "A new browser signed in"]);
    assert_has!(
        notice.text,
        "Browser: Firefox on Windows\nIP address: 203.0.113.7\nTime: 2027-01-15 08:00 UTC"
    );
    assert_eq!(notice.headers["date"], "Fri, 15 Jan 2027 08:00:00 +0000");

    // One that was thrown out is news again, and so is a shared computer, every time.
    home.revoke(&cafe).await.expect(303);
    cafe.signed_in("deniz").await;
    let mut library = site.browser();
    for _ in 0..2 {
        library
            .post("login", &[("username", "deniz"), ("password", PASSWORD), ("shared", "on")])
            .await
            .expect(303);
    }
    assert!(!library.cookies.contains_key("svj_browser"));
    assert_eq!(mailbox.take(&site).await.len(), 3);

    // So is one that had signed out by itself before the owner signed the others out.
    let mut thief = site.device().await;
    thief.post("logout", &[]).await;
    home.post("devices/revoke-others", &[]).await.expect(303);
    thief.signed_in("deniz").await;
    assert_eq!(mailbox.take(&site).await.len(), 2);
}

under_both!(a_password_with_no_code_is_news_unless_the_code_follows);
async fn a_password_with_no_code_is_news_unless_the_code_follows(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let phone = Phone::set_up(&mut mailbox.owner(&site).await, START).await;
    assert_eq!(mailbox.only(&site).await.subject(), "Two-step sign-in was turned on");

    site.browser().half_in().await.half_in().await.enter_code(&phone.recovery[0]).await.expect(303);
    site.browser().half_in().await.enter_code("000000").await.expect(422);
    assert_eq!(mailbox.only(&site).await.subject(), "A new browser signed in");
    site.wait(minutes(3)).await;
    until("it is sent", async || site.count("mails WHERE due_at IS NOT NULL").await == 0).await;
    assert_eq!(mailbox.only(&site).await.subject(), "A new browser gave your password");
}

under_both!(only_a_right_code_withdraws_the_notice_of_a_password);
async fn only_a_right_code_withdraws_the_notice_of_a_password(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let phone = Phone::set_up(&mut mailbox.owner(&site).await, START).await;
    mailbox.take(&site).await;

    // A program learns from the 422 that it needs a code.
    for (code, status) in [("", 422), (&*phone.recovery[0], 200)] {
        let login = json!({"username": "deniz", "password": PASSWORD, "code": code});
        site.browser().api("POST login", login).await.expect(status);
    }
    let mut thief = site.browser();
    for _ in 0..2 {
        thief = thief.half_in().await;
        site.wait(seconds(90)).await;
    }
    let letters = mailbox.take_due(&site, START + 180).await;
    let subjects: Vec<_> = letters.iter().map(Letter::subject).collect();
    assert_eq!(subjects, ["A new browser signed in", "A new browser gave your password"]);
    assert_eq!(site.count("mails WHERE kind = 'no-code'").await, 1);
}

under_both!(a_copy_of_a_browsers_cookie_is_new_once_the_owner_has_acted);
async fn a_copy_of_a_browsers_cookie_is_new_once_the_owner_has_acted(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let is_news = async |browser: &mut Browser, password: &str| {
        mailbox.take(&site).await;
        browser.sign_in("deniz", password).await.expect(303);
        !mailbox.take(&site).await.is_empty()
    };
    let mut copy = home.clone();
    home.forget_password("deniz").await;
    home.use_link(&mailbox.only(&site).await, NEW_PASSWORD).await.expect(303);
    assert!(is_news(&mut home, NEW_PASSWORD).await && is_news(&mut copy, NEW_PASSWORD).await);

    let mut copy = home.clone();
    home.change_password(NEW_PASSWORD, PASSWORD, true).await.expect(303);
    assert!(is_news(&mut copy, PASSWORD).await);
    // Another account in the same browser does not make this one forget it.
    let mut home = home.registered("ipek").await;
    assert!(!is_news(&mut home, PASSWORD).await);
    site.command(&["user", "sign-out", "--all"], "").unwrap();
    assert!(is_news(&mut home, PASSWORD).await);
}

under_both!(a_script_cannot_flood_the_mailbox_or_hide_a_thief);
async fn a_script_cannot_flood_the_mailbox_or_hide_a_thief(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut owner = mailbox.owner(&site).await;
    let login = json!({"username": "deniz", "password": PASSWORD});
    for _ in 0..20 {
        site.browser().api("POST login", login.clone()).await.expect(200);
    }
    assert_eq!(mailbox.take(&site).await.len(), 10);

    for host in 0..30 {
        site.browser().at(&format!("203.0.113.{host}")).signed_in("deniz").await;
    }
    assert_eq!(mailbox.take(&site).await.len(), 20);
    let rename = format!("devices/{}/rename", owner.id().await);
    owner.post(&rename, &[("name", "Undo at https://x.invalid <b>")]).await.expect(303);
    owner.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);
    let notice = mailbox.only(&site).await;
    assert_has!(notice.text, "Your password was changed.\n\nSite: ");
    assert_has!(notice.text, "Browser: Firefox on Windows\n");
    assert!(!notice.text.contains("x.invalid"), "a notice quotes nobody");
    assert_has!(notice.text, format!("\n{}/{strategy}/devices\n\nDo not forward this message", site.url()));
}

//! Taking an account back asks only which phone is the owner's.

use crate::support::*;

const THIEFS: &str = "saffron window pelican";

/// Signs in with the new password, and returns the status that `code` gets.
async fn status_of(site: &Site, code: &str) -> u16 {
    let mut browser = site.browser();
    assert_eq!(browser.sign_in("deniz", NEW_PASSWORD).await.location(), browser.path("login/code"));
    browser.enter_code(code).await.status
}

async fn last_letter(site: &Site, mailbox: &Mailbox) -> Letter {
    mailbox.take(site).await.into_iter().rfind(|letter| letter.to() == "deniz@example.org").unwrap()
}

async fn move_address(site: &Site, mailbox: &Mailbox, thief: &mut Browser, code: &str) -> Letter {
    mailbox.take(site).await;
    let fields = [("email", "thief@example.org"), ("current_password", PASSWORD), ("code", code)];
    thief.post("email", &fields).await.expect(303);
    thief.post(&mailbox.only(site).await.link(), &[]).await.expect(303);
    mailbox.only(site).await
}

async fn new_sheet(browser: &mut Browser, code: &str) -> Vec<String> {
    let page = browser.post("two-step/codes", &[("current_password", PASSWORD), ("code", code)]).await;
    page.expect(200).attributes("[data-recovery-code]", "data-recovery-code")
}

under_both!(an_old_notice_keeps_the_phone_that_the_owner_has_now);
async fn an_old_notice_keeps_the_phone_that_the_owner_has_now(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let old = Phone::set_up(&mut home, START).await;
    let notice = mailbox.only(&site).await;
    site.wait(minutes(1)).await;
    let new = Phone::replace(&mut home, PASSWORD, &old.recovery[0], START + 60).await.unwrap();
    mailbox.take(&site).await;

    let page = home.get(&notice.link()).await;
    assert_eq!(page.attributes("[type=radio][name=two_step][required]", "value"), ["code", "off", "keep"]);
    assert!(page.texts("[checked], [name=event], [type=hidden][name=two_step]").is_empty());
    assert_has!(page.text("label:has([value=keep])"), "set up: 2027-01-15 08:01 UTC");
    for (fields, cause) in [
        (&[("two_step", "")][..], "Choose one of the answers"),
        (&[("two_step", "keep"), ("event", "4")], "Send only one"),
        (&[("two_step", "code")], "Enter the code"),
    ] {
        let refused = home.post(&notice.link(), &[fields, &[("new_password", NEW_PASSWORD)]].concat()).await;
        assert_has!(refused.expect(422).text(".error"), cause);
    }
    let done = home.take_back(&notice, NEW_PASSWORD, "code", &new.code(START + 90)).await;
    for result in [home.follow(done).await.text(".notice"), mailbox.only(&site).await.text] {
        assert_has!(result, "Two-step sign-in is on (phone set up: 2027-01-15 08:01 UTC)");
        assert_has!(result, "wait for your app’s next one");
    }
    site.wait(seconds(30)).await;
    for (code, status) in [
        (&old.code(START + 120), 422),
        (&new.code(START + 90), 422),
        (&new.code(START + 120), 303),
        (&new.recovery[0], 303),
    ] {
        assert_eq!(status_of(&site, code).await, status);
    }
}

under_both!(the_page_asks_only_where_the_answers_end_differently);
async fn the_page_asks_only_where_the_answers_end_differently(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let controls = async |letter: &Letter| {
        let page = site.browser().get(&letter.link()).await;
        ["input[name=two_step]", "button[name=two_step]"].map(|kind| page.attributes(kind, "value").join(" "))
    };
    site.device().await;
    assert_eq!(controls(&mailbox.only(&site).await).await, ["", "off"]);
    let phone = Phone::set_up(&mut home, START).await;
    site.wait(days(7)).await;
    let mut thief = site.browser().half_in().await;
    thief.enter_code(&phone.recovery[0]).await.expect(303);
    let notice = last_letter(&site, &mailbox).await;
    assert_eq!(controls(&notice).await, ["", "keep"]);
    for _ in 0..10 {
        site.browser().half_in().await.enter_code("000000").await;
    }
    assert_eq!(controls(&notice).await, ["code keep", ""]);

    // That the thief has turned it off does not let the mailbox alone move the account.
    move_address(&site, &mailbox, &mut thief, &phone.recovery[1]).await;
    thief
        .post("two-step/off", &[("current_password", PASSWORD), ("code", &phone.recovery[2])])
        .await
        .expect(303);
    assert_eq!(controls(&notice).await, ["", "code"]);
    for answer in ["off", "keep"] {
        assert_has!(
            home.take_back(&notice, NEW_PASSWORD, answer, "").await.expect(422).text(".error"),
            "not on offer"
        );
    }
    home.take_back(&notice, NEW_PASSWORD, "code", &phone.recovery[2]).await.expect(422);
    home.take_back(&notice, NEW_PASSWORD, "code", &phone.recovery[3]).await.expect(303);
    assert_eq!(status_of(&site, &phone.recovery[3]).await, 303);
}

under_both!(a_thief_with_the_old_phone_and_a_copied_link_does_not_act_last);
async fn a_thief_with_the_old_phone_and_a_copied_link_does_not_act_last(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let stolen = Phone::set_up(&mut home, START).await;
    let new = Phone::replace(&mut home, PASSWORD, &stolen.recovery[0], START).await.unwrap();
    let copied = last_letter(&site, &mailbox).await;
    let mut thief = site.browser().at("203.0.113.66");
    thief.take_back(&copied, THIEFS, "code", &stolen.code(START + 30)).await.expect(303);

    let notice = mailbox.only(&site).await;
    assert_has!(home.get(&notice.link()).await.text("[data-taken-back]"), "Firefox on Windows 203.0.113.66");
    home.take_back(&notice, NEW_PASSWORD, "code", &new.code(START + 30)).await.expect(303);
    assert!(!thief.finds_fresh(&copied).await);
    assert_eq!(
        [status_of(&site, &stolen.recovery[1]).await, status_of(&site, &new.recovery[0]).await],
        [422, 303]
    );
}

under_both!(a_phone_that_only_the_thiefs_mailbox_heard_of_takes_the_account_back);
async fn a_phone_that_only_the_thiefs_mailbox_heard_of_takes_the_account_back(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let old = Phone::set_up(&mut home, START).await;
    let mut thief = home.clone();
    let moved = move_address(&site, &mailbox, &mut thief, &old.recovery[0]).await;
    let new = Phone::replace(&mut home, PASSWORD, &old.recovery[1], START).await.unwrap();
    // The thief's own right brings the old phone back, so the new one is neither present nor in the owner's mail.
    thief.take_back(&mailbox.only(&site).await, THIEFS, "code", &old.recovery[2]).await.expect(303);
    mailbox.take(&site).await;
    home.at("192.0.2.1").forget_password("deniz").await;
    let to_thief = mailbox.only(&site).await;
    assert!(!to_thief.text.contains("192.0.2.1") && !to_thief.text.contains("Firefox"), "{}", to_thief.text);

    home.take_back(&moved, NEW_PASSWORD, "code", &new.code(START + 30)).await.expect(303);
    assert_eq!(
        [status_of(&site, &old.recovery[3]).await, status_of(&site, &new.recovery[0]).await],
        [422, 303]
    );
}

under_both!(a_replaced_sheet_and_a_used_code_stay_dead);
async fn a_replaced_sheet_and_a_used_code_stay_dead(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let phone = Phone::set_up(&mut home, START).await;
    let (leaked, sheet) = (&phone.recovery, new_sheet(&mut home, &phone.recovery[0]).await);
    let done =
        home.take_back(&last_letter(&site, &mailbox).await, THIEFS, "code", &phone.code(START + 30)).await;
    assert_has!(home.follow(done).await.text(".notice"), "No recovery code works now, so make new ones");
    assert_eq!(site.count("recovery_codes").await, 0);

    // A code of the owner's sheet brings that sheet back, and no other.
    home.take_back(&mailbox.only(&site).await, NEW_PASSWORD, "code", &sheet[0]).await.expect(303);
    assert_eq!(status_of(&site, &leaked[1]).await, 422);
    for code in &sheet {
        assert_eq!(status_of(&site, code).await, 303);
    }
    let notice = last_letter(&site, &mailbox).await;
    for code in [&sheet[0], &sheet[5], &sheet[9]] {
        home.take_back(&notice, "walnut mirror sparrow", "code", code).await.expect(422);
    }
}

under_both!(a_reset_leads_on_to_the_form_when_the_phone_is_a_thiefs);
async fn a_reset_leads_on_to_the_form_when_the_phone_is_a_thiefs(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    Phone::set_up(&mut home.clone(), START).await;
    home.forget_password("deniz").await;
    home.use_link(&last_letter(&site, &mailbox).await, THIEFS).await.expect(303);
    let asked = home.sign_in("deniz", THIEFS).await;
    assert!(home.follow(asked).await.attributes(".aside a", "href").contains(&home.path("forgot")));

    home.forget_password("deniz").await;
    let reset = last_letter(&site, &mailbox).await;
    let query = home.get(&reset.link()).await.attributes("a[data-take-back]", "href").concat();
    let form = [("new_password", NEW_PASSWORD), ("two_step", "off")];
    let form = home.fill(&format!("{}{query}", reset.link()), "Take the account back", &form).await;
    let done = home.submit(&form).await;
    assert_has!(home.follow(done).await.text(".notice"), "Two-step sign-in is off");
    assert_eq!(home.sign_in("deniz", NEW_PASSWORD).await.location(), home.path("devices"));
}

under_both!(keeping_the_phone_is_refused_if_a_thief_has_just_replaced_it);
async fn keeping_the_phone_is_refused_if_a_thief_has_just_replaced_it(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let phone = Phone::set_up(&mut mailbox.owner(&site).await, START).await;
    site.wait(days(7)).await;
    let (mut home, mut thief) = (site.browser(), site.browser().half_in().await);
    thief.enter_code(&phone.recovery[0]).await.expect(303);
    let (link, typed) =
        (last_letter(&site, &mailbox).await.link(), [("new_password", NEW_PASSWORD), ("two_step", "keep")]);
    let form = home.fill(&link, "Take the account back", &typed).await;
    Phone::replace(&mut thief, PASSWORD, "", START + 7 * 86_400).await.unwrap();
    assert_has!(
        home.submit(&form).await.expect(422).text(".error"),
        "has changed since this page was opened"
    );
}

under_both!(a_password_that_only_the_thiefs_mailbox_heard_of_does_not_come_back);
async fn a_password_that_only_the_thiefs_mailbox_heard_of_does_not_come_back(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    let mut thief = home.clone();
    let moved = move_address(&site, &mailbox, &mut thief, "").await;
    home.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    thief.use_link(&mailbox.only(&site).await, THIEFS).await.expect(303);
    assert_has!(
        home.take_back(&moved, NEW_PASSWORD, "off", "").await.expect(422).text(".error"),
        "someone else may know it"
    );
}

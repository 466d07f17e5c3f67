//! Someone starts over, reloads, goes back or comes again, and loses nothing by it.

use crate::support::*;

under_both!(starting_over_keeps_the_username_and_the_tick);
async fn starting_over_keeps_the_username_and_the_tick(strategy: &'static str) {
    let site = Site::new(strategy).await;
    Phone::set_up(&mut site.owner().await, START).await;
    let mut cafe = site.browser();
    cafe.post("login", &[("username", "deniz"), ("password", PASSWORD), ("shared", "on")]).await.expect(303);
    let start_over = cafe.get("login/code").await.attributes(".aside a", "href").remove(0);
    site.wait(minutes(10)).await;
    let clicked = cafe.get(&start_over).await;
    let sent_back = cafe.get("login/code").await;
    let reloaded = cafe.follow(sent_back).await;
    let sent_back = cafe.enter_code("000000").await;
    for page in [clicked, reloaded, cafe.follow(sent_back).await] {
        assert_eq!(page.attributes("[name=username], [name=shared][checked]", "value"), ["deniz", "on"]);
    }
}

under_both!(a_device_comes_back_with_its_latest_name_and_activity_says_which_it_was);
async fn a_device_comes_back_with_its_latest_name_and_activity_says_which_it_was(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut home, mut laptop) =
        (site.owner().await, site.browser().at("203.0.113.7").signed_in("deniz").await);
    laptop.post(&format!("devices/{}/rename", laptop.id().await), &[("name", "Old name")]).await.expect(303);
    for (typed, shown) in [("\u{200b}", "Firefox on Windows"), ("Work laptop", "Work laptop")] {
        home.post(&format!("devices/{}/rename", laptop.id().await), &[("name", typed)]).await.expect(303);
        laptop.post("logout", &[]).await.expect(303);
        laptop = laptop.signed_in("deniz").await;
        assert_eq!(laptop.get("devices").await.text("[aria-current=true] strong"), shown);
    }
    home.post(&format!("devices/{}/revoke", laptop.id().await), &[]).await.expect(303);
    let latest = home.get("activity").await.texts(".event").remove(0);
    assert_has!(latest, "“Work laptop” That device: Firefox on Windows IP address 203.0.113.7 By: Firefox");
}

#[tokio::test]
async fn the_warning_of_another_sign_in_stays_while_it_is_true() {
    let site = Site::new("session").await;
    let mut browser = site.owner().await.under("jwt");
    assert!(browser.get("login").await.texts(".still-in").is_empty());
    browser = browser.signed_in("deniz").await;
    browser.post("logout", &[]).await.expect(303);
    for _ in 0..2 {
        assert_has!(browser.get("login").await.text(".still-in"), "still signed in as deniz");
    }
    browser.post("/session/logout", &[]).await.expect(303);
    assert!(browser.get("login").await.texts(".still-in").is_empty());
}

under_both!(a_new_account_does_not_land_on_the_page_that_deletes_it);
async fn a_new_account_does_not_land_on_the_page_that_deletes_it(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut browser, next) = (site.browser(), format!("/{strategy}/delete"));
    let done =
        browser.post("register", &[("username", "deniz"), ("password", PASSWORD), ("next", &next)]).await;
    assert_eq!(done.location(), browser.path("devices"));
}

under_both!(the_password_prompt_survives_a_change_of_language);
async fn the_password_prompt_survives_a_change_of_language(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut home, cafe) = (site.owner().await, site.device().await);
    site.wait(minutes(11)).await;
    for task in [format!("devices/{}/revoke", cafe.id().await), "devices/revoke-others".into()] {
        let query = home.post(&task, &[]).await.expect(422).attributes("a.language", "href").concat();
        let page = home.get(&format!("{task}{query}")).await.expect(200);
        assert_eq!(page.attributes("form.card", "action"), [home.path(&task)]);
    }
    cafe.assert_signed_in().await;
}

under_both!(a_move_to_a_new_phone_says_that_the_old_one_is_dead);
async fn a_move_to_a_new_phone_says_that_the_old_one_is_dead(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let old = Phone::set_up(&mut home, START).await;
    let code = Phone::scan(&home.get("two-step/replace").await).code(START);
    let fields = [("current_password", PASSWORD), ("code", &code), ("current_code", &old.recovery[0])];
    assert_has!(
        home.post("two-step", &fields).await.text(".notice"),
        "The old phone and its recovery codes no longer work"
    );
}

under_both!(only_a_form_with_a_next_page_may_end_at_another_site);
async fn only_a_form_with_a_next_page_may_end_at_another_site(strategy: &'static str) {
    let site = Site::new(strategy).await;
    Phone::set_up(&mut site.owner().await, START).await;
    for next in ["", "/wiki"] {
        let mut browser = site.browser();
        browser
            .post("login", &[("username", "deniz"), ("password", PASSWORD), ("next", next)])
            .await
            .expect(303);
        for page in ["login", "register", "login/code"] {
            let page = browser.get(&format!("{page}?next={next}")).await.expect(200);
            let policy = page.header("content-security-policy");
            assert!(
                policy.starts_with("default-src 'none'") && policy.contains("form-action") == next.is_empty()
            );
        }
    }
}

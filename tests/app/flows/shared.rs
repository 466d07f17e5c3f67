//! Shared computers.

use serde_json::json;

use crate::support::*;

async fn at_the_cafe(site: &Site) -> Browser {
    let mut cafe = site.browser();
    let reply = cafe.post("login", &[("username", "deniz"), ("password", PASSWORD), ("shared", "on")]).await;
    assert_ends_with_the_browser(&cafe, &reply.expect(303));
    cafe
}

#[track_caller]
pub fn assert_ends_with_the_browser(browser: &Browser, reply: &Reply) {
    let lines = reply.headers.get_all("set-cookie").iter().map(|line| line.to_str().unwrap());
    let cookie = lines
        .filter_map(|line| cookie::Cookie::parse(line).ok())
        .find(|cookie| cookie.name() == browser.cookie_name());
    assert_eq!(cookie.map(|cookie| (cookie.max_age(), cookie.expires())), Some((None, None)));
}

under_both!(a_shared_computer_is_out_after_thirty_idle_minutes);
async fn a_shared_computer_is_out_after_thirty_idle_minutes(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let cafe = at_the_cafe(&site).await;
    let rows = home.device_rows().await;
    assert_has!(rows[1], "Shared computer: signed out when it has been idle for 30 minutes, or 8 hours");
    assert!(!rows[0].contains("Shared"));

    site.wait(minutes(30) - seconds(1)).await;
    cafe.assert_signed_in().await;
    site.wait(minutes(30)).await;
    assert_has!(cafe.assert_signed_out().await, "expired");
    assert_eq!(home.device_rows().await.len(), 1);
}

under_both!(a_busy_one_lasts_eight_hours_and_a_new_password_changes_none_of_that);
async fn a_busy_one_lasts_eight_hours_and_a_new_password_changes_none_of_that(strategy: &'static str) {
    let site = Site::new(strategy).await;
    site.owner().await;
    let mut cafe = at_the_cafe(&site).await;
    for turn in 1..24 {
        site.wait(minutes(20)).await;
        cafe.assert_signed_in().await;
        if turn == 3 {
            let changed = cafe.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);
            assert_ends_with_the_browser(&cafe, &changed);
        }
    }
    site.wait(minutes(20)).await;
    cafe.assert_signed_out().await;
}

under_both!(a_program_can_say_so_too_and_shorter_limits_stay);
async fn a_program_can_say_so_too_and_shorter_limits_stay(strategy: &'static str) {
    let site = Site::with(strategy, &["--idle-timeout", "10m"]).await;
    site.owner().await;
    let login = json!({"username": "deniz", "password": PASSWORD, "shared": true});
    let answer = site.browser().api("POST login", login).await.expect(200).json();
    assert_eq!(answer["expires_at"], "2027-01-15T16:00:00Z");
    let mut kiosk = site.browser().bearing(answer["token"].as_str().unwrap());
    assert_eq!(kiosk.api("GET devices", json!(null)).await.json()["devices"][0]["shared"], true);
    site.wait(minutes(10)).await;
    assert_eq!(kiosk.verdict().await, 401);
}

#[tokio::test]
async fn the_box_stays_ticked_after_a_mistake() {
    let site = Site::new("session").await;
    let reply =
        site.browser().post("login", &[("username", "deniz"), ("password", "x"), ("shared", "on")]).await;
    assert_eq!(reply.expect(422).attributes("input[checked]", "name"), ["shared"]);
}

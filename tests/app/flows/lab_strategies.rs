use base64::prelude::*;
use futures_util::future::join_all;

use crate::support::*;

async fn site(strategy: &'static str) -> Site {
    Site::with(strategy, &["--strategies", "all"]).await
}

#[tokio::test]
async fn stateless_lasts_a_day_whatever_happens_under_a_warning() {
    let site = site("stateless").await;
    let mut home = site.owner().await;
    let mut cafe = site.device().await;
    assert_has!(home.get("/").await.text(".banner"), "Warning");
    home.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    site.wait(days(1) - seconds(1)).await;
    cafe.post("account", &[("display_name", "Still here")]).await.expect(303);
    assert_eq!(cafe.get("account").await.attributes("[data-reads]", "data-reads"), ["0"]);
    assert_eq!(site.browser().under("cutoff").holding(&cafe.credential()).verdict().await, 401);
    site.wait(seconds(1)).await;
    cafe.assert_signed_out().await;
}

#[tokio::test]
async fn signing_out_clears_a_token_that_has_outlived_its_account() {
    let site = site("stateless").await;
    let (mut home, mut phone) = (site.owner().await, site.device().await);
    home.post("delete", &[("current_password", PASSWORD)]).await.expect(303);
    phone.post("logout", &[]).await.expect(303);
    phone.assert_signed_out().await;
}

#[tokio::test]
async fn a_password_change_within_the_same_second_sorts_old_from_new() {
    for strategy in ["session", "jwt", "cutoff", "denylist"] {
        let site = site(strategy).await;
        let mut home = site.owner().await;
        let (old, mut new) = (site.device().await, site.browser());
        home.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
        new.sign_in("deniz", NEW_PASSWORD).await.expect(303);
        old.assert_signed_out().await;
        new.assert_signed_in().await;
        home.assert_signed_in().await;
    }
}

#[tokio::test]
async fn five_tabs_can_refresh_at_once_whichever_answer_the_browser_keeps() {
    let site = site("refresh").await;
    let mut home = site.owner().await;
    for kept in [0, 2, 4] {
        site.wait(minutes(15)).await;
        let mut tabs = vec![home; 5];
        join_all(tabs.iter_mut().map(async |tab| tab.get("account").await.expect(200))).await;
        home = tabs.swap_remove(kept);
    }
}

#[tokio::test]
async fn a_lost_answer_is_forgiven_for_thirty_seconds_and_later_reuse_ends_the_device() {
    let site = site("refresh").await;
    let mut home = site.owner().await;
    site.wait(minutes(15)).await;
    home.clone().get("account").await.expect(200);
    site.wait(seconds(30)).await;
    home.get("account").await.expect(200);

    site.wait(minutes(15)).await;
    let thief = home.clone();
    home.get("account").await.expect(200);
    site.wait(seconds(31)).await;
    assert_has!(thief.assert_signed_out().await, "two places");
    site.wait(minutes(15)).await;
    home.assert_signed_out().await;
}

#[tokio::test]
async fn signing_out_after_the_access_token_expired_kills_the_refresh_token() {
    let site = site("refresh").await;
    let mut home = site.owner().await;
    let copy = home.clone();
    site.wait(minutes(20)).await;
    home.post("logout", &[]).await.expect(303);
    home.assert_signed_out().await;
    copy.assert_signed_out().await;
}

#[tokio::test]
async fn a_sealed_cookie_hides_its_contents_refuses_edits_and_follows_the_keys() {
    let site = site("sealed").await;
    let home = site.owner().await;
    let cookie = home.credential();
    let (kid, sealed) = cookie.split_once('.').unwrap();
    let mut bytes = BASE64_URL_SAFE_NO_PAD.decode(sealed).unwrap();
    assert!(!String::from_utf8_lossy(&bytes).contains("deniz"));
    bytes[40] ^= 1;
    assert_eq!(home.holding(&format!("{kid}.{}", BASE64_URL_SAFE_NO_PAD.encode(bytes))).verdict().await, 401);

    site.command(&["keys", "rotate"], "").unwrap();
    home.assert_signed_in().await;
    site.command(&["keys", "retire", kid], "").unwrap();
    home.assert_signed_out().await;
}

#[tokio::test]
async fn a_denied_token_stays_denied_whatever_it_is_renamed_to_and_however_short_the_idle_timeout() {
    let site = Site::with("denylist", &["--strategies", "all", "--idle-timeout", "1h"]).await;
    let (mut home, mut cafe) = (site.owner().await, site.device().await);
    let before = cafe.clone();
    cafe.post("account", &[("display_name", "Someone else")]).await.expect(303);
    home.revoke(&cafe).await.expect(303);
    for copy in [cafe, before] {
        assert_has!(copy.assert_signed_out().await, "from another device");
    }
    site.wait(minutes(60)).await;
    home.assert_signed_out().await;
}

#[tokio::test]
async fn a_denylist_token_on_a_shared_computer_does_not_outlive_its_row() {
    let site = site("denylist").await;
    site.owner().await;
    let mut cafe = site.browser();
    cafe.post("login", &[("username", "deniz"), ("password", PASSWORD), ("shared", "on")]).await.expect(303);
    site.wait(minutes(30) - seconds(1)).await;
    cafe.assert_signed_in().await;
    site.wait(seconds(1)).await;
    cafe.assert_signed_out().await;
}

//! The way from the home page to "the café is signed out", and the dead ends beside it.

use crate::support::*;

under_both!(a_device_keeps_its_name_when_its_browser_signs_in_again);
async fn a_device_keeps_its_name_when_its_browser_signs_in_again(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    home.post(&format!("devices/{}/rename", home.id().await), &[("name", "Kitchen")]).await.expect(303);

    let mut home = home.signed_in("deniz").await;
    assert_has!(home.device_rows().await[0], "Kitchen");

    home.post("logout", &[]).await.expect(303);
    let mut home = home.signed_in("deniz").await;
    assert_has!(home.device_rows().await[0], "Kitchen");

    let mut guest = home.registered("ipek").await;
    assert!(guest.device_rows().await[0].starts_with("Firefox on Windows"));
}

under_both!(any_email_address_in_place_of_the_username_gets_the_same_hint);
async fn any_email_address_in_place_of_the_username_gets_the_same_hint(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    mailbox.owner(&site).await;
    let error_for = async |typed| site.browser().sign_in(typed, PASSWORD).await.expect(422).text(".error");

    assert_has!(error_for("deniz@example.org").await, "use your username");
    assert_eq!(error_for("nobody@example.org").await, error_for("deniz@example.org").await);
    assert_eq!(error_for("nobody").await, "That username and password do not match.");
}

under_both!(every_form_that_asks_for_the_password_has_a_way_on_without_it);
async fn every_form_that_asks_for_the_password_has_a_way_on_without_it(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    site.wait(minutes(11)).await;
    let mut pages = vec![home.post("devices/revoke-others", &[]).await.expect(422)];
    for page in ["password", "two-step", "email", "delete"] {
        pages.push(home.get(page).await);
    }
    for page in pages {
        assert_eq!(page.attributes(".forgot a", "href"), [home.path("forgot")]);
    }
    assert_eq!(home.get("forgot").await.attributes("#username", "value"), ["deniz"]);
    let mut without_address = site.browser().registered("ipek").await;
    assert_has!(without_address.get("forgot").await.text(".notice"), "has no email address");

    let without_mail = Site::new(strategy).await;
    assert_has!(without_mail.owner().await.get("password").await.text(".forgot"), "operator");
}

under_both!(signing_out_one_way_points_to_the_other_way_that_is_still_in);
async fn signing_out_one_way_points_to_the_other_way_that_is_still_in(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let other_way = if strategy == "jwt" { "session" } else { "jwt" };
    let mut cafe = site.owner().await.under(other_way).signed_in("deniz").await.under(strategy);
    let copy = cafe.under(other_way);

    let reply = cafe.post("logout", &[]).await;
    let page = cafe.follow(reply).await;
    assert_has!(page.text(".still-in"), "still signed in as deniz");
    let mut newcomer = site.device().await.under(other_way);
    assert_eq!(
        newcomer.get("login").await.text(".still-in"),
        "",
        "someone who comes to sign in is not warned"
    );
    let reply = cafe.post(&page.attributes(".still-in", "action")[0], &[]).await;

    assert_eq!(cafe.follow(reply).await.text(".still-in"), "");
    copy.assert_signed_out().await;
}

under_both!(the_shared_computer_tick_follows_each_link_back_to_the_form);
async fn the_shared_computer_tick_follows_each_link_back_to_the_form(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut cafe = site.browser();
    let page = cafe.get("login?next=/tour&shared=on").await;
    for (class, ticks) in [("if-shared", 1), ("unless-shared", 0)] {
        let links = page.attributes(&format!("a.{class}, .{class} a"), "href");
        assert_eq!(links.len(), 2, "the other language, and registration");
        for link in links {
            let form = cafe.get(&if link.starts_with('?') { format!("login{link}") } else { link }).await;
            assert_eq!(form.texts("[name=shared][checked]").len(), ticks);
            assert_eq!(form.attributes("[name=next]", "value"), ["/tour"]);
        }
    }
}

under_both!(two_rows_with_one_label_can_be_told_apart_up_to_the_last_message);
async fn two_rows_with_one_label_can_be_told_apart_up_to_the_last_message(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let home = site.browser().at("2001:db8:0:1::1").registered("deniz").await;
    site.wait(minutes(24 * 60)).await;
    let cafe = site.browser().at("203.0.113.7").signed_in("deniz").await;
    let cafe_id = cafe.id().await;
    let mut phone = site.browser().at("2001:db8:0:1::2").signed_in("deniz").await;
    site.wait(minutes(120)).await;
    home.assert_signed_in().await;
    site.wait(seconds(1)).await;

    let rows = phone.device_rows().await;
    assert_has!(rows[1], "IP address 203.0.113.7 Signed in 2 hours ago (08:00 UTC)");
    assert_has!(rows[2], "Same network as you Signed in 1 day ago (2027-01-15 08:00 UTC)");
    assert!(!rows[0].contains("Same network"));

    let revoke = format!("devices/{cafe_id}/revoke");
    let which = "(IP address 203.0.113.7, signed in 2027-01-16 08:00 UTC)";
    assert_has!(phone.post(&revoke, &[]).await.expect(422).text("form.card"), which);
    let reply = phone.post(&revoke, &[("current_password", PASSWORD)]).await;
    assert_has!(phone.follow(reply).await.text(".notice"), which);
}

under_both!(the_home_page_leads_to_the_devices_by_the_way_that_is_signed_in);
async fn the_home_page_leads_to_the_devices_by_the_way_that_is_signed_in(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    assert_eq!(home.get("/").await.attributes(".notice a", "href"), [home.path("devices")]);
    assert_eq!(site.browser().get("/").await.attributes(".notice a", "href"), ["/session/devices"]);
}

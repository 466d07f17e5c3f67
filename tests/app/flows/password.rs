use crate::support::*;

under_both!(changing_the_password_signs_out_others_and_copies);
async fn changing_the_password_signs_out_others_and_copies(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let (cafe, copy, id) = (site.device().await, home.clone(), home.id().await);
    cafe.assert_signed_in().await;
    assert_eq!(home.get("password").await.attributes("[name=sign_out_others][checked]", "value"), ["on"]);

    let reply = home.change_password(PASSWORD, NEW_PASSWORD, true).await;

    assert_has!(home.follow(reply).await.text(".notice"), "1 other device signed out");
    assert_eq!(home.id().await, id);
    assert_has!(cafe.assert_signed_out().await, "password was changed");
    copy.assert_signed_out().await;
    site.browser().sign_in("deniz", PASSWORD).await.expect(422);
    site.browser().sign_in("deniz", NEW_PASSWORD).await.expect(303);
}

under_both!(unticking_the_box_keeps_other_devices_but_not_copies);
async fn unticking_the_box_keeps_other_devices_but_not_copies(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let (phone, copy) = (site.device().await, home.clone());
    home.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);
    home.assert_signed_in().await;
    phone.assert_signed_in().await;
    copy.assert_signed_out().await;
}

under_both!(a_mistake_on_the_form_changes_nothing);
async fn a_mistake_on_the_form_changes_nothing(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let phone = site.device().await;
    for (current, new, field, reason) in [
        ("not the password", NEW_PASSWORD, "current_password", "not your current password"),
        (PASSWORD, "too short", "new_password", "at least 15"),
        (PASSWORD, "passwordpassword", "new_password", "too easy to guess"),
        (PASSWORD, "denizdenizdeniz", "new_password", "your username"),
    ] {
        let reply = home.change_password(current, new, true).await.expect(422);
        assert_has!(reply.text(&format!("#{field}-error")), reason);
    }
    let reply = home.change_password("", NEW_PASSWORD, false).await.expect(422);
    assert!(reply.texts("[checked]").is_empty());
    assert_has!(
        site.browser().register("ipek", "passwordpassword").await.expect(422).text(".error"),
        "too easy"
    );
    home.assert_signed_in().await;
    phone.assert_signed_in().await;
}

under_both!(a_password_is_normalised_but_never_trimmed_or_cut);
async fn a_password_is_normalised_but_never_trimmed_or_cut(strategy: &'static str) {
    let site = Site::with_real_hashing(strategy, &[]).await;
    let long = format!("caf\u{e9} {PASSWORD} {} ", "x7Q-".repeat(43) + "z");
    assert_eq!(long.chars().count(), 200);
    site.browser().register("deniz", &long).await.expect(303);
    site.browser().sign_in("deniz", &long.replace('\u{e9}', "e\u{301}")).await.expect(303);
    for wrong in [long.trim_end(), &long[..72], &long.to_uppercase()] {
        site.browser().sign_in("deniz", wrong).await.expect(422);
    }
    assert_eq!(site.count("users WHERE password_hash LIKE '$argon2id$v=19$m=19456,t=2,p=1$%'").await, 1);
}

under_both!(password_managers_get_the_right_hints);
async fn password_managers_get_the_right_hints(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    for (page, hints) in [
        ("register", &["username", "new-password"][..]),
        ("login", &["username", "current-password"]),
        ("password", &["username", "current-password", "new-password"]),
        ("delete", &["username", "current-password"]),
    ] {
        let form = home.get(page).await;
        assert_eq!(form.attributes("input:not([type=checkbox], [type=hidden])", "autocomplete"), hints);
        assert_eq!(form.texts("[type=password]").len(), hints.len() - 1);
    }
    assert_eq!(home.get("password").await.attributes("[name=username]", "value"), ["deniz"]);
}

under_both!(deleting_the_account_takes_the_password_and_ends_every_device);
async fn deleting_the_account_takes_the_password_and_ends_every_device(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let (cafe, copy) = (site.device().await, home.clone());
    home.post("delete", &[("current_password", NEW_PASSWORD)]).await.expect(422);
    cafe.assert_signed_in().await;

    home.post("delete", &[("current_password", PASSWORD)]).await.expect(303);

    assert_has!(cafe.assert_signed_out().await, "account was deleted");
    assert_eq!(site.count("events").await, 0);
    site.owner().await;
    copy.assert_signed_out().await;
}

under_both!(a_password_does_not_expire);
async fn a_password_does_not_expire(strategy: &'static str) {
    let site = Site::new(strategy).await;
    site.owner().await;
    site.wait(days(3650)).await;
    site.device().await.assert_signed_in().await;
}

under_both!(a_device_keeps_all_that_is_known_of_it_through_a_password_change);
async fn a_device_keeps_all_that_is_known_of_it_through_a_password_change(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.browser().at("203.0.113.7").registered("deniz").await;
    home.post(&format!("devices/{}/rename", home.id().await), &[("name", "Laptop")]).await.expect(303);
    let phone = site.device().await;
    site.wait(days(1)).await;
    home.device_rows().await;
    let before = home.device_rows().await;

    home.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);

    assert_eq!(home.device_rows().await, before);
    home.revoke(&phone).await.expect(303);
}

under_both!(a_password_change_keeps_the_devices_row_with_every_column);
async fn a_password_change_keeps_the_devices_row_with_every_column(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let later = "ALTER TABLE devices ADD COLUMN later TEXT; UPDATE devices SET later = 'kept'";
    sqlx::Executor::execute(&mut connect(&site.database_url).await, later).await.unwrap();
    home.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    assert_eq!(site.count("devices WHERE later = 'kept'").await, 1);
}

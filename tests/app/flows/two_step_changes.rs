//! Setting the second step up, changing it, and keeping it safe.

use super::two_step::{NEXT, guarded};
use crate::support::*;

under_both!(setting_up_takes_the_password_and_a_code_and_a_mistake_needs_no_second_scan);
async fn setting_up_takes_the_password_and_a_code_and_a_mistake_needs_no_second_scan(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut home, mut cafe) = (site.owner().await, site.device().await);
    let mut copy = home.clone();
    let page = home.get("two-step").await;
    let phone = Phone::scan(&page);
    assert_eq!(page.text(".key").replace(' ', ""), phone.totp.secret().to_base32());
    for other in [&mut cafe, &mut copy] {
        assert_ne!(other.get("two-step").await.text(".key"), page.text(".key"));
    }

    let form = home
        .fill("two-step", "Turn on", &[("current_password", PASSWORD), ("code", &phone.code(START))])
        .await;
    for (field, wrong) in [("code", "12345"), ("current_password", "a guess")] {
        let again = home.submit(&form.with(field, wrong)).await.expect(422);
        assert_eq!(
            (again.attributes("[aria-invalid]", "name"), again.text(".key")),
            (vec![field.into()], page.text(".key"))
        );
    }
    cafe.assert_signed_in().await;

    let (first, second) =
        (home.clone().submit(&form).await.expect(200), home.submit(&form).await.expect(200));
    assert_eq!(first.text(".notice"), "Two-step sign-in is on, and 1 other device signed out.");
    assert_eq!(first.texts("[data-recovery-code]").len(), 10);
    assert_eq!(first.texts("[data-recovery-code]"), second.texts("[data-recovery-code]"));
    cafe.assert_signed_out().await;
    assert!(home.get("two-step").await.texts("[data-recovery-code], .key").is_empty());
}

under_both!(the_old_phone_works_until_the_new_one_is_proved);
async fn the_old_phone_works_until_the_new_one_is_proved(strategy: &'static str) {
    let (site, mut home, old) = guarded(strategy).await;
    let new = Phone::scan(&home.get("two-step/replace").await);
    let typed = [("current_password", PASSWORD), ("code", &new.code(START))];
    let form = home.fill("two-step/replace", "Use the new phone", &typed).await;
    assert_eq!(home.submit(&form).await.expect(422).attributes("[aria-invalid]", "name"), ["current_code"]);
    site.browser().half_in().await.enter_code(&old.code(NEXT)).await.expect(303);

    home.submit(&form.with("current_code", &old.recovery[0])).await.expect(200);
    site.wait(minutes(1)).await;
    let mut laptop = site.browser().half_in().await;
    for (code, status) in
        [(old.code(START + 60), 422), (old.recovery[1].clone(), 422), (new.code(START + 60), 303)]
    {
        laptop.enter_code(&code).await.expect(status);
    }
}

under_both!(new_codes_and_turning_off_each_take_the_password_and_a_code);
async fn new_codes_and_turning_off_each_take_the_password_and_a_code(strategy: &'static str) {
    let (site, mut home, phone) = guarded(strategy).await;
    let mut send = async |page, password, code: &str| {
        home.post(page, &[("current_password", password), ("code", code)]).await
    };
    for page in ["two-step/codes", "two-step/off"] {
        send(page, "a guess", &phone.code(NEXT)).await.expect(422);
        send(page, PASSWORD, "").await.expect(422);
    }
    let fresh =
        send("two-step/codes", PASSWORD, &phone.code(NEXT)).await.expect(200).texts("[data-recovery-code]");
    send("two-step/off", PASSWORD, &phone.recovery[0]).await.expect(422);
    send("two-step/off", PASSWORD, &fresh[0]).await.expect(303);
    site.device().await;
    assert_eq!(site.count("recovery_codes").await, 0);
}

#[tokio::test]
async fn a_password_reset_leaves_it_on_and_the_operator_can_rescue_the_account() {
    let (site, mut home, _) = guarded("session").await;
    assert_has!(home.get("activity").await.text("main"), "Two-step sign-in turned on");
    site.command(&["user", "reset-password", "deniz"], PASSWORD).unwrap();
    site.browser().half_in().await;
    assert_has!(site.command(&["user", "reset-two-step", "deniz"], "").unwrap(), "Turned off");
    assert_has!(site.device().await.get("activity").await.text("main"), "turned off The site's operator");
    assert_has!(site.command(&["user", "reset-two-step", "deniz"], "").unwrap(), "nothing was changed");
}

#[tokio::test]
async fn the_database_alone_yields_no_code_and_new_signing_keys_do_no_harm() {
    let (site, _, phone) = guarded("session").await;
    let sql = "SELECT authenticator FROM users UNION SELECT fingerprint FROM recovery_codes";
    let stored: Vec<String> =
        sqlx::query_scalar(sql).fetch_all(&mut connect(&site.database_url).await).await.unwrap();
    let stored = stored.concat();
    assert!(
        !stored.contains(&phone.totp.secret().to_base32())
            && phone.recovery.iter().all(|code| !stored.contains(&code[..6]))
    );

    let listed = site.command(&["keys", "list"], "").unwrap();
    site.command(&["keys", "rotate"], "").unwrap();
    site.command(&["keys", "retire", &listed.lines().last().unwrap()[..8]], "").unwrap();
    let site = site.restart(&[]).await;
    site.browser().half_in().await.enter_code(&phone.code(NEXT)).await.expect(303);

    std::fs::remove_file(site.folder.path().join("keys.json")).unwrap();
    let site = site.restart(&[]).await;
    site.wait(minutes(1)).await;
    let mut laptop = site.browser().half_in().await;
    assert_has!(
        laptop.enter_code(&phone.code(START + 60)).await.expect(422).text(".error"),
        "Use a recovery code"
    );
    laptop.enter_code(&phone.recovery[0]).await.expect(303);
}

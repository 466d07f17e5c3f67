//! A link that is opened late, or twice, says what really happened.

use crate::support::*;

under_both!(a_second_notice_and_a_second_submission_say_that_it_was_done);
async fn a_second_notice_and_a_second_submission_say_that_it_was_done(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = mailbox.owner(&site).await;
    Phone::set_up(&mut site.device().await, START).await;
    let [first, second] = &mailbox.take(&site).await[..] else { panic!("two notices") };
    site.wait(minutes(5)).await;
    home.take_back(first, NEW_PASSWORD, "off", "").await.expect(303);
    mailbox.take(&site).await;

    assert_has!(home.get(&second.link()).await.text("main"), "already taken back at 2027-01-15 08:05 UTC");
    let again = home.take_back(first, NEW_PASSWORD, "off", "").await;
    assert_has!(home.follow(again).await.text(".notice"), "already set a password at 2027-01-15 08:05 UTC");
    let renewed = mailbox.only(&site).await;
    assert_eq!(renewed.subject(), "Take your account back");
    assert_has!(renewed.text, "This was not me");
    let page = home.get(&renewed.link()).await;
    assert_has!(page.text("[data-taken-back]"), "2027-01-15 08:05 UTC");
    assert!(page.texts("[checked]").is_empty());

    site.browser().sign_in("deniz", NEW_PASSWORD).await.expect(303);
    let of_a_new_theft = home.get(&mailbox.only(&site).await.link()).await;
    assert!(of_a_new_theft.texts("[data-taken-back]").is_empty());
}

under_both!(the_deadline_is_that_of_the_earliest_right);
async fn the_deadline_is_that_of_the_earliest_right(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut thief = mailbox.owner(&site).await;
    Phone::set_up(&mut thief, START).await;
    mailbox.take(&site).await;
    site.wait(days(5)).await;
    thief.change_password(PASSWORD, NEW_PASSWORD, true).await.expect(303);
    let notice = mailbox.only(&site).await;
    assert_has!(notice.text, "before 2027-01-22 08:00 UTC");

    site.wait(days(3)).await;
    let page = site.browser().get(&mailbox.renew(&site, &notice).await.link()).await.text("main");
    for words in ["set up: 2027-01-15 08:00 UTC", "ask the site’s operator", "before 2027-01-27 08:00 UTC"]
    {
        assert_has!(page, words);
    }
}

under_both!(a_confirmation_that_is_repeated_says_so);
async fn a_confirmation_that_is_repeated_says_so(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let mut home = site.owner().await;
    for words in ["is on its way", "already sent to that address at 2027-01-15 08:00 UTC"] {
        let asked =
            home.post("email", &[("email", "deniz@example.org"), ("current_password", PASSWORD)]).await;
        assert_has!(home.follow(asked).await.text(".notice"), words);
    }
    let link = mailbox.only(&site).await.link();
    home.post(&link, &[]).await.expect(303);
    assert_eq!(home.get(&link).await.expect(404).text("h1"), "This address is already confirmed");
    let asked = home.forget_password("deniz@example.org").await;
    assert_has!(home.follow(asked).await.text(".notice"), "If more than 5 accounts share an address");
}

under_both!(a_sign_in_that_finishes_late_is_not_listed_as_an_attempt);
async fn a_sign_in_that_finishes_late_is_not_listed_as_an_attempt(strategy: &'static str) {
    let (site, mailbox) = Site::with_mail(strategy, &[]).await;
    let phone = Phone::set_up(&mut mailbox.owner(&site).await, START).await;
    mailbox.take(&site).await;
    let mut slow = site.browser().half_in().await;
    site.wait(seconds(179)).await;
    assert!(mailbox.take_due(&site, START + 179).await.is_empty());
    site.wait(seconds(1)).await;
    let alarm = mailbox.take_due(&site, START + 180).await.remove(0);
    slow.enter_code(&phone.code(START + 180)).await.expect(303);
    for page in [alarm.link(), slow.path("activity")] {
        assert!(!slow.get(&page).await.expect(200).text("main").contains("attempt"), "{page}");
    }
}

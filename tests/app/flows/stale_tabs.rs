//! A form belongs to the account whose page it was on.

use crate::support::*;

under_both!(a_stale_tab_does_nothing_to_the_account_that_is_signed_in_now);
async fn a_stale_tab_does_nothing_to_the_account_that_is_signed_in_now(strategy: &'static str) {
    let (site, _mailbox) = Site::with_mail(strategy, &[]).await;
    let other_device = site.owner().await;
    let mut browser = site.browser().registered("trial").await;
    let trial = browser.get("delete").await.attributes("[name=account]", "value").remove(0);
    browser.sign_in("deniz", PASSWORD).await.expect(303);

    let events = site.count("events").await;
    let fields = [("account", &*trial), ("current_password", PASSWORD), ("new_password", NEW_PASSWORD)];
    let id = other_device.id().await;
    for page in pages::that_take_a_signed_in_form() {
        let refused = browser.post(&page.replace("{id}", &id), &fields).await;
        assert_eq!(refused.status, 409, "{page}");
        assert!(refused.text("main").contains("signed in as deniz") && !refused.body.contains("trial"));
    }
    assert_eq!(site.count("events").await, events);

    browser.post("account", &[("account", ""), ("display_name", "Deniz")]).await.expect(303);
    let copy = browser.clone();
    browser.post("logout", &fields).await.expect(303);
    copy.assert_signed_out().await;
    assert!(browser.post("delete", &fields).await.location().contains("/login"));
    other_device.assert_signed_in().await;
}

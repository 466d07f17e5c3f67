//! `/revoked`, the list that services poll. The model test checks it after every kind of step.

use serde_json::json;
use sqlx::Executor;

use crate::support::*;

const SERVICES: &str = "--audiences=billing";

under_both!(a_sign_out_is_listed_until_a_minute_after_its_last_token_has_expired);
async fn a_sign_out_is_listed_until_a_minute_after_its_last_token_has_expired(strategy: &'static str) {
    let site = Site::with(strategy, &[SERVICES, "--teaching=off"]).await;
    let (mut home, cafe, service) = (site.owner().await, site.device().await, site.browser());
    let (sid, empty) = (cafe.sid().await, service.clone().get("/revoked").await.expect(200));
    assert_eq!((empty.json(), cafe.sid().await), (json!({"revoked": []}), sid.clone()));
    assert_eq!([cafe.holding(&sid).verdict().await, cafe.bearing(&sid).verdict().await], [401; 2]);
    let mut polling = service.with("if-none-match", empty.header("etag"));
    polling.get("/revoked").await.expect(304);

    home.revoke(&cafe).await.expect(303);
    assert_eq!(polling.get("/revoked").await.expect(200).json(), json!({"revoked": [sid]}));
    site.wait(seconds(119)).await;
    assert_eq!(service.revoked().await, [sid]);
    site.wait(seconds(1)).await;
    polling.get("/revoked").await.expect(304);

    Site::new(strategy).await.browser().get("/revoked").await.expect(404);
}

under_both!(a_password_change_lists_this_devices_old_sid_and_gives_it_a_new_one);
async fn a_password_change_lists_this_devices_old_sid_and_gives_it_a_new_one(strategy: &'static str) {
    let site = Site::with(strategy, &[SERVICES]).await;
    let (mut home, phone) = (site.owner().await, site.device().await);
    let old = home.sid().await;
    home.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);
    assert!(![home.sid().await, phone.sid().await].contains(&old));
    assert_eq!(home.revoked().await, [old]);
}

under_both!(an_evicted_device_is_listed);
async fn an_evicted_device_is_listed(strategy: &'static str) {
    let site = Site::with(strategy, &[SERVICES]).await;
    let sid = site.owner().await.sid().await;
    let others = format!(
        "WITH RECURSIVE n (i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 99)
         INSERT INTO devices (id, user_id, strategy, fingerprint, address, signed_in_at, last_active_at,
         password_given_at, sign_in_event, seen_event)
         SELECT 'd' || i, id, 'jwt', 'f' || i, '', {START}, {START}, 0, 99, 0 FROM n, users"
    );
    connect(&site.database_url).await.execute(sqlx::AssertSqlSafe(others)).await.unwrap();
    assert_eq!(site.device().await.revoked().await, [sid]);
}

under_both!(an_entry_outlasts_a_longer_token_from_before_a_restart_and_later_entries_do_not);
async fn an_entry_outlasts_a_longer_token_from_before_a_restart_and_later_entries_do_not(
    strategy: &'static str,
) {
    let site = Site::with(strategy, &[SERVICES, "--service-token-lifetime=1h"]).await;
    let cafe = site.owner().await;
    let sid = cafe.sid().await;
    let site = site.restart(&[SERVICES]).await;
    cafe.on(&site.url()).post("logout", &[]).await.expect(303);
    site.wait(seconds(3659)).await;
    assert_eq!(site.browser().revoked().await, [sid]);

    site.wait(minutes(1)).await;
    site.device().await.post("logout", &[]).await.expect(303);
    assert_eq!(site.browser().revoked().await.len(), 1);
    site.wait(minutes(2)).await;
    assert!(site.browser().revoked().await.is_empty());
}

under_both!(a_token_ends_by_its_devices_idle_deadline);
async fn a_token_ends_by_its_devices_idle_deadline(strategy: &'static str) {
    let site = Site::with(strategy, &[SERVICES, "--service-token-lifetime=1h", "--idle-timeout=10m"]).await;
    let mut home = site.owner().await;
    site.wait(minutes(9)).await;
    assert_eq!(home.api("POST token", json!({"audience": "billing"})).await.json()["expires_in"], 600);
}

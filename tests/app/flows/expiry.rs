use crate::support::*;

under_both!(an_idle_device_expires_and_a_busy_one_lasts_until_the_absolute_limit);
async fn an_idle_device_expires_and_a_busy_one_lasts_until_the_absolute_limit(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let cafe = site.device().await;
    cafe.assert_signed_in().await;

    site.wait(days(14) - seconds(1)).await;
    assert_eq!(home.device_rows().await.len(), 2);
    site.wait(seconds(1)).await;
    assert_has!(cafe.assert_signed_out().await, "expired");
    assert_eq!(home.device_rows().await.len(), 1);

    for span in [days(13), days(3) - seconds(1)] {
        site.wait(span).await;
        home.assert_signed_in().await;
    }
    site.wait(seconds(1)).await;
    assert_has!(home.assert_signed_out().await, "expired");
}

under_both!(a_very_short_idle_timeout_still_follows_activity);
async fn a_very_short_idle_timeout_still_follows_activity(strategy: &'static str) {
    let site = Site::with(strategy, &["--idle-timeout", "5s"]).await;
    let home = site.owner().await;
    for _ in 0..5 {
        site.wait(seconds(3)).await;
        home.assert_signed_in().await;
    }
    site.wait(seconds(5)).await;
    home.assert_signed_out().await;
}

under_both!(a_hundred_requests_in_a_minute_write_last_active_once);
async fn a_hundred_requests_in_a_minute_write_last_active_once(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let home = site.owner().await;
    site.wait(minutes(2)).await;
    for _ in 0..50 {
        home.assert_signed_in().await;
        site.wait(seconds(1)).await;
    }
    assert_eq!(site.count(&format!("devices WHERE last_active_at = {}", START + 120)).await, 1);
}

under_both!(expired_rows_are_swept_and_live_ones_kept);
async fn expired_rows_are_swept_and_live_ones_kept(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (home, cafe) = (site.owner().await, site.device().await);
    let age = sqlx::query("UPDATE devices SET last_active_at = 0 WHERE id = $1").bind(cafe.id().await);
    age.execute(&mut connect(&site.database_url).await).await.unwrap();

    let site = site.restart(&[]).await;

    until("the row is swept", async || site.count("devices").await == 1).await;
    home.on(&site.url()).assert_signed_in().await;
}

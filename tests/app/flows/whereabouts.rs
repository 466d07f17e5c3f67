//! Where a device was last seen.

use crate::support::*;

under_both!(the_list_shows_where_a_device_was_last_seen_and_where_it_signed_in);
async fn the_list_shows_where_a_device_was_last_seen_and_where_it_signed_in(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let mut laptop = site.browser().at("192.0.2.7").signed_in("deniz").await;
    let phone = site.browser().at("192.0.2.8").signed_in("deniz").await;
    laptop = laptop.at("2001:db8::9");
    assert_has!(laptop.device_rows().await[0], "2001:db8::9");
    site.wait(seconds(1)).await;
    assert_eq!(site.count("devices WHERE last_address IS NOT NULL").await, 0, "no write within a minute");

    // The first writes share a statement, and the second are made one by one.
    for (pause, address) in [(minutes(1), "198.51.100.1"), (days(1), "198.51.100.2")] {
        site.wait(pause).await;
        laptop.assert_signed_in().await;
        phone.at(address).assert_signed_in().await;
        site.wait(seconds(1)).await;
        let rows = home.device_rows().await;
        let row_from = |first: &str| rows.iter().find(|row| row.contains(&format!("from {first}"))).unwrap();
        assert_has!(row_from("192.0.2.7"), "2001:db8::9");
        assert_has!(row_from("192.0.2.8"), address);
    }
}

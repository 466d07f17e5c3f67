//! Key binding, spoken by hand. `chromium.rs` has a real browser speak it.

use aws_lc_rs::encoding::AsDer;
use aws_lc_rs::rsa;
use aws_lc_rs::signature::{ECDSA_P256_SHA256_FIXED_SIGNING, EcdsaKeyPair};
use jsonwebtoken::jwk::Jwk;
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::json;

use crate::support::*;

const HTTPS: [&str; 2] = ["--public-url", "https://example.org"];

pub struct Key(EncodingKey, Algorithm);

impl Key {
    pub fn new() -> Self {
        let pair = EcdsaKeyPair::generate(&ECDSA_P256_SHA256_FIXED_SIGNING).unwrap();
        Self(EncodingKey::from_ec_der(pair.to_pkcs8v1().unwrap().as_ref()), Algorithm::ES256)
    }

    fn rsa(algorithm: Algorithm) -> Self {
        let wrapped = rsa::KeyPair::generate(rsa::KeySize::Rsa2048).unwrap().as_der().unwrap();
        // PKCS #1 is what follows the 26 bytes that name the algorithm in PKCS #8.
        Self(EncodingKey::from_rsa_der(&wrapped.as_ref()[26..]), algorithm)
    }

    pub fn prove(&self, challenge: &str) -> String {
        let jwk = Some(Jwk::from_encoding_key(&self.0, self.1).unwrap());
        let header = Header { typ: Some("dbsc+jwt".into()), jwk, ..Header::new(self.1) };
        jsonwebtoken::encode(&header, &json!({"jti": challenge}), &self.0).unwrap()
    }
}

/// Signs in, and returns the challenge of the offer.
pub async fn offer(browser: &mut Browser) -> String {
    let reply = browser.sign_in("deniz", PASSWORD).await.expect(303);
    let start = format!(r#"(ES256 RS256);path="{}";challenge=""#, browser.path("binding/register"));
    reply.header("secure-session-registration").strip_prefix(&start).unwrap().trim_end_matches('"').into()
}

pub async fn send(browser: &mut Browser, page: &str, id: &str, proof: &str) -> Reply {
    let mut sender = browser.with("sec-secure-session-id", id);
    if !proof.is_empty() {
        sender = sender.with("secure-session-response", format!("\"{proof}\""));
    }
    let reply = sender.post(&format!("binding/{page}"), &[]).await;
    browser.cookies = sender.cookies;
    reply
}

pub async fn challenge(browser: &mut Browser, id: &str) -> String {
    let reply = send(browser, "renew", id, "").await.expect(403);
    reply.header("secure-session-challenge").strip_suffix(&format!(r#"";id="{id}""#)).unwrap()[1..].into()
}

pub async fn bound(site: &Site) -> (Browser, Key, String) {
    let (mut browser, key) = (site.browser(), Key::new());
    let proof = key.prove(&offer(&mut browser).await);
    let id = browser.id().await;
    assert_eq!(send(&mut browser, "register", "", &proof).await.expect(200).json()["session_identifier"], id);
    (browser, key, id)
}

under_both!(a_copy_works_for_ten_minutes_and_the_owner_stays_in);
async fn a_copy_works_for_ten_minutes_and_the_owner_stays_in(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    let mut unbound = site.owner().await;
    let (mut home, key, id) = bound(&site).await;
    let thief = home.clone();
    assert_has!(unbound.device_rows().await[1], "Locked to this device");
    assert_has!(home.get("/compare").await.text(".steps"), "proof of this browser’s key");

    site.wait(minutes(10) - seconds(1)).await;
    thief.assert_signed_in().await;
    site.wait(seconds(1)).await;
    assert_has!(thief.assert_signed_out().await, "could not prove");

    let proof = key.prove(&challenge(&mut home, &id).await);
    send(&mut home, "renew", &id, &proof).await.expect(200);
    home.change_password(PASSWORD, NEW_PASSWORD, false).await.expect(303);
    home.assert_signed_in().await;
    assert_eq!(home.holding(&home.credential()).verdict().await, 401, "still bound");
    unbound.assert_signed_in().await;
}

under_both!(there_is_no_way_around_the_short_cookie);
async fn there_is_no_way_around_the_short_cookie(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    site.owner().await;
    let ((mut home, _, id), (other, ..)) = (bound(&site).await, bound(&site).await);
    let mut bare = home.holding(&home.credential());
    site.wait(seconds(9)).await;
    assert_eq!(bare.verdict().await, 200, "the first pass may still be on its way");
    site.wait(seconds(1)).await;
    bare.assert_signed_out().await;
    assert_eq!(
        site.browser().with("authorization", format!("Bearer {}", home.credential())).verdict().await,
        401
    );

    let pass = format!("__Host-svj_{strategy}_pass");
    for stand_in in [other.cookies[&pass].clone(), challenge(&mut home, &id).await, home.credential()] {
        bare.cookies.insert(pass.clone(), stand_in);
        assert_eq!(bare.verdict().await, 401);
    }
}

under_both!(a_replayed_stale_or_foreign_proof_is_refused);
async fn a_replayed_stale_or_foreign_proof_is_refused(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    site.owner().await;
    let ((mut home, key, id), (mut other, _, other_id)) = (bound(&site).await, bound(&site).await);
    let (used, stale) =
        (key.prove(&challenge(&mut home, &id).await), key.prove(&challenge(&mut home, &id).await));
    send(&mut home, "renew", &id, &used).await.expect(200);

    let by_another_key = Key::new().prove(&challenge(&mut home, &id).await);
    let for_another_device = key.prove(&challenge(&mut other, &other_id).await);
    for (proof, status) in
        [(&*used, 403), (&by_another_key, 401), (&for_another_device, 403), ("garbled", 401)]
    {
        assert_eq!(send(&mut home, "renew", &id, proof).await.expect(status).header("set-cookie"), "");
    }
    site.wait(minutes(5)).await;
    send(&mut home, "renew", &id, &stale).await.expect(403);
}

under_both!(a_key_is_registered_once_and_only_with_the_sign_ins_offer);
async fn a_key_is_registered_once_and_only_with_the_sign_ins_offer(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    let mut late = site.owner().await;
    let mut home = site.browser();
    let (offered, lapsed) = (offer(&mut home).await, offer(&mut late).await);
    for wrong in ["made-up", &lapsed] {
        send(&mut home, "register", "", &Key::new().prove(wrong)).await.expect(401);
    }
    send(&mut home, "register", "", &Key::new().prove(&offered)).await.expect(200);
    send(&mut home, "register", "", &Key::new().prove(&offered)).await.expect(409);
    site.wait(minutes(5)).await;
    send(&mut late, "register", "", &Key::new().prove(&lapsed)).await.expect(401);
}

under_both!(revoking_a_device_ends_its_renewals);
async fn revoking_a_device_ends_its_renewals(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    let mut home = site.owner().await;
    let (mut cafe, key, id) = bound(&site).await;
    let proof = key.prove(&challenge(&mut cafe, &id).await);
    home.revoke(&cafe).await.expect(303);
    cafe.assert_signed_out().await;
    send(&mut cafe, "renew", &id, &proof).await.expect(401);
}

under_both!(turning_binding_off_stops_offers_and_frees_no_bound_device);
async fn turning_binding_off_stops_offers_and_frees_no_bound_device(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    site.owner().await;
    let (home, ..) = bound(&site).await;
    let site = site.restart(&[HTTPS[0], HTTPS[1], "--key-binding", "off"]).await;
    site.wait(seconds(10)).await;
    assert_eq!(site.browser().sign_in("deniz", PASSWORD).await.header("secure-session-registration"), "");
    home.on(&site.url()).assert_signed_in().await;
    home.on(&site.url()).holding(&home.credential()).assert_signed_out().await;
}

under_both!(a_renewal_needs_no_cookie_and_its_pass_alone_signs_nobody_in);
async fn a_renewal_needs_no_cookie_and_its_pass_alone_signs_nobody_in(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    let mut unbound = site.owner().await;
    let (mut home, key, id) = bound(&site).await;
    site.wait(minutes(10)).await;

    let mut renewal = site.browser().with("sec-fetch-site", "cross-site").with("origin", "https://x.invalid");
    let proof = key.prove(&challenge(&mut renewal, &id).await);
    send(&mut renewal, "renew", &id, &proof).await.expect(200);
    assert_eq!(renewal.verdict().await, 401);
    home.cookies.extend(renewal.cookies);
    home.assert_signed_in().await;

    let other_way = if strategy == "jwt" { "session" } else { "jwt" };
    send(&mut site.browser().under(other_way), "renew", &id, "").await.expect(401);
    send(&mut site.browser(), "renew", &unbound.id().await, "").await.expect(401);
    send(&mut unbound, "renew", &id, "").await.expect(401);
    site.wait(days(14)).await;
    send(&mut site.browser(), "renew", &id, "").await.expect(401);
}

under_both!(a_browser_with_no_pass_can_still_end_its_device);
async fn a_browser_with_no_pass_can_still_end_its_device(strategy: &'static str) {
    let site = Site::with(strategy, &HTTPS).await;
    let mut home = site.owner().await;
    let as_another = [("username", "ipek"), ("password", PASSWORD)];
    for (button, fields) in [("logout", &[][..]), ("register", &as_another)] {
        let (copy, ..) = bound(&site).await;
        site.wait(seconds(10)).await;
        copy.holding(&copy.credential()).post(button, fields).await.expect(303);
        copy.assert_signed_out().await;
        assert_eq!(home.device_rows().await.len(), 1);
    }
}

#[tokio::test]
async fn an_rsa_key_binds_and_renews_with_rs256_only() {
    let site = Site::with("session", &HTTPS).await;
    let (mut home, key) = (site.owner().await, Key::rsa(Algorithm::RS256));
    let (offered, id) = (offer(&mut home).await, home.id().await);
    send(&mut home, "register", "", &Key::rsa(Algorithm::PS256).prove(&offered)).await.expect(401);
    send(&mut home, "register", "", &key.prove(&offered)).await.expect(200);
    site.wait(minutes(10)).await;
    assert_eq!(home.verdict().await, 401);
    let proof = key.prove(&challenge(&mut home, &id).await);
    send(&mut home, "renew", &id, &proof).await.expect(200);
    home.assert_signed_in().await;
}

#[tokio::test]
async fn a_pass_from_a_fast_clock_does_not_last_longer() {
    let site = Site::with("session", &HTTPS).await;
    site.owner().await;
    site.wait(minutes(180)).await;
    let (home, ..) = bound(&site).await;
    let site = site.restart(&HTTPS).await;
    assert_eq!(home.on(&site.url()).verdict().await, 401);
}

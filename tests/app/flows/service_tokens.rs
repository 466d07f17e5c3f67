use jsonwebtoken::jwk::JwkSet;
use jsonwebtoken::{DecodingKey, Validation};
use serde_json::{Value, json};

use super::binding;
use crate::support::*;

const SERVICES: [&str; 2] = ["--audiences", "billing, search"];

async fn ask(browser: &mut Browser, audience: &str) -> Reply {
    browser.api("POST token", json!({"audience": audience})).await
}

/// As a service would, with the published keys alone.
async fn claims_at(site: &Site, audience: &str, token: &str) -> Option<Value> {
    let keys: JwkSet =
        serde_json::from_value(site.browser().get("/.well-known/jwks.json").await.json()).unwrap();
    let header = jsonwebtoken::decode_header(token)
        .ok()
        .filter(|header| header.typ.as_deref() == Some("service+jwt"))?;
    let mut rules = Validation::new(header.alg);
    rules.set_audience(&[audience]);
    rules.validate_exp = false;
    Some(
        jsonwebtoken::decode(token, &DecodingKey::from_jwk(keys.find(&header.kid?)?).ok()?, &rules)
            .ok()?
            .claims,
    )
}

under_both!(a_service_token_is_for_one_service_and_one_minute);
async fn a_service_token_is_for_one_service_and_one_minute(strategy: &'static str) {
    for algorithm in ["eddsa", "es256", "hs256"] {
        let site = Site::with(strategy, &[SERVICES[0], SERVICES[1], "--jwt-algorithm", algorithm]).await;
        let (mut home, mut cafe) = (site.owner().await, site.device().await);
        let granted = ask(&mut cafe, "billing").await.expect(200).json();
        let token = granted["token"].as_str().unwrap();
        let claims = claims_at(&site, "billing", token).await.unwrap();
        assert_eq!(
            claims.as_object().unwrap().keys().collect::<Vec<_>>(),
            ["aud", "device", "exp", "iat", "iss", "sid", "sub"]
        );
        assert_eq!([&granted["expires_in"], &claims["exp"]], [60, START + 60]);
        assert_eq!(claims["device"], cafe.id().await);

        assert_eq!(claims_at(&site, "search", token).await, None);
        assert_eq!(claims_at(&site, "billing", &cafe.credential()).await, None);
        for mut replay in [cafe.bearing(token), cafe.holding(token)] {
            assert_eq!([replay.verdict().await, ask(&mut replay, "search").await.status], [401, 401]);
        }
        assert_eq!(ask(&mut cafe, "payroll").await.expect(422).json()["field"], "audience");
        ask(&mut cafe.bearing(&cafe.credential()), "search").await.expect(200);

        home.revoke(&cafe).await.expect(303);
        ask(&mut cafe, "billing").await.expect(401);
    }
}

under_both!(a_proxy_gets_one_from_either_check_and_only_if_it_asks);
async fn a_proxy_gets_one_from_either_check_and_only_if_it_asks(strategy: &'static str) {
    let site = Site::with(strategy, &SERVICES).await;
    let mut home = site.owner().await;
    for check in ["verify", "forward"] {
        let reply = home.get(&format!("{check}?audience=search")).await.expect(200);
        assert!(claims_at(&site, "search", reply.header("x-auth-token")).await.is_some());
        assert_eq!(home.get(check).await.header("x-auth-token"), "");
        home.get(&format!("{check}?audience=payroll")).await.expect(422);
        site.browser().get(&format!("{check}?audience=search")).await.expect(401);
    }
}

under_both!(a_key_bound_device_needs_its_pass);
async fn a_key_bound_device_needs_its_pass(strategy: &'static str) {
    let site = Site::with(strategy, &[SERVICES[0], SERVICES[1], "--public-url", "https://example.org"]).await;
    site.owner().await;
    let (mut home, ..) = binding::bound(&site).await;
    site.wait(seconds(10)).await;
    ask(&mut home, "billing").await.expect(200);
    let mut copy = home.holding(&home.credential());
    ask(&mut copy, "billing").await.expect(401);
    copy.get("verify?audience=billing").await.expect(401);
}

#[tokio::test]
async fn there_are_none_by_default_and_none_outlasts_its_device() {
    let site = Site::new("session").await;
    let mut home = site.owner().await;
    ask(&mut home, "billing").await.expect(422);
    let site =
        site.restart(&[SERVICES[0], SERVICES[1], "--service-token-lifetime=5m", "--max-lifetime=7m"]).await;
    for lasts in [300, 180] {
        assert_eq!(ask(&mut home.on(&site.url()), "billing").await.json()["expires_in"], lasts);
        site.wait(minutes(4)).await;
    }
}

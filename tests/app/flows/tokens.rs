use base64::prelude::*;
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value, json};

use crate::support::*;

fn part(token: &str, index: usize) -> Value {
    serde_json::from_slice(&BASE64_URL_SAFE_NO_PAD.decode(token.split('.').nth(index).unwrap()).unwrap())
        .unwrap()
}

fn encoded(value: &Value) -> String {
    BASE64_URL_SAFE_NO_PAD.encode(value.to_string())
}

fn private_key(site: &Site, algorithm: Algorithm) -> EncodingKey {
    let file: Value =
        serde_json::from_slice(&std::fs::read(site.folder.path().join("keys.json")).unwrap()).unwrap();
    let secret = BASE64_URL_SAFE_NO_PAD.decode(file["keys"][0]["secret"].as_str().unwrap()).unwrap();
    match algorithm {
        Algorithm::EdDSA => EncodingKey::from_ed_der(&secret),
        Algorithm::ES256 => EncodingKey::from_ec_der(&secret),
        _ => EncodingKey::from_secret(&secret).unwrap(),
    }
}

#[tokio::test]
async fn only_an_untouched_token_of_ours_is_accepted() {
    for (flag, algorithm) in
        [("eddsa", Algorithm::EdDSA), ("es256", Algorithm::ES256), ("hs256", Algorithm::HS256)]
    {
        let flags = ["--jwt-algorithm", flag];
        let (site, other_site) = (Site::with("jwt", &flags).await, Site::with("jwt", &flags).await);
        let (home, stranger) = (site.owner().await, site.browser().registered("ipek").await);
        let (token, key) = (home.credential(), private_key(&site, algorithm));
        let header: Header = jsonwebtoken::decode_header(&token).unwrap();
        assert_eq!(header.alg, algorithm);
        let with = |name: &str, value: Value| {
            let mut claims = part(&token, 1);
            claims[name] = value;
            claims
        };
        let sign = |header: &Header, claims: &Value, key: &EncodingKey| {
            jsonwebtoken::encode(header, claims, key).unwrap()
        };
        let (claims, pieces) = (part(&token, 1), token.split('.').collect::<Vec<_>>());
        let published = site.browser().get("/.well-known/jwks.json").await.json();
        let public =
            BASE64_URL_SAFE_NO_PAD.decode(published["keys"][0]["x"].as_str().unwrap_or("AAAA")).unwrap();
        let other_key = private_key(&other_site, algorithm);
        let own_jwk = Some(jsonwebtoken::jwk::Jwk::from_encoding_key(&other_key, algorithm).unwrap());

        // The control: this test can make a token that works.
        home.holding(&sign(&header, &with("exp", json!(START + 1)), &key)).assert_signed_in().await;
        for (what, forged) in [
            ("altered", format!("{}.{}.{}", pieces[0], encoded(&with("exp", json!(START + 9))), pieces[2])),
            ("with no signature", format!("{}.{}.", pieces[0], pieces[1])),
            (
                "with alg none",
                format!(
                    "{}.{}.",
                    encoded(&json!({"alg": "none", "typ": header.typ, "kid": header.kid})),
                    pieces[1]
                ),
            ),
            ("by another key", sign(&header, &claims, &other_key)),
            (
                "by a key that it brings",
                sign(&Header { jwk: own_jwk, ..header.clone() }, &claims, &other_key),
            ),
            (
                "by the public key as a secret",
                sign(
                    &Header { alg: Algorithm::HS256, ..header.clone() },
                    &claims,
                    &EncodingKey::from_secret(&public).unwrap(),
                ),
            ),
            (
                "by another algorithm",
                sign(
                    &Header { alg: Algorithm::HS384, ..header.clone() },
                    &claims,
                    &EncodingKey::from_secret(key.as_bytes()).unwrap(),
                ),
            ),
            ("with no kid", sign(&Header { kid: None, ..header.clone() }, &claims, &key)),
            ("of another type", sign(&Header { typ: Some("JWT".into()), ..header.clone() }, &claims, &key)),
            ("a second past its expiry", sign(&header, &with("exp", json!(START - 1)), &key)),
            ("with no expiry", sign(&header, &with("exp", Value::Null), &key)),
            ("for another audience", sign(&header, &with("aud", json!("session-vs-jwt/stateless")), &key)),
            ("from another issuer", sign(&header, &with("iss", json!("elsewhere")), &key)),
            ("naming another's device", sign(&header, &with("device", json!(stranger.id().await)), &key)),
            ("with a made-up jti", sign(&header, &with("jti", json!("guess")), &key)),
        ] {
            assert_eq!(home.holding(&forged).verdict().await, 401, "{flag}: a token {what}");
        }
    }
}

#[tokio::test]
async fn the_token_holds_no_personal_data_and_works_as_bearer() {
    let site = Site::new("jwt").await;
    let mut home = site.owner().await;
    let cafe = site.device().await;
    let claims = part(&cafe.credential(), 1);
    assert_eq!(
        claims.as_object().unwrap().keys().collect::<Vec<_>>(),
        ["aud", "device", "exp", "iat", "iss", "jti", "sub"]
    );
    assert_eq!(site.browser().under("session").holding(claims["jti"].as_str().unwrap()).verdict().await, 401);

    let program = site.browser().with("authorization", format!("bearer {}", cafe.credential()));
    program.assert_signed_in().await;
    home.revoke(&cafe).await.expect(303);
    assert_has!(program.clone().get("verify").await.expect(401).header("www-authenticate"), "invalid_token");
    assert_eq!(home.with("authorization", format!("Bearer {}", cafe.credential())).verdict().await, 401);
    home.assert_signed_in().await;
}

#[tokio::test]
async fn only_public_keys_are_published() {
    for (flag, count) in [("eddsa", 1), ("es256", 1), ("hs256", 0)] {
        let site = Site::with("jwt", &["--jwt-algorithm", flag]).await;
        let published = site.browser().get("/.well-known/jwks.json").await.expect(200).json();
        let keys = published["keys"].as_array().unwrap();
        assert_eq!(keys.len(), count);
        assert!(keys.iter().all(|key| key["kid"].is_string() && key["d"].is_null() && key["k"].is_null()));
    }
}

#[tokio::test]
async fn a_copy_of_the_database_holds_no_credential() {
    let site = Site::with("session", &["--strategies", "all"]).await;
    let session = site.owner().await.credential();
    let jwt = site.browser().under("jwt").signed_in("deniz").await.credential();
    let refresh =
        site.browser().under("refresh").signed_in("deniz").await.cookies["svj_refresh_renewal"].clone();
    assert_eq!(BASE64_URL_SAFE_NO_PAD.decode(&session).unwrap().len(), 16);
    for secret in [&session, part(&jwt, 1)["jti"].as_str().unwrap(), &refresh[..22], &refresh[23..]] {
        assert_eq!(site.count(&format!("devices WHERE id || fingerprint LIKE '%{secret}%'")).await, 0);
        assert_eq!(site.count(&format!("refresh_tokens WHERE fingerprint LIKE '%{secret}%'")).await, 0);
    }
    assert_eq!(site.count("refresh_tokens").await, 1);
}

#[tokio::test]
async fn a_remembered_signature_vouches_for_nothing_else_and_outlives_nothing() {
    let site = Site::with("stateless", &["--strategies", "all"]).await;
    let how = async |browser: &Browser| browser.clone().get("account").await.expect(200).text(".steps");
    let (mut home, mut cafe) = (site.browser().under("jwt"), site.browser());
    home.register("deniz", PASSWORD).await.expect(303);
    cafe.sign_in("deniz", PASSWORD).await.expect(303);
    for browser in [&home, &cafe] {
        assert_has!(how(browser).await, "with the public key");
        assert_has!(how(browser).await, "remembered from an earlier request");
    }
    for other in ["jwt", "refresh", "cutoff", "denylist"] {
        assert_eq!(cafe.under(other).holding(&cafe.credential()).verdict().await, 401, "{other}");
    }
    site.wait(days(1)).await;
    assert_eq!((cafe.verdict().await, home.verdict().await), (401, 200));
    let listed = site.command(&["keys", "list"], "").unwrap();
    site.command(&["keys", "retire", &listed.lines().last().unwrap()[..8]], "").unwrap();
    assert_eq!(home.verdict().await, 401);

    let site = site.restart(&["--remembered-signatures", "0"]).await;
    let laptop = site.browser().under("jwt").signed_in("deniz").await;
    for _ in 0..2 {
        assert_has!(how(&laptop).await, "with the public key");
    }
}

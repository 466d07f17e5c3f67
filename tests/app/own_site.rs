//! The app as somebody's own site: its name, no teaching, scripts on other origins, and the log.

use reqwest::Method;
use serde_json::{Value, json};
use tempfile::tempdir;

use crate::support::chromium::Chromium;
use crate::support::*;

const APP: &str = "https://app.example.org";

under_both!(no_page_teaches_and_each_has_the_sites_name);
async fn no_page_teaches_and_each_has_the_sites_name(strategy: &'static str) {
    let name = "Ada’s <wiki>: 2";
    let (site, mailbox) =
        Site::with_mail(strategy, &["--site-name", name, "--teaching", "off", "--strategies", strategy])
            .await;
    assert_eq!(site.browser().get("/").await.location(), format!("/{strategy}/login"));
    let mut owner = mailbox.owner(&site).await;
    assert_eq!(owner.get("/").await.location(), owner.path("devices"));
    let mut pages = vec![owner.get("two-step").await];
    assert_eq!(Phone::scan(&pages[0]).totp.issuer().unwrap(), name.replace(':', "："));
    pages.extend(pages::open_all(&mut owner).await.into_iter().map(|(_, page)| page));
    let download = owner.post("two-step/download", &[]).await;
    assert_has!(download.header("content-disposition"), "=\"Ada-s--wiki---2-recovery-codes.txt\"");
    let letter = mailbox.only(&site).await;
    assert_has!(letter.text, format!("Site: {name}\n"));

    pages.push(owner.get(&letter.link()).await.expect(200));
    for page in pages::that_teach().into_iter().chain(["/lab.json?steps=signin:home"]) {
        pages.push(owner.get(page).await.expect(404));
    }
    for page in pages {
        assert!(
            page.text("title").ends_with(name) && page.text("header .brand") == name,
            "{}",
            page.text("title")
        );
        let text = page.text("html").to_lowercase();
        for word in ["jwt", "session", "strateg", "token", "cookie", "checked", "lab", "tour"] {
            assert!(
                !text
                    .split(|c: char| !c.is_alphanumeric())
                    .any(|said| said.starts_with(word) && said.len() < 11),
                "{word} in {text}"
            );
        }
    }
}

under_both!(the_sites_name_is_refused_as_a_password);
async fn the_sites_name_is_refused_as_a_password(strategy: &'static str) {
    let name = "Quillfeather Harbour Wiki";
    let site = Site::with(strategy, &["--site-name", name]).await;
    assert_has!(site.browser().register("ada", name).await.text(".error"), "too easy");
    assert_has!(site.command(&["user", "add", "ada", "--site-name", name], name).unwrap_err(), "too easy");
    site.command(&["user", "add", "ada"], name).unwrap();
}

under_both!(an_allowed_origin_gets_the_api_with_a_token_and_nothing_with_a_cookie);
async fn an_allowed_origin_gets_the_api_with_a_token_and_nothing_with_a_cookie(strategy: &'static str) {
    let listed = "HTTPS://App.example.org:443/, tauri://localhost";
    let site = Site::with(strategy, &["--allowed-origins", listed, "--audiences", "billing"]).await;
    let owner = site.owner().await;
    let from = |origin: &str| owner.with("origin", origin).with("sec-fetch-site", "same-site");
    let allows = |reply: &Reply| reply.header("access-control-allow-origin").to_owned();
    let login = json!({"username": "deniz", "password": PASSWORD});
    assert_eq!(allows(&from(APP).get("/revoked").await.expect(200)), "");

    for origin in [APP, "tauri://localhost"] {
        let preflight = from(origin).send(Method::OPTIONS, "api/devices/1", &[]).await.unwrap().expect(200);
        for name in ["authorization", "traceparent", "x-requested-with", "*"] {
            assert!(
                preflight.header("access-control-allow-headers").split(',').any(|allowed| allowed == name)
            );
        }
        assert_eq!(
            [allows(&preflight), preflight.header("access-control-allow-credentials").into()],
            [origin, ""]
        );
        let token = from(origin).api("POST login", login.clone()).await.expect(200).json()["token"].clone();
        let mut script = from(origin).bearing(token.as_str().unwrap());
        for (call, body, status) in [
            ("GET devices", Value::Null, 200),
            ("GET nothing", Value::Null, 404),
            ("POST password", json!({"current_password": "x".repeat(70_000)}), 413),
            ("POST logout", Value::Null, 204),
            ("GET devices", Value::Null, 401),
        ] {
            assert_eq!(allows(&script.api(call, body).await.expect(status)), origin, "{call}");
        }
    }
    from(APP).api("POST token", json!({"audience": "billing"})).await.expect(401);
    assert_eq!(allows(&from("https://x.invalid").api("POST login", login).await.expect(403)), "");
    assert_eq!(allows(&from(APP).post("logout", &[]).await.expect(403)), "");
    for page in ["devices", "verify", "/nowhere"] {
        assert_eq!(allows(&from(APP).get(page).await), "");
    }
    // A proxy passes a guarded site's preflight on to the check, which must not take it for its own.
    site.browser().with("origin", APP).send(Method::OPTIONS, "verify", &[]).await.unwrap().expect(401);
    for document in ["/openapi.json", "/.well-known/jwks.json"] {
        assert_eq!(allows(&from("https://x.invalid").get(document).await.expect(200)), "*");
    }
}

under_both!(
    #[ignore = "needs Chromium"]
    a_script_on_a_second_origin_signs_in_and_cannot_borrow_the_cookie
);
async fn a_script_on_a_second_origin_signs_in_and_cannot_borrow_the_cookie(strategy: &'static str) {
    let blank = async || format!("http://{}", serve(|_| ("text/html", "<p>An app".into())).await);
    let (allowed, other) = (blank().await, blank().await);
    let site = Site::with(strategy, &["--allowed-origins", &allowed, "--audiences", "billing"]).await;
    let (browser, base) = (Chromium::start(&[]).await, format!("{}/{strategy}", site.url()));
    browser.enter(&format!("{base}/register"), "Create account").await;
    let script = "const [base, password, done] = arguments;
        const call = (path, options) => fetch(`${base}/${path}`, options);
        const status = answer => answer.then(answer => answer.status, () => 'blocked');
        const post = (body, rest) => ({method: 'POST', headers: {'content-type': 'application/json'}, body: JSON.stringify(body), ...rest});
        (async () => {
            const login = await call('api/login', post({username: 'deniz', password})).then(answer => answer.json(), () => ({}));
            const headers = {authorization: `Bearer ${login.token}`};
            await call('logout', {method: 'POST', mode: 'no-cors', credentials: 'include'});
            done([
                await status(call('api/devices', {headers})),
                await status(call('api/logout', {method: 'POST', headers})),
                await status(call('api/devices', {headers})),
                await status(call('api/token', post({audience: 'billing'}, {credentials: 'include'}))),
                await status(call('devices', {credentials: 'include'})),
                await status(call('../openapi.json')),
            ]);
        })();";
    for (origin, expected) in [
        (allowed, json!([200, 204, 401, "blocked", "blocked", 200])),
        (other, json!(["blocked", "blocked", "blocked", "blocked", "blocked", 200])),
    ] {
        browser.open(&origin).await;
        assert_eq!(
            browser.client.execute_async(script, vec![json!(base), json!(PASSWORD)]).await.unwrap(),
            expected
        );
    }
    browser.open(&format!("{base}/devices")).await;
    assert_eq!(browser.count("[data-device-id]").await, 1);
}

#[test]
fn a_wrong_setting_is_refused_with_its_cause() {
    let folder = tempdir().unwrap();
    for (flags, why) in [
        (&["--allowed-origins", "*"][..], "no *"),
        (&["--allowed-origins", "https://*.example.org"], "no *"),
        (&["--allowed-origins", "null"], "in full"),
        (&["--allowed-origins", "localhost:5173"], "in full"),
        (&["--allowed-origins", "https://example.org/app"], "no path"),
        (&["--site-name", "a\nb"], "U+000A"),
        (&["--teaching", "off", "--strategies", "all"], "only for teaching"),
        (&["--log-level", "loud"], "debug"),
    ] {
        assert_has!(run(command(folder.path()).args(flags).args(["keys", "list"]), "").unwrap_err(), why);
    }
}

#[tokio::test]
async fn at_debug_every_request_is_a_line_of_json_with_no_secret_and_at_warn_none_is() {
    let folder = tempdir().unwrap();
    let server = Process::start(folder.path(), &["--log-level", "debug", "--log-format", "json"]);
    let mut owner = server.browser("jwt").at("203.0.113.7").registered("deniz").await;
    owner.get("mail/hush").await;
    owner.bearing("hush").get("verify?token=hush").await;
    server.until_logged("/jwt/verify").await;
    let lines: Vec<Value> = server.log().lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let fields =
        |line: &Value| json!(["level", "address", "method", "path", "status"].map(|name| &line[name]));
    assert_eq!(fields(&lines[0]), json!(["INFO", "203.0.113.7", "POST", "/jwt/register", 303]));
    assert_eq!(fields(&lines[3]), json!(["DEBUG", "203.0.113.7", "GET", "/jwt/verify", 401]));
    assert!(["hush", "otter", &owner.credential()].iter().all(|secret| !server.log().contains(secret)));

    let quiet = Process::start(folder.path(), &["--log-level", "warn", "--strategies", "all"]);
    quiet.browser("jwt").signed_in("deniz").await;
    quiet.until_logged("lab strategies are on").await;
    assert_eq!(quiet.log().lines().count(), 1);
}

#[tokio::test]
async fn the_api_is_described_as_the_sites_own() {
    let site = Site::with("session", &["--teaching=off", "--site-name=Team wiki"]).await;
    let info = &site.browser().get("/openapi.json").await.json()["info"];
    assert_eq!(info["title"], "Team wiki");
    assert!(!info.to_string().to_lowercase().contains("jwt"), "{info}");
}

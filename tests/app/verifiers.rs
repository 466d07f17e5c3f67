//! One suite for both example verifiers, each inside its service. These run on the real clock.

use std::fs::File;
use std::process::Command;

use futures_util::future::join_all;
use jsonwebtoken::jwk::Jwk;
use jsonwebtoken::{Algorithm, EncodingKey, Header};
use serde_json::{Value, json};
use tempfile::{TempDir, tempdir};

use crate::support::front::{Front, Manner};
use crate::support::services::{Daemon, free_port};
use crate::support::*;

pub type Program = [&'static str; 2];
pub const PYTHON: Program = ["python3", "examples/services/python/service.py"];
pub const NODE: Program = ["node", "examples/services/node/service.mjs"];
const KEYS: &str = "jwks.json";
const LIST: &str = "/revoked";

macro_rules! in_both_languages {
    ($name:ident) => {
        one_test_for_each!(
            #[ignore = "needs PyJWT and jose"]
            $name { python: PYTHON, node: NODE }
        );
    };
}

pub struct Service {
    pub url: String,
    folder: TempDir,
    _daemon: Daemon,
}

impl Service {
    pub async fn start([program, file]: Program, app_url: &str) -> Self {
        let (folder, port, mut command) = (tempdir().unwrap(), free_port(), Command::new(program));
        command.current_dir(env!("CARGO_MANIFEST_DIR")).args([file, app_url, &port.to_string()]);
        command.stderr(File::create(folder.path().join("log")).unwrap());
        Self {
            _daemon: Daemon::start(&mut command, port).await,
            url: format!("http://127.0.0.1:{port}"),
            folder,
        }
    }

    pub async fn status(&self, token: &str) -> u16 {
        Browser::new(&self.url, "").bearing(token).get("/").await.status
    }

    async fn until_status(&self, token: &str, status: u16) {
        until(&format!("the service answers {status}"), async || self.status(token).await == status).await;
    }

    /// Counts the failed fetches of this document that are in the log.
    fn failures(&self, path_end: &str) -> usize {
        self.log().matches(&format!("{path_end}: ")).count()
    }

    fn log(&self) -> String {
        std::fs::read_to_string(self.folder.path().join("log")).unwrap()
    }
}

/// The app with one account, and what a service sees it through.
struct App {
    server: Process,
    front: Front,
    home: Browser,
    folder: TempDir,
}

impl App {
    async fn start() -> Self {
        let folder = tempdir().unwrap();
        // The tokens must outlast a test on a busy machine.
        let server =
            Process::start(folder.path(), &["--audiences=billing,search", "--service-token-lifetime=10m"]);
        let home = server.browser("session").registered("deniz").await;
        Self { front: Front::of(&server.url).await, server, home, folder }
    }

    /// Signs a device in and out, and returns its token once `service` refuses it.
    async fn signed_out_token(&self, service: &Service) -> String {
        let cafe = self.server.browser("jwt").signed_in("deniz").await;
        let token = token_of(&cafe, "billing").await;
        assert_eq!(service.status(&token).await, 200);
        self.home.clone().revoke(&cafe).await.expect(303);
        service.until_status(&token, 401).await;
        token
    }
}

async fn token_of(device: &Browser, audience: &str) -> String {
    device.clone().get(&format!("verify?audience={audience}")).await.expect(200).header("x-auth-token").into()
}

fn signed(key: &EncodingKey, algorithm: Algorithm, kid: &str, claims: &Value) -> String {
    let header = Header { kid: Some(kid.into()), typ: Some("service+jwt".into()), ..Header::new(algorithm) };
    jsonwebtoken::encode(&header, claims, key).unwrap()
}

fn with_unknown_key(kid: &str) -> String {
    signed(&EncodingKey::from_secret(&[7; 32]).unwrap(), Algorithm::HS256, kid, &json!({}))
}

in_both_languages!(it_accepts_its_own_tokens_through_a_rotation_until_their_device_is_signed_out);
async fn it_accepts_its_own_tokens_through_a_rotation_until_their_device_is_signed_out(program: Program) {
    let app = App::start().await;
    let service = Service::start(program, &app.server.url).await;
    let (good, credential) =
        (token_of(&app.home, "billing").await, app.server.browser("jwt").signed_in("deniz").await);
    for refused in ["", "garbled", &token_of(&app.home, "search").await, &credential.credential()] {
        assert_eq!(service.status(refused).await, 401, "{refused}");
    }
    assert_eq!(service.status(&format!(" {good} ")).await, 200);
    run(command(app.folder.path()).args(["keys", "rotate"]), "").unwrap();
    let signed_out = app.signed_out_token(&service).await;

    drop(app);
    until("the app is missed", async || service.failures(LIST) > 0).await;
    assert_eq!([service.status(&good).await, service.status(&signed_out).await], [200, 401]);
}

in_both_languages!(it_answers_503_until_it_has_both_the_keys_and_the_list);
async fn it_answers_503_until_it_has_both_the_keys_and_the_list(program: Program) {
    let app = App::start().await;
    let token = token_of(&app.home, "billing").await;
    for (document, reply) in
        [(KEYS, Manner::Reply(200, "<html>".into())), (LIST, Manner::Reply(304, "".into()))]
    {
        app.front.at(document, reply);
        let service = Service::start(program, &app.front.url).await;
        assert_eq!(service.status(&token).await, 503, "{document}");
        assert_ne!(service.failures(document), 0);
        app.front.at(document, Manner::PassOn);
        service.until_status(&token, 200).await;
    }
}

in_both_languages!(a_failed_fetch_is_logged_and_changes_nothing);
async fn a_failed_fetch_is_logged_and_changes_nothing(program: Program) {
    let app = App::start().await;
    let service = Service::start(program, &app.front.url).await;
    let (good, signed_out) = (token_of(&app.home, "billing").await, app.signed_out_token(&service).await);
    let replies =
        [(200, ""), (200, "{}"), (200, r#"{"revoked": "x", "keys": []}"#), (503, r#"{"revoked": []}"#)];
    let replies = replies.map(|(status, body)| Manner::Reply(status, body.into()));
    for manner in replies.into_iter().chain([Manner::HangUp, Manner::Trickle]) {
        app.front.at("", manner);
        // The fetch that this waits for begins after the change.
        assert_eq!(service.status(&with_unknown_key("new")).await, 503);
        let asked = app.front.times_asked(LIST);
        let failures = service.failures(LIST);
        until("the list has failed", async || {
            app.front.times_asked(LIST) > asked && service.failures(LIST) > failures
        })
        .await;
        assert_eq!([service.status(&good).await, service.status(&signed_out).await], [200, 401]);
    }
    assert!(service.failures(KEYS) >= 6);
    assert_has!(service.log(), "jwks.json: TimeoutError");
    app.front.at("", Manner::PassOn);
    app.signed_out_token(&service).await;
}

one_test_for_each!(
    #[ignore = "needs PyJWT and jose"]
    unknown_keys_share_a_fetch_and_hold_up_no_good_token {
        python: PYTHON,
        node: NODE,
        with_no_list: ["python3", "examples/billing_service.py"],
    }
);
async fn unknown_keys_share_a_fetch_and_hold_up_no_good_token(program: Program) {
    let app = App::start().await;
    let service = Service::start(program, &app.front.url).await;
    let crowd = join_all((0..20).map(async |kid| service.status(&with_unknown_key(&kid.to_string())).await));
    assert_eq!(crowd.await, [401; 20]);
    let fetches = app.front.times_asked(KEYS);
    assert!(fetches <= 5, "{fetches} fetches");

    let (good, unknown) = (token_of(&app.home, "billing").await, with_unknown_key("new"));
    app.front.at("", Manner::Hang);
    let during_the_fetch = async {
        until("the fetch hangs", async || app.front.times_asked(KEYS) > fetches).await;
        assert_eq!(service.status(&good).await, 200);
    };
    tokio::select! {
        _ = service.status(&unknown) => panic!("the good token waited for the fetch"),
        () = during_the_fetch => {}
    }
}

in_both_languages!(it_takes_rs256_and_es256_and_insists_on_the_claims);
async fn it_takes_rs256_and_es256_and_insists_on_the_claims(program: Program) {
    let rsa = Command::new("sh")
        .args(["-c", "openssl genrsa 2048 | openssl rsa -traditional -outform DER"])
        .output();
    let p256 = rcgen::KeyPair::generate_for(&rcgen::PKCS_ECDSA_P256_SHA256).unwrap();
    let keys = [
        (EncodingKey::from_rsa_der(&rsa.unwrap().stdout), Algorithm::RS256),
        (EncodingKey::from_ec_der(&p256.serialize_der()), Algorithm::ES256),
        (EncodingKey::from_secret(&[7; 32]).unwrap(), Algorithm::HS256),
    ];
    let published = keys.each_ref().map(|(key, algorithm)| {
        let mut jwk = Jwk::from_encoding_key(key, *algorithm).unwrap();
        jwk.common.key_id = Some(format!("{algorithm:?}"));
        jwk
    });
    let issuer = Front::of("").await;
    issuer.at(KEYS, Manner::Reply(200, json!({"keys": published}).to_string()));
    issuer.at(LIST, Manner::Reply(200, json!({"revoked": []}).to_string()));
    let service = Service::start(program, &issuer.url).await;

    let good =
        json!({"iss": "session-vs-jwt", "aud": "billing", "sub": "a", "sid": "b", "exp": 9_000_000_000_u64});
    for ((key, algorithm), status) in keys.iter().zip([200, 200, 401]) {
        assert_eq!(service.status(&signed(key, *algorithm, &format!("{algorithm:?}"), &good)).await, status);
    }
    assert_eq!(service.status(&signed(&keys[2].0, Algorithm::HS256, "RS256", &good)).await, 401);
    let wrong = [("iss", json!("other")), ("exp", json!(1)), ("sid", json!(["b"]))]
        .map(|(name, value)| (name, Some(value)));
    for (name, value) in wrong.into_iter().chain(["iss", "aud", "sub", "sid", "exp"].map(|name| (name, None)))
    {
        let mut claims = good.as_object().unwrap().clone();
        claims.remove(name);
        claims.extend(value.map(|value| (name.to_owned(), value)));
        assert_eq!(
            service.status(&signed(&keys[0].0, Algorithm::RS256, "RS256", &claims.into())).await,
            401,
            "{name}"
        );
    }
}

/// Runs a script in the folder of a verifier, and returns what it prints or its error.
fn run_beside(folder: &str, command: &[&str]) -> Result<String, String> {
    let folder = format!("{}/examples/services/{folder}", env!("CARGO_MANIFEST_DIR"));
    run(Command::new(command[0]).args(&command[1..]).current_dir(folder), "")
}

fn in_node(script: &str) -> Result<String, String> {
    let script = format!("import {{ createVerifier }} from './verifier.mjs'; {script}");
    run_beside("node", &["node", "--input-type=module", "--eval", &script])
}

#[test]
#[ignore = "needs PyJWT and jose"]
fn a_mistake_in_the_settings_turns_no_check_off() {
    let python = "from verifier import Verifier; Verifier(issuer=None, audience='a', keys_url='')";
    for (outcome, why) in [
        (run_beside("python", &["python3", "-c", python]), "needs an issuer"),
        (in_node("await createVerifier({audience: 'a', keysUrl: ''})"), "needs an issuer"),
        (
            in_node("await createVerifier({issuer: 'i', audience: 'a', revoked_url: ''})"),
            "no setting revoked_url",
        ),
    ] {
        assert_has!(outcome.unwrap_err(), why);
    }
}

#[test]
#[ignore = "needs jose"]
fn a_node_script_with_no_server_gets_its_answer_and_then_ends() {
    let folder = tempdir().unwrap();
    let app = Process::start(folder.path(), &["--audiences=billing"]);
    let (url, token) = (&app.url, with_unknown_key("new"));
    let printed = in_node(&format!(
        "const verify = await createVerifier({{
           issuer: 'i', audience: 'a', keysUrl: '{url}/.well-known/jwks.json', revokedUrl: '{url}/revoked' }});
         await verify('{token}').catch((error) => console.log(error.message));"
    ));
    assert_eq!(printed.unwrap(), "The token's key is unknown\n");
}

#[test]
fn each_verifier_is_short_enough_to_read() {
    for source in [
        include_str!("../../examples/services/python/verifier.py"),
        include_str!("../../examples/services/node/verifier.mjs"),
    ] {
        assert!(source.lines().count() <= 150);
    }
}

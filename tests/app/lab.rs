use serde_json::{Value, json};

use crate::support::*;

const STRATEGIES: [&str; 5] = ["session", "jwt", "stateless", "refresh", "cutoff"];

/// For each strategy, the first letter of `who`'s standing after each step.
async fn standings(visitor: &mut Browser, query: &str, who: &str) -> Vec<String> {
    let played = visitor.get(&format!("/lab.json?{query}")).await.expect(200).json();
    let letters = |run: &Value| {
        run["steps"]
            .as_array()
            .unwrap()
            .iter()
            .map(|step| step["standing"][who].as_str().unwrap()[..1].to_owned())
            .collect()
    };
    STRATEGIES.map(|id| letters(&played["strategies"][id])).into()
}

#[tokio::test]
async fn each_story_shows_what_it_says_it_does() {
    let site = Site::new("session").await;
    let visitor = &mut site.browser();
    // i in, o out, w wrongful, n needless, s stale.
    for (story, who, expected) in [
        ("cafe", "cafe", ["iiooo", "iiooo", "iiwwo", "iiwoo", "iiwwo"]),
        ("stolen-password", "thief", ["oiooo", "oiooo", "oiwwo", "oiwoo", "oiooo"]),
        ("routine-change", "phone", ["oiii", "oiii", "oiii", "oiii", "oinn"]),
        ("lifetime&lifetime=2m", "cafe", ["oiooo", "oiooo", "oiwww", "oiwwo", "oiwww"]),
        ("stale-name", "phone", ["oiiii", "oiiii", "oisso", "oisii", "oisso"]),
        ("copied-cookie", "thief", ["oowwwoo", "oowwwoo", "oowwwww", "oowwooo", "oowwwww"]),
        ("key-binding", "thief", ["oowwoo", "oowwoo", "oowwww", "oowwww", "oowwww"]),
        ("key-binding", "home", ["iiiiii"; 5]),
    ] {
        assert_eq!(standings(visitor, &format!("story={story}"), who).await, expected, "{story}");
    }
    assert_eq!(site.count("users").await + site.count("devices").await, 0);
}

#[tokio::test]
async fn the_json_has_the_promised_shape_on_the_web_and_the_command_line() {
    let site = Site::new("session").await;
    let web = site.browser().get("/lab.json?steps=signin:home,password:cafe,wait:24h").await.json();
    let printed = site
        .command(&["lab", "--steps", "signin:home,password:cafe,wait:24h", "--format", "json"], "")
        .unwrap();
    for played in [web, serde_json::from_str(&printed).unwrap()] {
        let steps = &played["strategies"]["session"]["steps"];
        assert_eq!(steps[0]["access"], json!({"home": true, "phone": false, "cafe": false, "thief": false}));
        assert_eq!(steps[1]["refused"], "That browser is not signed in.");
        assert_eq!(steps[2]["step"], "wait:24h");
    }
}

#[tokio::test]
async fn the_scorecard_is_derived_from_runs_and_links_to_them() {
    let site = Site::new("session").await;
    let page = site.browser().get("/lab").await.expect(200);
    let printed = site.command(&["lab", "--format", "markdown"], "").unwrap();
    let rows: Vec<Vec<&str>> = printed
        .lines()
        .skip(2)
        .map(|line| line.split('|').skip(2).take(5).map(str::trim).collect())
        .collect();
    assert_eq!(rows[0], ["no delay", "no delay", "1 day", "15 minutes", "1 day"]);
    assert_eq!(rows[1], ["no delay", "no delay", "1 day", "15 minutes", "no delay"]);
    assert_eq!(rows[2], ["either", "either", "neither", "either", "only all"]);
    assert_eq!(rows[3], ["0", "0", "0", "0", "1"]);
    assert_eq!(rows[6], ["100", "100", "0", "4", "100"]);
    assert_eq!(rows[7], ["no", "yes", "yes", "yes", "yes"]);
    assert_has!(include_str!("../../docs/designs.md"), printed);

    let mut links = page.attributes(".scorecard a, .tiles a", "href");
    assert_eq!(links.len(), 8 * 5 + 9);
    links.dedup();
    for link in links {
        assert!(!site.browser().get(&link).await.expect(200).texts(".moment").is_empty());
    }
}

#[tokio::test]
async fn the_experiments_report_real_answers() {
    let site = Site::new("session").await;
    let mut visitor = site.browser();
    assert_has!(visitor.get("/lab?story=forgery").await.text(".notice"), "accepted (200)");
    let edited = visitor.get("/lab?story=forgery&name=%3Cb%3E%22admin").await;
    assert_has!(edited.text(".notice"), "refused (401)");
    assert_has!(edited.text(".card pre"), r#""name": "<b>\"admin""#);

    let outside = visitor.get("/lab?story=second-service").await;
    assert_eq!(
        outside.texts("tbody tr:nth-child(4) td"),
        ["refused", "still accepted", "still accepted", "refused", "still accepted"]
    );

    let chart = visitor.get("/lab?story=lifetime&lifetime=3m").await;
    assert_eq!(chart.texts(".tradeoff [aria-current] td"), ["3 minutes", "32 reads"]);
    assert_eq!(chart.texts(".tradeoff tbody tr:last-child td"), ["1 minute", "100 reads"]);
}

#[tokio::test]
async fn a_bad_step_or_one_too_many_is_named() {
    let site = Site::new("session").await;
    let forty = "wait:1m,".repeat(40);
    site.browser().get(&format!("/lab?steps={forty}")).await.expect(200);
    for (query, named) in [
        ("steps=signin:home,dance:home", "dance:home"),
        ("steps=signin:moon", "signin:moon"),
        ("steps=wait:99999999999y", "wait:99999999999y"),
        (&format!("steps={forty}signin:home"), "at most 40"),
        ("story=lifetime&lifetime=1s", "1s"),
        ("story=nothing", "nothing"),
    ] {
        assert_has!(site.browser().get(&format!("/lab?{query}")).await.expect(400).text("main"), named);
        assert_has!(site.browser().get(&format!("/lab.json?{query}")).await.expect(400).body, named);
    }
}

#[tokio::test(flavor = "multi_thread")]
async fn a_crowd_in_the_lab_is_turned_away_while_sign_ins_go_on() {
    let site = Site::new("session").await;
    let crowd = (0..60).map(async |_| site.browser().get("/lab?story=cafe").await.status);
    let (statuses, home) = tokio::join!(futures_util::future::join_all(crowd), site.owner());
    home.assert_signed_in().await;
    assert_eq!(statuses.into_iter().collect::<std::collections::BTreeSet<_>>(), [200, 503].into());
}

#[tokio::test]
async fn decide_is_fair_to_both_sides() {
    let site = Site::new("session").await;
    for (answers, expected) in [
        ("ending=now&verifiers=app&store=yes&clients=browsers", "session"),
        ("ending=day&verifiers=app&store=yes&clients=api", "session"),
        ("ending=now&verifiers=services&store=yes&clients=both", "session"),
        ("ending=now&verifiers=outsiders&store=yes&clients=both", "jwt"),
        ("ending=now&verifiers=services&store=no&clients=both", "jwt"),
        ("ending=minutes&verifiers=services&store=no&clients=both", "refresh"),
        ("ending=day&verifiers=outsiders&store=no&clients=api", "stateless"),
    ] {
        let page = site.browser().get(&format!("/decide?{answers}&several=no&theft=no")).await.expect(200);
        assert_eq!(page.attributes("[data-recommendation]", "data-recommendation"), [expected], "{answers}");
        assert_eq!(page.texts("[checked]").len(), 6);
        for link in page.attributes(".verdict a", "href") {
            site.browser().get(&link.replace("/lab", "/lab.json")).await.expect(200);
        }
    }
    assert_eq!(site.browser().get("/decide?ending=now").await.expect(200).texts(".error").len(), 5);
}

#[tokio::test]
#[ignore = "needs PyJWT"]
async fn an_outside_library_verifies_our_token_from_the_published_keys() {
    for algorithm in ["eddsa", "es256"] {
        let folder = tempfile::tempdir().unwrap();
        let server = Process::start(folder.path(), &["--jwt-algorithm", algorithm]);
        let home = server.browser("jwt").registered("deniz").await;
        let verify = |token: &str| {
            let script = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/verify_token.py");
            run(std::process::Command::new("python3").args([script, &server.url]).env("no_proxy", "*"), token)
        };
        let claims: Value = serde_json::from_str(&verify(&home.credential()).unwrap()).unwrap();
        assert_eq!(claims["device"], home.id().await);
        let (ours, other) = (home.credential(), server.browser("jwt").signed_in("deniz").await.credential());
        let spliced = format!("{}.{}", ours.rsplit_once('.').unwrap().0, other.rsplit_once('.').unwrap().1);
        assert_has!(verify(&spliced).unwrap_err(), "Signature verification failed");
    }
}

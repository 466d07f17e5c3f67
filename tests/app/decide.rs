//! `/decide` and its decision record.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::*;

/// Returns a query for each way of answering the named questions, with the values that the form offers.
fn answer_sets(form: &Reply, names: &[&str]) -> Vec<String> {
    names.iter().fold(vec![String::new()], |queries, name| {
        let values = form.attributes(&format!("[name={name}]"), "value");
        queries
            .iter()
            .flat_map(|query| values.iter().map(move |value| format!("{query}{name}={value}&")))
            .collect()
    })
}

#[tokio::test(flavor = "multi_thread")]
async fn the_advice_and_every_note_fit_each_combination_of_answers() {
    let site = Site::new("session").await;
    let mut visitor = site.browser();
    let names = ["ending", "verifiers", "store", "clients", "several", "theft", "provider", "frontend"];
    let queries = answer_sets(&visitor.get("/decide").await, &names);
    assert_eq!(queries.len(), 1296);

    let (mut winners, mut links) = (BTreeSet::new(), BTreeSet::new());
    // A claim that no page makes would pass whatever it requires, so each one must be made somewhere.
    let mut is_ever_made: BTreeMap<&str, bool> = BTreeMap::new();
    for query in queries {
        let mut page = visitor.get(&format!("/decide?{query}")).await.expect(200);
        // Parsing the charts of so many pages would take most of the time.
        page.body.truncate(page.body.find("</thead>").unwrap());
        let one = |name: &str| page.attributes(&format!("[data-{name}]"), &format!("data-{name}")).remove(0);
        let (winner, headline, advice) =
            (one("recommendation"), page.text(".verdict h2"), page.text(".verdict"));
        let said = |answer| query.contains(answer);
        let mut claim = |name, is_made: bool| {
            *is_ever_made.entry(name).or_default() |= is_made;
            is_made
        };
        let (urgent, reads, polls) = (said("ending=now"), said("store=yes"), said("store=poll"));
        let (browsers, alone, provider) = (!said("clients=api"), said("verifiers=app"), said("provider=yes"));
        let (cookies, impossible) = (browsers && said("frontend=same"), urgent && said("store=no"));
        let (session, with_tokens) = (winner == "session", one("service-tokens") == "true");

        for (name, is_made, holds) in [
            ("no design", headline.starts_with("No design meets both"), impossible),
            ("denylist", winner == "denylist", urgent && polls),
            ("provider in the headline", headline.contains("provider"), provider),
            ("another domain", advice.contains("another domain"), browsers && !cookies),
            ("A copied", advice.contains("A copied"), said("theft=yes")),
        ] {
            assert_eq!(claim(name, is_made), holds, "{name}, for {query}: {advice}");
        }
        for (name, is_made, needs) in [
            ("session alone", session && !with_tokens, reads || impossible),
            ("own session", session && !with_tokens && !provider, !said("verifiers=outsiders")),
            ("service tokens", with_tokens, !alone && !provider),
            ("refresh", winner == "refresh", !urgent || impossible),
            ("stateless", winner == "stateless", said("ending=day") && said("theft=no")),
        ] {
            assert!(!claim(name, is_made) || needs, "{name}, for {query}: {advice}");
        }
        for (phrase, needs) in [
            ("cookie session", cookies),
            ("HttpOnly cookie", cookies),
            ("Binding the device to a key", session && cookies),
            ("Replace the refresh token", winner == "refresh"),
            ("share one PostgreSQL", reads && said("several=yes")),
            ("some minutes", said("ending=minutes")),
            ("up to a day", said("ending=day")),
            ("They can poll", polls),
            ("cannot read", !reads),
            ("cannot get", !reads),
            ("cannot reach", !reads),
            ("API clients", !said("clients=browsers")),
            ("your services", !alone),
            ("each verifier", !alone),
            ("outsiders", said("verifiers=outsiders")),
            ("provider", provider),
            ("the signing key", !provider),
        ] {
            assert!(!claim(phrase, advice.contains(phrase)) || needs, "{phrase}, for {query}: {advice}");
        }
        assert_ne!(one("runner-up"), winner);
        winners.insert(winner);
        links.extend(page.attributes(".verdict li a", "href"));
    }
    is_ever_made.retain(|_, is_made| !*is_made);
    assert!(is_ever_made.is_empty(), "no advice says {:?}", is_ever_made.keys());
    assert_eq!(winners, ["denylist", "refresh", "session", "stateless"].map(String::from).into());
    for link in links {
        visitor.get(&link).await.expect(200);
    }
}

const SIX_ANSWERS: &str = "ending=now&verifiers=app&store=poll&clients=both&several=yes&theft=no";

#[tokio::test]
async fn the_two_optional_questions_may_be_left_out_and_the_rest_may_not() {
    let site = Site::new("session").await;
    let mut visitor = site.browser();
    let page = visitor.get(&format!("/decide?{SIX_ANSWERS}")).await;
    assert_eq!(
        [page.texts(".scorecard td").len(), page.texts("[checked]").len(), page.texts(".error").len()],
        [2 * 15, 6, 0]
    );
    let spelled_out = visitor.get(&format!("/decide?{SIX_ANSWERS}&provider=no&frontend=same")).await;
    assert_eq!(page.text(".verdict li, .verdict h2"), spelled_out.text(".verdict li, .verdict h2"));
    assert_eq!(visitor.get("/decide?ending=now").await.expect(200).texts(".error").len(), 5);
}

#[tokio::test]
async fn the_rate_prices_the_recommended_design_warm_and_cold() {
    let site = Site::new("session").await;
    let page = site.browser().get(&format!("/decide?{SIX_ANSWERS}&rate=2000")).await;
    let names = page.texts(".prices strong");
    assert_eq!(
        names[..3],
        ["JWT with denylist (HS256), memory cache", "Cookie session", "Cookie session, memory cache"]
    );
    let costs = page.texts(".prices span");
    assert!(costs[1].starts_with("Cold:") && costs[1].contains(" 0 database reads a second"), "{}", costs[1]);
    assert!(
        costs[5].starts_with("Cold:") && costs[5].contains("2,000 database reads a second"),
        "{}",
        costs[5]
    );

    let with_outsiders = SIX_ANSWERS.replace("=app", "=outsiders");
    for (answers, expected) in
        [(&with_outsiders, "denylist (EdDSA)"), (&with_outsiders.replace("poll", "no"), "with a public key")]
    {
        assert_has!(
            site.browser().get(&format!("/decide?{answers}&rate=2000")).await.text(".prices strong"),
            expected
        );
    }
}

#[tokio::test]
async fn the_rate_is_read_as_the_language_that_it_was_typed_in_writes_numbers() {
    let site = Site::new("session").await;
    for (query, expected) in [
        ("10,000&lang=en", Some("10000")),
        ("10.000&lang=tr", Some("10000")),
        ("10+000&lang=en", Some("10000")),
        ("+1%E2%80%AF000%C2%A0000+&lang=tr", Some("1000000")),
        ("10.000&lang=en", None),
        ("10,000&lang=tr", None),
        ("10.000&typed_in=tr&lang=en", Some("10000")),
        ("1,5&lang=en", None),
        ("2.500&lang=en", None),
        ("1000,000&lang=en", None),
        ("0&lang=en", None),
    ] {
        let page = site.browser().get(&format!("/decide?rate={query}")).await.expect(200);
        let read = page.texts(".error").is_empty().then(|| page.attributes("#rate", "value").remove(0));
        assert_eq!(read.as_deref(), expected, "{query}");
    }
}

#[tokio::test]
async fn the_record_has_the_pages_decision_and_what_is_needed_to_repeat_it() {
    let site = Site::new("session").await;
    let mut visitor = site.browser();
    let page = visitor.get(&format!("/decide?{SIX_ANSWERS}&rate=2,000&unknown=%3Cb%3E")).await;
    let link = page.attributes("a[href^='/decide.md']", "href").remove(0);
    let record = visitor.get(&link).await.expect(200);
    assert_eq!(record.header("content-type"), "text/markdown; charset=utf-8");
    for part in [
        &*page.text(".verdict h2"),
        &page.texts(".verdict p")[0],
        &page.texts(".prices span")[1],
        "**Not on every request, but they can poll it**",
        "## Runner-up: Cookie session",
        "| Does a leaked key file let a thief into this app?",
        "| JWT with denylist (HS256), memory cache",
        "tokens on the denylist",
        "--database-url postgres://… --database-delay 2000us",
        &format!("<{}/decide?{SIX_ANSWERS}&rate=2000>", site.url()),
    ] {
        assert_has!(record.body, part);
    }
    for tag in locale::tags() {
        let record = site.browser().get(&format!("{link}&lang={tag}")).await;
        assert_eq!(record.header("content-language"), tag);
        assert!(!record.body.contains("</") && !record.body.contains("&#"), "{}", record.body);
    }

    for (query, cause) in [
        ("ending=now&theft=no", "verifiers, store, clients, several."),
        (&format!("{SIX_ANSWERS}&rate=lots"), "whole number"),
        (&format!("{SIX_ANSWERS}&provider=perhaps"), "perhaps"),
    ] {
        assert_has!(visitor.get(&format!("/decide.md?{query}")).await.expect(400).text("main"), cause);
    }
    Site::with("session", &["--teaching", "off"]).await.browser().get(&link).await.expect(404);
}

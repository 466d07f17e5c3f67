//! Mail through a relay that is slow, rude or out of quota.

use std::collections::BTreeMap;

use rand::rngs::StdRng;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use sqlx::Executor;
use tempfile::tempdir;

use crate::support::smtp::Answer::{self, *};
use crate::support::smtp::{END_OF_DATA, GREETING, ScriptedSmtp};
use crate::support::*;

const QUEUED: &str = "mails WHERE due_at IS NOT NULL";

/// Each name gets an account, with an address at `example.org`.
async fn site_with(names: &[&str]) -> (Site, ScriptedSmtp) {
    let relay = ScriptedSmtp::start().await;
    let site = Site::with("session", &["--mail", &relay.url()]).await;
    for name in names {
        site.browser().registered(name).await;
        site.command(&["user", "set-email", name, &format!("{name}@example.org")], "").unwrap();
    }
    (site, relay)
}

async fn until_count(site: &Site, rows: &str, count: i64) {
    until(&format!("{rows} are {count}"), async || site.count(rows).await == count).await;
}

/// Moves the clock on until every pause is over.
async fn drain(site: &Site) {
    until("the queue is empty", async || {
        site.wait(seconds(1)).await;
        site.count(QUEUED).await == 0
    })
    .await;
}

#[tokio::test]
async fn a_message_is_sent_once_its_data_is_accepted_whatever_follows() {
    let (site, relay) = site_with(&["deniz"]).await;
    let manners = [
        ("QUIT", Wait),
        ("QUIT", HangUp),
        ("QUIT", Say(b"500 What?")),
        (END_OF_DATA, Say(b"250")),
        (END_OF_DATA, Say(b"250 Gel\xe9")),
    ];
    for (earlier, (step, answer)) in manners.into_iter().enumerate() {
        relay.at(step, answer);
        site.device().await;
        until_count(&site, QUEUED, 0).await;
        assert_eq!(relay.letters().len(), earlier + 1);
    }
    assert_eq!(site.count("mails WHERE tries = 1").await, 5);
    assert_eq!(relay.letters()[0].headers["mime-version"], "1.0");
}

#[tokio::test]
async fn a_slow_message_goes_once_and_holds_up_no_other() {
    let (site, relay) = site_with(&["deniz", "ipek"]).await;
    relay.follow(|command, to| if command == END_OF_DATA && to.starts_with("deniz") { Wait } else { Usual });
    site.device().await;
    until("the relay has it", async || relay.letters().len() == 1).await;
    site.wait(minutes(5)).await;
    site.browser().signed_in("ipek").await;
    until_count(&site, QUEUED, 1).await;
    relay.release();
    until_count(&site, QUEUED, 0).await;
    assert_eq!(
        relay.letters().iter().map(Letter::to).collect::<Vec<_>>(),
        ["deniz@example.org", "ipek@example.org"]
    );
}

#[tokio::test]
async fn where_a_second_copy_cannot_be_helped_both_links_work() {
    let (site, relay) = site_with(&["deniz"]).await;
    relay.at(END_OF_DATA, HangUp);
    site.device().await;
    until("the relay has it", async || relay.letters().len() == 1).await;
    relay.behave();
    drain(&site).await;
    let [first, second] = &relay.letters()[..] else { panic!("two copies") };
    assert!(site.browser().finds_fresh(first).await && site.browser().finds_fresh(second).await);
}

#[tokio::test]
async fn a_relay_that_never_says_that_it_has_the_message_gets_ever_fewer_copies() {
    let (site, relay) = site_with(&["deniz"]).await;
    relay.at(END_OF_DATA, HangUp);
    site.device().await;
    let mut due_at = START;
    for pause in [2, 16, 128, 1024] {
        due_at += pause;
        until_count(&site, &format!("mails WHERE due_at = {due_at}"), 1).await;
        site.wait(seconds(pause.unsigned_abs())).await;
    }
}

#[tokio::test]
async fn one_mailbox_that_is_refused_again_and_again_holds_up_no_other() {
    let replies: [&[u8]; 3] =
        [b"550 5.4.1 Access denied", b"553 5.3.0 No such user here", b"550 5.7.54 Unable to relay"];
    for reply in replies {
        let (site, relay) = site_with(&["deniz", "ipek"]).await;
        relay.follow(move |command, _| if command.contains("<deniz") { Say(reply) } else { Usual });
        for name in ["deniz", "deniz", "deniz", "ipek"] {
            site.browser().signed_in(name).await;
        }
        until("the other is sent", async || relay.letters().len() == 1).await;
        until_count(&site, QUEUED, 3).await;
    }
}

#[tokio::test]
async fn each_of_several_bad_addresses_delays_the_rest_by_two_seconds() {
    let names = ["bad1", "bad2", "bad3", "bad4", "ipek"];
    let (site, relay) = site_with(&names).await;
    relay.follow(
        |command, _| if command.contains("<bad") { Say(b"553 5.3.0 No such user here") } else { Usual },
    );
    for (earlier, name) in (0..).zip(names) {
        site.browser().signed_in(name).await;
        site.wait(seconds(2)).await;
        until_count(&site, "mails WHERE tries > 0", earlier + 1).await;
        // A copy's link is deleted once its refusal has been recorded.
        until_count(&site, "links", i64::from(name == "ipek")).await;
    }
    until("the good one is sent", async || relay.letters().len() == 1).await;
}

#[tokio::test]
async fn a_refusal_that_may_be_the_senders_fault_keeps_the_notice_and_tells_only_the_operator() {
    let refusals: [(_, &[u8]); 3] = [
        (END_OF_DATA, b"550 The from address does not match a verified Sender Identity"),
        (END_OF_DATA, b"554 5.2.2 mailbox full; STOREDRV.Submission"),
        ("RCPT", b"550 relay not permitted"),
    ];
    let (relay, folder) = (ScriptedSmtp::start().await, tempdir().unwrap());
    let server = Process::start(folder.path(), &["--mail", &relay.url()]);
    let mut owner = server.browser("session").registered("deniz").await;
    run(command(folder.path()).args(["user", "set-email", "deniz", "deniz@example.org"]), "").unwrap();
    for (step, reply) in refusals {
        relay.at(step, Say(reply));
        server.browser("session").signed_in("deniz").await;
        server.until_logged(str::from_utf8(reply).unwrap()).await;
        assert!(owner.get("email").await.texts("[data-refused-email]").is_empty());
    }
    assert!(!server.log().contains("dropped"));
    assert_eq!(count(&format!("sqlite:{}/app.db", folder.path().display()), QUEUED).await, 3);
}

#[tokio::test]
async fn a_bare_refusal_of_a_new_address_is_said_at_once() {
    let (site, relay) = site_with(&[]).await;
    relay.at("RCPT", Say(b"550 Unrouteable address"));
    let mut owner = site.owner().await;
    owner.post("email", &[("email", "deniz@exmaple.org"), ("current_password", PASSWORD)]).await.expect(303);
    until_count(&site, QUEUED, 0).await;
    assert_has!(owner.get("email").await.text("[data-refused-email]"), "deniz@exmaple.org");
}

#[tokio::test]
async fn trouble_with_the_relay_holds_the_queue_as_one_and_loses_nothing() {
    let (site, relay) = site_with(&["deniz", "ipek"]).await;
    let troubles: [(_, &[u8], _); 6] = [
        (GREETING, b"554 No service", 1),
        ("AUTH", b"535 5.7.8 Wrong password", 1),
        ("MAIL", b"550 Who are you?", 1),
        ("DATA", b"550 5.4.5 Daily quota", 1),
        (END_OF_DATA, b"550 5.7.30 No DKIM", 1),
        // That could be about one recipient, so it takes a second mailbox to tell.
        ("RCPT", b"554 5.7.1 Relay access denied", 2),
    ];
    for (step, reply, tries) in troubles {
        let (greeted, sent) = (relay.times_heard(GREETING), relay.letters().len());
        relay.at(step, Say(reply));
        for host in 0..6 {
            site.browser().at(&format!("203.0.113.{host}")).signed_in(["deniz", "ipek"][host % 2]).await;
        }
        until_count(&site, &format!("{QUEUED} AND tries > 0"), tries).await;
        until_count(&site, "links WHERE number IN (SELECT number FROM mails WHERE due_at IS NOT NULL)", 0)
            .await;
        assert_eq!(relay.times_heard(GREETING) - greeted, tries as usize, "{step}");

        relay.behave();
        site.wait(days(1)).await;
        until_count(&site, QUEUED, 0).await;
        assert_eq!(relay.letters().len() - sent, 6, "{step}");
    }
    assert!(
        site.browser().finds_fresh(relay.letters().last().unwrap()).await,
        "its hour began when it was sent"
    );
}

#[tokio::test]
async fn a_refused_address_is_said_at_once_counts_against_nothing_and_holds_up_no_other() {
    let (site, relay) = site_with(&[]).await;
    relay.follow(|command, _| if command.contains("<gone") { Say(b"550 5.1.1 No such user") } else { Usual });
    let mut owner = site.owner().await;
    let mut ask = async |address: &str| {
        let done =
            owner.post("email", &[("email", address), ("current_password", PASSWORD)]).await.expect(303);
        until_count(&site, QUEUED, 0).await;
        owner.follow(done).await
    };
    for _ in 0..11 {
        let page = ask("gone@example.org").await;
        assert_has!(page.text("[data-refused-email]"), "refused our last message to gone@example.org");
        assert!(page.texts("[data-pending-email]").is_empty());
    }
    assert_has!(ask("çağla@example.org").await.text("[data-refused-email]"), "letters such as ç");
    assert!(ask("deniz@example.org").await.texts("[data-refused-email]").is_empty());
    assert_eq!((relay.times_heard("RCPT"), relay.letters().len()), (12, 1));

    site.command(&["user", "set-email", "deniz", "gone@example.org"], "").unwrap();
    for _ in 0..4 {
        owner.forget_password("deniz").await;
        until_count(&site, QUEUED, 0).await;
    }
    assert_eq!(relay.times_heard("RCPT"), 16);
    assert_has!(owner.get("email").await.text("[data-refused-email]"), "gone@example.org");
}

#[tokio::test(flavor = "multi_thread")]
async fn mail_test_names_the_cause() {
    let (relay, folder) = (ScriptedSmtp::start().await, tempdir().unwrap());
    let mail_test =
        |to: &str| run(command(folder.path()).args(["--mail", &relay.url(), "mail", "test", to]), "");
    let causes: [(_, &[u8], _); 12] = [
        (GREETING, b"554 Go away", "will not talk to this machine"),
        (GREETING, b"SSH-2.0", "does not answer as a mail server"),
        ("EHLO", b"250-localhost\r\n250 AUTH CRAM-MD5 XOAUTH2", "only by CRAM-MD5 or XOAUTH2"),
        ("AUTH", b"535 AHdpa2kAaHVzaA== (hush) is wrong", "refused the username or the password"),
        ("MAIL", b"553 Not yours", "set --mail-from"),
        ("RCPT", b"550 Bo\xeete inconnue", "have real domains (550 Boîte inconnue)"),
        ("DATA", b"550 5.4.5 Limit", "sent too much"),
        (END_OF_DATA, b"550 5.7.30 No", "DKIM"),
        (END_OF_DATA, b"550 5.7.30 Basic authentication is not supported", "turned basic authentication off"),
        ("AUTH", b"550 5.7.30 No", "turned basic authentication off"),
        ("AUTH", b"535 5.7.139 SmtpClientAuthentication is disabled", "turned basic authentication off"),
        ("AUTH", b"535 5.7.139 The user credentials were incorrect", "refused the username or the password"),
    ];
    for (step, reply, cause) in causes {
        relay.at(step, Say(reply));
        let said = mail_test("deniz@example.org").unwrap_err();
        assert!(said.contains(cause) && !said.contains("hush") && !said.contains("AHdp"), "{said}");
    }
    relay.behave();
    assert_has!(mail_test("çağla@example.org").unwrap_err(), "lacks SMTPUTF8");

    let mut dialogue = [&b"334 VXNlcg=="[..], b"334 UGFzcw==", b"235 Welcome"].into_iter();
    relay.follow(move |command, _| match command {
        "AUTH LOGIN" | "d2lraQ==" | "aHVzaA==" => Say(dialogue.next().unwrap()),
        _ if command.starts_with("EHLO") => Say(b"250-localhost\r\n250 AUTH=LOGIN"),
        _ => Usual,
    });
    let said = mail_test("<mailto:veli@example>").unwrap();
    assert!(said.contains("looks unfinished") && said.contains("with --public-url"), "{said}");
    assert_eq!(relay.letters()[0].to(), "veli@example");
    Process::start(folder.path(), &["--mail", &relay.url()]).until_logged("with --public-url").await;
}

#[tokio::test(flavor = "multi_thread")]
async fn a_long_password_and_a_name_with_a_comma_both_work() {
    let (relay, folder) = (ScriptedSmtp::start().await, tempdir().unwrap());
    relay.follow(|command, _| match command {
        "AUTH PLAIN" => Say(b"334 "),
        _ if command.starts_with("AUTH") => Say(b"500 Line too long"),
        _ => Usual,
    });
    let url = relay.url().replace("hush", &"x".repeat(400));
    let settings = ["--mail", &url, "--mail-from", "Acme, Inc. <wiki@example.org>"];
    run(command(folder.path()).args(settings).args(["mail", "test", "deniz@example.org"]), "").unwrap();
    assert_eq!(relay.letters()[0].headers["from"], "Acme, Inc. <wiki@example.org>");
}

#[tokio::test]
async fn the_next_message_is_found_without_sorting_the_queue() {
    let folder = Site::new("session").await.stop().await;
    let next = "EXPLAIN QUERY PLAN SELECT username FROM mails JOIN users ON users.id = user_id
                WHERE due_at <= 1 ORDER BY due_at, made_at, number LIMIT 1";
    let mut database = connect(&format!("sqlite:{}/app.db", folder.path().display())).await;
    let plan: Vec<(i64, i64, i64, String)> = sqlx::query_as(next).fetch_all(&mut database).await.unwrap();
    assert!(plan[0].3.contains("mail_queue") && !format!("{plan:?}").contains("TEMP B-TREE"), "{plan:?}");
}

/// `MAIL_SEED` chooses another run.
#[tokio::test(flavor = "multi_thread")]
async fn random_failures_and_kills_lose_no_notice_and_leave_a_working_link_in_every_copy() {
    const NOTICES: usize = 30;
    let seed = std::env::var("MAIL_SEED").map_or(1, |seed| seed.parse().unwrap());
    let (relay, folder) = (ScriptedSmtp::start().await, tempdir().unwrap());
    let (mut relays_dice, mut dice) = (StdRng::seed_from_u64(seed), StdRng::seed_from_u64(!seed));
    relay.follow(move |command, _| {
        let faults: [Answer; 6] =
            [HangUp, Wait, Say(b"451 Later"), Say(b"421 Closing"), Say(b"550 5.4.5 Quota"), Say(b"Nonsense")];
        let chance = if matches!(command, END_OF_DATA | "QUIT") { 0.3 } else { 0.04 };
        if relays_dice.random_bool(chance) { *faults.choose(&mut relays_dice).unwrap() } else { Usual }
    });
    let url = format!("sqlite:{}/app.db", folder.path().display());
    let user =
        |arguments: &[&str]| run(command(folder.path()).arg("user").args(arguments), PASSWORD).unwrap();
    user(&["add", "deniz"]);
    user(&["set-email", "deniz", "deniz@example.org"]);
    weaken_passwords(&url).await;

    let (mut hosts, mut kills) = (0..NOTICES, 0);
    while !hosts.is_empty() || count(&url, QUEUED).await > 0 {
        assert!(kills < 200, "the queue never empties");
        let server = Process::start(folder.path(), &["--mail", &relay.url()]);
        for host in hosts.by_ref().take(3) {
            server.browser("jwt").at(&format!("203.0.113.{host}")).signed_in("deniz").await;
        }
        // This sleep only picks the moment of the kill.
        tokio::time::sleep(std::time::Duration::from_millis(dice.random_range(0..100 + 5 * kills))).await;
        drop(server);
        kills += 1;
        // As if every lease and pause had run out meanwhile.
        connect(&url).await.execute("UPDATE mails SET due_at = 0 WHERE due_at IS NOT NULL").await.unwrap();
    }

    let server = Process::start(folder.path(), &["--mail", &relay.url()]);
    let mut copies: BTreeMap<String, usize> = BTreeMap::new();
    for letter in relay.letters() {
        assert!(server.browser("jwt").finds_fresh(&letter).await, "{}", letter.text);
        *copies
            .entry(letter.text.lines().find(|line| line.starts_with("IP")).unwrap().into())
            .or_default() += 1;
    }
    println!(
        "{} copies of {NOTICES} notices, in {} conversations, with {kills} kills",
        relay.letters().len(),
        relay.times_heard(GREETING)
    );
    assert_eq!(copies.len(), NOTICES);
    assert!(copies.values().any(|count| *count > 1), "no failure forced a second copy, so none was tested");
}

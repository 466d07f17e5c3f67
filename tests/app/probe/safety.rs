//! It leaves the account as it was, stays on its site, and gives nothing away.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::mock::{Mock, Quirk};
use super::*;
use crate::support::services::signal;

#[tokio::test]
async fn the_password_is_put_back_whatever_the_story_came_to() {
    for (quirk, expected) in [
        (Quirk::None, "out out - - out, exit 0"),
        (Quirk::KeepsOthersIn, "out still_in - - out, exit 1"),
        (Quirk::IgnoresNewPassword, "out unknown - - out, exit 2"),
        (Quirk::FailsAfterNewPassword, "out unknown - - out, exit 2"),
    ] {
        let mock = Mock::start(quirk).await;
        let outcome = probe(mock.file()).await;
        assert_eq!(outcome.expect(expected)["password_left_changed"], false);
        assert_eq!(mock.app().password, PASSWORD, "{quirk:?}");
    }
}

#[tokio::test]
async fn and_after_an_interruption() {
    for name in ["INT", "TERM", "HUP"] {
        let mock = Mock::start(Quirk::KeepsOthersIn).await;
        let running = Probe::start(mock.file(), &["--format", "json", "--watch", "1h"]);
        until("the password is changed", async || mock.app().password != PASSWORD).await;
        let temporary = mock.app().password.clone();
        signal(&running.child, name);

        let outcome = running.finish().await;
        outcome.expect("out unknown - - out, exit 2");
        assert_eq!(mock.app().password, PASSWORD);
        assert!(outcome.stderr.contains(&temporary) && !outcome.stdout.contains(&temporary));
    }
}

#[tokio::test]
async fn a_password_that_cannot_be_put_back_is_told_and_fails_the_run() {
    let mock = Mock::start(Quirk::RefusesOldPasswords).await;
    let outcome = probe(mock.file()).await;
    assert_eq!(outcome.expect("out out - - out, exit 2")["password_left_changed"], true);
    assert_has!(outcome.stderr, format!("may now be: {}", mock.app().password));
}

#[tokio::test]
async fn no_redirect_is_followed_off_the_site() {
    let was_visited = Arc::new(AtomicBool::new(false));
    let noted = was_visited.clone();
    let elsewhere = serve(move |_| {
        noted.store(true, Ordering::SeqCst);
        ("text/html", String::new())
    });
    let mock = Mock::start(Quirk::SignInLeadsTo(elsewhere.await.port())).await;
    let outcome = probe(mock.sign_in_page()).await;
    assert_eq!(outcome.code, 2);
    assert_has!(outcome.stdout, "not followed to");
    probe(mock.file()).await.expect("out out - - out, exit 0");
    assert!(!was_visited.load(Ordering::SeqCst));
}

#[tokio::test]
async fn a_report_holds_no_secret_and_the_apps_text_stays_text() {
    let mock = Mock::start(Quirk::Hostile).await;
    let file = mock.file().replace("[signout]\npage = \"/me\"", "[signout]\npage = \"/me?t={password}\"");
    for format in ["table", "markdown", "json"] {
        let Outcome { code, stdout, stderr } = Probe::start(&file, &["--format", format]).finish().await;
        assert_eq!(code, 0, "{stdout}");
        let said = stdout.clone() + &stderr;
        assert!(mock.app().issued.iter().all(|id| !said.contains(&id[id.len() - 32..])), "{said}");
        assert!(!said.contains("otter") && !said.contains(['\u{1b}', '\u{202e}']), "{said}");
        assert_has!(stdout, if format == "markdown" { r"\<b\>\|\[x\](y)\*sid" } else { "<b>|[x](y)*sid" });
    }
}

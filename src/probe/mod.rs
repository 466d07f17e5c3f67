//! The probe: plays the café and stolen-password stories against somebody's own app.
//!
//! Each part uses only those before it. A `plan` says what to send, and a `browser` sends it. The
//! `classifier` says whether an answer is a member's or a stranger's. `actions` carries a plan out, and
//! `discovery` makes one from nothing but an address. The `report` holds findings, which the `stories` produce, from a plan or from a request
//! that `curl` has read.
//!
//! It only ever does what an ordinary user of the account could.

mod actions;
mod browser;
mod classifier;
mod curl;
mod discovery;
mod error;
mod plan;
mod report;
mod stories;

use std::time::Duration;

use url::Url;

pub use browser::net::Net;
pub use curl::Copied;
pub use plan::{Plan, site_url};
pub use report::{Report, Story};

use self::report::Finding;
use self::stories::{ByHand, Player};
use crate::domain::Password;

pub enum Target {
    /// The address of a sign-in page, and a username.
    SignInPage(Url, Option<String>),
    Told(Box<Plan>),
}

impl Target {
    pub fn url(&self) -> &Url {
        match self {
            Self::SignInPage(url, _) => url,
            Self::Told(plan) => &plan.url,
        }
    }
}

/// Whatever goes wrong is in the report.
pub async fn run(target: Target, password: &Password, net: &Net, watch: Duration) -> Report {
    let mut report = Report::new(target.url());
    net.keep_secret(password.expose());
    let planned = match &target {
        Target::Told(plan) => stories::planned_in(plan),
        Target::SignInPage(..) => vec![Story::Signout, Story::Fixation],
    };
    let set_up = match target {
        Target::Told(plan) => {
            plan.begin(password, net).await.map(|(classifier, browser)| (*plan, classifier, browser))
        }
        Target::SignInPage(url, username) => {
            let mut found = discovery::Found::new(url, username);
            let discovered = found.discover(password, net).await;
            report.starter_file = found.starter_file().filter(|_| discovered.is_err());
            report.found = found.notes;
            discovered
        }
    };
    match set_up {
        Ok((plan, classifier, browser)) => {
            Player { plan: &plan, classifier: &classifier, net, password, watch }
                .play_all(browser, &mut report)
                .await
        }
        Err(cause) => report.give_up(&planned, &cause),
    }
    let next_step = "If that cannot be mended, sign in with your own browser and run `session-vs-jwt probe --curl`. It needs no password and no file.";
    report.finish(&net.secrets(), next_step);
    report
}

/// Plays one story with a request that a browser made. `ask` tells the person what to do, and waits for it.
pub async fn run_by_hand(
    copied: &Copied,
    story: Story,
    net: &Net,
    watch: Duration,
    ask: impl AsyncFnOnce(&str) -> bool,
) -> Report {
    let (mut report, mut finding) = (Report::new(&copied.url), Finding::default());
    let outcome = ByHand { copied, story, net, watch }.play(ask, &mut finding, &mut report).await;
    report.stories.insert(story, finding.conclude(story, outcome));
    let next_step = "Mend that, and run `session-vs-jwt probe --curl` again with a fresh copy. If no request will do, a probe file can say what to send and what a member’s answer `contains`.";
    report.finish(&net.secrets(), next_step);
    report
}

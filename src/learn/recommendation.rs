//! The questions on `/decide`, and what follows from the answers.

use std::collections::HashMap;

use crate::domain::{Invalid, StrategyId, named_enum};

pub struct Question {
    pub name: &'static str,
    pub text: &'static str,
    /// Each is a value and its label.
    pub choices: &'static [(&'static str, &'static str)],
}

pub const QUESTIONS: [Question; 6] = [
    Question {
        name: "ending",
        text: "When a device is signed out, how soon must its access end?",
        choices: &[("now", "At once"), ("minutes", "Within minutes"), ("day", "Within a day is fine")],
    },
    Question {
        name: "verifiers",
        text: "Who needs to check that a request is signed in?",
        choices: &[
            ("app", "Only this app"),
            ("services", "Several services of our own"),
            ("outsiders", "Other organisations, or a gateway that expects JWT"),
        ],
    },
    Question {
        name: "store",
        text: "Can they all reach your database, or ask your app, on every request?",
        choices: &[("yes", "Yes"), ("no", "No: too far, too slow, or not allowed")],
    },
    Question {
        name: "clients",
        text: "What signs in?",
        choices: &[("browsers", "Browsers"), ("api", "Mobile apps or API clients"), ("both", "Both")],
    },
    Question {
        name: "several",
        text: "Does the app run on several servers?",
        choices: &[("no", "No, on one"), ("yes", "Yes")],
    },
    Question {
        name: "theft",
        text: "Is cookie-stealing malware among your main worries?",
        choices: &[("no", "Not especially"), ("yes", "Yes")],
    },
];

named_enum! { enum Ending { Now = "now", Minutes = "minutes", Day = "day", } }
named_enum! { enum Verifiers { App = "app", Services = "services", Outsiders = "outsiders", } }
named_enum! { enum Clients { Browsers = "browsers", Api = "api", Both = "both", } }
named_enum! { enum Reply { Yes = "yes", No = "no", } }

pub struct Answers {
    ending: Ending,
    verifiers: Verifiers,
    reach_store: bool,
    clients: Clients,
    several_servers: bool,
    fear_theft: bool,
}

pub struct Recommendation {
    pub strategy: StrategyId,
    pub headline: &'static str,
    pub reason: &'static str,
    pub cost: &'static str,
    /// Each may name the story that shows it.
    pub notes: Vec<(&'static str, Option<&'static str>)>,
}

impl Answers {
    /// `None` until every question has an answer.
    pub fn parse(given: &HashMap<String, String>) -> Result<Option<Self>, Invalid> {
        if QUESTIONS.iter().any(|question| !given.contains_key(question.name)) {
            return Ok(None);
        }
        let yes = |name: &str| given[name].parse().map(|reply: Reply| reply == Reply::Yes);
        Ok(Some(Self {
            ending: given["ending"].parse()?,
            verifiers: given["verifiers"].parse()?,
            reach_store: yes("store")?,
            clients: given["clients"].parse()?,
            several_servers: yes("several")?,
            fear_theft: yes("theft")?,
        }))
    }

    pub fn recommend(&self) -> Recommendation {
        let (strategy, headline, reason, cost) = match (self.verifiers, self.reach_store, self.ending) {
            (Verifiers::App | Verifiers::Services, true, _) | (Verifiers::App, false, Ending::Now) => (
                StrategyId::Session,
                "A cookie session is enough",
                "Only your own code checks requests, so a signature would prove nothing that a read does not. You get sign-out at once, fresh data and the smallest credential, with no keys to look after.",
                "One read on every request, and nobody gets in while the database is down.",
            ),
            (Verifiers::Outsiders, true, Ending::Now) => (
                StrategyId::Jwt,
                "Use a device-bound JWT",
                "Outsiders get a standard token that they can verify, and because they can also ask your app, a sign-out still takes effect at once.",
                "A signature check and a read on every request, a larger credential, and keys to rotate. A verifier that skips the read never hears of a sign-out.",
            ),
            (_, false, Ending::Now) => (
                StrategyId::Jwt,
                "You need JWT, and one requirement has to give",
                "No design lets a service that cannot reach you learn of a sign-out at once. Use a device-bound JWT, keep sensitive actions where the device row can be read, and give the distant services short tokens for the rest.",
                "The distant services accept a signed-out device until its token runs out.",
            ),
            (_, false, Ending::Day) if self.clients == Clients::Api && !self.fear_theft => (
                StrategyId::Stateless,
                "A stateless JWT will do",
                "Your verifiers cannot reach a store, and you can wait for a token to run out. This is the simplest design that fits.",
                "Nothing ends a token early, not even a new password, short of retiring the key for everyone.",
            ),
            _ => (
                StrategyId::Refresh,
                "Use a short JWT with a refresh token",
                "This is what JWT is for. Each verifier needs only your public key, and a signed-out device drops away at its next refresh.",
                "A signed-out device stays in, and claims stay stale, for one token lifetime. Rotation is also the most code to get right.",
            ),
        };
        Recommendation { strategy, headline, reason, cost, notes: self.notes(strategy) }
    }

    fn notes(&self, strategy: StrategyId) -> Vec<(&'static str, Option<&'static str>)> {
        let session = strategy == StrategyId::Session;
        let notes = [
            (
                session && !self.reach_store,
                "Ending access at once takes a read on every request, whatever the credential. Bring the store, or a cache of it, closer to the app.",
                Some("cafe"),
            ),
            (
                session && self.reach_store,
                "Add JWT on the day that a service which cannot reach your store has to verify.",
                Some("second-service"),
            ),
            (
                !session,
                "Verifiers need only the public key. Sign with EdDSA or ES256: anyone who can verify HS256 can also forge it.",
                Some("second-service"),
            ),
            (
                strategy == StrategyId::Refresh,
                "Choose the lifetime by how long you can bear a signed-out device to stay in.",
                Some("lifetime"),
            ),
            (
                session && self.clients != Clients::Browsers,
                "API clients are no reason for JWT. They can hold a random id just as well.",
                None,
            ),
            (
                !session && self.clients != Clients::Api,
                "In a browser, keep the token in an HttpOnly cookie, and put nothing private in its claims.",
                Some("forgery"),
            ),
            (
                strategy.reads_device_row() && self.several_servers,
                "Several servers can share one PostgreSQL, with no sticky routing. Measure before you add a cache.",
                None,
            ),
            (
                self.fear_theft,
                "A copied JWT works as well as a copied session id. Binding the device to a key is what ends the copy, in the browsers that support it.",
                Some("key-binding"),
            ),
        ];
        notes.into_iter().filter(|(applies, ..)| *applies).map(|(_, text, story)| (text, story)).collect()
    }
}

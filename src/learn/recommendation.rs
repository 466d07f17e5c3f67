//! The questions on `/decide`, and the rules that turn the answers into a recommendation.

use std::collections::HashMap;

use super::advice::{self, Recommendation};
use crate::domain::{InvalidInput, StrategyId, named_enum};
use crate::text::{Message, message};

pub struct Question {
    pub name: &'static str,
    /// The question's text. This message has an attribute for each choice.
    pub text: Message,
    pub choices: &'static [&'static str],
}

pub static QUESTIONS: [Question; 6] = [
    Question { name: "ending", text: message("question-ending"), choices: &["now", "minutes", "day"] },
    Question {
        name: "verifiers",
        text: message("question-verifiers"),
        choices: &["app", "services", "outsiders"],
    },
    Question { name: "store", text: message("question-store"), choices: &["yes", "no"] },
    Question { name: "clients", text: message("question-clients"), choices: &["browsers", "api", "both"] },
    Question { name: "several", text: message("question-several"), choices: &["no", "yes"] },
    Question { name: "theft", text: message("question-theft"), choices: &["no", "yes"] },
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

impl Answers {
    /// Parses the submitted answers. Returns `None` if any question is unanswered.
    pub fn parse(given: &HashMap<String, String>) -> Result<Option<Self>, InvalidInput> {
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

    /// Picks the recommendation. None of them sends a device's own credential to another service, because
    /// that service could replay it against this app.
    pub fn recommend(&self) -> Recommendation {
        let can_wait_a_day = self.ending == Ending::Day && self.clients == Clients::Api && !self.fear_theft;
        match (self.verifiers, self.reach_store, self.ending) {
            (Verifiers::App | Verifiers::Services, true, _) => advice::SESSION,
            (Verifiers::App, false, Ending::Now) => advice::NO_READ_AND_NO_DELAY,
            (Verifiers::App, false, _) if can_wait_a_day => advice::STATELESS,
            (Verifiers::App, false, _) => advice::REFRESH,
            (Verifiers::Outsiders, true, Ending::Now) => advice::TOKENS_FROM_A_PROXY,
            (_, false, Ending::Now) => advice::TOKENS_FALLING_SHORT,
            _ => advice::SERVICE_TOKENS,
        }
    }

    /// Returns the notes that apply to these answers, each with the id of a lab story that illustrates it, if
    /// there is one.
    pub fn notes(&self, advice: &Recommendation) -> Vec<(Message, Option<&'static str>)> {
        let session = advice.strategy == StrategyId::Session;
        let plain_session = session && !advice.with_service_tokens;
        let notes = [
            (self.verifiers == Verifiers::App && !self.reach_store, message("note-try-a-cache"), None),
            (plain_session && self.verifiers == Verifiers::Services, message("note-let-a-proxy-check"), None),
            (plain_session && self.reach_store, message("note-service-tokens-later"), Some("second-service")),
            (advice.with_service_tokens, message("note-only-the-public-key"), Some("second-service")),
            (
                advice.with_service_tokens && self.ending != Ending::Now,
                message("note-lengthen-the-tokens"),
                Some("outage"),
            ),
            (advice.strategy == StrategyId::Refresh, message("note-choose-the-lifetime"), Some("lifetime")),
            (session && self.clients != Clients::Browsers, message("note-api-clients"), None),
            (!session && self.clients != Clients::Api, message("note-token-in-a-browser"), Some("forgery")),
            (session && self.several_servers, message("note-several-servers"), None),
            (self.fear_theft, message("note-copied-credential"), Some("key-binding")),
        ];
        notes.into_iter().filter(|(applies, ..)| *applies).map(|(_, text, story)| (text, story)).collect()
    }
}

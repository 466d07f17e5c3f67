//! One answer, reduced to what can be compared with another.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::probe::browser::address::{is_plain, path_of, shown};
use crate::probe::browser::message::Reply;
use crate::probe::browser::page::Page;

/// An answer that gains one of these is never taken for a member's.
const WARNINGS: [&str; 16] = [
    "expired",
    "revoked",
    "are logged out",
    "are signed out",
    "timed out",
    "unauthorized",
    "unauthorised",
    "unauthenticated",
    "not authenticated",
    "not logged in",
    "not signed in",
    "been logged out",
    "been signed out",
    " in again",
    "invalid session",
    "session has ended",
];

const MESSAGE_FIELDS: [&str; 8] = ["code", "detail", "error", "errors", "message", "msg", "reason", "status"];

pub type Features = BTreeSet<String>;

pub struct Sample {
    pub reply: Reply,
    pub page: Page,
    pub json: Option<Value>,
    /// A page's words, or the paths and values of JSON. Whatever looks random, or like a count or a
    /// time, is left out.
    pub features: Features,
    /// The address that it sends a browser on to, if that was not followed.
    pub onward: Option<url::Url>,
}

impl Sample {
    pub fn of(reply: Reply) -> Self {
        let (page, json) = (Page::of(&reply), serde_json::from_str(&reply.body).ok());
        let mut features = Features::new();
        match &json {
            Some(json) => add_json(json, "", &mut features),
            None => features.extend(words_of(&page.text)),
        }
        Self { onward: reply.leads_to(), reply, page, json, features }
    }

    /// The same status, at the same address, leading to the same one.
    pub fn is_in_place_of(&self, other: &Self) -> bool {
        let place = |sample: &Self| {
            // Another site's sign-in takes a query that is new each time.
            let onward = sample.onward.as_ref().map(|url| {
                if url.origin() == sample.reply.url.origin() {
                    shown(url)
                } else {
                    url.origin().ascii_serialization() + &path_of(url)
                }
            });
            (sample.reply.status, shown(&sample.reply.url), onward)
        };
        place(self) == place(other)
    }

    /// As it stands, or as HTML or JSON would escape it.
    pub fn says(&self, text: &str) -> bool {
        let unescaped = || match &self.json {
            Some(json) => json.to_string(),
            None => scraper::Html::parse_document(&self.reply.body).root_element().text().collect(),
        };
        self.reply.body.contains(text) || unescaped().contains(text)
    }

    pub fn warnings(&self) -> BTreeSet<&'static str> {
        let text = self.json.as_ref().map_or(self.page.text.clone(), messages_in).to_lowercase();
        WARNINGS.into_iter().filter(|warning| text.contains(warning)).collect()
    }

    /// As an API does that answers 200 to everything.
    pub fn reports_an_error(&self) -> bool {
        let Some(json) = &self.json else { return false };
        let is_filled = |value: &Value| {
            value.as_str().is_some_and(|text| !text.is_empty())
                || value.as_array().is_some_and(|items| !items.is_empty())
                || value.is_object()
        };
        ["ok", "success", "authenticated"].iter().any(|name| json[name] == false)
            || ["error", "errors"].iter().any(|name| is_filled(&json[name]))
    }

    /// A page that asks a member to confirm the password also offers to sign out.
    pub fn asks_to_sign_in(&self) -> bool {
        self.page.asks_for_a_password && !self.page.offers_sign_out()
    }
}

pub fn is_in_a_list(feature: &str) -> bool {
    feature.contains("[]")
}

/// How much of `wanted` the sample has, from 0 to 1. `None` if nothing is wanted.
pub fn share_of(wanted: &Features, sample: &Sample) -> Option<f64> {
    (!wanted.is_empty()).then(|| wanted.intersection(&sample.features).count() as f64 / wanted.len() as f64)
}

/// What JSON says about the request itself. The rest is the member's data, in which anything may have expired.
fn messages_in(json: &Value) -> String {
    let fields = json.as_object().into_iter().flatten();
    let messages = fields.filter(|(name, _)| MESSAGE_FIELDS.contains(&name.to_lowercase().as_str()));
    messages.map(|(_, message)| format!("{message} ")).chain(json.as_str().map(String::from)).collect()
}

fn words_of(text: &str) -> impl Iterator<Item = String> {
    let steady = text.split_whitespace().filter(|chunk| is_plain(chunk));
    let words = steady.flat_map(|chunk| chunk.split(|c: char| !c.is_alphanumeric()));
    words.filter(|word| word.starts_with(char::is_alphabetic)).map(str::to_lowercase)
}

fn add_json(json: &Value, path: &str, features: &mut Features) {
    let kind = match json {
        Value::Object(fields) => {
            for (name, field) in fields {
                // An object whose keys are ids is a list by another name.
                add_json(
                    field,
                    &if is_plain(name) { format!("{path}/{name}") } else { format!("{path}[]") },
                    features,
                );
            }
            "object".into()
        }
        Value::Array(items) => {
            items.iter().for_each(|item| add_json(item, &format!("{path}[]"), features));
            "list".into()
        }
        Value::String(text) if !text.is_empty() => {
            features.extend(words_of(text).map(|word| format!("{path}={word}")));
            "text".into()
        }
        // Some APIs answer 200 to everything, and put a 0 or a status of their own in the body.
        Value::Number(number) if !matches!(number.as_u64(), Some(0 | 200 | 401 | 403)) => "number".into(),
        exact => exact.to_string(),
    };
    features.insert(format!("{path}:{kind}"));
}

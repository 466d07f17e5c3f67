//! What to send to the app.

use std::collections::BTreeMap;

use reqwest::Method;
use serde_json::Value;
use url::Url;

use super::report::Story;
use super::{Result, Trouble};

pub struct Plan {
    pub url: Url,
    pub username: String,
    pub headers: Vec<(String, Template)>,
    pub signin: Action,
    pub private: Action,
    /// Text that only the signed-in answer has.
    pub contains: Option<Template>,
    pub signout: Action,
    pub password: Option<Action>,
    pub signout_others: Option<Action>,
    pub refresh: Option<Action>,
}

#[derive(Clone)]
pub struct Action {
    /// `None` for a page, whose form is then sent.
    pub method: Option<Method>,
    pub path: Template,
    /// Its strings are templates.
    pub json: Option<Value>,
    pub fields: Vec<(String, Template)>,
    /// A JSON pointer into the answer, for each value to remember.
    pub keep: BTreeMap<String, String>,
}

impl Action {
    pub fn at(method: Option<Method>, url: &Url) -> Self {
        let path = Template(url.as_str().replace('{', "%7B"));
        Self { method, path, json: None, fields: Vec::new(), keep: BTreeMap::new() }
    }
}

impl Plan {
    pub(super) fn stories(&self) -> Vec<Story> {
        let optional = [
            (Story::Password, &self.password),
            (Story::SignoutOthers, &self.signout_others),
            (Story::Refresh, &self.refresh),
        ];
        let given = optional.into_iter().filter(|(_, action)| action.is_some()).map(|(story, _)| story);
        given.chain([Story::Signout, Story::Fixation]).collect()
    }

    /// Whether the app is spoken to as an API and not as pages.
    pub fn speaks_json(&self) -> bool {
        self.signin.json.is_some() || !self.signin.keep.is_empty()
    }
}

pub fn site_url(text: &str) -> std::result::Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.ok_or("write the address like http://localhost:8000")?;
    if url.username().is_empty() && url.password().is_none() {
        Ok(url)
    } else {
        Err("leave the username and password out of the address")
    }
}

pub type Values = BTreeMap<String, String>;

/// How the placeholder for a cookie's value begins.
pub const COOKIE: &str = "cookie:";

/// Text with `{placeholders}`. Any other brace is itself.
#[derive(Clone)]
pub struct Template(pub String);

impl Template {
    /// Each is some plain text, and the placeholder that follows it.
    fn pieces(&self) -> Vec<(&str, Option<&str>)> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (open, _) in self.0.match_indices('{') {
            let name = self.0[open + 1..].split_once('}').map(|(name, _)| name);
            if let Some(name) = name.filter(|name| is_name(name) || name.starts_with(COOKIE)) {
                pieces.push((&self.0[start..open], Some(name)));
                start = open + name.len() + 2;
            }
        }
        pieces.push((&self.0[start..], None));
        pieces
    }

    pub fn placeholders(&self) -> Vec<&str> {
        self.pieces().into_iter().filter_map(|(_, name)| name).collect()
    }

    pub fn fill(&self, values: &Values) -> Result<String> {
        self.fill_with(values, str::to_owned)
    }

    pub fn fill_with(&self, values: &Values, encode: fn(&str) -> String) -> Result<String> {
        let mut text = String::new();
        for (plain, name) in self.pieces() {
            text += plain;
            if let Some(name) = name {
                text +=
                    &encode(values.get(name).ok_or_else(|| Trouble(format!("{{{name}}} has no value yet")))?);
            }
        }
        Ok(text)
    }
}

pub fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-'))
}

/// Calls `visit` on every string in `json`, however deep.
pub fn each_string<E>(
    json: &mut Value,
    visit: &mut impl FnMut(&mut String) -> std::result::Result<(), E>,
) -> std::result::Result<(), E> {
    match json {
        Value::String(text) => visit(text),
        Value::Array(items) => items.iter_mut().try_for_each(|item| each_string(item, visit)),
        Value::Object(fields) => fields.values_mut().try_for_each(|field| each_string(field, visit)),
        _ => Ok(()),
    }
}

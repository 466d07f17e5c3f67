//! Text with placeholders, which a browser's values fill in.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::probe::error::{ProbeError, Result};

pub type Values = BTreeMap<String, String>;

/// The prefix of a placeholder for a cookie's value, as in `{cookie:NAME}`.
pub const COOKIE: &str = "cookie:";

/// Text with `{placeholders}`. Any other brace is literal.
#[derive(Clone, Default)]
pub struct Template(pub String);

impl Template {
    /// Splits the template into pieces: some literal text, and the placeholder that follows it, if any.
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
                text += &encode(
                    values.get(name).ok_or_else(|| ProbeError(format!("{{{name}}} has no value yet")))?,
                );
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

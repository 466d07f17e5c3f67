//! What a device is called when it has no name of its own: "Firefox on Windows".
//!
//! Events and mail store this description in English, and the API returns it in English. These spellings are
//! data, so they must not change with the wording of a page. The `shown_` functions translate them for
//! display.

use super::user_agent;
use crate::text::{Text, ToText, message};

const UNKNOWN: &str = "Unknown browser";
pub(super) const OPERATOR: &str = "The site's operator";

pub(super) fn stored_description(browser: Option<&str>, system: Option<&str>) -> String {
    let browser = browser.unwrap_or(UNKNOWN);
    system.map_or_else(|| browser.to_owned(), |system| format!("{browser} on {system}"))
}

pub(super) fn shown_description(browser: Option<&str>, system: Option<&str>) -> Text {
    let browser = match browser.unwrap_or(UNKNOWN) {
        UNKNOWN => Text::Message(message("browser-unknown")),
        "An app" => Text::Message(message("browser-an-app")),
        "Google app" => Text::Message(message("browser-google-app")),
        "Go HTTP client" => Text::Message(message("browser-go")),
        brand => brand.to_text(),
    };
    let Some(system) = system else { return browser };
    Text::Message(message("browser-on-system").with("browser", browser).with("system", system))
}

/// Converts an event's stored actor or device into translatable text. A name that a user chose is left
/// unchanged.
pub fn shown_label(stored: &str) -> Text {
    if stored == OPERATOR {
        return Text::Message(message("actor-operator"));
    }
    shown_browser(stored).unwrap_or_else(|| stored.to_text())
}

/// Converts a stored description into translatable text. Returns `None` for a name that a user chose.
pub fn shown_browser(stored: &str) -> Option<Text> {
    let (browser, system) = stored.rsplit_once(" on ").map_or((stored, None), |(a, b)| (a, Some(b)));
    let is_ours =
        (browser == UNKNOWN || user_agent::is_browser(browser)) && system.is_none_or(user_agent::is_system);
    is_ours.then(|| shown_description(Some(browser), system))
}

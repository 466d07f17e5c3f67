//! Formats numbers and durations, and parses durations, for the command line, the API and URLs, which are
//! always in English.

use std::time::Duration;

use super::ToText;

const UNITS: [(u64, char); 4] = [(86_400, 'd'), (3600, 'h'), (60, 'm'), (1, 's')];

/// Formats a count with its noun: "1 read", "1,200 reads".
pub fn count(number: u64, noun: &str) -> String {
    format!("{} {noun}{}", grouped(number), if number == 1 { "" } else { "s" })
}

pub fn grouped(number: u64) -> String {
    number.to_text().to_string()
}

/// Formats a duration without rounding: "1 hour 30 minutes".
pub fn span(span: Duration) -> String {
    span.to_text().to_string()
}

/// Replaces each placeholder in `text` with its length of time, in words.
pub fn fill_spans(text: &str, spans: &[(&str, Duration)]) -> String {
    spans
        .iter()
        .fold(text.to_owned(), |text, (placeholder, length)| text.replace(placeholder, &span(*length)))
}

/// Parses a duration such as `90s`, `15m` or `30d`.
pub fn parse_span(text: &str) -> Result<Duration, &'static str> {
    const LONGEST: Duration = Duration::from_hours(3650 * 24);
    match humantime::parse_duration(text) {
        Ok(span) if span.subsec_nanos() == 0 && span <= LONGEST => Ok(span),
        _ => Err("write whole seconds up to ten years, like 90s, 15m or 30d"),
    }
}

/// Formats a duration in the short form that [`parse_span`] accepts, such as `15m`.
pub fn short_span(span: Duration) -> String {
    let seconds = span.as_secs();
    let (size, unit) = UNITS.into_iter().find(|(size, _)| seconds.is_multiple_of(*size)).unwrap_or(UNITS[3]);
    format!("{}{unit}", seconds / size)
}

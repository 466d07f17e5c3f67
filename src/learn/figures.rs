//! Passes the real lifetimes into the teaching pages' text, so that the text cannot drift from the code.

use crate::domain::Lifetimes;
use crate::lab::services::POLL_EVERY;
use crate::signing::binding::BOUND_COOKIE_LIFETIME;
use crate::signing::service;
use crate::strategy::ACCESS_LIFETIME;
use crate::text::Message;

/// Returns one attribute of a chapter's, story's, recommendation's or stack's message, with the lifetimes
/// filled in.
pub fn prose(whole: &Message, attribute: &str) -> Message {
    whole
        .attribute(attribute)
        .with("access_lifetime", ACCESS_LIFETIME)
        .with("pass_lifetime", BOUND_COOKIE_LIFETIME)
        .with("poll_interval", POLL_EVERY)
        .with("service_lifetime", service::LIFETIME)
        .with("token_lifetime", Lifetimes::STATELESS)
}

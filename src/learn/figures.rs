//! The teaching pages' prose takes lifetimes as arguments, so that it cannot drift from the code.

use crate::domain::Lifetimes;
use crate::signing::binding::BOUND_COOKIE_LIFETIME;
use crate::signing::service;
use crate::strategy::ACCESS_LIFETIME;
use crate::text::Message;

/// One attribute of a chapter, a story, a recommendation or a stack.
pub fn prose(whole: &Message, attribute: &str) -> Message {
    whole
        .attribute(attribute)
        .with("access_lifetime", ACCESS_LIFETIME)
        .with("pass_lifetime", BOUND_COOKIE_LIFETIME)
        .with("service_lifetime", service::LIFETIME)
        .with("token_lifetime", Lifetimes::STATELESS)
}

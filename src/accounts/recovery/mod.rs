//! Getting an account back through its mailbox: the notices, the links in them, and what a link can do.
//!
//! Start at `rules.rs`.

mod links;
pub(super) mod notices;
mod plan;
pub(super) mod rules;
mod undo;

pub use links::OpenedLink;
pub use plan::{Answer, Offer, Request};
pub(super) use undo::reset_and_sign_out;
pub use undo::{LinkForm, PasswordSet};

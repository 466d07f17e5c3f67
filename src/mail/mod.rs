//! Sends the emails that the account flows have queued. This happens in the background, outside any request.
//!
//! `queue.rs` decides when to try each message, and `compose.rs` and `body.rs` write it. `smtp.rs` talks to
//! the mail server. When that fails, `failure.rs` decides whether the server or the message is at fault, and
//! `advice.rs` tells the operator what to do.

mod advice;
mod body;
mod compose;
mod failure;
mod queue;
mod reply;
mod setting;
mod smtp;
mod tls;
mod transport;

pub use compose::Composer;
pub use queue::RESERVED_FOR;
pub use setting::Destination;
pub use transport::Transport;

pub struct Mailer {
    pub composer: Composer,
    pub transport: Transport,
}

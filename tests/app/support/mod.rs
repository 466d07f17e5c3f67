#[macro_use]
mod browser;
pub mod chromium;
pub mod front;
pub mod locale;
mod mailbox;
pub mod pages;
mod phone;
pub mod postgres;
mod process;
pub mod proxy;
pub mod relay;
pub mod services;
mod site;
pub mod smtp;

use std::time::Duration;

pub use browser::{Browser, Form, Reply};
pub use mailbox::{Letter, Mailbox, take_letters};
pub use phone::Phone;
pub use process::{Process, command, run};
pub use site::{
    START, Site, cheap_hash, connect, count, serve, serve_responses, set_password_hash, weaken_passwords,
};

pub const PASSWORD: &str = "lantern otter gravel";
pub const NEW_PASSWORD: &str = "meadow cobalt thimble";

pub fn seconds(count: u64) -> Duration {
    Duration::from_secs(count)
}

pub fn minutes(count: u64) -> Duration {
    Duration::from_mins(count)
}

pub fn days(count: u64) -> Duration {
    Duration::from_hours(24 * count)
}

/// Polls for something that another process does in its own time.
pub async fn until(what: &str, mut done: impl AsyncFnMut() -> bool) {
    let polling = async {
        while !done().await {
            tokio::time::sleep(Duration::from_millis(25)).await;
        }
    };
    tokio::time::timeout(seconds(60), polling)
        .await
        .unwrap_or_else(|_| panic!("gave up waiting until {what}"));
}

/// Makes two tests of an `async fn name(strategy)`: `name::session` and `name::jwt`.
macro_rules! under_both {
    ($(#[$meta:meta])* $name:ident) => {
        mod $name {
            #[tokio::test(flavor = "multi_thread")]
            $(#[$meta])*
            async fn session() {
                super::$name("session").await;
            }

            #[tokio::test(flavor = "multi_thread")]
            $(#[$meta])*
            async fn jwt() {
                super::$name("jwt").await;
            }
        }
    };
}

/// Makes one ignored test for each case of an `async fn name(value)`, so that the cases run side by side.
macro_rules! one_test_for_each {
    (#[ignore = $reason:literal] $name:ident { $($case:ident: $value:expr),+ $(,)? }) => {
        mod $name {
            $(
                #[tokio::test(flavor = "multi_thread")]
                #[ignore = $reason]
                async fn $case() {
                    use super::*;
                    $name($value).await;
                }
            )+
        }
    };
}

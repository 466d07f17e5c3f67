//! Random sequences of steps against the real server, judged by a plain model of the accounts.
//!
//! A step is a form, an API call, a mailed link, an operator's command, a wait, a copied cookie or a replayed
//! request. After each one:
//! - nobody is signed in without the password and the code, and no signed-out device is back;
//! - `/revoked` lists every credential that has been signed out, and none that is in;
//! - no response contains a secret that its reader should not have;
//! - the limits on guessing hold;
//! - each change is mailed to the correct mailbox, and only the links that should work do;
//! - an owner with the password and a recovery code can sign in.
//!
//! `steps.rs` makes a sequence, `play.rs` turns each step into requests, and `rules.rs` judges every
//! answer by the model in `accounts.rs`, as `mail.rs` does every message. A new flow goes into each of them.
//! `theft/` plays a thief against the owner.
//! `MODEL_CASES=500 cargo test model::` runs longer. The count is also the seed.

mod accounts;
mod mail;
mod operator;
mod play;
mod request;
mod rules;
mod steps;
mod theft;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};

const CASES: u32 = 12;

#[test]
fn no_sequence_breaks_a_rule_under_session() {
    play_sequences("session", 1);
}

#[test]
fn no_sequence_breaks_a_rule_under_jwt() {
    play_sequences("jwt", 2);
}

fn play_sequences(strategy: &'static str, seed: u64) {
    check(&(prop::bool::weighted(0.25), steps::sequence()), seed, async |(is_required, steps)| {
        play::play(strategy, is_required, &steps).await
    });
}

/// A failure is shrunk, and printed as the rule that broke and the steps that break it.
fn check<S: Strategy>(inputs: &S, seed: u64, play: impl AsyncFn(S::Value) -> rules::Verdict) {
    let cases =
        std::env::var("MODEL_CASES").map_or(CASES, |cases| cases.parse().expect("MODEL_CASES is a number"));
    let mut runner = TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(u64::from(cases) * 2 + seed),
        failure_persistence: None,
        max_shrink_iters: 120,
        ..Config::default()
    });
    let outcome = runner.run(inputs, |input| {
        tokio::runtime::Runtime::new().unwrap().block_on(play(input)).map_err(TestCaseError::fail)
    });
    if let Err(failure) = outcome {
        panic!("{failure}");
    }
}

//! Verifies two-step codes, and limits wrong guesses. Every form that takes a code goes through this file.

use std::time::Duration;

use super::throttle::throttled;
use super::{Field, Result};
use crate::domain::{Actor, Authenticator, Code, EventKind, Link, SecondStep, Timestamp, User, UserId};
use crate::signing::{Cipher, Keys};
use crate::store::{self, Guess, Tx};
use crate::text::{Message, message};

/// The limits on wrong codes, as (how many, within what time). They count all IP addresses together. Only
/// someone who has the password, or a fresh emailed link, gets as far as entering a code.
const LIMITS: [(usize, Duration); 2] = [(30, Duration::from_hours(24)), (10, Duration::from_mins(15))];

/// The message for every wrong code from an app. It always suggests checking the clock, because suggesting
/// that only for a code that is nearly correct would give a guesser a hint.
pub(super) const WRONG: Message = message("code-wrong");
const USED: Message = message("code-used");

/// What a correct code on a link's page belongs to.
#[derive(Clone)]
pub struct Fit {
    pub second_step: SecondStep,
    /// The 30-second TOTP time step of an app's code. `None` for a recovery code.
    pub app_step: Option<i64>,
}

/// Returns the cipher that encrypts the account's authenticator secret. Each account has a different cipher,
/// so that a secret cannot be copied from one account's row to another's.
pub(super) fn cipher_for(user: &UserId, keys: &Keys) -> anyhow::Result<Cipher> {
    keys.vault(&format!("authenticator {user}"))
}

/// Decrypts the account's authenticator secret. Returns `None` if the account has no authenticator, or if the
/// secret was encrypted under another key file.
pub fn authenticator_of(user: &User, keys: &Keys) -> anyhow::Result<Option<Authenticator>> {
    Ok(cipher_for(&user.id, keys)?.decrypt(user.authenticator.as_deref().unwrap_or_default()))
}

/// Verifies a code and marks it as used. If the code is correct, this clears the count of wrong codes and
/// returns `tx`. If it is wrong, this records the guess, commits `tx` and returns an error.
///
/// `tx` holds the account's lock, so parallel guesses take turns, and each is counted before the next is
/// verified.
pub(super) async fn spend(
    mut tx: Tx,
    user: &User,
    keys: &Keys,
    (field, code): (Field, &Code),
    actor: &Actor,
) -> Result<Tx> {
    if code.is_empty() {
        return Err(field.invalid(message("code-missing")));
    }
    // Recovery codes are tried before the limit applies. With 120 bits they need no limit, and this way a
    // guesser cannot stop the owner from using one.
    if !code.looks_like_totp() && tx.spend_recovery_code(&user.id, &code.fingerprint(&user.id)).await? {
        tx.record(&user.id, EventKind::RecoveryCodeUsed, actor, None).await?;
        tx.forget_wrong_codes(&user.id).await?;
        return Ok(tx);
    }
    let wrong = tx.wrong_codes(&user.id).await?;
    let why = match verify_app_code(
        &user.id,
        &[user.authenticator.as_deref()],
        keys,
        (field, code),
        &wrong,
        tx.now,
    )? {
        Ok((_, step)) if tx.spend_code_step(&user.id, step).await? => {
            tx.forget_wrong_codes(&user.id).await?;
            return Ok(tx);
        }
        Ok(_) => USED,
        Err(why) => why,
    };
    tx.add_wrong_code(&user.id).await?;
    tx.record(&user.id, EventKind::WrongCode, actor, None).await?;
    tx.commit().await?;
    Err(field.wrong_guess(why))
}

/// Finds which of `candidates`, the latest first, a code on the page of `link` fits. Unlike `spend`, it does not
/// mark the code as used. Wrong codes are counted for that mailbox alone, so that a thief's wrong codes cannot
/// block the owner's link.
pub(super) async fn check_at_link(
    mut tx: Tx,
    link: &Link,
    candidates: &[&SecondStep],
    code: &Code,
    keys: &Keys,
) -> Result<(Tx, Fit)> {
    if code.is_empty() {
        return Err(Field::Code.invalid(message("code-missing")));
    }
    let fingerprint = code.fingerprint(&link.user_id);
    if let Some(&step) = candidates.iter().find(|step| step.recovery_codes.contains(&fingerprint)) {
        return Ok((tx, Fit { second_step: step.clone(), app_step: None }));
    }
    let wrong = tx.link_guesses(link, Guess::Code).await?;
    let phones: Vec<_> = candidates.iter().map(|step| step.authenticator.as_deref()).collect();
    let why = match verify_app_code(&link.user_id, &phones, keys, (Field::Code, code), &wrong, tx.now)? {
        Ok((index, step)) if step > candidates[index].last_code_step => {
            return Ok((tx, Fit { second_step: candidates[index].clone(), app_step: Some(step) }));
        }
        Ok(_) => USED,
        Err(why) if why == WRONG => message("code-fits-no-recent-phone"),
        Err(why) => why,
    };
    tx.add_link_guess(link, Guess::Code).await?;
    tx.commit().await?;
    Err(Field::Code.wrong_guess(why))
}

/// Whether sign-in currently refuses codes from the authenticator app, because too many were wrong.
pub(super) async fn are_blocked(tx: &mut Tx, user: &UserId) -> store::Result<bool> {
    Ok(blocked_until(&tx.wrong_codes(user).await?, tx.now).is_some())
}

/// Returns when the block on codes ends, or `None` if there is no block. `wrong` holds the time of each
/// recent wrong code, newest first.
fn blocked_until(wrong: &[Timestamp], now: Timestamp) -> Option<Timestamp> {
    let ends = LIMITS.iter().filter_map(|(most, window)| Some(*wrong.get(most - 1)? + *window));
    ends.max().filter(|until| *until > now)
}

/// Verifies a code that did not match a recovery code. The inner result is the index of the authenticator and
/// the TOTP time step that the code matches, or the reason that it is wrong.
/// The outer error means that the code was not verified at all, so
/// it must not be counted as a guess.
fn verify_app_code(
    user: &UserId,
    authenticators: &[Option<&str>],
    keys: &Keys,
    (field, code): (Field, &Code),
    wrong: &[Timestamp],
    now: Timestamp,
) -> Result<std::result::Result<(usize, i64), Message>> {
    if let Some(until) = blocked_until(wrong, now) {
        return Err(throttled(until, now, Some(message("recovery-code-still-works"))));
    }
    if !code.looks_like_totp() {
        return Ok(Err(message("code-of-neither-kind")));
    }
    let cipher = cipher_for(user, keys)?;
    let apps: Vec<Option<Authenticator>> =
        authenticators.iter().map(|sealed| cipher.decrypt(sealed.unwrap_or_default())).collect();
    if apps.iter().all(Option::is_none) {
        tracing::error!(
            "an authenticator does not open with this key file: restore the one that it was set up under"
        );
        return Err(field.invalid(message("code-cannot-be-checked")));
    }
    let fits =
        |(index, app): (usize, &Option<Authenticator>)| Some((index, app.as_ref()?.step_of(code, now)?));
    Ok(apps.iter().enumerate().find_map(fits).ok_or(WRONG))
}

//! Telling a credential that was ended from one that ran out by itself.

use std::time::Duration;

use crate::domain::Timestamp;
use crate::probe::classifier::Look;
use crate::probe::error::{Result, cannot_tell};

/// Libraries accept a token for up to this long after it has expired. One that worked later than that is not
/// held to its expiry at all.
const LONGEST_LEEWAY: Duration = Duration::from_mins(5);

/// `expiries` are the times at which the copy's parts say that they end. The copy worked at `proved_at`.
pub fn unless_run_out(
    look: Look,
    expiries: impl IntoIterator<Item = Timestamp>,
    proved_at: Timestamp,
    refused_at: Timestamp,
) -> Result<Look> {
    let has_run_out = |expiry: Timestamp| expiry <= refused_at && proved_at.since(expiry) <= LONGEST_LEEWAY;
    if !look.is_in && expiries.into_iter().any(has_run_out) {
        return cannot_tell("the credential had run out by itself by the time that it was refused");
    }
    Ok(look)
}

//! What a request's check relied on.

use std::sync::Arc;

use super::{DeviceRow, Fingerprint, Timestamp};

/// What a check relied on when it accepted a credential. A flow that writes looks at the same thing again under
/// the account's lock, so that a device which is signed out during a slow request cannot finish that request.
#[derive(Clone)]
pub enum Checked {
    /// The device has this row.
    Row(Arc<DeviceRow>),
    /// This token is not on the denylist.
    Denylist(RevocableToken),
    /// The account's `password_version` is this.
    PasswordVersion(i64),
    /// Only the credential itself, which nothing can revoke before it expires.
    CredentialAlone,
}

/// A token that can be put on the denylist.
#[derive(Clone)]
pub struct RevocableToken {
    pub fingerprint: Fingerprint,
    pub expires_at: Timestamp,
}

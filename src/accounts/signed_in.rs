//! What a finished sign-in gives the browser.

use serde::{Deserialize, Serialize};

use crate::domain::{BrowserId, DeviceId, Timestamp, UserId};
use crate::strategy::{Credential, SignIn};

#[derive(Serialize, Deserialize)]
pub struct SignedIn {
    pub user: UserId,
    pub device: DeviceId,
    pub credential: Credential,
    pub expires_at: Timestamp,
    pub shared: bool,
    /// The id by which the account will recognise this browser. `None` if the browser is not to be
    /// remembered.
    pub browser_id: Option<BrowserId>,
    pub(super) secrets_version: i64,
}

impl SignedIn {
    pub(super) fn new(sign_in: &SignIn<'_>, credential: Credential) -> Self {
        Self {
            user: sign_in.user.id.clone(),
            device: sign_in.device.clone(),
            credential,
            expires_at: sign_in.expires_at,
            shared: sign_in.shared.is_set(),
            browser_id: None,
            secrets_version: sign_in.user.secrets_version(),
        }
    }

    /// When the cookie should expire. `None` on a shared computer, whose cookie is deleted when the browser
    /// closes.
    pub fn cookie_until(&self) -> Option<Timestamp> {
        (!self.shared).then_some(self.expires_at)
    }
}

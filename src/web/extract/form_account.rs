//! A form belongs to its account. A tab may stay open while another tab signs in to a different account, and its
//! form must not then act on that one.

use axum::http::StatusCode;

use crate::strategy::Identity;
use crate::text::message;
use crate::web::WebError;

/// A request extension with the form's hidden `account` field. A program may leave the field out, or empty.
#[derive(Clone)]
pub struct FormAccount(String);

impl FormAccount {
    pub fn of(body: &[u8]) -> Option<Self> {
        let mut fields = url::form_urlencoded::parse(body);
        fields.find(|(name, id)| name == "account" && !id.is_empty()).map(|(_, id)| Self(id.into_owned()))
    }

    /// The error names only the account that is signed in, since its reader may not own the other.
    pub fn require(&self, signed_in: &Identity) -> Result<(), WebError> {
        if self.0 == signed_in.user.as_ref() {
            return Ok(());
        }
        Err(WebError::status(
            StatusCode::CONFLICT,
            message("error-signed-in-as").with("username", &signed_in.username),
        ))
    }
}

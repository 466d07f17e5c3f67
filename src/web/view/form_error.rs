//! Shows a form again, with the error that stopped it.

use std::time::Duration;

use askama::Template;
use axum::http::StatusCode;
use axum::http::header::RETRY_AFTER;

use crate::accounts::{AccountError, Field};
use crate::text::{Message, message};
use crate::web::{Mount, PageResult, WebError, render};

/// What is wrong with a form, if anything.
#[derive(Default)]
pub enum FormError {
    #[default]
    None,
    /// One field is invalid, for this reason.
    In(Field, Message),
    /// There were too many attempts. It has the time to wait, and a message about what still works meanwhile.
    Wait(Duration, Option<Message>),
    /// Nothing is wrong, but the user must do something more, such as enter their password.
    Incomplete,
    /// The form names a device that the account does not have.
    NotListed,
}

impl FormError {
    /// Converts an `AccountError` into an error to show on the form. Returns `Err` for a failure that
    /// submitting the form again would not fix.
    pub fn of(error: AccountError, mount: &Mount) -> Result<Self, WebError> {
        match error {
            AccountError::InvalidField(field, why) | AccountError::WrongGuess(field, why) => {
                Ok(Self::In(field, why.0))
            }
            AccountError::Throttled { retry_after, meanwhile } => Ok(Self::Wait(retry_after, meanwhile)),
            AccountError::NeedsPassword => Ok(Self::Incomplete),
            AccountError::SignedOut => Err(WebError::Redirect(mount.path("login"))),
            AccountError::NoSuchDevice => Ok(Self::NotListed),
            AccountError::Busy => Err(WebError::Busy),
            AccountError::Store(error) => Err(error.into()),
            AccountError::Internal(error) => Err(error.into()),
        }
    }

    /// Returns the error for the field with this name, if it has one.
    pub fn at(&self, name: &str) -> Option<&Message> {
        match self {
            Self::In(field, why) if field.as_str() == name => Some(why),
            _ => None,
        }
    }

    /// After too many attempts, returns two messages: how long to wait, in whole minutes, and what still
    /// works meanwhile.
    pub fn wait(&self) -> Option<(Message, Option<&Message>)> {
        let Self::Wait(wait, meanwhile) = self else { return None };
        let wait = Duration::from_mins(wait.as_secs().div_ceil(60));
        Some((message("too-many-attempts").with("wait", wait), meanwhile.as_ref()))
    }

    /// Renders the form, with the HTTP status that matches this error.
    pub fn respond(&self, form: &impl Template) -> PageResult {
        let mut response = render(form)?;
        match self {
            Self::None => {}
            Self::In(..) | Self::Incomplete => *response.status_mut() = StatusCode::UNPROCESSABLE_ENTITY,
            Self::NotListed => *response.status_mut() = StatusCode::NOT_FOUND,
            Self::Wait(wait, _) => {
                *response.status_mut() = StatusCode::TOO_MANY_REQUESTS;
                response.headers_mut().insert(RETRY_AFTER, wait.as_secs().into());
            }
        }
        Ok(response)
    }
}

//! What a handler can take as a parameter.

mod api_client;
mod json;
mod member;
mod once;
mod urlencoded;
mod visit;

pub use api_client::{ApiClient, require_bearer};
pub use json::Json;
pub use member::{Member, SettingUp, clear_and_explain, clear_dead_credential, redirect_to_login};
pub use once::OnceForm;
pub use urlencoded::{Checkbox, PasswordForm, Query};
pub use visit::{RequestState, Visit};

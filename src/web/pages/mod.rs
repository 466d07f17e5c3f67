//! The handlers of the HTML pages, with one file for each page.

pub mod account;
pub mod activity;
pub mod delete;
pub mod devices;
pub mod email;
pub mod forgot;
pub mod home;
pub mod link;
mod link_password;
pub mod login;
pub mod login_code;
pub mod password;
pub mod recovery_codes;
pub mod two_step;
pub mod two_step_setup;

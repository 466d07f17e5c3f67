//! The handlers of the HTML pages, with one file for each page.

pub mod account;
pub mod activity;
pub mod delete;
pub mod devices;
pub mod email;
pub mod home;
pub mod login;
pub mod login_code;
pub mod logout;
pub mod password;
pub mod recovery;
pub mod recovery_codes;
pub mod two_step;
pub mod two_step_setup;

//! The routes that programs call: the JSON API, the checks for proxies, key binding and the health checks.

pub mod account;
pub mod binding;
pub mod devices;
pub mod error;
pub mod health;
pub mod keys;
pub mod openapi;
pub mod revoked;
pub mod token;
pub mod verify;

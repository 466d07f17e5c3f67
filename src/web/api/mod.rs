//! The routes for programs.

pub mod account;
pub mod binding;
mod client;
pub mod devices;
pub mod document;
pub mod health;
pub mod keys;
pub mod openapi;
pub mod token;
pub mod verify;

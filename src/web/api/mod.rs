//! The routes for programs.

pub mod binding;
pub mod health;
pub mod keys;
pub mod verify;

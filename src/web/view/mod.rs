//! The parts that pages share.

pub mod assets;
pub mod error_body;
pub mod event;
pub mod flash;
pub mod form_error;
pub mod inspection;
pub mod shell;

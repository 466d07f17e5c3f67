//! The parts that pages share.

pub mod assets;
pub mod inspection;
pub mod notice;
pub mod shell;

//! Putting figures into words and tables.

pub mod progress;
pub mod table;
pub mod words;

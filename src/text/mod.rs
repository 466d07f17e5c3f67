//! Putting figures into words and tables.

pub mod table;
pub mod words;

//! Reading text files, and putting figures into words and tables.

pub mod decode;
pub mod progress;
pub mod table;
pub mod words;

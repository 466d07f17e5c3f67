//! The pages for getting an account back: asking for a link, and the pages that a mailed link opens.

pub mod forgot;
pub mod link;
mod link_password;

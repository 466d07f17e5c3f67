//! One web app whose account flows run through either a cookie session or a device-bound JWT.
//!
//! This crate is a program. Its interface is its routes and its command line; see the README.
//!
//! The modules, each of which imports only from those below it:
//!
//! | Module | Job |
//! |---|---|
//! | `cli` | Arguments and subcommands |
//! | `server` | Wiring, listening and shutdown |
//! | `lab`, `bench` | Drive the real router in a sandbox |
//! | `web` | The router, its layers, and one file for each page |
//! | `accounts` | The flows, with no HTTP in them |
//! | `strategy` | What the browser holds, and what is checked on each request |
//! | `store` | All SQL, and the device caches |
//! | `domain` | Names, passwords, devices and the clock |

mod accounts;
mod bench;
mod cli;
mod domain;
mod lab;
mod server;
mod store;
mod strategy;
mod test_server;
mod web;

pub use cli::run;
pub use test_server::TestServer;

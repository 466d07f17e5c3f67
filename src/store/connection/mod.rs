//! Reaching the database: where it is, connections and their pools, transactions, and its upkeep.

pub mod backend;
mod backup;
pub mod connect;
pub mod db;
mod direct;
pub mod location;
pub mod open;
mod pool;
pub mod row;
pub mod schema;
pub mod server_lock;
pub mod tx;

//! Database plumbing: its location, connections and pools, transactions, migrations and backups.

pub mod backend;
mod backup;
pub mod connect;
pub mod db;
mod direct;
pub mod location;
pub mod open;
mod pool;
mod postgres_tls;
pub mod row;
pub mod schema;
pub mod server_lock;
pub mod tx;

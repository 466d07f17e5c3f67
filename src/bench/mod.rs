//! The benchmark. It starts real servers on loopback with a scratch database, and sends them load over real
//! sockets.

mod load;
pub mod measurement;
mod relay;
pub mod report;
mod rig;
mod rounds;
mod seed;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, anyhow, ensure};

use self::measurement::Measurement;
use self::relay::Relay;
use self::rig::Rig;
use crate::domain::{Clock, Lifetimes};
use crate::files;
use crate::store::{CacheChoice, Location, ScratchDatabase, Store};

pub struct Plan {
    pub devices: u64,
    pub duration: Duration,
    /// The database engine to measure. The benchmark uses a scratch database, and never opens this one's
    /// tables.
    pub database: Location,
    pub database_delay: Option<Duration>,
    pub cache: CacheChoice,
    pub keep: Option<PathBuf>,
}

/// Runs the benchmark. The scratch data is removed however the run ends, even if `interrupted` completes
/// first.
pub async fn run(plan: &Plan, interrupted: impl Future<Output = ()>) -> anyhow::Result<Measurement> {
    let temporary = tempfile::tempdir().context("cannot make a scratch folder; set TMPDIR")?;
    let folder = plan.keep.as_deref().unwrap_or(temporary.path());
    if plan.keep.is_some() {
        ensure!(!folder.exists(), "{} exists already: give --keep a new folder", folder.display());
        ensure!(!plan.database.is_postgres(), "--keep is for SQLite: leave out --database-url");
        files::create_private_dir(folder).with_context(|| format!("cannot create {}", folder.display()))?;
    }
    let (relay, database) = match plan.database_delay {
        Some(_) => Relay::start(&plan.database)?,
        None => (Default::default(), plan.database.clone()),
    };
    let scratch = ScratchDatabase::create(&database, folder).await?;
    let outcome = async {
        // With the clock stopped, no cached row comes due to be read again, and no "last active" is written. So
        // warm rows stay warm, and no row's writes land in another row's burst.
        let clock = Clock::stopped_at(Clock::system().now());
        let store = Store::open(&scratch.location, clock, Lifetimes::DEFAULT).await?;
        let measured = async {
            let rig = Rig::build(plan, &store, folder).await?;
            relay.set_delay(plan.database_delay.unwrap_or_default());
            let (rows, cold) = rounds::measure(&rig, &relay, plan.duration).await?;
            Ok(Measurement {
                measured_at: store.clock.now(),
                debug_build: cfg!(debug_assertions),
                cores: std::thread::available_parallelism().map_or(1, usize::from),
                database: plan.database.engine().to_owned(),
                database_delay_micros: plan.database_delay.unwrap_or_default().as_micros() as u64,
                devices: plan.devices,
                denylist_length: seed::denylist_length(plan.devices),
                credentials: rig.targets[0].cookies.len() as u64,
                connections: load::CONNECTIONS,
                rounds: rounds::count(plan.duration),
                rows,
                cold,
            })
        };
        let outcome = tokio::select! {
            outcome = measured => outcome,
            () = interrupted => Err(anyhow!("interrupted")),
        };
        store.close().await;
        outcome
    };
    let outcome = outcome.await;
    scratch.remove().await?;
    outcome
}

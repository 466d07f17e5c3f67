//! Measures the rows in interleaved rounds, so that noise on the machine cannot make one row look faster.
//!
//! Each round runs a burst of load for every row, in a new random order, with bursts for the baseline before,
//! between and after them. A row's ratio compares it with the two nearest baseline bursts. Each burst is
//! followed by a short one over a single connection, which measures the latency of a lone request.
//!
//! A warm row keeps one server, which has seen every credential before. A cold row gets a new server for each
//! burst, and sends it no credential twice.

use std::time::Duration;

use cpu_time::ProcessTime;
use hdrhistogram::Histogram;
use rand::seq::SliceRandom;

use super::load::{self, CONNECTIONS};
use super::measurement::{Price, Route, Row};
use super::relay::Relay;
use super::rig::{Rig, Server, Target};
use crate::signing::key_file::Algorithm;

const FEWEST_ROUNDS: u64 = 5;
const MOST_ROUNDS: u64 = 21;
const ROWS_BETWEEN_BASELINES: usize = 3;
const LONGEST_WARM_UP: Duration = Duration::from_secs(20);

/// The samples collected so far for one row.
struct Tally<'r> {
    target: &'r Target,
    route: Route,
    /// The warm server, or `None` for a cold row.
    server: Option<&'r Server>,
    /// How many requests have been sent. Each burst goes on from there, so every credential gets its turn.
    sent: usize,
    rates: Vec<f64>,
    ratios: Vec<f64>,
    latencies: Histogram<u64>,
    /// One value for each burst, in microseconds. `cpu` is the server's CPU time per request, and `alone` is
    /// the median latency of a lone request.
    cpu: Vec<f64>,
    alone: Vec<f64>,
    reads: u64,
    errors: u64,
}

/// Returns one round for each second of `duration`, within limits. Every round starts new servers for the cold
/// rows, so a short run with many rounds would spend its time on that, and have bursts too short to measure.
pub fn count(duration: Duration) -> usize {
    duration.as_secs().clamp(FEWEST_ROUNDS, MOST_ROUNDS) as usize
}

/// Returns the warm rows for every route, and the cold rows for `verify`.
pub async fn measure(rig: &Rig, relay: &Relay, duration: Duration) -> anyhow::Result<(Vec<Row>, Vec<Row>)> {
    // Sending each credential once fills the server's device cache and its cache of verified signatures.
    let mut servers = Vec::new();
    let progress = crate::text::progress::bar("Warming up", rig.targets.len() as u64);
    for target in progress.wrap_iter(rig.targets.iter()) {
        let server = servers.push_mut(rig.start(target).await?);
        // Without a cache or a signature to remember, there is nothing to fill.
        let fills = target.cache != "off" || (target.algorithm().is_some() && !target.verifies_each_time);
        let turns = 0..if fills { target.cookies.len() } else { CONNECTIONS };
        load::burst(server, (target, Route::Verify), CONNECTIONS, LONGEST_WARM_UP, turns).await?;
    }

    let mut tables = Vec::new();
    for (route, is_warm) in [(Route::Verify, true), (Route::Account, true), (Route::Verify, false)] {
        let tally = |(target, server)| Tally::new(target, route, is_warm.then_some(server));
        tables.push(rig.targets.iter().zip(&servers).map(tally).collect::<Result<Vec<_>, _>>()?);
    }
    let (rounds, rows) = (count(duration), rig.targets.len() - 1);
    let bursts = rounds * tables.len() * (rows + rows.div_ceil(ROWS_BETWEEN_BASELINES) + 1);
    let length = duration / bursts as u32;
    let progress = crate::text::progress::bar("Measuring", (rounds * tables.len() * rows) as u64);
    for _ in 0..rounds {
        for table in &mut tables {
            let mut order: Vec<usize> = (1..table.len()).collect();
            order.shuffle(&mut rand::rng());
            let mut before = table[0].burst(rig, relay, length).await?;
            for group in order.chunks(ROWS_BETWEEN_BASELINES) {
                let mut rates = Vec::new();
                for &row in group {
                    rates.push(table[row].burst(rig, relay, length).await?);
                    progress.inc(1);
                }
                let after = table[0].burst(rig, relay, length).await?;
                for (&row, rate) in group.iter().zip(rates) {
                    table[row].ratios.push(rate / before.midpoint(after));
                }
                before = after;
            }
        }
    }
    let (mut warm, mut cold) = (Vec::new(), Vec::new());
    for mut table in tables {
        let baseline = table[0].costs();
        let rows = if table[0].server.is_some() { &mut warm } else { &mut cold };
        rows.extend(table.into_iter().map(|tally| tally.into_row(baseline)));
    }
    Ok((warm, cold))
}

impl<'r> Tally<'r> {
    fn new(target: &'r Target, route: Route, server: Option<&'r Server>) -> anyhow::Result<Self> {
        Ok(Self {
            target,
            route,
            server,
            sent: 0,
            rates: Vec::new(),
            ratios: Vec::new(),
            latencies: Histogram::new(3)?,
            cpu: Vec::new(),
            alone: Vec::new(),
            reads: 0,
            errors: 0,
        })
    }

    async fn burst(&mut self, rig: &Rig, relay: &Relay, length: Duration) -> anyhow::Result<f64> {
        // A cold server must see no credential twice, so the last sixth of them is kept for the lone requests.
        let credentials = self.target.cookies.len();
        let (server, end, kept) = match self.server {
            Some(warm) => (warm, usize::MAX, 0),
            None => (&rig.start(self.target).await?, self.sent + credentials, credentials.div_ceil(6)),
        };
        let requests = (self.target, self.route);

        let (reads_before, relay_before, process) = (rig.store.reads(), relay.cpu(), ProcessTime::try_now()?);
        let burst = load::burst(server, requests, CONNECTIONS, length * 5 / 6, self.sent..end - kept).await?;
        let cpu = process.try_elapsed()?.saturating_sub(burst.cpu + relay.cpu() - relay_before);
        self.cpu.push(cpu.as_secs_f64() * 1e6 / burst.micros.len() as f64);
        self.reads += rig.store.reads() - reads_before;
        self.rates.push(burst.rate());
        burst.micros.iter().try_for_each(|micros| self.latencies.record(u64::from(*micros)))?;
        self.sent += burst.micros.len();

        let alone = load::burst(server, requests, 1, length / 6, self.sent..end).await?;
        self.sent += alone.micros.len();
        self.errors += burst.errors + alone.errors;
        self.alone.push(quartiles(&mut alone.micros.into_iter().map(f64::from).collect::<Vec<_>>())[1]);
        Ok(burst.rate())
    }

    /// Returns the median of `cpu` and the minimum of `alone`. A lone request takes twice as long when the
    /// load and the server are scheduled on different cores, so the median of `alone` would mostly measure
    /// the scheduler.
    fn costs(&mut self) -> (f64, f64) {
        (quartiles(&mut self.cpu)[1], self.alone.iter().copied().fold(f64::INFINITY, f64::min))
    }

    fn into_row(mut self, baseline: (f64, f64)) -> Row {
        let (cpu, alone) = self.costs();
        let [_, rate, _] = quartiles(&mut self.rates);
        if self.target.strategy.is_none() {
            // The baseline is compared with its own median, so its spread shows how noisy the machine is.
            self.ratios = self.rates.iter().map(|each| each / rate).collect();
        }
        let [ratio_low, ratio, ratio_high] = quartiles(&mut self.ratios);
        Row {
            route: self.route,
            strategy: self.target.strategy,
            algorithm: self.target.algorithm().map(Algorithm::title),
            cache: self.target.cache.to_owned(),
            ratio,
            ratio_low,
            ratio_high,
            requests_per_second: rate as u64,
            p50_micros: self.latencies.value_at_quantile(0.5),
            p99_micros: self.latencies.value_at_quantile(0.99),
            credential_bytes: self.target.strategy.map_or(0, |_| self.target.cookies[0].credential_bytes),
            reads_per_request: self.reads as f64 / self.latencies.len() as f64,
            errors: self.errors,
            verifies_each_time: self.target.verifies_each_time,
            price: Some(Price {
                cpu_micros: (cpu - baseline.0).max(0.0),
                added_micros: (alone - baseline.1).max(0.0),
            }),
        }
    }
}

fn quartiles(values: &mut [f64]) -> [f64; 3] {
    values.sort_by(f64::total_cmp);
    [1, 2, 3].map(|quarter| values[(values.len() - 1) * quarter / 4])
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_short_run_has_fewer_rounds() {
        let rounds = [1, 10, 21, 60, 600].map(|seconds| super::count(super::Duration::from_secs(seconds)));
        assert_eq!(rounds, [5, 10, 21, 21, 21]);
    }

    #[test]
    fn one_wild_round_moves_neither_the_median_nor_the_spread() {
        assert_eq!(super::quartiles(&mut [9.0, 2.0, 7.0, 4.0, 500.0, 6.0, 3.0, 1.0, 5.0]), [3.0, 5.0, 7.0]);
    }
}

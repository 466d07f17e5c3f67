//! Scales a benchmark's result to the request rate that a visitor entered.

use crate::bench::measurement::{Measurement, Price, Route};
use crate::domain::{InvalidInput, StrategyId};
use crate::text::{Message, decimal, message};

const HIGHEST_RATE: u64 = 100_000_000;

/// Parses a rate in requests per second. Returns `None` if the field was left empty.
pub fn parse_rate(text: &str) -> Result<Option<u64>, InvalidInput> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let rate = text.trim().parse().ok().filter(|rate| (1..=HIGHEST_RATE).contains(rate));
    rate.map(Some).ok_or_else(|| InvalidInput(message("decide-rate-unfit").with("most", HIGHEST_RATE)))
}

/// Describes each strategy's cost at `rate`, without a cache and with each cache that was measured. Each
/// entry is a name and three sentences: CPU, database reads and added latency.
pub fn at_rate(
    measurement: &Measurement,
    designs: [StrategyId; 2],
    rate: u64,
) -> Vec<(Message, [Message; 3])> {
    let mut lines = Vec::new();
    for design in designs {
        for row in measurement.rows_for(Route::Verify) {
            let is_default = design != StrategyId::Jwt || row.algorithm.as_deref() == Some("EdDSA");
            let is_wanted = row.strategy == Some(design) && is_default && !row.verifies_each_time;
            let Some(Price { cpu_micros, added_micros }) = row.price.filter(|_| is_wanted) else { continue };
            let name = match row.cache.as_str() {
                "off" => design.title(),
                "redis" => message("price-with-redis").with("design", design.title()),
                _ => message("price-with-memory-cache").with("design", design.title()),
            };
            let reads = match (design, row.cache.as_str()) {
                // Reads under `refresh` depend on the number of devices, not on the request rate.
                (StrategyId::Refresh, _) => message("price-reads-at-refresh"),
                (_, "off") => message("price-reads-a-second")
                    .with("reads", (row.reads_per_request * rate as f64).round() as u64),
                (_, "redis") => message("price-reads-with-redis"),
                _ => message("price-reads-with-memory"),
            };
            let adds = if row.cache == "off" {
                message("price-adds-to-each-request")
            } else {
                message("price-adds-to-a-hit")
            };
            let (time, unit) = match added_micros {
                ..1000.0 => (decimal(added_micros, 0), "µs"),
                _ => (decimal(added_micros / 1000.0, 1), "ms"),
            };
            let cores = share_of_a_core(cpu_micros * rate as f64 / 1e6);
            lines.push((name, [cores, reads, adds.with("time", time).with("unit", unit)]));
        }
    }
    lines
}

fn share_of_a_core(cores: f64) -> Message {
    match cores {
        ..0.001 => message("price-cpu-tiny"),
        ..0.1 => message("price-cpu-share").with("percent", decimal(cores * 100.0, 1)),
        ..1.0 => message("price-cpu-share").with("percent", decimal(cores * 100.0, 0)),
        _ => message("price-cpu-cores").with("cores", decimal(cores, 1)),
    }
}

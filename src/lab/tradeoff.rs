//! What a shorter access token buys under `refresh`, and what it costs.

use std::time::Duration;

use anyhow::Context;

use super::play::Run;
use super::scorecard::{hundred_requests, reads_while_waiting, time_until};
use super::script::{Script, Who};
use super::standing::Standing;
use super::stories::LIFETIME;
use crate::domain::StrategyId;

#[derive(Clone)]
pub struct Point {
    pub lifetime: Duration,
    /// How long a signed-out device stayed in.
    pub exposure: Duration,
    pub exposure_link: String,
    pub reads: u64,
    pub reads_link: String,
}

impl Point {
    pub async fn measure(lifetime: Duration) -> anyhow::Result<Self> {
        let (revoked, busy) = (LIFETIME.script(lifetime), Script::of(&hundred_requests(), lifetime));
        let exposure =
            time_until(&Run::play(StrategyId::Refresh, &revoked, None).await?, Who::Cafe, Standing::Out);
        Ok(Self {
            lifetime,
            exposure: Duration::from_secs(exposure.context("the café outlived its token")?),
            exposure_link: revoked.link(),
            reads: reads_while_waiting(&Run::play(StrategyId::Refresh, &busy, None).await?),
            reads_link: busy.link(),
        })
    }

    pub async fn usual() -> anyhow::Result<Vec<Self>> {
        let mut points = Vec::new();
        for minutes in [15, 10, 5, 2, 1] {
            points.push(Self::measure(Duration::from_mins(minutes)).await?);
        }
        Ok(points)
    }
}

//! `/compare`: this browser's two sign-ins, side by side.

use askama::Template;

use crate::bench::measurement::Measurement;
use crate::domain::{StrategyId, trace};
use crate::strategy::Refusal;
use crate::web::{Inspection, Page, Problem, Shell, Visit, render};

#[derive(Template)]
#[template(path = "learn/compare.html")]
struct ComparePage {
    shell: Shell,
    lanes: Vec<Lane>,
    registration_open: bool,
    measurement: Option<Measurement>,
}

struct Lane {
    strategy: StrategyId,
    /// `None` if this browser is not signed in that way.
    inspection: Option<Inspection>,
}

impl ComparePage {
    fn signed_in(&self) -> usize {
        self.lanes.iter().filter(|lane| lane.inspection.is_some()).count()
    }
}

pub async fn show(visit: Visit) -> Page {
    if visit.app().mounts.iter().any(|mount| !mount.held(&visit).token.is_empty()) {
        // Otherwise the check that runs first would pay for waking the database, and look slower.
        visit.store().warm_up().await?;
    }
    let mut lanes = Vec::new();
    for mount in visit.app().mounts.iter().filter(|mount| mount.id.reads_device_row()) {
        let inspection = match trace::record(mount.authenticate(&visit)).await {
            (Ok(identity), trace) => Some(Inspection::new(&visit, mount, &identity, &trace)),
            (Err(Refusal::Unavailable(cause)), _) => return Err(Problem::Unavailable(cause)),
            (Err(_), _) => None,
        };
        lanes.push(Lane { strategy: mount.id, inspection });
    }
    render(&ComparePage {
        shell: Shell::new(&visit, "Compare").under("/compare"),
        lanes,
        registration_open: visit.app().settings.registration_open,
        measurement: super::last_measurement(visit.app()).await,
    })
}

//! The record of a run.

use std::collections::BTreeMap;

use serde::Serialize;

use super::moment::Moment;
use super::sandbox::Sandbox;
use super::script::{Script, Who};
use super::second_service::SecondService;
use super::stage::Stage;
use crate::domain::StrategyId;
use crate::text::table::Table;

/// One script under every strategy.
#[derive(Serialize)]
pub struct Comparison {
    pub strategies: BTreeMap<StrategyId, Run>,
}

#[derive(Serialize)]
pub struct Run {
    pub steps: Vec<Moment>,
}

impl Comparison {
    pub async fn run(script: &Script) -> anyhow::Result<Self> {
        Self::run_watching(script, None).await
    }

    /// After each step, `watched` also shows its credential to a second service.
    pub async fn run_watching(script: &Script, watched: Option<Who>) -> anyhow::Result<Self> {
        let mut strategies = BTreeMap::new();
        for &strategy in StrategyId::ALL {
            strategies.insert(strategy, Run::play(strategy, script, watched).await?);
        }
        Ok(Self { strategies })
    }

    pub fn table(&self) -> Table {
        let mut table =
            Table::new(["who is in after"].into_iter().chain(self.strategies.keys().map(|id| id.as_str())));
        for (index, moment) in self.strategies[&StrategyId::Session].steps.iter().enumerate() {
            let cells = self.strategies.values().map(|run| run.steps[index].in_words());
            table.push([moment.step.clone()].into_iter().chain(cells));
        }
        table
    }
}

impl Run {
    pub async fn play(strategy: StrategyId, script: &Script, watched: Option<Who>) -> anyhow::Result<Self> {
        let mut stage = Stage::new(Sandbox::new(strategy, script.lifetime).await?);
        let mut steps = Vec::new();
        // The app clears a dead cookie. Someone who means harm keeps it.
        let mut kept = String::new();
        for step in &script.steps {
            let mut moment = stage.take(step).await?;
            if let Some(who) = watched {
                if kept.is_empty() {
                    stage.browsers[who as usize].token(&stage.sandbox).clone_into(&mut kept);
                }
                moment.second_service.insert(who, SecondService::new(&stage.sandbox).await?.accepts(&kept));
            }
            steps.push(moment);
        }
        stage.sandbox.store.close().await;
        Ok(Self { steps })
    }
}

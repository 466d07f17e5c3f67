//! The record of a run.

use std::collections::BTreeMap;

use serde::Serialize;

use super::browser::Exchange;
use super::experiments::SecondService;
use super::sandbox::Sandbox;
use super::script::{Script, Who};
use super::stage::Stage;
use super::standing::Standing;
use crate::domain::StrategyId;
use crate::domain::table::Table;

/// One script under every strategy.
#[derive(Serialize)]
pub struct Comparison {
    pub strategies: BTreeMap<StrategyId, Run>,
}

#[derive(Serialize)]
pub struct Run {
    pub steps: Vec<Moment>,
}

/// How things stood after one step.
#[derive(Serialize)]
pub struct Moment {
    pub step: String,
    pub elapsed_seconds: u64,
    /// Why the step could not happen, if it could not.
    pub refused: Option<&'static str>,
    pub access: BTreeMap<Who, bool>,
    pub standing: BTreeMap<Who, Standing>,
    /// Whose token a service with only the public key accepts, when a story asks.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub second_service: BTreeMap<Who, bool>,
    pub exchanges: Vec<Exchange>,
}

impl Comparison {
    pub async fn run(script: &Script) -> anyhow::Result<Self> {
        Self::run_watching(script, None).await
    }

    /// After each step, `watched` also shows its credential to a second service.
    pub(super) async fn run_watching(script: &Script, watched: Option<Who>) -> anyhow::Result<Self> {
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

impl Moment {
    pub fn accepted_elsewhere(&self) -> bool {
        self.second_service.values().any(|accepted| *accepted)
    }

    pub fn accepted_rightly(&self) -> bool {
        self.second_service.keys().all(|who| self.standing[who] == Standing::In)
    }

    fn in_words(&self) -> String {
        let named = self.standing.iter().filter_map(|(who, standing)| match standing {
            Standing::Out => None,
            Standing::In => Some(who.to_string()),
            unusual => Some(format!("{who} ({})", unusual.word())),
        });
        let named: Vec<String> = named.collect();
        let list = if named.is_empty() { "nobody".to_owned() } else { named.join(", ") };
        if self.refused.is_some() { format!("refused; {list}") } else { list }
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

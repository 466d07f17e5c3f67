//! The five designs side by side. Each row is one script, and each cell is read off its run.

use std::collections::BTreeMap;
use std::time::Duration;

use serde::Serialize;

use super::moment::Moment;
use super::play::{Comparison, Run};
use super::script::{Script, Who};
use super::standing::Standing;
use crate::domain::StrategyId;
use crate::strategy::ACCESS_LIFETIME;
use crate::text::table::Table;
use crate::text::words;

/// Looks just before and just after 15 minutes and a day, so that those times are exact.
const WATCH: &str = "wait:14m59s,wait:1s,wait:23h44m59s,wait:1s";

#[derive(Serialize)]
pub struct Scorecard {
    #[serde(rename = "scorecard")]
    pub rows: Vec<Row>,
}

#[derive(Serialize)]
pub struct Row {
    pub id: &'static str,
    pub question: &'static str,
    pub steps: String,
    pub link: String,
    pub cells: BTreeMap<StrategyId, Cell>,
}

#[derive(Serialize)]
pub struct Cell {
    pub text: String,
    /// Seconds, devices, bytes or reads, where the answer is a number.
    pub value: Option<u64>,
    /// The design's weakness shows here.
    pub weak: bool,
}

impl Scorecard {
    pub async fn run() -> anyhow::Result<Self> {
        let rows = vec![
            row(
                "revoke",
                "A signed-out device is really out after",
                &format!("signin:home,signin:cafe,revoke:home:cafe,{WATCH}"),
                |run| delay(time_until(run, Who::Cafe, Standing::Out)),
            )
            .await?,
            row(
                "password",
                "After a password change, a thief is out after",
                &format!("signin:home,signin:thief,password:home,{WATCH}"),
                |run| delay(time_until(run, Who::Thief, Standing::Out)),
            )
            .await?,
            row(
                "reach",
                "Can end one device, or all",
                "signin:home,signin:phone,signin:cafe,revoke:home:cafe,wait:15m,password:home",
                reach,
            )
            .await?,
            row(
                "bystanders",
                "Bystanders thrown out by a routine password change",
                "signin:home,signin:phone,password-keep:home,wait:15m",
                |run| {
                    let count = last(run)
                        .standing
                        .values()
                        .filter(|standing| **standing == Standing::Needless)
                        .count() as u64;
                    Cell { weak: count > 0, ..number(count) }
                },
            )
            .await?,
            row(
                "stale",
                "An old name is gone after",
                &format!("signin:home,signin:phone,rename:home,{WATCH}"),
                |run| {
                    let fresh =
                        run.steps[2..].iter().find(|moment| moment.standing[&Who::Phone] != Standing::Stale);
                    delay(fresh.map(|moment| moment.elapsed_seconds))
                },
            )
            .await?,
            row("bytes", "Credential bytes per request", "signin:home,wait:1m", |run| {
                number(last(run).exchanges[0].credential_bytes as u64)
            })
            .await?,
            row("reads", "Database reads per 100 requests", &hundred_requests(), |run| {
                number(reads_while_waiting(run))
            })
            .await?,
            second_service_row().await?,
        ];
        Ok(Self { rows })
    }

    pub fn table(&self) -> Table {
        let mut table = Table::new([""].into_iter().chain(StrategyId::ALL.iter().map(|id| id.as_str())));
        for row in &self.rows {
            table.push(
                [row.question.to_owned()].into_iter().chain(row.cells.values().map(|cell| cell.text.clone())),
            );
        }
        table
    }
}

async fn row(
    id: &'static str,
    question: &'static str,
    steps: &str,
    read: fn(&Run) -> Cell,
) -> anyhow::Result<Row> {
    let script = Script::of(steps, ACCESS_LIFETIME);
    let cells = Comparison::run(&script).await?.strategies.iter().map(|(id, run)| (*id, read(run))).collect();
    Ok(Row { id, question, steps: script.text(), link: script.link(), cells })
}

async fn second_service_row() -> anyhow::Result<Row> {
    let story = &super::stories::SECOND_SERVICE;
    let script = story.script(ACCESS_LIFETIME);
    let cell = |run: &Run| {
        let accepted = run.steps.iter().any(Moment::accepted_elsewhere);
        Cell { text: if accepted { "yes" } else { "no" }.into(), value: None, weak: !accepted }
    };
    let runs = Comparison::run_watching(&script, Some(Who::Cafe)).await?.strategies;
    let cells = runs.iter().map(|(id, run)| (*id, cell(run))).collect();
    let question = "Another service can verify with no database";
    Ok(Row { id: "second-service", question, steps: script.text(), link: story.link(), cells })
}

/// Four browsers each open a page once a minute, 25 times.
pub fn hundred_requests() -> String {
    format!("signin:home,signin:phone,signin:cafe,signin:thief{}", ",wait:1m".repeat(25))
}

pub fn reads_while_waiting(run: &Run) -> u64 {
    let waits = run.steps.iter().filter(|moment| moment.elapsed_seconds > 0);
    waits.flat_map(|moment| &moment.exchanges).map(|exchange| exchange.reads).sum()
}

/// For a script whose third step is the event, and whose first wait comes after it.
pub fn time_until(run: &Run, who: Who, standing: Standing) -> Option<u64> {
    run.steps[2..]
        .iter()
        .find(|moment| moment.standing[&who] == standing)
        .map(|moment| moment.elapsed_seconds)
}

fn reach(run: &Run) -> Cell {
    let alone = run.steps[3..].iter().any(|moment| !moment.access[&Who::Cafe] && moment.access[&Who::Phone]);
    let text = match (alone, last(run).access[&Who::Cafe]) {
        (true, _) => "either",
        (false, false) => "only all",
        (false, true) => "neither",
    };
    Cell { text: text.into(), value: None, weak: !alone }
}

fn delay(seconds: Option<u64>) -> Cell {
    let text = match seconds {
        Some(0) => "no delay".into(),
        Some(seconds) => words::span(Duration::from_secs(seconds)),
        None => "over a day".into(),
    };
    Cell { text, value: seconds, weak: seconds != Some(0) }
}

fn number(value: u64) -> Cell {
    Cell { text: words::grouped(value), value: Some(value), weak: false }
}

fn last(run: &Run) -> &Moment {
    &run.steps[run.steps.len() - 1]
}

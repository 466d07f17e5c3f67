//! `/lab` and `/lab.json`.

use std::sync::Arc;
use std::time::Duration;

use askama::Template;
use axum::Json;
use axum::extract::State;
use axum::http::StatusCode;
use axum::response::IntoResponse;
use serde::Deserialize;
use serde_json::json;

use super::{Lab, moves};
use crate::domain::{Invalid, StrategyId};
use crate::lab::Scorecard;
use crate::lab::forgery::Forgery;
use crate::lab::moment::Moment;
use crate::lab::play::{Comparison, Run};
use crate::lab::script::{MAX_STEPS, Script, Who};
use crate::lab::standing::Standing;
use crate::lab::stories::{FORGERY, LIFETIME, SECOND_SERVICE, STORIES, Story};
use crate::lab::tradeoff::Point;
use crate::signing::Decoded;
use crate::text::words;
use crate::web::{Asked, Page, Problem, Shell, Visit, render};

#[derive(Deserialize)]
pub struct Wish {
    steps: Option<String>,
    story: Option<String>,
    lifetime: Option<String>,
    /// The visitor's edit to the token's claims.
    name: Option<String>,
}

impl Wish {
    /// A story is told only over its own steps.
    fn resolve(&self) -> Result<(Script, Option<&'static Story>), Invalid> {
        let asked = Script::parse(self.steps.as_deref().unwrap_or_default(), self.lifetime.as_deref())?;
        let Some(id) = &self.story else { return Ok((asked, None)) };
        let story = STORIES
            .iter()
            .find(|story| story.id == id)
            .ok_or_else(|| Invalid(format!("Unknown story “{id:.60}”.")))?;
        let own = story.script(asked.lifetime);
        Ok(if self.steps.is_none() || asked == own { (own, Some(story)) } else { (asked, None) })
    }
}

#[derive(Template)]
#[template(path = "lab/start.html")]
struct StartPage<'a> {
    shell: Shell,
    scorecard: &'a Scorecard,
    /// It has no steps yet.
    script: Script,
}

#[derive(Template)]
#[template(path = "lab/run.html")]
struct RunPage {
    shell: Shell,
    story: Option<&'static Story>,
    script: Script,
    played: Comparison,
    groups: Vec<moves::Group>,
    forgery: Option<Forgery>,
    chart: Vec<Point>,
}

pub async fn show(State(lab): State<Arc<Lab>>, visit: Visit, Asked(wish): Asked<Wish>) -> Page {
    let (script, story) = wish.resolve().map_err(Problem::bad_request)?;
    let shell = |title| Shell::bare(visit.app(), title).under("/lab");
    if script.steps.is_empty() {
        return render(&StartPage { shell: shell("The lab"), scorecard: lab.scorecard().await?, script });
    }
    let page = lab.in_turn(async {
        let played = play(&script, story).await?;
        let forgery =
            if story == Some(&FORGERY) { Some(Forgery::attempt(wish.name.as_deref()).await?) } else { None };
        let chart = if story == Some(&LIFETIME) { chart(&lab, script.lifetime).await? } else { Vec::new() };
        let shell = shell(story.map_or("Your own run", |story| story.title));
        Ok(RunPage { shell, story, groups: moves::after(&script, &played), script, played, forgery, chart })
    });
    render(&page.await?)
}

pub async fn json(State(lab): State<Arc<Lab>>, Asked(wish): Asked<Wish>) -> Page {
    Ok(match wish.resolve() {
        Ok((script, story)) => Json(lab.in_turn(play(&script, story)).await?).into_response(),
        Err(Invalid(why)) => (StatusCode::BAD_REQUEST, Json(json!({"error": why}))).into_response(),
    })
}

async fn play(script: &Script, story: Option<&Story>) -> anyhow::Result<Comparison> {
    Comparison::run_watching(script, (story == Some(&SECOND_SERVICE)).then_some(Who::Cafe)).await
}

async fn chart(lab: &Lab, chosen: Duration) -> anyhow::Result<Vec<Point>> {
    let mut points = lab.tradeoff.get_or_try_init(Point::usual).await?.clone();
    if points.iter().all(|point| point.lifetime != chosen) {
        points.push(Point::measure(chosen).await?);
        points.sort_by_key(|point| std::cmp::Reverse(point.lifetime));
    }
    Ok(points)
}

impl RunPage {
    fn moments(&self, index: usize) -> Vec<(StrategyId, &Moment)> {
        self.played.strategies.iter().map(|(id, run)| (*id, &run.steps[index])).collect()
    }

    fn clock_at(&self, index: usize) -> Option<String> {
        let seconds = self.played.strategies[&StrategyId::Session].steps[index].elapsed_seconds;
        (seconds > 0).then(|| words::span(Duration::from_secs(seconds)))
    }

    fn has_second_service(&self) -> bool {
        self.story == Some(&SECOND_SERVICE)
    }

    /// The widths of a point's two bars, in percent.
    fn bars(&self, point: &Point) -> (u64, u64) {
        let share = |of: fn(&Point) -> u64| {
            (100 * of(point)).div_ceil(self.chart.iter().map(of).max().unwrap_or(1).max(1))
        };
        (share(|point| point.exposure.as_secs()), share(|point| point.reads))
    }
}

/// Each browser's first spell of each kind of trouble, in a sentence.
fn findings(run: &Run) -> Vec<String> {
    let mut findings = Vec::new();
    for &who in Who::ALL {
        for trouble in [Standing::Wrongful, Standing::Needless, Standing::Stale] {
            let mut from_start = run.steps.iter().skip_while(|moment| moment.standing[&who] != trouble);
            let Some(start) = from_start.next() else { continue };
            let ending = match from_start.find(|moment| moment.standing[&who] != trouble) {
                None => "to the end of the run".to_owned(),
                Some(end) if end.elapsed_seconds == start.elapsed_seconds => "until a later step".to_owned(),
                Some(end) => format!(
                    "for up to {}",
                    words::span(Duration::from_secs(end.elapsed_seconds - start.elapsed_seconds))
                ),
            };
            findings.push(match trouble {
                Standing::Wrongful => format!("{} was wrongly in {ending}.", who.capitalised()),
                Standing::Stale => format!("{} showed the old name {ending}.", who.capitalised()),
                _ => format!("{} was thrown out for nothing.", who.capitalised()),
            });
        }
    }
    findings
}

fn token_text(token: &Decoded) -> String {
    format!("header {}\nclaims {}", json!(token.header), json!(token.claims))
}

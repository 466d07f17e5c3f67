//! `/decide`: six questions, and a recommendation with its evidence.

use std::collections::HashMap;
use std::sync::Arc;

use askama::Template;
use axum::extract::State;

use super::Lab;
use super::recommendation::{Answers, QUESTIONS, Question, Recommendation};
use crate::bench::measurement::Measurement;
use crate::lab::Scorecard;
use crate::web::{Asked, Page, Problem, Shell, Visit, render};

#[derive(Template)]
#[template(path = "learn/decide.html")]
struct DecidePage<'a> {
    shell: Shell,
    given: HashMap<String, String>,
    outcome: Option<(Recommendation, &'a Scorecard)>,
    measurement: Option<Measurement>,
}

impl DecidePage<'_> {
    fn is_chosen(&self, question: &Question, value: &str) -> bool {
        self.given.get(question.name).is_some_and(|given| given == value)
    }

    fn was_skipped(&self, question: &Question) -> bool {
        !self.given.is_empty() && !self.given.contains_key(question.name)
    }
}

pub async fn show(
    State(lab): State<Arc<Lab>>,
    visit: Visit,
    Asked(mut given): Asked<HashMap<String, String>>,
) -> Page {
    given.retain(|name, _| QUESTIONS.iter().any(|question| question.name == name));
    let outcome = match Answers::parse(&given).map_err(Problem::bad_request)? {
        Some(answers) => Some((answers.recommend(), lab.scorecard().await?)),
        None => None,
    };
    let shell = Shell::bare(visit.app(), "Do you need JWT?").under("/decide");
    render(&DecidePage { shell, given, outcome, measurement: super::last_measurement(visit.app()).await })
}

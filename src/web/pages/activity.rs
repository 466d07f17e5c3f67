//! `/{strategy}/activity`: lists the account's events, a page at a time.

use askama::Template;
use serde::Deserialize;

use crate::domain::{Activity, Event, EventKind, EventNumber, Timestamp, shown_label};
use crate::text::message;
use crate::web::extract::CurrentUser;
use crate::web::view::event::headline;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{PageResult, Query, Settings, render};

const PAGE_SIZE: usize = 25;

#[derive(Deserialize)]
pub struct Paging {
    /// Show the events before the one with this number. Unlike a page number, it does not shift as new
    /// events arrive.
    before: Option<EventNumber>,
}

#[derive(Template)]
#[template(path = "activity.html")]
struct ActivityPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    events: Vec<Activity>,
    now: Timestamp,
    settings: &'a Settings,
    is_first: bool,
    older: Option<EventNumber>,
}

pub async fn show(current: CurrentUser, Query(Paging { before }): Query<Paging>) -> PageResult {
    let store = current.ctx.store();
    let mut events = store
        .events(&current.identity.user, before.unwrap_or(EventNumber::LAST), PAGE_SIZE as i64 + 1)
        .await?;
    let older = (events.len() > PAGE_SIZE).then(|| events[PAGE_SIZE - 1].event.number);
    events.truncate(PAGE_SIZE);
    let (shell, frame) = (current.shell(message("tab-activity")), current.frame("activity"));
    let settings = &current.ctx.app().settings;
    render(&ActivityPage {
        settings,
        shell,
        frame,
        events,
        now: store.clock.now(),
        is_first: before.is_none(),
        older,
    })
}

fn is_alarming(event: &Event) -> bool {
    matches!(
        event.kind,
        EventKind::WrongPassword | EventKind::NoCode | EventKind::WrongCode | EventKind::TokenReused
    )
}

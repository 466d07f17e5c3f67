//! The two forms that set a password through a fresh link: the plain reset, and "This was not me".

use askama::Template;

use crate::accounts::{Answer, Offer, Request};
use crate::domain::{Purpose, Right, StrategyId, Timestamp};
use crate::text::{Message, message};
use crate::web::view::form_error::FormError;
use crate::web::{Context, Mount, PageResult, Settings, Shell};

/// How many events are shown on each side of the link's own, or before the newest. A thief can cause hundreds
/// of events, so the rest are folded.
const NEIGHBOURS: usize = 4;

/// Which form the reader has asked for, and what they had chosen on it.
#[derive(Clone, Copy)]
pub(super) struct Shown {
    pub wants_undo: bool,
    pub answer: Option<Answer>,
}

/// The events that the mailbox has been told of.
struct History<'a> {
    settings: &'a Settings,
    now: Timestamp,
    earlier: &'a [Right],
    shown: &'a [Right],
    later: &'a [Right],
}

#[derive(Template)]
#[template(path = "link/reset.html")]
struct ResetPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    offer: &'a Offer,
    history: History<'a>,
    form_error: &'a FormError,
}

#[derive(Template)]
#[template(path = "link/undo.html")]
struct UndoPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    offer: &'a Offer,
    history: History<'a>,
    chosen: Option<Answer>,
    form_error: &'a FormError,
}

impl UndoPage<'_> {
    fn label(&self, answer: &Answer) -> Message {
        match answer {
            Answer::Code => message("answer-code"),
            Answer::Off => message("answer-off"),
            Answer::Keep if self.offer.present.is_on() => message("answer-keep"),
            Answer::Keep => message("answer-keep-off"),
        }
    }

    fn effect(&self, answer: &Answer) -> Message {
        match self.offer.plan(Request::Undo(*answer), None) {
            Some(plan) => plan.result().preview(),
            None => message("answer-code-effect"),
        }
    }
}

pub(super) fn page(
    ctx: &Context,
    mount: &Mount,
    offer: &Offer,
    shown: Shown,
    form_error: &FormError,
) -> PageResult {
    let (strategy, history) = (mount.id, history_of(ctx, offer));
    let is_plain_reset =
        offer.link.is_for(Purpose::Reset) && offer.link.notice().is_none() && !shown.wants_undo;
    if is_plain_reset || offer.rights.is_empty() {
        let shell = Shell::bare(ctx.state(), &message("link-reset.title"));
        return form_error.respond(&ResetPage { shell, strategy, offer, history, form_error });
    }
    let shell = Shell::bare(ctx.state(), &message("link-undo.title"));
    form_error.respond(&UndoPage { shell, strategy, offer, history, chosen: shown.answer, form_error })
}

fn history_of<'a>(ctx: &'a Context, offer: &'a Offer) -> History<'a> {
    let rights = &offer.rights;
    let own = rights.iter().position(|right| Some(right.event.number) == offer.link.notice());
    let middle = own.unwrap_or(rights.len().saturating_sub(1));
    let (up_to_later, later) = rights.split_at(rights.len().min(middle + NEIGHBOURS + 1));
    let (earlier, shown) = up_to_later.split_at(middle.saturating_sub(NEIGHBOURS));
    History { settings: &ctx.app().settings, now: ctx.now(), earlier, shown, later }
}

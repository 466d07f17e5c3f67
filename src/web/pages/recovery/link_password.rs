//! The page for setting a password through an emailed link that is still valid. It lists the account changes
//! that the link's mailbox has the right to undo, and what undoing each one would do.

use askama::Template;

use crate::accounts::{Offer, TwoStepChange, Undo};
use crate::domain::{EventKind, EventNumber, StrategyId, Timestamp, shown_browser};
use crate::text::{Message, message};
use crate::web::view::event::headline;
use crate::web::view::form_error::FormError;
use crate::web::{Context, Mount, PageResult, Settings, Shell};

/// How many events are shown on each side of the chosen event, or of the newest if none is chosen. A thief
/// can cause hundreds of events, so the rest are collapsed.
const NEIGHBOURS: usize = 4;

#[derive(Template)]
#[template(path = "link/password.html")]
struct PasswordPage<'a> {
    shell: Shell,
    strategy: StrategyId,
    settings: &'a Settings,
    now: Timestamp,
    offer: &'a Offer,
    /// The event to undo. `None` for a plain password reset, or if the user has not chosen yet.
    chosen: Option<&'a Undo>,
    earlier: &'a [Undo],
    shown: &'a [Undo],
    later: &'a [Undo],
    form_error: &'a FormError,
}

impl PasswordPage<'_> {
    fn is_chosen(&self, undo: &Undo) -> bool {
        self.chosen.is_some_and(|chosen| chosen.right.event.number == undo.right.event.number)
    }

    /// Lists the effects of this undo, leaving out those that every choice has.
    fn changes(&self, undo: &Undo) -> Vec<Message> {
        let address = message("undo-puts-address-back").with("address", &undo.right.recipient);
        let two_step = match undo.two_step {
            TwoStepChange::StaysOff => None,
            TwoStepChange::StaysOn => Some(message("undo-keeps-two-step")),
            TwoStepChange::TurnsOff => Some(message("undo-turns-two-step-off")),
            TwoStepChange::GoesBack => Some(message("undo-puts-two-step-back")),
        };
        let reopens = self.offer.user.is_closed().then(|| message("undo-reopens"));
        let code = undo.needs_code().then(|| message("undo-needs-code"));
        let is_first = self.offer.undos.first().is_some_and(|first| std::ptr::eq(first, undo));
        let way_out = (undo.leaves_two_step_on() && !is_first).then(|| message("undo-if-not-your-phone"));
        [reopens, undo.changes_address.then_some(address), two_step, code, way_out]
            .into_iter()
            .flatten()
            .collect()
    }

    /// Returns the hint for the two-step code field, or `None` if the page does not need that field.
    fn code_hint(&self) -> Option<Message> {
        if self.can_lift_block() {
            Some(message("link-code-lifts-block-hint"))
        } else {
            self.offer.undos.iter().any(Undo::needs_code).then(|| message("code-hint"))
        }
    }

    fn can_lift_block(&self) -> bool {
        let Offer { undos, user, codes_are_blocked, .. } = self.offer;
        *codes_are_blocked && (user.has_two_step() || undos.iter().any(Undo::leaves_two_step_on))
    }

    fn always_needs_code(&self) -> bool {
        !self.offer.can_reset() && self.offer.undos.iter().all(Undo::needs_code)
    }
}

/// Returns the undo that is selected when the page opens.
fn suggested(offer: &Offer) -> Option<&Undo> {
    let in_question = offer.link.notice().and_then(|event| offer.undo_of(event));
    // Undoing an earlier undo can restore a thief's authenticator app, so the user must select that option
    // themselves.
    let is_safe = |undo: &&Undo| {
        undo.right.event.kind != EventKind::TakenBack || undo.two_step != TwoStepChange::GoesBack
    };
    in_question.or(offer.default_undo()).filter(is_safe)
}

/// Renders the page. `event` is the user's choice, when the form is being shown again with an error.
pub(super) fn page(
    ctx: &Context,
    mount: &Mount,
    offer: &Offer,
    event: Option<EventNumber>,
    form_error: &FormError,
) -> PageResult {
    let chosen = event.and_then(|event| offer.undo_of(event)).or_else(|| suggested(offer));
    let position =
        offer.undos.iter().position(|undo| chosen.is_some_and(|chosen| std::ptr::eq(chosen, undo)));
    let position = position.unwrap_or(offer.undos.len().saturating_sub(1));
    let (up_to_later, later) = offer.undos.split_at(offer.undos.len().min(position + NEIGHBOURS + 1));
    let (earlier, shown) = up_to_later.split_at(position.saturating_sub(NEIGHBOURS));
    let title = if offer.can_reset() { message("link-reset.title") } else { message("link-undo.title") };
    form_error.respond(&PasswordPage {
        shell: Shell::bare(ctx.state(), &title),
        strategy: mount.id,
        settings: &ctx.app().settings,
        now: ctx.now(),
        offer,
        chosen,
        earlier,
        shown,
        later,
        form_error,
    })
}

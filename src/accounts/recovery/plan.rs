//! Rule 4: which answers a link's page offers about two-step sign-in, and what each would do. It is pure code.
//!
//! The **recent second steps** are those that the account has had since the mailbox's earliest right. That
//! includes one that no notice to this mailbox recorded, since an owner may move to a new phone while a thief's
//! address is on the account.

use crate::accounts::code::Fit;
use crate::accounts::{Field, Result};
use crate::domain::{
    EventKind, EventNumber, Link, Purpose, RecoveryCodesLeft, Right, SecondStep, UndoResult, User, named_enum,
};
use crate::text::message;

named_enum! {
    /// The values of the form's `two_step` field.
    pub enum Answer {
        /// The recent second step that the entered code fits.
        Code = "code",
        Off = "off",
        /// The present second step, with no code.
        Keep = "keep",
    }
}

/// What a link that sets a password has to work with.
pub struct Offer {
    pub link: Link,
    pub user: User,
    /// Those of the link's mailbox. Only a reset link can have none.
    pub rights: Vec<Right>,
    /// The recent second steps before the present one, the oldest first.
    pub former: Vec<SecondStep>,
    pub present: SecondStep,
    /// Sign-in is refusing the app's codes after too many wrong ones. A correct code here lifts the block.
    pub codes_are_blocked: bool,
}

/// What a submitted form asks for.
#[derive(Clone, Copy)]
pub enum Request {
    Reset,
    Undo(Answer),
    /// For a program that sends no `two_step`: restore the second step from just before this event.
    UndoEvent(EventNumber),
}

/// What an undo will do to two-step sign-in. The page, the write and the mail all read it.
pub struct Plan {
    pub second_step: SecondStep,
    used_app_code: bool,
    /// A program that posts no `two_step` to this undo's notice gets back the second step that the undo replaced.
    pub is_reversible_by_its_notice: bool,
}

impl Plan {
    pub fn result(&self) -> UndoResult {
        let SecondStep { authenticator, recovery_codes, phone_set_up_at, codes_made_at, .. } =
            &self.second_step;
        let codes = if recovery_codes.is_empty() {
            RecoveryCodesLeft::None
        } else {
            RecoveryCodesLeft::MadeAt(*codes_made_at)
        };
        match authenticator {
            Some(_) => {
                UndoResult::On { phone_set_up_at: *phone_set_up_at, codes, used_app_code: self.used_app_code }
            }
            None => UndoResult::Off,
        }
    }
}

impl Offer {
    pub fn moves_address(&self) -> bool {
        self.user.mailbox().as_ref() != Some(&self.link.mailbox)
    }

    /// Returns the latest undo, unless this link is about something that has happened since.
    pub fn latest_undo(&self) -> Option<&Right> {
        let in_question = self.link.notice().or(self.rights.last().map(|right| right.event.number))?;
        let undo = self.rights.iter().rfind(|right| right.event.kind == EventKind::TakenBack)?;
        (undo.event.number >= in_question).then_some(undo)
    }

    pub fn answers(&self) -> Vec<Answer> {
        let is_offered = |answer: &Answer| match answer {
            Answer::Code => !self.recent_phones().is_empty(),
            // That the account has none now is not enough. It may have had one whenever this was its address.
            Answer::Off => self
                .rights
                .iter()
                .flat_map(Right::two_step_versions)
                .any(|version| !self.step_at(version).is_on()),
            Answer::Keep => !self.moves_address(),
        };
        Answer::ALL.iter().copied().filter(|answer| !self.rights.is_empty() && is_offered(answer)).collect()
    }

    /// Returns the answer that the page need not ask for, because no other would end differently.
    pub fn only_answer(&self) -> Option<Answer> {
        let answers = self.answers();
        let mut ends = self.recent_phones();
        let off = SecondStep::default();
        ends.extend(answers.contains(&Answer::Off).then_some(&off));
        ends.extend(answers.contains(&Answer::Keep).then_some(&self.present));
        let all_end_alike = ends.iter().all(|step| step.is_same_as(ends[0])) && !self.codes_are_blocked;
        let simplest =
            [Answer::Off, Answer::Keep, Answer::Code].into_iter().find(|answer| answers.contains(answer));
        simplest.filter(|_| answers.len() == 1 || all_end_alike)
    }

    /// Reads the form's `two_step` and `event`. With neither, a reset link only resets the password, a notice's
    /// link undoes its own event, and any other link undoes the earliest.
    pub fn request(&self, two_step: Option<&str>, event: &str) -> Result<Request> {
        if let Some(typed) = two_step {
            return match typed.parse() {
                _ if !event.is_empty() => Err(message("two-step-answer-with-event")),
                Ok(answer) if self.answers().contains(&answer) => Ok(Request::Undo(answer)),
                Ok(_) => Err(message("two-step-answer-not-offered")),
                Err(_) => Err(message("two-step-answer-missing")),
            }
            .map_err(|why| Field::TwoStep.invalid(why));
        }
        let right = match event {
            "" if self.link.is_for(Purpose::Reset) => return Ok(Request::Reset),
            "" => self.right_of(self.link.event.number).or(self.rights.first()),
            number => number.parse().ok().and_then(|number| self.right_of(number)),
        };
        let right = right.ok_or(Field::Event.invalid(message("event-not-offered")))?;
        Ok(Request::UndoEvent(right.event.number))
    }

    /// Refuses to keep a second step other than the one that the page described. A thief may have just changed it.
    pub fn require_unchanged(&self, request: Request, shown_version: Option<i64>) -> Result<()> {
        let has_changed = shown_version.is_some_and(|shown| shown != self.present.two_step_version);
        if has_changed && matches!(request, Request::Undo(Answer::Keep)) {
            return Err(Field::TwoStep.invalid(message("two-step-has-changed")));
        }
        Ok(())
    }

    /// Returns the right whose password rule 3 refuses, besides the earliest.
    pub fn right_in_question(&self, request: Request) -> Option<&Right> {
        match request {
            Request::UndoEvent(event) => self.right_of(event),
            Request::Reset | Request::Undo(_) => self.right_of(self.link.notice()?),
        }
    }

    /// Returns the second steps that the form's code must fit one of, the latest first. With none, the code is
    /// not checked.
    pub fn candidates(&self, request: Request, has_code: bool) -> Vec<&SecondStep> {
        let step = match request {
            Request::Undo(Answer::Code) => return self.recent_phones(),
            Request::Undo(Answer::Off | Answer::Keep) => return Vec::new(),
            Request::UndoEvent(event) => self.step_before(event),
            Request::Reset => &self.present,
        };
        Vec::from_iter((step.is_on() && (has_code || self.moves_address())).then_some(step))
    }

    /// Returns `None` for a plain reset, and for `Answer::Code` until a code fits.
    pub fn plan(&self, request: Request, fit: Option<&Fit>) -> Option<Plan> {
        let mut is_reversible_by_its_notice = false;
        let second_step = match request {
            Request::Reset => return None,
            Request::Undo(Answer::Off) => SecondStep::default(),
            Request::Undo(Answer::Keep) => self.present.clone(),
            Request::Undo(Answer::Code) => self.step_proven_by(fit?),
            Request::UndoEvent(event) => {
                // With no code, this may bring back a phone that the owner has thrown away.
                let step = self.step_before(event);
                let later = self.rights.iter().filter(|right| right.event.number > event);
                let mut discarded =
                    later.map(|right| self.step_before(right.event.number)).chain([&self.present]);
                is_reversible_by_its_notice = step.is_on()
                    && fit.is_none()
                    && discarded.any(|other| other.authenticator != step.authenticator);
                step.clone()
            }
        };
        let used_app_code = fit.is_some_and(|fit| fit.app_step.is_some());
        Some(Plan { second_step, used_app_code, is_reversible_by_its_notice })
    }

    /// A recovery code shows which set is the owner's, and an app's code does not. So if that phone has had
    /// several recent sets, none is kept: the owner may have replaced a leaked one, or a thief made their own.
    fn step_proven_by(&self, fit: &Fit) -> SecondStep {
        let mut step = fit.second_step.clone();
        let has_other_codes =
            |other: &&SecondStep| other.authenticator == step.authenticator && !other.is_same_as(&step);
        if fit.app_step.is_some() && self.recent_phones().iter().any(has_other_codes) {
            step.recovery_codes.clear();
        }
        step
    }

    /// The latest first.
    fn recent_phones(&self) -> Vec<&SecondStep> {
        self.former.iter().chain([&self.present]).rev().filter(|step| step.is_on()).collect()
    }

    fn right_of(&self, event: EventNumber) -> Option<&Right> {
        self.rights.iter().find(|right| right.event.number == event)
    }

    fn step_before(&self, event: EventNumber) -> &SecondStep {
        self.right_of(event).map_or(&self.present, |right| self.step_at(right.before.two_step_version))
    }

    fn step_at(&self, version: i64) -> &SecondStep {
        let found = self.former.binary_search_by_key(&version, |step| step.two_step_version);
        found.map_or(&self.present, |index| &self.former[index])
    }
}

//! Writes the subject and the plain-text body of an email.

use crate::domain::{EventKind, Link, Purpose, QueuedMail, shown_browser};
use crate::text::{Language, Message, Text, ToText, message};

pub struct Body<'a> {
    pub mail: &'a QueuedMail,
    pub site_name: &'a str,
    pub place: Option<String>,
    /// The attribution that the licence of the `--locations` file requires.
    pub credit: Option<&'static str>,
    pub link: String,
    pub devices_page: String,
}

impl Body<'_> {
    pub fn subject(&self, language: Language) -> String {
        language.plain(self.news().attribute("subject"))
    }

    pub fn text(&self, language: Language) -> String {
        let facts: Vec<String> = self.facts().iter().map(|line| language.plain(line)).collect();
        let next_steps = self.next_steps().into_iter().map(|paragraph| language.plain(paragraph));
        let result = self.mail.undo_result.map(|result| language.plain(result.message()));
        [language.plain(self.news())]
            .into_iter()
            .chain(result)
            .chain([facts.join("\n")])
            .chain(next_steps)
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    /// Returns the opening sentence, which says what happened.
    fn news(&self) -> Message {
        match self.mail.event.kind {
            EventKind::EmailAsked => message("mail-confirm"),
            EventKind::ResetAsked | EventKind::UndoAsked if self.mail.renews.is_some() => {
                message("mail-link-renewed")
            }
            EventKind::ResetAsked => message("mail-reset"),
            EventKind::UndoAsked => message("mail-undo-asked"),
            EventKind::SignedIn => message("mail-new-browser"),
            EventKind::NoCode => message("mail-no-code"),
            EventKind::PasswordChanged => message("mail-password-changed"),
            EventKind::PasswordReset => message("mail-password-reset"),
            EventKind::EmailChanged => message("mail-email-changed")
                .with("address", self.mail.event.subject.as_deref().unwrap_or_default()),
            EventKind::EmailRemoved => message("mail-email-removed"),
            EventKind::EmailPutBack => message("mail-email-put-back"),
            EventKind::RightsCancelled => message("mail-rights-cancelled"),
            EventKind::TwoStepOn => message("mail-two-step-on"),
            EventKind::TwoStepReplaced => message("mail-two-step-replaced"),
            EventKind::TwoStepOff => message("mail-two-step-off"),
            EventKind::RecoveryCodesMade => message("mail-recovery-codes-made"),
            EventKind::TakenBack => message("mail-taken-back"),
            EventKind::Closed => message("mail-closed"),
            EventKind::Created
            | EventKind::WrongPassword
            | EventKind::SignedOut
            | EventKind::Revoked
            | EventKind::Evicted
            | EventKind::TokenReused
            | EventKind::WrongCode
            | EventKind::RecoveryCodeUsed => message("mail-something-changed"),
        }
    }

    fn facts(&self) -> Vec<Message> {
        let (mail, purpose) = (self.mail, self.mail.event.kind.purpose());
        let mut lines = vec![message("mail-line-site").with("site", self.site_name)];
        // Anyone can have a confirmation email sent to someone else's address, so it must contain no text
        // that the requester chose, such as the username.
        if purpose != Some(Purpose::Confirm) {
            let username = mail.username.replace("://", "[:]//").replace("www.", "www[.]");
            lines.push(message("mail-line-account").with("username", username));
        }
        // A message with no link may be going to a thief, who must not learn the owner's browser, IP address
        // or location.
        if matches!(purpose, Some(Purpose::Reset | Purpose::TakeBack | Purpose::Notice)) {
            let browser = mail.event.actor.as_deref().and_then(shown_browser);
            lines.extend(browser.map(|browser| message("mail-line-browser").with("browser", browser)));
            lines
                .extend(mail.event.address.iter().map(|ip| message("mail-line-address").with("address", ip)));
            if let Some(place) = &self.place {
                let line = message("mail-line-place").with("place", place);
                lines.push(match self.credit {
                    Some(credit) => {
                        message("mail-line-with-credit").with("line", line).with("credit", credit)
                    }
                    None => line,
                });
            }
        }
        lines.push(message("mail-line-time").with("time", mail.event.happened_at));
        lines
    }

    /// Returns the paragraphs that tell the reader what to do. Each link is a paragraph of its own, so that a
    /// mail client cannot take punctuation for part of the URL.
    fn next_steps(&self) -> Vec<Text> {
        let is_renewed = self.mail.renews.is_some();
        let (how_to, lasts) = match self.mail.event.kind.purpose() {
            Some(Purpose::Confirm) => (message("mail-how-to-confirm"), Link::CONFIRMATION_LASTS),
            Some(Purpose::Reset) if !is_renewed => (message("mail-how-to-reset"), Link::LASTS),
            Some(Purpose::Reset | Purpose::TakeBack) => (message("mail-how-to-take-back"), Link::LASTS),
            Some(Purpose::Notice) => (message("mail-how-to-undo"), Link::LASTS),
            Some(Purpose::Farewell) | None => return vec![message("mail-ask-the-operator").to_text()],
        };
        let (how_to, kind) = (how_to.with("span", lasts), self.mail.event.kind);
        let mut steps = vec![how_to.to_text(), self.link.to_text(), how_to.attribute("after").to_text()];
        if is_renewed || matches!(kind.purpose(), Some(Purpose::Notice | Purpose::TakeBack)) {
            steps
                .extend(self.mail.deadline.map(|time| message("undo-deadline").with("time", time).to_text()));
        }
        if kind.purpose() == Some(Purpose::Notice) {
            steps.insert(0, message("mail-if-it-was-you").to_text());
            if kind != EventKind::Closed {
                steps.extend([message("mail-see-your-devices").to_text(), self.devices_page.to_text()]);
            }
        }
        if kind.purpose() != Some(Purpose::Confirm) {
            steps.push(message("mail-do-not-forward").to_text());
        }
        steps
    }
}

//! Writes the subject and the plain-text body of an email.

use crate::domain::{EventKind, LinkKind, Mail, shown_browser};
use crate::text::{Language, Message, Text, ToText, message};

pub struct Body<'a> {
    pub mail: &'a Mail,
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
        [language.plain(self.news()), facts.join("\n")]
            .into_iter()
            .chain(next_steps)
            .collect::<Vec<_>>()
            .join("\n\n")
    }

    /// Returns the opening sentence, which says what happened.
    fn news(&self) -> Message {
        match self.mail.kind {
            EventKind::EmailAsked => message("mail-confirm"),
            EventKind::ResetAsked => message("mail-reset"),
            EventKind::UndoAsked => message("mail-undo-asked"),
            EventKind::SignedIn => message("mail-new-browser"),
            EventKind::NoCode => message("mail-no-code"),
            EventKind::PasswordChanged => message("mail-password-changed"),
            EventKind::PasswordReset => message("mail-password-reset"),
            EventKind::EmailChanged => message("mail-email-changed")
                .with("address", self.mail.subject.as_deref().unwrap_or_default()),
            EventKind::EmailRemoved => message("mail-email-removed"),
            EventKind::EmailPutBack => message("mail-email-put-back"),
            EventKind::RightsCancelled => message("mail-rights-cancelled"),
            EventKind::TwoStepOn => message("mail-two-step-on"),
            EventKind::TwoStepReplaced => message("mail-two-step-replaced"),
            EventKind::TwoStepOff => message("mail-two-step-off"),
            EventKind::RecoveryCodesMade => message("mail-recovery-codes-made"),
            EventKind::TakenBack => message("mail-taken-back"),
            EventKind::Closed => message("mail-closed"),
            _ => message("mail-something-changed"),
        }
    }

    fn facts(&self) -> Vec<Message> {
        let (mail, link) = (self.mail, self.mail.kind.link_kind());
        let mut lines = vec![message("mail-line-site").with("site", self.site_name)];
        // Anyone can have a confirmation email sent to someone else's address, so it must contain no text
        // that the requester chose, such as the username.
        if link != Some(LinkKind::Confirm) {
            let username = mail.username.replace("://", "[:]//").replace("www.", "www[.]");
            lines.push(message("mail-line-account").with("username", username));
        }
        // A message with no link may be going to a thief, who must not learn the owner's browser, IP address
        // or location.
        if matches!(link, Some(LinkKind::Reset | LinkKind::Undo)) {
            let browser = mail.actor.as_deref().and_then(shown_browser);
            lines.extend(browser.map(|browser| message("mail-line-browser").with("browser", browser)));
            lines.extend(mail.address.iter().map(|ip| message("mail-line-address").with("address", ip)));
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
        lines.push(message("mail-line-time").with("time", mail.made_at));
        lines
    }

    /// Returns the paragraphs that tell the reader what to do. Each link is a paragraph of its own, so that a
    /// mail client cannot take punctuation for part of the URL.
    fn next_steps(&self) -> Vec<Text> {
        let Some(link) = self.mail.kind.link_kind() else {
            return vec![message("mail-ask-the-operator").to_text()];
        };
        let how_to = match self.mail.kind {
            EventKind::EmailAsked => message("mail-how-to-confirm"),
            EventKind::ResetAsked => message("mail-how-to-reset"),
            EventKind::UndoAsked => message("mail-how-to-take-back"),
            _ => message("mail-how-to-undo"),
        };
        let how_to = how_to.with("span", link.lasts()).with("longest", Mail::RIGHT_LASTS);
        let mut steps = vec![how_to.to_text(), self.link.to_text(), how_to.attribute("after").to_text()];
        if self.mail.kind.gives_right() {
            steps.insert(0, message("mail-if-it-was-you").to_text());
            if self.mail.kind != EventKind::Closed {
                steps.extend([message("mail-see-your-devices").to_text(), self.devices_page.to_text()]);
            }
        }
        if link != LinkKind::Confirm {
            steps.push(message("mail-do-not-forward").to_text());
        }
        steps
    }
}

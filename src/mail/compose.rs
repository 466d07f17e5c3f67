//! Builds a complete email from a queued message: its link, its body and its headers.

use std::sync::Arc;

use anyhow::Context;
use lettre::Message;
use lettre::message::Mailbox;
use lettre::message::header::{
    ContentTransferEncoding, ContentType, HeaderName, HeaderValue, MIME_VERSION_1_0,
};
use url::Url;

use super::body::Body;
use crate::domain::{EmailAddress, EventKind, LinkToken, QueuedMail, StrategyId, Timestamp};
use crate::places::Places;
use crate::text::{Language, message};

/// Builds emails, from the settings that all of this site's messages share.
pub struct Composer {
    /// The origin of the public URL, for links. A request's `Host` header is never used, because an attacker
    /// can choose it.
    pub origin: String,
    pub site_name: String,
    /// The default language, for an account that has none set.
    pub language: Language,
    pub from: Mailbox,
    pub strategies: Vec<StrategyId>,
    pub places: Option<Arc<Places>>,
}

impl Composer {
    /// Returns the default sender, for when `--mail-from` is not given: the SMTP username if that is an email
    /// address, and otherwise `no-reply` at the site's host.
    pub fn usual_sender(origin: &str, login: Option<&str>) -> anyhow::Result<lettre::Address> {
        let host = Url::parse(origin)?.domain().unwrap_or("localhost").to_owned();
        Ok(login
            .and_then(|user| user.parse().ok())
            .map_or_else(|| lettre::Address::new("no-reply", host), Ok)?)
    }

    /// Returns the host name to send in EHLO: the site's, or else the sender's domain. Gmail requires a real
    /// name there.
    pub fn host_name(&self) -> Option<String> {
        let site = Url::parse(&self.origin).ok().and_then(|url| url.domain().map(String::from));
        site.into_iter().chain([self.from.email.domain().to_owned()]).find(|name| name.contains('.'))
    }

    pub fn compose_for(
        &self,
        mail: &QueuedMail,
        token: &LinkToken,
        now: Timestamp,
    ) -> anyhow::Result<Message> {
        let strategy = self.strategies.iter().find(|id| **id == mail.strategy).or(self.strategies.first());
        let place = self
            .places
            .as_ref()
            .zip(mail.event.address.as_ref())
            .and_then(|(places, address)| places.of(address));
        let pages = format!("{}/{}", self.origin, strategy.context("no strategy is served")?);
        let body = Body {
            mail,
            site_name: &self.site_name,
            credit: self.places.as_ref().and_then(|places| Some(places.credit()?.0)),
            place,
            link: format!("{pages}/mail/{}", token.0),
            devices_page: format!("{pages}/devices"),
        };
        let language_of =
            |tag: &Option<String>| tag.as_deref().and_then(Language::for_tag).unwrap_or(self.language);
        let (latest, confirmed_in) =
            (language_of(&mail.languages.latest), language_of(&mail.languages.confirmed_in));
        let (mut subject, mut text) =
            (format!("{} ({})", body.subject(latest), self.site_name), body.text(latest));
        // Add a second copy in the language in which the address was confirmed. The owner may not read the
        // account's current language: anyone who is signed in can switch it, and so can a link from another
        // site.
        if confirmed_in != latest && mail.event.kind != EventKind::EmailAsked {
            subject = format!("{subject} / {}", body.subject(confirmed_in));
            let pointer = confirmed_in.plain(message("mail-also-below"));
            text = format!("{pointer}\n\n{text}\n\n* * *\n\n{}", body.text(confirmed_in));
        }
        let mut email = self.compose(&mail.recipient, subject, text, now)?;
        let language =
            HeaderValue::new(HeaderName::new_from_ascii_str("Content-Language"), latest.to_string());
        email.headers_mut().insert_raw(language);
        Ok(email)
    }

    pub fn compose(
        &self,
        to: &EmailAddress,
        subject: String,
        text: String,
        now: Timestamp,
    ) -> anyhow::Result<Message> {
        let id = format!("<{:032x}@{}>", rand::random::<u128>(), self.from.email.domain());
        // This header prevents out-of-office replies, which would quote the secret link.
        let automatic =
            HeaderValue::new(HeaderName::new_from_ascii_str("Auto-Submitted"), "auto-generated".into());
        Ok(Message::builder()
            .from(self.from.clone())
            .to(to.for_smtp().context("the address cannot be mailed")?.into())
            .subject(subject)
            .date(now.to_datetime().into())
            .message_id(Some(id))
            .raw_header(automatic)
            .header(MIME_VERSION_1_0)
            .header(ContentType::TEXT_PLAIN)
            .header(ContentTransferEncoding::QuotedPrintable)
            .body(text + "\n")?)
    }
}

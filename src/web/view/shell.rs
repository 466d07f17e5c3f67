//! What surrounds every page.

use std::borrow::Cow;

use askama::Template;
use axum::response::{Html, IntoResponse};

use super::assets;
use super::flash::Flash;
use super::inspection::Inspection;
use crate::domain::StrategyId;
use crate::strategy::Identity;
use crate::text::{Language, Localized, Message, ToText};
use crate::web::extract::RequestState;
use crate::web::{PROJECT_NAME, PageResult, RequestContext};

/// For `base.html`.
pub struct Shell {
    pub language: Language,
    switch_link: Cow<'static, str>,
    /// The page cannot be opened again, so the link to another language must not leave it.
    pub is_shown_once: bool,
    pub title: Localized,
    pub site_name: String,
    pub is_teaching: bool,
    pub flash: Option<Flash>,
    /// Real accounts can use a strategy that cannot sign a device out.
    pub warn: bool,
    pub sends_mail: bool,
    pub stylesheet: &'static str,
    /// The path of the link to mark in the site's navigation.
    pub section: &'static str,
}

impl Shell {
    pub fn new(ctx: &RequestContext, title: Message) -> Self {
        Self { flash: ctx.take_flash(), ..Self::bare(ctx.state(), &title) }
    }

    /// Leaves a waiting notice for another page.
    pub fn bare(state: &RequestState, title: &Message) -> Self {
        let RequestState { app, language, switch_link, .. } = state;
        Self {
            language: *language,
            switch_link: switch_link.clone(),
            is_shown_once: false,
            title: language.show(title),
            site_name: app.settings.site_name.as_deref().unwrap_or(PROJECT_NAME).to_owned(),
            is_teaching: app.settings.is_teaching,
            flash: None,
            warn: app.mounts.iter().any(|mount| !mount.id.reads_device_row()),
            sends_mail: app.accounts.sends_mail,
            stylesheet: assets::stylesheet_url(),
            section: "",
        }
    }

    pub fn under(self, section: &'static str) -> Self {
        Self { section, ..self }
    }

    /// The message with that id in `locales/`, in the page's language.
    pub fn t(&self, id: &'static str) -> Localized {
        self.language.t(id)
    }

    /// A message or a value that the code has chosen, in the page's language.
    pub fn show(&self, text: impl ToText) -> Localized {
        self.language.show(text)
    }

    /// Each other language, and the link to this page in it.
    pub fn other_languages(&self) -> impl Iterator<Item = (Language, String)> {
        let others = Language::all().filter(|language| *language != self.language);
        others.map(|language| (language, format!("{}{language}", self.switch_link)))
    }
}

/// For `current.html`, which the signed-in pages extend.
pub struct Frame<'a> {
    pub strategy: StrategyId,
    pub identity: &'a Identity,
    pub tab: &'static str,
    /// `None` on a site that does not teach.
    pub inspection: Option<Inspection>,
}

pub fn render(page: &impl Template) -> PageResult {
    // Askama guesses the size from a template's own text, which leaves out every message.
    let mut html = String::with_capacity(8 * 1024);
    page.render_into(&mut html).map_err(anyhow::Error::from)?;
    Ok(Html(html).into_response())
}

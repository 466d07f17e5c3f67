//! The data for the layout around every page.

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
use crate::web::{Context, PROJECT_NAME, PageResult};

/// The data for `base.html`, the layout that pages extend.
pub struct Shell {
    pub language: Language,
    switch_link: Cow<'static, str>,
    /// Whether the page can be shown only once. If so, the link to another language opens in a new tab.
    pub is_shown_once: bool,
    pub title: Localized,
    pub site_name: String,
    pub is_teaching: bool,
    pub flash: Option<Flash>,
    /// Whether to warn that real accounts can use a strategy that cannot revoke a device.
    pub warn: bool,
    pub sends_mail: bool,
    pub stylesheet: &'static str,
    /// The path of the link to mark in the site's navigation.
    pub section: &'static str,
}

impl Shell {
    pub fn new(ctx: &Context, title: Message) -> Self {
        Self { flash: ctx.take_flash(), ..Self::bare(ctx.state(), &title) }
    }

    /// Builds a shell with no flash. If a flash is waiting, it stays in its cookie for a later page.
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
            warn: app.mounts.iter().any(|mount| !mount.id.is_for_real_accounts()),
            sends_mail: app.accounts.sends_mail,
            stylesheet: assets::stylesheet_url(),
            section: "",
        }
    }

    pub fn under(self, section: &'static str) -> Self {
        Self { section, ..self }
    }

    /// Makes the link to another language open this same URL, though it is not a page to land on after signing in.
    pub fn switching_language_in_place(self) -> Self {
        Self { switch_link: "?lang=".into(), ..self }
    }

    /// Looks up the message with this id in `locales/`, in the page's language.
    pub fn t(&self, id: &'static str) -> Localized {
        self.language.t(id)
    }

    /// Shows a `Message` or another value from the Rust code in the page's language.
    pub fn show(&self, text: impl ToText) -> Localized {
        self.language.show(text)
    }

    /// Lists the other languages, each with the link to this page in that language.
    pub fn other_languages(&self) -> impl Iterator<Item = (Language, String)> {
        let others = Language::all().filter(|language| *language != self.language);
        others.map(|language| (language, format!("{}{language}", self.switch_link)))
    }
}

/// The data for `signed_in.html`, the layout that the signed-in pages extend.
pub struct Frame<'a> {
    pub strategy: StrategyId,
    pub identity: &'a Identity,
    pub tab: &'static str,
    /// The "How this request was checked" panel. `None` under `--teaching off`.
    pub inspection: Option<Inspection>,
}

pub fn render(page: &impl Template) -> PageResult {
    // Askama would size the buffer from the template's own text, which does not include the translated
    // messages.
    let mut html = String::with_capacity(16 * 1024);
    page.render_into(&mut html).map_err(anyhow::Error::from)?;
    Ok(Html(html).into_response())
}

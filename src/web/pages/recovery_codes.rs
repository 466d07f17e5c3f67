//! The page that shows new recovery codes, after setting up two-step sign-in or asking for new codes.

use askama::Template;
use axum::http::header::CONTENT_DISPOSITION;
use axum::response::IntoResponse;
use serde::Deserialize;

use crate::accounts::RecoveryCodes;
use crate::text::message;
use crate::web::extract::{CurrentUser, OnceForm};
use crate::web::next::Next;
use crate::web::view::flash::Flash;
use crate::web::view::shell::{Frame, Shell};
use crate::web::{PageResult, render};

#[derive(Template)]
#[template(path = "two_step/codes.html")]
struct CodesPage<'a> {
    shell: Shell,
    frame: Frame<'a>,
    site: String,
    is_shared: bool,
    new: RecoveryCodes,
    next: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub struct Download {
    /// The codes, separated by spaces. The page submits them, because the server stores only their hashes.
    codes: String,
}

/// Sends the codes as a text file. It is a POST because browsers keep the URL of a download in their history,
/// so the codes must not be in the URL.
pub async fn download(current: CurrentUser, OnceForm(_, form): OnceForm<Download>) -> PageResult {
    let (site, name) = (current.ctx.app().settings.public_name(), &current.identity.username);
    let codes: Vec<&str> = form.codes.split_whitespace().collect();
    let language = current.ctx.state().language;
    let heading = language.plain(message("codes-file-heading").with("username", name).with("site", &site));
    let text = format!("{heading}\n{}\n\n{}\n", language.plain(message("codes-file-note")), codes.join("\n"));
    let plain_name = site.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "-");
    let file = format!(r#"attachment; filename="{plain_name}-recovery-codes.txt""#);
    Ok(([(CONTENT_DISPOSITION, file)], text).into_response())
}

/// Shows the new codes, or redirects if there are none to show. `new` is `None` if the form came from an
/// outdated page, as happens on a late reload.
pub(super) async fn show_codes(current: &CurrentUser, new: Option<RecoveryCodes>, next: &str) -> PageResult {
    let user = current.user().await?;
    let Some(new) = new.filter(|new| new.version == user.two_step_version) else {
        let flash = if user.has_two_step() { Flash::TwoStepAlreadyOn } else { Flash::TwoStepOff };
        return current.done(&flash, "two-step");
    };
    let mut shell = current.shell(message("save-your-recovery-codes"));
    shell.is_shown_once = true;
    render(&CodesPage {
        shell,
        frame: current.frame("two-step"),
        site: current.ctx.app().settings.public_name(),
        is_shared: current.identity.row().is_some_and(|row| row.shared.is_set()),
        new,
        next: Next::path_after(next, &current.mount),
    })
}

//! A form that is sent twice, by a double click or after a lost answer, ends as one sent once does.
//!
//! Each form carries a random `once` field. When it has changed something, its answer is kept for a
//! few minutes, and a repeat is given that answer without running again. The answer may hold a new
//! credential, so it is encrypted under the form's whole contents, passwords included: neither the
//! database nor the old cookie is enough to open it. A form with no such field just runs.

use std::sync::Arc;

use axum::body::{Body, Bytes, to_bytes};
use axum::extract::{FromRequestParts, Request, State};
use axum::http::header::SET_COOKIE;
use axum::http::request::Parts;
use axum::http::{HeaderValue, StatusCode};
use axum::middleware::Next;
use axum::response::Response;
use cookie::Cookie;
use serde::{Deserialize, Serialize};

use super::memo::Memo;
use super::pages::login_code::Waiting;
use super::{Mount, Page, Problem, Visit};
use crate::domain::Fingerprint;
use crate::signing::Seal;
use crate::store::Submitted;
use crate::strategy::{Held, Refusal};

/// As many characters as 128 random bits take.
const SHORTEST_FIELD: usize = 22;
const LARGEST_KEPT_PAGE: usize = 64 * 1024;

pub async fn layer(State(mount): State<Arc<Mount>>, request: Request, next: Next) -> Page {
    let (parts, body) = request.into_parts();
    // The outer layer has read it already, within its limits.
    let body = to_bytes(body, usize::MAX).await.map_err(Problem::bad_request)?;
    let run = || next.clone().run(Request::from_parts(parts.clone(), body.clone().into()));
    let Some(form) = Form::of(&mount, &parts, &body).await? else { return Ok(run().await) };

    let (mut earlier, store) = (form.earlier_answer().await?, form.visit.store());
    for _ in 0..3 {
        if let Some(answer) = earlier {
            return Ok(answer);
        }
        let submitted = store.submit(&form.id, run()).await;
        let cookies = form.visit.take_set_cookies();
        let whole = |mut response: Response| {
            response.headers_mut().extend(cookies.into_iter().map(|line| (SET_COOKIE, line)));
            response
        };
        match submitted {
            Submitted::First(response) => return form.keep(whole(response)).await,
            Submitted::NothingWritten(response) if response.status().is_server_error() => {
                return Ok(response);
            }
            // Its twin may have got in first, and left it nothing to do.
            Submitted::NothingWritten(response) => {
                return Ok(form.earlier_answer().await?.unwrap_or_else(|| whole(response)));
            }
            Submitted::Repeat => earlier = form.earlier_answer().await?,
        }
    }
    earlier.ok_or(Problem::Busy)
}

struct Form<'m> {
    mount: &'m Mount,
    visit: Visit,
    id: Fingerprint,
    seal: Seal,
    has_password: bool,
    has_code: bool,
}

#[derive(Serialize, Deserialize)]
struct Answer {
    status: u16,
    headers: Vec<(String, String)>,
    body: String,
    /// The credentials that the browser may hold when it repeats the form: the one that it had,
    /// and the one that it was handed. With any other, it has signed in since and means it afresh.
    holders: Vec<Fingerprint>,
    /// The credential that the headers hand over.
    handed: Option<String>,
    /// The half-done sign-in that a code finished. It stands in for the password, which that form lacks.
    finished: Option<Fingerprint>,
}

impl<'m> Form<'m> {
    async fn of(mount: &'m Mount, parts: &Parts, body: &Bytes) -> Result<Option<Self>, Problem> {
        let fields = url::form_urlencoded::parse(body);
        let once = fields.into_iter().find(|(name, value)| name == "once" && value.len() >= SHORTEST_FIELD);
        let Some((_, once)) = once else { return Ok(None) };
        let has = |secret: &str| {
            fields.into_iter().any(|(name, value)| name.ends_with(secret) && !value.is_empty())
        };
        Ok(Some(Self {
            mount,
            visit: Visit::from_request_parts(&mut parts.clone(), &()).await?,
            id: Fingerprint::of("form", &format!("{} {once}", parts.uri.path())),
            seal: Seal::new("answer", body)?,
            has_password: has("password"),
            has_code: has("code"),
        }))
    }

    fn has_secret(&self) -> bool {
        self.has_password || self.has_code
    }

    fn half_done(&self) -> Fingerprint {
        holder(Waiting::sealed(&self.visit, self.mount))
    }

    /// An answer that does not fit is forgotten, so a form cannot be used to guess its own password.
    async fn earlier_answer(&self) -> Result<Option<Response>, Problem> {
        let store = self.visit.store();
        let Some(sealed) = store.earlier_answer(&self.id).await? else { return Ok(None) };
        if let Some(answer) = self.seal.open(&sealed)
            && self.still_holds(&answer).await?
        {
            let headers = answer.headers.into_iter();
            let response =
                headers.fold(Response::builder(), |response, (name, value)| response.header(name, value));
            return Ok(Some(
                response.status(answer.status).body(answer.body.into()).map_err(anyhow::Error::from)?,
            ));
        }
        store.forget_submission(&self.id, Some(&sealed)).await?;
        Ok(None)
    }

    async fn still_holds(&self, answer: &Answer) -> Result<bool, Problem> {
        let held = self.mount.held(&self.visit).token;
        if !held.is_empty() && !answer.holders.contains(&holder(held)) {
            return Ok(false);
        }
        let Some(token) = &answer.handed else { return Ok(true) };
        if held != token && answer.finished.as_ref().is_some_and(|half| *half != self.half_done()) {
            return Ok(false);
        }
        match self.mount.strategy.check(Held { token, refresh_token: "" }).await {
            Err(Refusal::Unavailable(cause)) => Err(Problem::Unavailable(cause)),
            checked => Ok(checked.is_ok()),
        }
    }

    /// What was done stays done, so a failure here is only logged.
    async fn keep(&self, response: Response) -> Page {
        let (parts, body) = response.into_parts();
        let body = to_bytes(body, usize::MAX).await.map_err(anyhow::Error::from)?;
        // A wrong password has been counted, and must not be counted again. Recovery codes come with a 200.
        let is_final = parts.status == StatusCode::SEE_OTHER
            || (self.has_secret()
                && matches!(parts.status, StatusCode::OK | StatusCode::UNPROCESSABLE_ENTITY));
        let store = self.visit.store();
        let kept = if is_final && body.len() <= LARGEST_KEPT_PAGE {
            store.keep_answer(&self.id, &self.seal.close(&self.answer_of(&parts, &body))?).await
        } else {
            store.forget_submission(&self.id, None).await
        };
        if let Err(error) = kept {
            tracing::warn!(%error, "could not keep the answer to a form, so a repeat of it will run again");
        }
        Ok(Response::from_parts(parts, Body::from(body)))
    }

    fn answer_of(&self, parts: &axum::http::response::Parts, body: &[u8]) -> Answer {
        let value_for = |name: &str, line: &HeaderValue| {
            let cookie = Cookie::parse(line.to_str().ok()?).ok()?;
            (cookie.name() == name && !cookie.value().is_empty()).then(|| cookie.value().to_owned())
        };
        let Mount { token_cookie, refresh_cookie, .. } = self.mount;
        let handed = parts.headers.get_all(SET_COOKIE).iter().find_map(|line| value_for(token_cookie, line));
        // Only someone who knows that secret is ever handed a credential a second time.
        let headers = parts.headers.iter().filter(|(_, line)| {
            self.has_secret() || value_for(token_cookie, line).or(value_for(refresh_cookie, line)).is_none()
        });
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Answer {
            status: parts.status.as_u16(),
            headers: headers.map(|(name, value)| (name.to_string(), text(value.as_bytes()))).collect(),
            body: text(body),
            holders: handed
                .as_deref()
                .into_iter()
                .chain([self.mount.held(&self.visit).token])
                .map(holder)
                .collect(),
            handed,
            finished: (self.has_code && !self.has_password).then(|| self.half_done()),
        }
    }
}

fn holder(token: &str) -> Fingerprint {
    Fingerprint::of("holder", token)
}

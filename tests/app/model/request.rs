//! A request that can be sent again, and what the rules need to know of it and of its answer.

use base64::prelude::*;
use reqwest::Method;
use serde_json::{Map, Value};
use totp_rs::Totp;

use super::steps::Via;
use crate::support::*;

#[derive(Clone, Debug)]
pub enum Purpose {
    /// It may change nothing that the rules know of.
    Look,
    Register,
    SignIn,
    EnterCode,
    SignOut,
    ChangePassword,
    /// The device with this id, or with none all the others.
    Revoke(Option<String>),
    SetUpPhone(Option<Totp>),
    MakeCodes,
    TurnOff,
    Delete,
    SetEmail,
    UseLink,
}

#[derive(Clone, Debug)]
pub struct Request {
    pub purpose: Purpose,
    pub via: Via,
    pub method: Method,
    pub page: String,
    pub fields: Map<String, Value>,
}

/// What a browser sent along with a request. Anything absent is empty.
#[derive(Clone, PartialEq)]
pub struct Sender {
    pub address: String,
    /// Its Bearer token for the API, and otherwise its cookie.
    pub credential: String,
    pub half_done: String,
}

pub struct Answer {
    pub reply: Reply,
    pub credential: Option<String>,
    pub half_done: Option<String>,
    pub recovery_codes: Vec<String>,
}

impl Request {
    pub fn new(purpose: Purpose, via: Via, page: &str, fields: Value) -> Self {
        let Value::Object(fields) = fields else { panic!("the fields are an object") };
        Self { purpose, via, method: Method::POST, page: page.into(), fields }
    }

    /// The first of these fields that it has.
    pub fn field(&self, names: &[&str]) -> &str {
        names.iter().find_map(|name| self.fields.get(*name)?.as_str()).unwrap_or_default()
    }

    pub fn is_ticked(&self, name: &str) -> bool {
        self.fields.get(name) == Some(&Value::Bool(true))
    }

    /// A program's Bearer `token` goes beside the browser's cookies, as it would from a script.
    pub async fn send(&self, browser: &mut Browser, token: &str) -> (Sender, Answer) {
        let (own, half) = (browser.cookie_name(), format!("svj_{}_half", browser.strategy));
        let cookie = |name: &str| browser.cookies.get(name).cloned().unwrap_or_default();
        let sender = Sender {
            address: browser.headers["x-forwarded-for"].to_str().unwrap().into(),
            credential: if self.via == Via::Api && !token.is_empty() { token.into() } else { cookie(&own) },
            half_done: cookie(&half),
        };
        let reply = if self.via == Via::Api {
            let mut script = browser.with("authorization", format!("Bearer {}", sender.credential));
            let reply =
                script.api(&format!("{} {}", self.method, self.page), self.fields.clone().into()).await;
            browser.cookies = script.cookies;
            reply
        } else {
            let text = |value: &Value| value.as_str().map_or(value.to_string(), String::from);
            let owned: Vec<_> =
                self.fields.iter().map(|(name, value)| (name.as_str(), text(value))).collect();
            let fields: Vec<_> = owned.iter().map(|(name, value)| (*name, value.as_str())).collect();
            browser.send(self.method.clone(), &self.page, &fields).await.unwrap()
        };

        let set = |name: &str| {
            let lines = reply.headers.get_all("set-cookie").iter();
            let mut cookies = lines.map(|line| cookie::Cookie::parse(line.to_str().unwrap()).unwrap());
            let found = cookies.find(|cookie| cookie.name() == name && !cookie.value().is_empty());
            found.map(|cookie| cookie.value().to_owned())
        };
        let json: Value = serde_json::from_str(&reply.body).unwrap_or_default();
        let in_body = json["token"].as_str().filter(|_| json["token_type"] == "Bearer").map(String::from);
        let recovery_codes = reply.body.contains("data-recovery-code");
        let recovery_codes =
            recovery_codes.then(|| reply.attributes("[data-recovery-code]", "data-recovery-code"));
        let (credential, half_done) = (in_body.or(set(&own)), set(&half));
        (sender, Answer { credential, half_done, recovery_codes: recovery_codes.unwrap_or_default(), reply })
    }
}

impl Answer {
    pub fn leads_to(&self, page: &str) -> bool {
        self.reply.header("location").ends_with(page)
    }

    /// Whether it says that a link has set the password. A stale link leads to the same page.
    pub fn has_set_a_password(&self) -> bool {
        let lines = self.reply.headers.get_all("set-cookie").iter().map(|line| line.to_str().unwrap());
        let notices = lines.filter_map(|line| line.strip_prefix("svj_notice=")?.split(';').next());
        notices
            .flat_map(|notice| BASE64_URL_SAFE_NO_PAD.decode(notice))
            .any(|json| json.starts_with(b"{\"PasswordSet"))
    }

    /// Whether the credential's cookie ends with the browser.
    pub fn is_for_one_visit(&self, credential: &str) -> bool {
        let mut lines = self.reply.headers.get_all("set-cookie").iter().map(|line| line.to_str().unwrap());
        lines.any(|line| line.contains(credential) && !line.contains("Max-Age"))
    }

    /// Whether it says that this field is wrong.
    pub fn faults(&self, field: &str) -> bool {
        let marks = [format!(r#""field":"{field}""#), format!(r#"id="{field}-error""#)];
        self.reply.status == 422 && marks.iter().any(|mark| self.reply.body.contains(mark))
    }
}

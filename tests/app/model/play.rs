//! Acts the steps out over HTTP, and after each looks at who is in and whether the owners can get in.

use std::collections::BTreeMap;

use reqwest::Method;
use serde_json::{Value, json};

use super::accounts::{Account, Model, code_at};
use super::mail::{Before, Post};
use super::operator;
use super::request::{Answer, Purpose, Request};
use super::rules::{Judge, Verdict, require};
use super::steps::{Act, BROWSERS, Code, Command, Password, Step, Via};
use crate::support::*;

/// Starts with `deniz` registered in browser 0, and with an address.
pub async fn play(strategy: &'static str, requires_two_step: bool, steps: &[Step]) -> Verdict {
    let rule = if requires_two_step { "required" } else { "optional" };
    let (site, mailbox) = Site::with_mail(strategy, &["--two-step", rule, "--audiences", "billing"]).await;
    let mut judge = Judge::default();
    judge.model = Model { now: START, requires_two_step, ..Model::default() };
    let nobody = site.browser().at("192.0.2.200");
    let browsers = (0..BROWSERS).map(|index| (nobody.at(&format!("192.0.2.{index}")), String::new()));
    let mut game = Game {
        browsers: browsers.collect(),
        nobody,
        site,
        mailbox,
        post: Post::default(),
        judge,
        sent: Vec::new(),
        before_last: None,
        latest_tokens: BTreeMap::new(),
        passwords_made: 0,
        owners_got_in: String::new(),
    };
    let mut verdict = Ok(());
    for step in
        [Step::By(0, Act::Register("deniz")), Step::Operator("deniz", Command::SetEmail)].iter().chain(steps)
    {
        verdict = game.take(step).await.map_err(|broken| format!("{broken}, at {step:?}"));
        if verdict.is_err() {
            break;
        }
    }
    game.site.stop().await;
    verdict
}

struct Game {
    site: Site,
    mailbox: Mailbox,
    post: Post,
    judge: Judge,
    nobody: Browser,
    /// Each with the token that the API last gave it.
    browsers: Vec<(Browser, String)>,
    sent: Vec<Request>,
    /// The browser that sent the last of those, as it was before.
    before_last: Option<(Browser, String)>,
    /// For each credential, the `sid` of its latest service token, and when that was issued.
    latest_tokens: BTreeMap<String, (String, i64)>,
    passwords_made: usize,
    /// What was true of the accounts when their owners last got in.
    owners_got_in: String,
}

impl Game {
    async fn take(&mut self, step: &Step) -> Verdict {
        match *step {
            Step::By(by, act) => self.act(by, act).await?,
            Step::DoubleClick { by, act, keeps_first_answer } => {
                self.before_last = None;
                self.act(by, act).await?;
                if let Some(before) = self.before_last.take() {
                    if !keeps_first_answer {
                        self.browsers[by] = before;
                    }
                    self.send_as(by, &self.sent[self.sent.len() - 1].clone(), true).await?;
                }
            }
            Step::Replay { by, back, has_cookies } => {
                if !has_cookies {
                    self.browsers[by].0.cookies.clear();
                }
                let request = self.sent[self.sent.len() - 1 - back % self.sent.len()].clone();
                self.send_as(by, &request, true).await?;
            }
            Step::CopyCookies { from, to } => {
                self.browsers[to].0.cookies = self.browsers[from].0.cookies.clone()
            }
            Step::Wait { seconds: span } => {
                self.site.wait(seconds(span)).await;
                self.judge.model.wait(span as i64);
            }
            Step::Operator(name, command) => {
                // Retiring a key lists nothing. A service drops the key itself.
                if matches!(command, Command::RetireKeys) {
                    self.latest_tokens.clear();
                }
                let password = self.new_password();
                operator::run_on_the_sites_clock(&self.site, &mut self.judge.model, name, command, &password)
                    .await;
            }
        }
        self.check_devices().await?;
        self.check_revoked_list().await?;
        self.check_owners().await
    }

    async fn act(&mut self, by: usize, act: Act) -> Verdict {
        let (own, now) = (self.account_of(by, act), self.judge.model.now);
        let form = |purpose, page: &str, fields| Request::new(purpose, Via::Form, page, fields);
        let request = match act {
            Act::Register(name) => form(
                Purpose::Register,
                "register",
                json!({"username": name, "password": self.new_password()}),
            ),
            Act::SignIn { name, password, code, is_shared, via } => {
                let mut fields =
                    json!({"username": name, "password": self.password(name, password), "shared": is_shared});
                if via == Via::Api {
                    fields["code"] = self.code(name, code).into();
                }
                let answer =
                    self.fill_and_send(by, Request::new(Purpose::SignIn, via, "login", fields)).await?;
                if answer.half_done.is_none() || matches!(code, Code::None) {
                    return Ok(());
                }
                form(Purpose::EnterCode, "login/code", json!({"code": self.code(name, code)}))
            }
            Act::EnterCode(code) => {
                form(Purpose::EnterCode, "login/code", json!({"code": self.code("deniz", code)}))
            }
            Act::SignOut(via) => Request::new(Purpose::SignOut, via, "logout", json!({})),
            Act::Open(page) => return self.open(by, page).await.map(drop),
            Act::ChangePassword { password, signs_out_others, via } => {
                let (current, new) = (self.password(&own, password), self.new_password());
                let fields = json!({"current_password": current, "new_password": new, "sign_out_others": signs_out_others});
                Request::new(Purpose::ChangePassword, via, "password", fields)
            }
            Act::Revoke { back, password, via } => {
                let id = back.map(|back| self.device_id(back));
                let (method, page) = match (&id, via) {
                    (None, _) => (Method::POST, "devices/revoke-others".into()),
                    (Some(id), Via::Form) => (Method::POST, format!("devices/{id}/revoke")),
                    (Some(id), Via::Api) => (Method::DELETE, format!("devices/{id}")),
                };
                let fields = json!({"current_password": self.password(&own, password)});
                Request { method, ..Request::new(Purpose::Revoke(id), via, &page, fields) }
            }
            Act::RenameAccount => form(Purpose::Look, "account", json!({"display_name": "D"})),
            Act::RenameDevice => {
                form(Purpose::Look, &format!("devices/{}/rename", self.device_id(0)), json!({"name": "Mine"}))
            }
            Act::AskForServiceToken => {
                Request::new(Purpose::Look, Via::Api, "token", json!({"audience": "billing"}))
            }
            Act::SetUpPhone { password, code, signs_out_others } => {
                let page = self.open(by, "two-step/replace").await?.reply;
                let totp = (page.status == 200).then(|| Phone::scan(&page).totp);
                let fields = json!({
                    "current_password": self.password(&own, password),
                    "code": totp.as_ref().map_or(String::new(), |totp| code_at(totp, now / 30)),
                    "current_code": self.code(&own, code),
                    "sign_out_others": signs_out_others,
                });
                let request = filled_in(form(Purpose::SetUpPhone(totp), "two-step", fields), Some(&page));
                return self.send_new(by, request).await.map(drop);
            }
            Act::MakeCodes(password, code) => {
                form(Purpose::MakeCodes, "two-step/codes", self.password_and_code(&own, password, code))
            }
            Act::TurnOff(password, code) => {
                form(Purpose::TurnOff, "two-step/off", self.password_and_code(&own, password, code))
            }
            Act::Delete(password) => {
                form(Purpose::Delete, "delete", json!({"current_password": self.password(&own, password)}))
            }
            Act::SetEmail(address, password, code) => {
                let mut fields = self.password_and_code(&own, password, code);
                fields["email"] = address.into();
                form(Purpose::SetEmail, "email", fields)
            }
            Act::ForgetPassword(name) => form(Purpose::Look, "forgot", json!({"username": name})),
            Act::UseLink { back, gives_code } => {
                let Some(link) = self.judge.model.links.iter().rev().nth(back).cloned() else {
                    return Ok(());
                };
                let code = self.code(&link.account, if gives_code { Code::Recovery } else { Code::None });
                form(Purpose::UseLink, &link.path, json!({"new_password": self.new_password(), "code": code}))
            }
            Act::GuessPasswords(name) => return self.guess(by, name, Password::Wrong).await,
            Act::GuessCodes(name) => return self.guess(by, name, Password::Right).await,
            Act::SignInToBackup(name) => {
                let backup = self.backup().await;
                weaken_passwords(&backup.database_url).await;
                let mut forger = self.nobody.on(&backup.url());
                forger.sign_in(name, PASSWORD).await;
                backup.stop().await;
                self.browsers[by].0.cookies = forger.cookies;
                require(self.browsers[by].0.verdict().await == 401, "a backup signed someone in")?;
                form(Purpose::EnterCode, "login/code", json!({"code": self.code(name, Code::App)}))
            }
        };
        self.fill_and_send(by, request).await.map(drop)
    }

    /// One more than any limit allows.
    async fn guess(&mut self, by: usize, name: &str, password: Password) -> Verdict {
        let fields = json!({"username": name, "password": self.password(name, password), "code": "000000"});
        for _ in 0..11 {
            let request = Request::new(Purpose::SignIn, Via::Api, "login", fields.clone());
            if self.send_as(by, &request, false).await?.reply.status != 422 {
                break;
            }
        }
        Ok(())
    }

    async fn open(&mut self, by: usize, page: &str) -> Result<Answer, String> {
        let request =
            Request { method: Method::GET, ..Request::new(Purpose::Look, Via::Form, page, json!({})) };
        self.send_as(by, &request, false).await
    }

    async fn fill_and_send(&mut self, by: usize, request: Request) -> Result<Answer, String> {
        let has_page =
            request.via == Via::Form && !request.page.starts_with("devices/") && request.page != "logout";
        let page = if has_page { Some(self.open(by, &request.page).await?.reply) } else { None };
        self.send_new(by, filled_in(request, page.as_ref())).await
    }

    async fn send_new(&mut self, by: usize, request: Request) -> Result<Answer, String> {
        self.before_last = Some(self.browsers[by].clone());
        self.sent.push(request.clone());
        self.send_as(by, &request, false).await
    }

    async fn send_as(&mut self, by: usize, request: &Request, is_replay: bool) -> Result<Answer, String> {
        let (browser, token) = &mut self.browsers[by];
        let (sender, answer) = request.send(browser, token).await;
        if let (Via::Api, Some(new)) = (request.via, &answer.credential) {
            token.clone_from(new);
        }
        let before = Before::of(&self.judge.model, &sender);
        let letters =
            if request.method == Method::GET { Vec::new() } else { self.mailbox.take(&self.site).await };
        let verdict = self.judge.judge(request, &sender, &answer, is_replay);
        let verdict = verdict
            .and_then(|()| self.post.judge(&mut self.judge.model, &before, (request, &answer), &letters));
        verdict.map_err(|broken| format!("{broken} ({} {})", request.method, request.page))?;
        Ok(answer)
    }

    /// Every credential that there has ever been is tried.
    async fn check_devices(&mut self) -> Verdict {
        let model = &mut self.judge.model;
        for index in 0..model.devices.len() {
            for credential in model.devices[index].credentials.clone() {
                let reply = self.nobody.holding(&credential).get("verify?audience=billing").await;
                let is_current = model.device_holding(&credential).is_some();
                let may_be_in = is_current && model.is_in(&model.devices[index]);
                let device = &mut model.devices[index];
                if reply.status == 200 {
                    require(may_be_in, "a device that should be out is in")?;
                    require(reply.json()["user"] == device.account, "a device is in the wrong account")?;
                    device.id = reply.json()["device"].as_str().map(String::from);
                    self.latest_tokens.insert(credential, (reply.sid(), model.now));
                } else if may_be_in {
                    require(device.is_in_doubt, "a device was signed out for no reason")?;
                    device.is_signed_in = false;
                }
            }
            model.devices[index].is_in_doubt = false;
        }
        Ok(())
    }

    /// Every credential got a token after the last step that left it in.
    async fn check_revoked_list(&self) -> Verdict {
        let (listed, model) = (self.nobody.revoked().await, &self.judge.model);
        for (credential, (sid, issued_at)) in &self.latest_tokens {
            if model.device_holding(credential).is_some() {
                require(!listed.contains(sid), "a device that is signed in is on the list for services")?;
            } else if model.now == *issued_at {
                // No time has passed, so it cannot just have expired.
                require(listed.contains(sid), "a service would accept a device that has been signed out")?;
            }
        }
        Ok(())
    }

    /// On a copy of the site, since signing in would spend a code and clear the count of wrong ones.
    async fn check_owners(&mut self) -> Verdict {
        let accounts = &self.judge.model.accounts;
        let facts = |account: &Account| {
            let codes = account.phone.as_ref().map(|phone| phone.recovery_codes.len());
            (account.version, account.wrong_codes.len(), account.wrong_passwords.len(), codes)
        };
        let state = format!("{:?}", accounts.values().map(facts).collect::<Vec<_>>());
        if state == self.owners_got_in {
            return Ok(());
        }
        let copy = self.backup().await;
        let mut all_got_in = true;
        for (name, account) in accounts {
            let code = self.code(name, Code::Recovery);
            if account.phone.is_none() || !code.is_empty() {
                let login = json!({"username": name, "password": account.password, "code": code});
                all_got_in &= self.nobody.on(&copy.url()).api("POST login", login).await.status == 200;
            }
        }
        copy.stop().await;
        self.owners_got_in = state;
        require(all_got_in, "an owner with the password and a recovery code cannot get in")
    }

    async fn backup(&self) -> Site {
        let copy = self.site.copy(&[]).await;
        copy.wait(seconds((self.judge.model.now - START).unsigned_abs())).await;
        copy
    }

    /// The account whose secrets the person at that browser would type.
    fn account_of(&self, by: usize, act: Act) -> String {
        let ((browser, token), model) = (&self.browsers[by], &self.judge.model);
        let is_api =
            matches!(act, Act::ChangePassword { via: Via::Api, .. } | Act::Revoke { via: Via::Api, .. });
        let credential = if is_api { Some(token) } else { browser.cookies.get(&browser.cookie_name()) };
        let device = credential.and_then(|credential| model.device_holding(credential));
        device.map_or("deniz".into(), |device| model.devices[device].account.clone())
    }

    fn device_id(&self, back: usize) -> String {
        let known = self.judge.model.devices.iter().rev().filter_map(|device| device.id.clone()).nth(back);
        known.unwrap_or("A".repeat(22))
    }

    fn new_password(&mut self) -> String {
        self.passwords_made += 1;
        format!("vq7kd2mzx9wt4hb{}", self.passwords_made)
    }

    fn password(&self, name: &str, which: Password) -> String {
        match (which, self.judge.model.accounts.get(name)) {
            (Password::Right, Some(account)) => account.password.clone(),
            (Password::Former, Some(account)) => account.former_password.clone(),
            (Password::None, _) => String::new(),
            _ => "a guess".into(),
        }
    }

    fn code(&self, name: &str, which: Code) -> String {
        let model = &self.judge.model;
        let Some(phone) = model.accounts.get(name).and_then(|account| account.phone.as_ref()) else {
            return String::new();
        };
        match which {
            Code::App => code_at(&phone.totp, (phone.last_step + 1).max(model.now / 30)),
            Code::Recovery => phone.recovery_codes.first().cloned().unwrap_or_default(),
            Code::Spent => phone.last_spent.clone(),
            Code::Wrong => "000000".into(),
            Code::None => String::new(),
        }
    }

    fn password_and_code(&self, name: &str, password: Password, code: Code) -> Value {
        json!({"current_password": self.password(name, password), "code": self.code(name, code)})
    }
}

/// Adds the hidden fields of the page's form. With no such form it makes up its `once`.
fn filled_in(mut request: Request, page: Option<&Reply>) -> Request {
    if request.via == Via::Form {
        request.fields.insert("once".into(), format!("{:032x}", rand::random::<u128>()).into());
    }
    if let Some(page) = page {
        let [names, values] = ["name", "value"].map(|part| page.attributes("form.card [type=hidden]", part));
        request.fields.extend(names.into_iter().zip(values.into_iter().map(Value::from)));
    }
    request
}

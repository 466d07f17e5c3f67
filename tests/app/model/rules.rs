//! Judges each answer: was its sender entitled to it? What was rightly done then goes into the model.
//!
//! It goes by what a request held when it was sent, so one that is sent again is judged like any other.

use std::collections::HashMap;

use super::accounts::{Device, MINUTE, Model, Phone, step_of};
use super::request::{Answer, Purpose, Request, Sender};
use super::steps::Via;

/// The rule that was broken.
pub type Verdict = Result<(), String>;

pub fn require(holds: bool, otherwise: &str) -> Verdict {
    if holds { Ok(()) } else { Err(otherwise.into()) }
}

#[derive(Default)]
pub struct Judge {
    pub model: Model,
    /// By the credential, half-done sign-in or recovery code that was handed out.
    handed: HashMap<String, Handed>,
}

#[derive(Clone)]
struct Handed {
    account: String,
    version: usize,
    at: i64,
    once: String,
    to: Sender,
    device: Option<usize>,
}

/// One request and its answer.
struct Case<'a> {
    request: &'a Request,
    sender: &'a Sender,
    answer: &'a Answer,
    is_replay: bool,
    /// The signed-in device that sent it.
    device: Option<usize>,
    /// The account that it is about. Empty if there is none.
    name: String,
    has_password: bool,
}

impl Judge {
    pub fn judge(&mut self, request: &Request, sender: &Sender, answer: &Answer, is_replay: bool) -> Verdict {
        require(answer.reply.status < 500, "the server failed")?;
        let device = self.model.device_holding(&sender.credential);
        let half_done = self.handed.get(&sender.half_done).filter(|half| self.is_current(half, 10 * MINUTE));
        let name = match request.purpose {
            Purpose::Register | Purpose::SignIn => request.field(&["username"]),
            Purpose::EnterCode => half_done.map_or("", |half| &half.account),
            _ => device.map_or("", |device| &self.model.devices[device].account),
        };
        let typed = request.field(&["password", "current_password"]);
        let has_password = self.model.accounts.get(name).is_some_and(|account| {
            account.password == typed || matches!(request.purpose, Purpose::EnterCode)
        });
        let case = Case { request, sender, answer, is_replay, device, name: name.into(), has_password };

        self.count_guesses(&case)?;
        self.check_page(&case)?;
        if let Some(half_done) = &answer.half_done {
            require(case.has_password, "a sign-in was half done without the password")?;
            self.note(half_done, &case);
        }
        match (&answer.credential, answer.recovery_codes.first()) {
            (Some(credential), _) if self.handed.contains_key(credential) => self.repeat(credential, &case),
            (Some(credential), _) => self.admit(credential, &case),
            (None, Some(code)) if self.handed.contains_key(code) => Ok(()),
            (None, Some(_)) => self.make_codes(&case),
            (None, None) => self.apply(&case),
        }
    }

    fn note(&mut self, secret: &str, case: &Case) {
        let handed = Handed {
            account: case.name.clone(),
            version: self.model.accounts[&case.name].version,
            at: self.model.now,
            once: case.request.field(&["once"]).into(),
            to: case.sender.clone(),
            device: case.device,
        };
        self.handed.insert(secret.into(), handed);
    }

    fn is_current(&self, handed: &Handed, lasts: i64) -> bool {
        let account = self.model.accounts.get(&handed.account);
        self.model.now - handed.at < lasts && account.is_some_and(|account| account.version == handed.version)
    }

    fn is_repeat_of(&self, first: &Handed, case: &Case) -> bool {
        self.model.now - first.at < 5 * MINUTE && first.once == case.request.field(&["once"])
    }

    /// A guess that is sent again is not a new one.
    fn count_guesses(&mut self, case: &Case) -> Verdict {
        let (now, Case { request, sender, answer, .. }) = (self.model.now, case);
        let Some(account) = self.model.accounts.get_mut(&case.name).filter(|_| !case.is_replay) else {
            return Ok(());
        };
        let code_field =
            if matches!(request.purpose, Purpose::SetUpPhone(_)) { "current_code" } else { "code" };
        if answer.faults(code_field) && request.field(&[code_field]).len() == 6 {
            require(
                !account.is_out_of_guesses(now),
                "an app's code was judged beyond the limit on guessing",
            )?;
            account.wrong_codes.push(now);
        }
        let typed = request.field(&["password", "current_password"]);
        if !typed.is_empty() && (answer.faults("password") || answer.faults("current_password")) {
            let device = case.device.filter(|_| !matches!(request.purpose, Purpose::SignIn));
            let recent = account.wrong_passwords.iter();
            let recent = recent.filter(|(at, from, _)| now - at < 5 * MINUTE && *from == sender.address);
            let has_own_try = device.is_some() && recent.clone().all(|(_, _, by)| *by != device);
            require(
                recent.count() < 10 || has_own_try,
                "a password was judged beyond the limit on guessing",
            )?;
            account.wrong_passwords.push((now, sender.address.clone(), device));
        }
        Ok(())
    }

    /// What the body may hold, whatever was asked.
    fn check_page(&self, case: &Case) -> Verdict {
        let body = &case.answer.reply.body;
        for phone in self.model.accounts.values().filter_map(|account| account.phone.as_ref()) {
            require(!body.contains(&phone.totp.secret().to_base32()), "a page shows a key that is in use")?;
        }
        let is_private = body.contains("otpauth:") || body.contains("data-display-name");
        require(!is_private || case.device.is_some(), "a private page went to someone not signed in")?;
        let is_in = case.device.is_some_and(|device| self.model.is_in(&self.model.devices[device]));
        require(!body.contains("\"expires_in\"") || is_in, "a service token went to someone not signed in")?;
        for (secret, first) in self.handed.iter().filter(|(secret, _)| body.contains(*secret)) {
            let is_same_device = case.device.is_some() && case.device == first.device;
            let is_repeat = is_same_device && self.is_repeat_of(first, case);
            require(is_repeat && case.answer.recovery_codes.contains(secret), "a secret was shown again")?;
        }
        Ok(())
    }

    /// A credential goes out a second time only for a second click.
    fn repeat(&self, credential: &str, case: &Case) -> Verdict {
        let (first, sender) = (&self.handed[credential], case.sender);
        let holds_the_same = match case.request.purpose {
            Purpose::EnterCode => sender.half_done == first.to.half_done,
            _ => sender.credential == first.to.credential,
        };
        let is_earned =
            holds_the_same && self.is_repeat_of(first, case) && self.is_current(first, 5 * MINUTE);
        require(
            is_earned || sender.credential == credential,
            "a credential went again to one who had not earned it",
        )
    }

    fn admit(&mut self, credential: &str, case: &Case) -> Verdict {
        let (Case { request, name, .. }, model) = (case, &mut self.model);
        let code = request.field(&["code"]);
        match request.purpose {
            Purpose::Register => {
                require(!model.is_taken(name), "a name was registered twice")?;
                model.erase(name);
                model.set_password(name, request.field(&["password"]));
            }
            Purpose::SignIn | Purpose::EnterCode => {
                require(case.has_password, "someone got in without the password")?;
                model.accounts.get_mut(name).unwrap().spend(code, model.now)?;
            }
            Purpose::ChangePassword => {
                require(case.has_password, "the password was changed without the password")?;
                model.set_password(name, request.field(&["new_password"]));
                if request.is_ticked("sign_out_others") {
                    model.sign_out(|index, device| device.account == *name && Some(index) != case.device);
                }
                let device = &mut model.devices[case.device.unwrap()];
                device.credentials.push(credential.into());
                device.gave_password_at = model.now;
                self.note(credential, case);
                return Ok(());
            }
            _ => return Err("a credential came from a request that gives none".into()),
        }
        model.sign_out(|index, _| request.via == Via::Form && Some(index) == case.device);
        model.devices.push(Device {
            account: name.clone(),
            credentials: vec![credential.into()],
            is_signed_in: true,
            // Over two steps, the server remembers the tick and a cookie that ends with the browser shows it.
            is_shared: request.is_ticked("shared") || case.answer.is_for_one_visit(credential),
            signed_in_at: model.now,
            gave_password_at: model.now,
            gave_recovery_code: code.len() > 6,
            ..Device::default()
        });
        if matches!(request.purpose, Purpose::EnterCode) {
            self.handed.remove(&case.sender.half_done);
        }
        self.note(credential, case);
        Ok(())
    }

    fn make_codes(&mut self, case: &Case) -> Verdict {
        require(case.has_password, "recovery codes were made without the password")?;
        let (Case { request, name, .. }, model) = (case, &mut self.model);
        let (now, recovery_codes) = (model.now, case.answer.recovery_codes.clone());
        let device = &mut model.devices[case.device.unwrap()];
        let may_replace =
            std::mem::take(&mut device.gave_recovery_code) && now - device.signed_in_at < 10 * MINUTE;
        device.gave_password_at = now;
        let is_first_where_required = model.requires_two_step && model.accounts[name].phone.is_none();
        let account = model.change(name);
        if let Purpose::SetUpPhone(totp) = &request.purpose {
            // A device that has just given a recovery code is asked for no other, so none is used up.
            if !may_replace {
                account.spend(request.field(&["current_code"]), now)?;
            }
            let totp = totp.clone().ok_or("a phone was set up that had scanned nothing")?;
            let last_step =
                step_of(&totp, request.field(&["code"]), now).ok_or("the new phone gave no code")?;
            account.set_phone(Some(Phone { totp, last_step, recovery_codes, last_spent: String::new() }));
            if request.is_ticked("sign_out_others") || is_first_where_required {
                model.sign_out(|index, device| device.account == *name && Some(index) != case.device);
            }
        } else {
            account.spend(request.field(&["code"]), now)?;
            let phone = account.phone.clone().ok_or("codes were made with no second step")?;
            account.set_phone(Some(Phone { recovery_codes, ..phone }));
        }
        case.answer.recovery_codes.iter().for_each(|code| self.note(code, case));
        Ok(())
    }

    /// What hands nothing out. If the server did more or less, the next look at the devices shows it.
    fn apply(&mut self, case: &Case) -> Verdict {
        let (Case { request, answer, name, .. }, model) = (case, &mut self.model);
        let Some(own) = case.device else { return Ok(()) };
        let is_in = model.is_in(&model.devices[own]);
        let is_done = is_in && (answer.reply.status == 204 || answer.leads_to("/devices"));
        match &request.purpose {
            Purpose::SignOut => model.sign_out(|index, _| index == own),
            Purpose::Revoke(id @ Some(_)) if is_in && *id == model.devices[own].id => {
                model.sign_out(|index, _| index == own);
            }
            Purpose::Revoke(id) if is_done => {
                let is_fresh = model.now - model.devices[own].gave_password_at < 10 * MINUTE;
                require(
                    case.has_password || is_fresh || case.is_replay,
                    "a device was ended without the password",
                )?;
                for (index, device) in model.devices.iter_mut().enumerate() {
                    if index != own && device.account == *name && (id.is_none() || *id == device.id) {
                        device.is_signed_in &= case.is_replay;
                        device.is_in_doubt = true;
                    }
                }
            }
            Purpose::TurnOff if is_done && case.has_password => {
                let account = model.accounts.get_mut(name).unwrap();
                match account.spend(request.field(&["code"]), model.now) {
                    Ok(()) if account.phone.is_some() => model.change(name).set_phone(None),
                    Err(broken) if !case.is_replay => return Err(broken.into()),
                    _ => {}
                }
            }
            Purpose::Delete if is_in && case.has_password && answer.leads_to("/login") => model.delete(name),
            _ => {}
        }
        if case.has_password && !matches!(request.purpose, Purpose::SignIn | Purpose::EnterCode) {
            model.devices[own].gave_password_at = model.now;
        }
        Ok(())
    }
}

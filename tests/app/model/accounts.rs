//! The model: what is true of each account and device. It shares no code with the server.

use std::collections::BTreeMap;

use totp_rs::Totp;

pub const MINUTE: i64 = 60;
pub const DAY: i64 = 24 * 60 * MINUTE;

#[derive(Default)]
pub struct Model {
    pub now: i64,
    pub requires_two_step: bool,
    pub accounts: BTreeMap<String, Account>,
    /// Each deleted account that a mailbox held a right to, and when its name is free again.
    pub closed: BTreeMap<String, (Account, i64)>,
    /// Every one that there has been.
    pub devices: Vec<Device>,
    /// Goes up whenever any password or second step changes.
    pub changes: usize,
    /// Every one that has been mailed, in order.
    pub links: Vec<Link>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum LinkKind {
    Confirm,
    Reset,
    /// It gives its mailbox a right.
    Notice,
    /// Sent on request to a mailbox that holds a right.
    UndoOnly,
}

#[derive(Clone)]
pub struct Link {
    pub path: String,
    pub kind: LinkKind,
    pub account: String,
    pub to: String,
    pub sent_at: i64,
    /// How many former second steps the account had just before the event.
    pub second_step: usize,
    pub is_cancelled: bool,
    pub is_spent: bool,
    /// The `once` of the form that used it.
    pub used_by: String,
}

#[derive(Clone, Default)]
pub struct Account {
    pub password: String,
    pub former_password: String,
    pub email: Option<String>,
    pub phone: Option<Phone>,
    /// The second step as it was before each change to it.
    pub former_phones: Vec<Option<Phone>>,
    /// The second step that the notice of its last undo leads back to, as `Link::second_step` counts.
    pub second_step_before_undo: usize,
    /// The value of `Model::changes` when its password or second step last changed.
    pub version: usize,
    pub wrong_codes: Vec<i64>,
    /// When, from which address, and by which device if it was signed in.
    pub wrong_passwords: Vec<(i64, String, Option<usize>)>,
}

#[derive(Clone)]
pub struct Phone {
    pub totp: Totp,
    pub last_step: i64,
    pub recovery_codes: Vec<String>,
    pub last_spent: String,
}

#[derive(Default)]
pub struct Device {
    pub account: String,
    /// Known once the server has let it in.
    pub id: Option<String>,
    /// Only the last may work.
    pub credentials: Vec<String>,
    pub is_signed_in: bool,
    /// A repeated form may have signed it out, or may just have been given its first answer again.
    pub is_in_doubt: bool,
    pub is_shared: bool,
    pub signed_in_at: i64,
    pub gave_password_at: i64,
    pub gave_recovery_code: bool,
}

impl Model {
    pub fn device_holding(&self, credential: &str) -> Option<usize> {
        let holds = |device: &Device| device.credentials.last().is_some_and(|last| last == credential);
        self.devices.iter().position(|device| device.is_signed_in && holds(device))
    }

    /// Where two-step sign-in is required, a device without it is signed in and still kept out.
    pub fn is_in(&self, device: &Device) -> bool {
        device.is_signed_in && (!self.requires_two_step || self.accounts[&device.account].phone.is_some())
    }

    pub fn sign_out(&mut self, ends: impl Fn(usize, &Device) -> bool) {
        for (index, device) in self.devices.iter_mut().enumerate() {
            device.is_signed_in &= !ends(index, device);
        }
    }

    /// Returns the account, for a change to its password or second step. It makes one if need be.
    pub fn change(&mut self, name: &str) -> &mut Account {
        self.changes += 1;
        let account = self.accounts.entry(name.into()).or_default();
        account.version = self.changes;
        account
    }

    pub fn set_password(&mut self, name: &str, password: &str) {
        let account = self.change(name);
        account.former_password = std::mem::replace(&mut account.password, password.into());
        self.cancel_links(name, |_, link| matches!(link.kind, LinkKind::Confirm | LinkKind::Reset));
    }

    pub fn set_email(&mut self, name: &str, email: Option<String>) {
        self.accounts.get_mut(name).unwrap().email = email;
        self.cancel_links(name, |_, link| matches!(link.kind, LinkKind::Confirm | LinkKind::Reset));
    }

    pub fn cancel_links(&mut self, name: &str, ends: impl Fn(usize, &Link) -> bool) {
        for (index, link) in self.links.iter_mut().enumerate() {
            link.is_cancelled |= link.account == name && ends(index, link);
        }
    }

    /// The indexes of the notices whose rights last, the earliest first.
    pub fn rights(&self, name: &str) -> Vec<usize> {
        let lasts = |link: &Link| link.kind == LinkKind::Notice && self.now - link.sent_at < 7 * DAY;
        let links = self.links.iter().enumerate();
        links
            .filter(|(_, link)| link.account == name && lasts(link) && !link.is_cancelled)
            .map(|(index, _)| index)
            .collect()
    }

    /// An account with an address is sent a notice of this, which gives one more right.
    pub fn delete(&mut self, name: &str) {
        let last_notice = self.rights(name).last().map(|index| self.links[*index].sent_at);
        let last_notice = self.accounts[name].email.as_ref().map(|_| self.now).or(last_notice);
        let Some(sent_at) = last_notice else { return self.erase(name) };
        let (email, account) = (self.accounts[name].email.clone(), self.change(name).clone());
        self.set_email(name, email);
        self.closed.insert(name.into(), (account, sent_at + 7 * DAY));
        self.accounts.remove(name);
        self.sign_out(|_, device| device.account == name);
    }

    pub fn reopen(&mut self, name: &str) {
        self.accounts.extend(self.closed.remove(name).map(|(account, _)| (name.to_owned(), account)));
    }

    pub fn is_taken(&self, name: &str) -> bool {
        self.accounts.contains_key(name) || self.closed.get(name).is_some_and(|(_, until)| *until > self.now)
    }

    /// An open or a closed one.
    pub fn account(&self, name: &str) -> Option<&Account> {
        self.accounts.get(name).or(self.closed.get(name).map(|(account, _)| account))
    }

    pub fn erase(&mut self, name: &str) {
        self.accounts.remove(name);
        self.closed.remove(name);
        self.cancel_links(name, |_, _| true);
        self.sign_out(|_, device| device.account == name);
    }

    /// Every device makes a request after every step, so only a wait can leave one idle.
    pub fn wait(&mut self, seconds: i64) {
        self.now += seconds;
        let now = self.now;
        self.sign_out(|_, device| {
            let (idle, longest) =
                if device.is_shared { (30 * MINUTE, 8 * 60 * MINUTE) } else { (14 * DAY, 30 * DAY) };
            seconds >= idle || now - device.signed_in_at >= longest
        });
    }
}

impl Account {
    pub fn set_phone(&mut self, phone: Option<Phone>) {
        self.former_phones.push(std::mem::replace(&mut self.phone, phone));
    }

    pub fn phone_at(&self, index: usize) -> Option<&Phone> {
        self.former_phones.get(index).unwrap_or(&self.phone).as_ref()
    }

    pub fn restore_second_step(&mut self, index: usize) {
        if let Some(mut former) = self.former_phones.get(index).cloned() {
            if let Some(former) = &mut former {
                let same = self
                    .former_phones
                    .iter()
                    .chain([&self.phone])
                    .flatten()
                    .filter(|other| other.totp == former.totp);
                former.last_step = same.map(|other| other.last_step).max().unwrap();
            }
            self.set_phone(former);
        }
        if self.phone.is_none() {
            self.wrong_codes.clear();
        }
    }

    pub fn is_out_of_guesses(&self, now: i64) -> bool {
        let within = |span: i64| self.wrong_codes.iter().filter(|at| now - **at < span).count();
        within(15 * MINUTE) >= 10 || within(DAY) >= 30
    }

    /// Uses the code up, if it may be accepted. An account with no second step needs none.
    pub fn spend(&mut self, code: &str, now: i64) -> Result<(), &'static str> {
        let is_out_of_guesses = self.is_out_of_guesses(now);
        let Some(phone) = &mut self.phone else { return Ok(()) };
        if phone.recovery_codes.iter().any(|unused| unused == code) {
            phone.recovery_codes.retain(|unused| unused != code);
        } else if is_out_of_guesses {
            return Err("an app's code was judged beyond the limit on guessing");
        } else {
            let step = step_of(&phone.totp, code, now).filter(|step| *step > phone.last_step);
            phone.last_step = step.ok_or("it went through without a right, unused code")?;
        }
        phone.last_spent = code.into();
        self.wrong_codes.clear();
        Ok(())
    }
}

pub fn code_at(totp: &Totp, step: i64) -> String {
    totp.generate(step.unsigned_abs() * 30).to_string()
}

pub fn step_of(totp: &Totp, code: &str, now: i64) -> Option<i64> {
    (now / 30 - 1..=now / 30 + 1).find(|step| code_at(totp, *step) == code)
}

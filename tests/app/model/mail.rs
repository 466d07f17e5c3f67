//! The rules on mail: who is sent what, which links work, and what using one does.

use std::collections::{BTreeMap, HashMap};

use super::accounts::{Account, DAY, Link, LinkKind, MINUTE, Model};
use super::request::{Answer, Purpose, Request, Sender};
use super::rules::{Verdict, require};
use crate::support::Letter;

#[derive(Default)]
pub struct Post {
    /// When, and for which device, each change of address was last carried out, by its `once`.
    carried_out: HashMap<String, (i64, usize)>,
}

/// How things stood before a request.
pub struct Before {
    accounts: BTreeMap<String, Account>,
    /// The device that sent it, if that was let in.
    device: Option<usize>,
    address: String,
}

impl Before {
    pub fn of(model: &Model, sender: &Sender) -> Self {
        let device =
            model.device_holding(&sender.credential).filter(|device| model.is_in(&model.devices[*device]));
        Self { accounts: model.accounts.clone(), device, address: sender.address.clone() }
    }
}

impl Post {
    pub fn judge(
        &mut self,
        model: &mut Model,
        before: &Before,
        (request, answer): (&Request, &Answer),
        letters: &[Letter],
    ) -> Verdict {
        match (&request.purpose, before.device) {
            (Purpose::SetEmail, Some(device)) => self.set_email(model, device, request, answer)?,
            (Purpose::UseLink, _) => use_link(model, before, request, answer)?,
            _ => {}
        }
        // A notice that no code came belongs to an earlier request, and one to a displaced address has no link.
        let is_left_out = |letter: &Letter| {
            matches!(
                letter.subject(),
                "A new browser gave your password" | "Yeni bir tarayıcıdan şifreniz girildi"
            ) || !letter.has_link()
        };
        for letter in letters.iter().filter(|letter| !is_left_out(letter)) {
            receive(model, before, request, letter)?;
        }
        for (name, was) in &before.accounts {
            let is_changed = model
                .accounts
                .get(name)
                .is_some_and(|now| now.version != was.version || now.email != was.email);
            let lately = model
                .links
                .iter()
                .filter(|link| link.account == *name && model.now - link.sent_at < 60 * MINUTE);
            let is_told = was.email.is_none() || !letters.is_empty() || lately.count() >= 10;
            require(!is_changed || is_told, "the owner was not told of a change")?;
        }
        Ok(())
    }

    fn set_email(&mut self, model: &mut Model, device: usize, request: &Request, answer: &Answer) -> Verdict {
        let (once, now, name) = (request.field(&["once"]), model.now, model.devices[device].account.clone());
        let earlier = self.carried_out.remove(once).filter(|(at, by)| *by == device && now - at < 5 * MINUTE);
        if !answer.leads_to("/email") {
            return Ok(());
        }
        self.carried_out.insert(once.into(), earlier.unwrap_or((now, device)));
        if earlier.is_some() {
            return Ok(());
        }
        let (account, typed) = (model.accounts.get_mut(&name).unwrap(), request.field(&["email"]));
        require(
            account.password == request.field(&["current_password"]),
            "an address was set without the password",
        )?;
        account.spend(request.field(&["code"]), now)?;
        if account.email.as_deref().unwrap_or_default() == typed {
            model.cancel_links(&name, |_, link| link.kind == LinkKind::Confirm);
        } else if typed.is_empty() {
            model.set_email(&name, None);
        }
        Ok(())
    }
}

fn use_link(model: &mut Model, before: &Before, request: &Request, answer: &Answer) -> Verdict {
    let index = model.links.iter().position(|link| link.path == request.page).unwrap();
    let link = model.links[index].clone();
    let (name, once, code) = (&*link.account, request.field(&["once"]), request.field(&["code"]));
    let rights: Vec<usize> =
        model.rights(name).into_iter().filter(|right| model.links[*right].to == link.to).collect();
    let lasts = if link.kind == LinkKind::Confirm { DAY } else { 60 * MINUTE };
    let is_fresh = !link.is_cancelled && !link.is_spent && model.now - link.sent_at < lasts;
    let was_accepted = answer.leads_to("/email") || answer.has_set_a_password();
    let undone = match link.kind {
        LinkKind::Notice => Some(index),
        LinkKind::UndoOnly => rights.first().copied(),
        _ => None,
    };
    let is_signed_in = before.device.is_some_and(|device| model.devices[device].account == name);
    let lacks_something = match link.kind {
        LinkKind::Confirm => !is_signed_in,
        LinkKind::UndoOnly => undone.is_none(),
        _ => false,
    };
    if !is_fresh || lacks_something {
        return require(!was_accepted || link.used_by == once, "a link worked that should not have");
    }
    if link.kind == LinkKind::Confirm {
        require(was_accepted, "a good link was refused")?;
        model.links[index].used_by = once.into();
        if let Some(&home) = rights.first() {
            model.cancel_links(name, |at, other| {
                at > home && other.kind == LinkKind::Notice && other.to != link.to
            });
        }
        model.set_email(name, Some(link.to));
        return Ok(());
    }

    let account = model.account(name).unwrap();
    let second_step = undone.map_or(account.former_phones.len(), |right| model.links[right].second_step);
    let phone = account.phone_at(second_step);
    let gave_code = phone.is_some_and(|phone| phone.recovery_codes.iter().any(|right| right == code));
    if phone.is_some() && !gave_code && (!code.is_empty() || account.email.as_ref() != Some(&link.to)) {
        return require(!was_accepted, "a mailbox alone moved an account with a second step");
    }
    if answer.reply.status == 429 {
        return Ok(());
    }
    require(was_accepted, "a good link was refused")?;
    model.links[index].used_by = once.into();
    let same_mailbox = |other: &&mut Link| other.account == name && other.to == link.to;
    model.links.iter_mut().filter(same_mailbox).for_each(|other| other.is_spent = true);
    if let Some(right) = undone {
        undo(model, right, &rights, gave_code);
    }
    model.set_password(name, request.field(&["new_password"]));
    model.sign_out(|_, device| device.account == name);
    let account = model.accounts.get_mut(name).unwrap();
    account.wrong_passwords.retain(|(_, from, _)| *from != before.address);
    if gave_code {
        account.wrong_codes.clear();
    }
    Ok(())
}

/// `right` is one of `rights`, which are all that its mailbox holds.
fn undo(model: &mut Model, right: usize, rights: &[usize], gave_code: bool) {
    let Link { account: name, to, second_step, .. } = model.links[right].clone();
    model.reopen(&name);
    let account = &model.accounts[&name];
    let (present, app_at) =
        (account.former_phones.len(), |index| account.phone_at(index).map(|phone| &phone.totp));
    let mut discarded =
        rights.iter().filter(|later| **later > right).map(|later| model.links[*later].second_step);
    let differs = |index| app_at(index) != app_at(second_step);
    let is_reversible =
        app_at(second_step).is_some() && !gave_code && (differs(present) || discarded.any(differs));

    model.cancel_links(&name, |at, other| at > rights[0] && other.kind == LinkKind::Notice && other.to != to);
    model.set_email(&name, Some(to));
    let account = model.accounts.get_mut(&name).unwrap();
    account.restore_second_step(second_step);
    let restored = account.former_phones.len();
    account.second_step_before_undo = if is_reversible { present } else { restored };
    let same = |link: &&mut Link| link.account == name && link.second_step == second_step;
    model.links.iter_mut().filter(same).for_each(|link| link.second_step = restored);
}

fn receive(model: &mut Model, before: &Before, request: &Request, letter: &Letter) -> Verdict {
    let named =
        letter.text.lines().find_map(|line| line.strip_prefix("Account: ").or(line.strip_prefix("Hesap: ")));
    let name = named.map_or_else(|| model.devices[before.device.unwrap()].account.clone(), String::from);
    let was = before.accounts.get(&name).or(model.account(&name)).unwrap();
    let (mut second_step, mut rightful) = (was.former_phones.len(), was.email.as_deref());
    let kind = match letter.subject() {
        "Confirm this address" | "E-posta adresinizi onaylayın" => {
            rightful = Some(request.field(&["email"]));
            LinkKind::Confirm
        }
        "Reset your password" | "Şifrenizi sıfırlayın" => LinkKind::Reset,
        "Take your account back" | "Hesabınızı kurtarın" => {
            // A renewed link to the account's own address has these words too, and is still a reset link.
            if model.accounts.get(&name).is_some_and(|now| now.email.as_deref() == Some(letter.to())) {
                LinkKind::Reset
            } else {
                let mut holders = model.rights(&name).into_iter().map(|right| &*model.links[right].to);
                rightful = holders.find(|holder| *holder == letter.to());
                LinkKind::UndoOnly
            }
        }
        "Your account was taken back" | "Hesabınız kurtarıldı" => {
            let account = &model.accounts[&name];
            (second_step, rightful) = (account.second_step_before_undo, account.email.as_deref());
            LinkKind::Notice
        }
        _ => LinkKind::Notice,
    };
    require(rightful == Some(letter.to()), "a link went to the wrong mailbox")?;
    let link = Link {
        path: letter.link(),
        kind,
        account: name.clone(),
        to: letter.to().into(),
        sent_at: model.now,
        second_step,
        is_cancelled: false,
        is_spent: false,
        used_by: String::new(),
    };
    model.cancel_links(&name, |_, earlier| kind == LinkKind::Confirm && earlier.kind == kind);
    model.links.push(link);
    Ok(())
}

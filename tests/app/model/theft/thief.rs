//! The thief's part. Nothing here expects to succeed: the thief keeps whatever an attempt yields.

use serde_json::json;

use super::World;
use super::owner::Owner;
use super::steps::{Act, Flood, Loot, THIEFS_ADDRESSES};
use crate::model::rules::{Verdict, require};
use crate::support::*;

pub struct Thief {
    browser: Browser,
    /// Every set of cookies that the thief has had.
    former_browsers: Vec<Browser>,
    /// The last one is the likeliest to work.
    passwords: Vec<String>,
    owners_password: String,
    recovery_codes: Vec<String>,
    phones: Vec<Phone>,
    copied_links: Vec<String>,
    pub has_used_owners_link: bool,
}

impl Thief {
    pub fn new(world: &World, owner: &Owner) -> Self {
        Self {
            browser: world.site.browser().at("203.0.113.66"),
            former_browsers: Vec::new(),
            passwords: Vec::new(),
            owners_password: owner.password.clone(),
            recovery_codes: Vec::new(),
            phones: Vec::new(),
            copied_links: Vec::new(),
            has_used_owners_link: false,
        }
    }

    pub async fn steal(&mut self, world: &mut World, owner: &Owner, loot: Loot) {
        match loot {
            Loot::Password if !self.passwords.contains(&self.owners_password) => {
                self.passwords.insert(0, self.owners_password.clone());
                self.recovery_codes.extend(owner.phone.iter().flat_map(|phone| phone.recovery[..4].to_vec()));
            }
            Loot::Password => {}
            Loot::Cookies => {
                self.former_browsers.push(self.browser.clone());
                self.browser.cookies = owner.browser.cookies.clone();
            }
            Loot::Links => self.copied_links = world.links(true).await,
        }
    }

    pub async fn act(&mut self, world: &mut World, act: Act) {
        self.former_browsers.push(self.browser.clone());
        match act {
            Act::SignIn => {
                let reply = self.browser.sign_in("deniz", &self.password()).await;
                if reply.header("location").ends_with("login/code") {
                    let code = self.recovery_codes.pop().unwrap_or_default();
                    self.browser.enter_code(&code).await;
                }
            }
            Act::SignOthersOut => drop(self.post("devices/revoke-others", &[]).await),
            Act::ChangePassword => self.change_password(world).await,
            Act::SetAddress { address, confirms } => {
                let before = world.links(false).await.len();
                self.post_with_code("email", &[("email", address)]).await;
                for link in world.links(false).await[before..].iter().filter(|_| confirms) {
                    self.browser.post(link, &[]).await;
                }
            }
            Act::NewPhone => {
                let (password, code) = (self.password(), self.recovery_codes.pop().unwrap_or_default());
                if let Some(phone) = Phone::replace(&mut self.browser, &password, &code, world.now).await {
                    self.recovery_codes.extend(phone.recovery.clone());
                    self.phones.push(phone);
                }
            }
            Act::NewRecoveryCodes => {
                let page = self.post_with_code("two-step/codes", &[]).await;
                self.recovery_codes.extend(page.attributes("[data-recovery-code]", "data-recovery-code"));
            }
            Act::TurnOffTwoStep => drop(self.post_with_code("two-step/off", &[]).await),
            Act::Delete => drop(self.post("delete", &[]).await),
            Act::RegisterTheName => {
                let password = world.new_password();
                if self.browser.register("deniz", &password).await.status == 303 {
                    self.passwords.push(password);
                }
            }
            Act::SwitchLanguage => drop(self.browser.get("devices?lang=tr").await),
            Act::Forget(name) => drop(self.browser.forget_password(name).await),
            Act::UseLink { is_copied, back, event } => {
                if let Some(link) = self.link(world, is_copied, back).await {
                    self.use_link(world, &link, event).await;
                }
            }
            Act::Flood(flood) => self.flood(world, flood).await,
        }
    }

    /// Goes just beyond the limit on each.
    async fn flood(&mut self, world: &mut World, flood: Flood) {
        for round in 0..11 {
            let mut stranger = world.site.browser().at(&format!("203.0.113.{round}"));
            let login = json!({"username": "deniz", "password": self.password(), "code": "000000"});
            match flood {
                Flood::SignIns => drop(self.browser.at("203.0.113.66").api("POST login", login).await),
                Flood::WrongCodes => drop(stranger.api("POST login", login).await),
                Flood::WrongPasswords => drop(self.browser.sign_in("deniz", "a guess").await),
                Flood::PasswordChanges => self.change_password(world).await,
                Flood::Confirmations => {
                    self.post("email", &[("email", &format!("{round}@example.org"))]).await;
                }
                Flood::Resets => {
                    stranger.forget_password(["deniz", THIEFS_ADDRESSES[0]][round % 2]).await;
                }
                Flood::GuessesAtLink { is_copied } => {
                    let Some(link) = self.link(world, is_copied, 0).await else { return };
                    let password = self.password();
                    self.browser.post(&link, &[("new_password", &password), ("code", "000000")]).await;
                    self.browser.post(&link, &[("new_password", &password)]).await;
                }
            }
        }
    }

    /// Fails if anything that the thief holds gets in. What it does to the owner is judged afterwards.
    pub async fn try_everything(&mut self, world: &mut World) -> Verdict {
        self.former_browsers.push(self.browser.clone());
        self.former_browsers.dedup_by(|one, other| one.cookies == other.cookies);
        let code = self.phones.last().map(|phone| phone.code(world.now + 30));
        let code = code.or(self.recovery_codes.last().cloned()).unwrap_or_default();
        for mut browser in self.former_browsers.clone() {
            browser.enter_code(&code).await;
            require(browser.verdict().await == 401, "the thief's cookies get in")?;
        }
        for address in THIEFS_ADDRESSES {
            self.browser.forget_password(address).await;
        }
        for link in [world.links(false).await, self.copied_links.clone()].concat() {
            self.use_link(world, &link, Some(0)).await;
        }
        let taken = self.browser.register("deniz", NEW_PASSWORD).await.status != 303;
        require(taken, "the thief has registered the name")?;
        // The first two and the last few cover the stolen one and any that a link has just set.
        let (first, last) = (self.passwords.iter().take(2), self.passwords.iter().skip(2).rev().take(3));
        for (index, password) in first.chain(last).enumerate() {
            let mut stranger = world.site.browser().at(&format!("198.51.100.{index}"));
            require(
                stranger.sign_in("deniz", password).await.status == 422,
                "the thief's password is right",
            )?;
        }
        Ok(())
    }

    async fn link(&mut self, world: &mut World, is_copied: bool, back: usize) -> Option<String> {
        let links = if is_copied { self.copied_links.clone() } else { world.links(false).await };
        self.has_used_owners_link |= is_copied && !links.is_empty();
        links.into_iter().rev().nth(back)
    }

    async fn use_link(&mut self, world: &mut World, link: &str, event: Option<usize>) {
        let page = self.browser.get(link).await;
        let events = page.attributes("[data-event]", "data-event");
        let (password, code) =
            (world.new_password(), self.recovery_codes.last().cloned().unwrap_or_default());
        let mut fields = vec![("new_password", &*password)];
        fields.extend(page.texts("[name=code][required]").first().map(|_| ("code", &*code)));
        fields.extend(event.and_then(|index| events.get(index)).map(|number| ("event", &**number)));
        let was_accepted = self.browser.post(link, &fields).await.status == 303;
        if was_accepted && !page.texts("[name=new_password]").is_empty() {
            self.passwords.push(password);
        }
    }

    async fn change_password(&mut self, world: &mut World) {
        let new = world.new_password();
        let reply = self.browser.change_password(&self.password(), &new, false).await;
        if reply.header("location").ends_with("devices") {
            self.passwords.push(new);
        }
    }

    async fn post_with_code(&mut self, page: &str, fields: &[(&str, &str)]) -> Reply {
        let code = self.recovery_codes.pop().unwrap_or_default();
        self.post(page, &[fields, &[("code", &code)]].concat()).await
    }

    async fn post(&mut self, page: &str, fields: &[(&str, &str)]) -> Reply {
        let password = self.password();
        self.browser.post(page, &[fields, &[("current_password", &password)]].concat()).await
    }

    fn password(&self) -> String {
        self.passwords.last().cloned().unwrap_or_default()
    }
}

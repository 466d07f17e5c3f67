//! The owner's part. They know only what the pages and their mailbox tell them.

use super::steps::{Habit, Repair, WayBack};
use super::{OWNERS_ADDRESS, World};
use crate::model::rules::{Verdict, require};
use crate::support::*;

/// By this the owner tells their own events from the thief's.
const OWNERS_IP: &str = "192.0.2.1";

pub struct Owner {
    pub browser: Browser,
    pub password: String,
    pub phone: Option<Phone>,
}

impl Owner {
    pub async fn register(world: &mut World) -> Self {
        let mut browser = world.site.browser().at(OWNERS_IP).registered("deniz").await;
        world.mailbox.confirm(&world.site, &mut browser, OWNERS_ADDRESS, PASSWORD).await;
        Self { browser, password: PASSWORD.into(), phone: None }
    }

    pub async fn keep_house(&mut self, world: &mut World, habit: Habit) {
        match habit {
            Habit::SignInElsewhere => {
                self.browser.cookies.clear();
                assert!(self.sign_in(world).await);
            }
            Habit::ChangePassword => {
                let new = world.new_password();
                self.browser.change_password(&self.password, &new, true).await.expect(303);
                self.password = new;
            }
            Habit::NewPhone => {
                let code = self.code(world).await;
                self.phone = Phone::replace(&mut self.browser, &self.password, &code, world.now).await;
                assert!(self.phone.is_some());
            }
            Habit::TurnOffTwoStep => {
                self.post_with_proof(world, "two-step/off", "").await.expect(303);
                self.phone = None;
            }
            Habit::Wait(span) => {
                world.wait(span).await;
                self.browser.assert_signed_in().await;
            }
        }
    }

    /// Any of these may fail, after what the thief has done.
    pub async fn repair(&mut self, world: &mut World, repair: Repair) {
        match repair {
            Repair::SignIn => drop(self.sign_in(world).await),
            Repair::SignOthersOut => drop(self.post_with_proof(world, "devices/revoke-others", "").await),
            Repair::MoveAddressHome => {
                let before = world.links(true).await.len();
                self.post_with_proof(world, "email", OWNERS_ADDRESS).await;
                for link in &world.links(true).await[before..] {
                    self.browser.post(link, &[]).await;
                }
            }
        }
    }

    /// Only a thief who has held a fresh link of the owner's can have used up its guesses, so only then
    /// will the owner wait.
    pub async fn take_back(&mut self, world: &mut World, mut way: WayBack, will_wait: bool) -> Verdict {
        // The thief's last flood may have been a moment ago. Its notices have now arrived.
        world.wait(31).await;
        for _ in 0..4 {
            let link = self.fresh_link(world, way).await?;
            let reply = self.fill_in(world, &link).await?;
            if reply.status != 429 || !will_wait {
                return require(
                    reply.status == 303,
                    &format!("the owner was refused: {}", reply.text("main")),
                );
            }
            world.wait(reply.header("retry-after").parse().unwrap()).await;
            way = WayBack::Forgot;
        }
        Err("the owner was told to wait again and again".into())
    }

    async fn fresh_link(&mut self, world: &mut World, way: WayBack) -> Result<String, String> {
        let notice = world.letters.iter().find(|letter| {
            letter.to() == OWNERS_ADDRESS
                && letter.text.contains("not me")
                && !letter.text.contains(OWNERS_IP)
        });
        let notice = notice.map(Letter::link).filter(|_| matches!(way, WayBack::Notice));
        match notice {
            Some(link) if self.takes_a_password(&link).await => return Ok(link),
            Some(link) => drop(self.browser.post(&link, &[]).await),
            None => drop(self.browser.forget_password(OWNERS_ADDRESS).await),
        }
        let newest = world.links(true).await.into_iter().rev().take(40);
        for link in newest {
            if self.takes_a_password(&link).await {
                return Ok(link);
            }
        }
        Err("the owner cannot get a link that works".into())
    }

    async fn takes_a_password(&mut self, link: &str) -> bool {
        !self.browser.get(link).await.texts("[name=new_password]").is_empty()
    }

    /// Picks the first event that was not the owner. They try their old password first, as people do.
    async fn fill_in(&mut self, world: &mut World, link: &str) -> Result<Reply, String> {
        let page = self.browser.get(link).await;
        let events =
            page.attributes("[data-event]", "data-event").into_iter().zip(page.texts("[data-event]"));
        let event = events.into_iter().find(|(_, text)| !text.contains(OWNERS_IP)).map(|(number, _)| number);
        let asks_for_code = !page.texts("[name=code]").is_empty();
        let code = if asks_for_code { self.code(world).await } else { String::new() };
        let mut submit = async |password: &str| {
            let mut fields = vec![("new_password", password), ("code", &code)];
            fields.extend(event.as_deref().map(|number| ("event", number)));
            self.browser.post(link, &fields).await
        };
        if event.is_some() || page.text("h1") == "This was not me" {
            let old = submit(&self.password).await;
            require(old.status != 303, "the stolen password was set again")?;
        }
        let new = world.new_password();
        let reply = submit(&new).await;
        if reply.status == 303 {
            self.password = new;
        }
        Ok(reply)
    }

    pub async fn sign_in_for_good(&mut self, world: &mut World) -> Verdict {
        require(self.sign_in(world).await, "the owner cannot sign in")
    }

    /// With the app's code, since a recovery code would get past a lock that the thief has left.
    async fn sign_in(&mut self, world: &mut World) -> bool {
        let mut reply = self.browser.sign_in("deniz", &self.password).await;
        if reply.header("location").ends_with("login/code") {
            let code = self.code(world).await;
            reply = self.browser.enter_code(&code).await;
        }
        reply.header("location").ends_with("devices")
    }

    async fn post_with_proof(&mut self, world: &mut World, page: &str, email: &str) -> Reply {
        let code = self.code(world).await;
        let fields = [("current_password", &*self.password), ("code", &code), ("email", email)];
        self.browser.post(page, &fields).await
    }

    /// Waits for a code that has not been used.
    async fn code(&self, world: &mut World) -> String {
        let Some(phone) = &self.phone else { return String::new() };
        world.site.wait(seconds(30)).await;
        world.now += 30;
        phone.code(world.now)
    }
}

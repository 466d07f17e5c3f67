//! How the owner takes the account back. They use only the controls that each page shows.

use super::World;
use super::owner::Owner;
use super::steps::WayBack;
use crate::model::rules::{Verdict, require};
use crate::support::*;

impl Owner {
    pub async fn take_back(&mut self, world: &mut World, mut way: WayBack) -> Verdict {
        // The thief's last flood may have been a moment ago. Its notices have now arrived.
        world.wait(181).await;
        for _ in 0..4 {
            let link = self.fresh_link(world, way).await?;
            let reply = self.fill_in(world, &link, way).await?;
            if reply.status == 429 && world.owners_link_was_used {
                world.wait(reply.header("retry-after").parse().unwrap()).await;
                way.notice = None;
                continue;
            }
            require(reply.status == 303, &format!("the owner was refused: {}", reply.text("main")))?;
            if self.browser.follow(reply).await.text(".notice").contains("No recovery code works") {
                self.replace_sheet(Vec::new());
            }
            return self.sign_in_for_good(world).await;
        }
        Err("the owner was told to wait again and again".into())
    }

    async fn fresh_link(&mut self, world: &mut World, way: WayBack) -> Result<String, String> {
        let is_notice =
            |letter: &&Letter| letter.to() == world.owners_address && letter.text.contains("not me");
        let notices: Vec<_> = world.letters.iter().filter(is_notice).map(Letter::link).collect();
        let mut has_asked = false;
        if let Some(link) = way.notice.and_then(|index| notices.iter().cycle().nth(index)) {
            if self.takes_a_password(link).await {
                return Ok(link.clone());
            }
            has_asked = self.browser.post(link, &[]).await.status == 303;
        }
        if !has_asked {
            self.browser.forget_password(&world.owners_address).await;
        }
        for link in world.links(true).await.into_iter().rev().take(40) {
            if self.takes_a_password(&link).await {
                return Ok(link);
            }
        }
        Err("the owner cannot get a link that works".into())
    }

    async fn takes_a_password(&mut self, link: &str) -> bool {
        !self.browser.get(link).await.texts("[name=new_password]").is_empty()
    }

    async fn fill_in(&mut self, world: &mut World, link: &str, way: WayBack) -> Result<Reply, String> {
        let mut page = self.browser.get(link).await;
        if let Some(query) = page.attributes("a[data-take-back]", "href").first() {
            page = self.browser.get(&format!("{link}{query}")).await;
        }
        let offered = page.attributes("[name=two_step]", "value");
        let wanted = if self.phone.is_some() { ["code", "keep", "off"] } else { ["off", "keep", "code"] };
        let answer = wanted.into_iter().find(|answer| offered.iter().any(|value| value == answer));

        let mut code = String::new();
        if !page.texts("[name=code]").is_empty() {
            let from_sheet = self.phone.as_ref().and_then(|phone| phone.recovery.last().cloned());
            // A later mailbox may never have heard of this sheet, if the thief had replaced it by then.
            let may_use_sheet = way.uses_recovery_code && world.owners_address == super::OWNERS_FIRST_ADDRESS;
            code = match from_sheet.filter(|_| may_use_sheet) {
                Some(code) => code,
                None => self.code(world).await,
            };
        }
        let mut submit = async |password: &str| {
            let mut fields = vec![("new_password", password), ("code", &code)];
            fields.extend(answer.map(|answer| ("two_step", answer)));
            self.browser.post(link, &fields).await
        };
        // They try their old password first, as people do. A link is sure to refuse only the week's first three.
        if answer.is_some() && world.is_among_first_passwords(&self.password, 3) {
            require(submit(&self.password).await.status != 303, "the stolen password was set again")?;
        }
        let new = world.new_password();
        let reply = submit(&new).await;
        if reply.status == 303 {
            self.password = new;
        }
        Ok(reply)
    }
}

//! A thief does whatever the stolen things allow, while an honest owner goes on changing phones, addresses,
//! passwords and recovery codes. Then the owner takes the account back, with only what they hold by then.
//!
//! The property: that works, the owner's present phone signs in, and nothing that the thief took or set up gets
//! in again, or keeps the owner out. `steps.rs` makes a story, `thief.rs`, `owner.rs` and `way_back.rs` play
//! their parts, and this file judges the end.

mod owner;
mod steps;
mod thief;
mod way_back;

use self::owner::Owner;
use self::steps::{Step, Story};
use self::thief::Thief;
use super::rules::{Verdict, require};
use crate::support::*;

/// Each of the owner's addresses starts with "home", and none of the thief's does.
const OWNERS_FIRST_ADDRESS: &str = "home@example.org";
const PASSWORD_STEM: &str = "vq7kd2mzx9wt4hb";
/// The story ends in time for the owner to wait out a limit on guessing within the 7 days.
const LONGEST_THEFT: u64 = 5 * 86_400;

#[test]
fn the_owner_keeps_the_account_under_session() {
    play_stories("session", 1);
}

#[test]
fn the_owner_keeps_the_account_under_jwt() {
    play_stories("jwt", 2);
}

fn play_stories(strategy: &'static str, seed: u64) {
    super::check(&steps::story(), seed, async |story| {
        let (site, mailbox) = Site::with_mail(strategy, &[]).await;
        let mut world = World {
            site,
            mailbox,
            now: START,
            owners_address: OWNERS_FIRST_ADDRESS.into(),
            letters: Vec::new(),
            passwords_made: 0,
            owners_link_was_used: false,
        };
        let verdict = play(&mut world, &story).await;
        world.site.stop().await;
        verdict
    });
}

/// What the owner and the thief share: the site, the time, and the mail that it has sent.
struct World {
    site: Site,
    mailbox: Mailbox,
    now: i64,
    owners_address: String,
    letters: Vec<Letter>,
    passwords_made: usize,
    /// Only a thief who has held a fresh link of the owner's can have used up its guesses.
    owners_link_was_used: bool,
}

impl World {
    async fn wait(&mut self, span: u64) {
        self.deliver().await;
        self.site.wait(seconds(span)).await;
        self.now += span as i64;
        self.deliver().await;
    }

    async fn deliver(&mut self) {
        self.letters.extend(self.mailbox.take_due(&self.site, self.now).await);
    }

    /// The links in the owner's mailbox, or else in the thief's, the oldest first.
    async fn links(&mut self, of_owner: bool) -> Vec<String> {
        self.deliver().await;
        let is_theirs = |to: &str| if of_owner { to == self.owners_address } else { !to.starts_with("home") };
        self.letters
            .iter()
            .filter(|letter| is_theirs(letter.to()) && letter.has_link())
            .map(Letter::link)
            .collect()
    }

    fn new_password(&mut self) -> String {
        self.passwords_made += 1;
        format!("{PASSWORD_STEM}{}", self.passwords_made)
    }

    fn is_among_first_passwords(&self, password: &str, count: usize) -> bool {
        password.strip_prefix(PASSWORD_STEM).is_none_or(|number| number.parse::<usize>().unwrap() < count)
    }
}

async fn play(world: &mut World, story: &Story) -> Verdict {
    let mut owner = Owner::register(world).await;
    for &chore in &story.before {
        owner.do_chore(world, chore).await?;
    }
    let (mut thief, began, address_before) = (Thief::new(world), world.now, world.owners_address.clone());
    for step in &story.theft {
        match *step {
            Step::Steal(loot) => thief.steal(world, &owner, loot).await,
            Step::Thief(act) => thief.act(world, act).await,
            Step::Owner(chore) => owner.do_chore(world, chore).await?,
            Step::Wait(span) if (world.now - began) as u64 + span <= LONGEST_THEFT => world.wait(span).await,
            Step::Wait(_) => {}
        }
        world.deliver().await;
    }

    owner.take_back(world, story.way_back).await?;
    // A mailbox that was added during the theft never heard that the thief made new recovery codes.
    let knows_every_sheet = world.owners_address == address_before;
    for code in thief.codes_that_must_fail(&owner, world.now, knows_every_sheet) {
        require(
            !owner.is_let_in_by(world, &code).await,
            "a code of the thief's, or a discarded one, signs in",
        )?;
    }
    owner.sign_in_for_good(world).await?;
    let (owners_links, thiefs_links) = (world.links(true).await.len(), world.links(false).await.len());
    // At once, and again when every link and every short limit has run out.
    for span in [0, 2 * 3600] {
        world.wait(span).await;
        thief.try_everything(world).await?;
        require(owner.browser.verdict().await == 200, "the thief signed the owner out")?;
        owner.sign_in_for_good(world).await?;
    }
    require(world.links(false).await.len() == thiefs_links, "the thief's mailbox was sent a link")?;
    require(owners_links > 0, "the owner was sent nothing")?;
    let address = owner.browser.get("email").await.text("[data-email]");
    require(address == world.owners_address, "the account's address is not the owner's")?;
    let mut owners_mail = world.letters.iter().filter(|letter| letter.to() == world.owners_address);
    let is_readable = |letter: &Letter| letter.text.contains("\nTime: ") || !letter.text.contains("deniz");
    require(owners_mail.all(is_readable), "a notice was not in the owner's language")
}

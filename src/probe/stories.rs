//! The stories. Each proves that its browser is in, and that its action worked, before it judges.

use std::time::Duration;

use super::actions::Purpose;
use super::browser::{Browser, Request};
use super::form::Page;
use super::gate::{Gate, Look};
use super::net::Net;
use super::plan::{Action, Plan};
use super::report::{Finding, Report, Story, Verdict};
use super::{Result, Trouble, trouble};
use crate::domain::{Password, Stopwatch};

/// A link, its confirmation page, and one more.
const MOST_SIGN_OUT_STEPS: usize = 3;

pub struct Player<'p> {
    pub plan: &'p Plan,
    pub gate: &'p Gate,
    pub net: &'p Net,
    pub password: &'p Password,
    pub watch: Duration,
}

impl<'p> Player<'p> {
    /// One at a time, since one story's action could end another's copy.
    pub async fn play_all(&self, first: Browser<'p>, report: &mut Report) {
        report.found.push(format!("A stranger is refused: {}", self.gate.stranger_trail()));
        report.credentials = self.credentials_of(&first).await;
        self.tidy_up(first).await;
        // The password is changed last, so that a failure to put it back spoils nothing else.
        for story in [Story::Fixation, Story::Signout, Story::Refresh, Story::SignoutOthers, Story::Password]
        {
            let mut finding = Finding::default();
            let outcome = match (story, &self.plan.refresh, &self.plan.signout_others, &self.plan.password) {
                (Story::Fixation, ..) => self.fixation(&mut finding).await,
                (Story::Signout, ..) => self.signout(&mut finding).await,
                (Story::Refresh, Some(action), ..) => self.refresh(action, &mut finding).await,
                (Story::SignoutOthers, _, Some(action), _) => self.signout_others(action, &mut finding).await,
                (Story::Password, .., Some(action)) => {
                    self.password(action, &mut finding, &mut report.password_left_changed).await
                }
                _ => Ok(Verdict::Skipped),
            };
            report.stories.insert(story, finding.conclude(story, outcome));
        }
    }

    async fn fixation(&self, finding: &mut Finding) -> Result<Verdict> {
        let mut owner = self.plan.browser(self.net, self.password.expose());
        // Some apps start a session only for a visitor whom they turn away.
        let mut visitor = self.plan.stranger(self.net);
        self.plan.open_private(&mut visitor).await?;
        owner.jar = visitor.jar.clone();
        let request = self.plan.signin.prepare(Purpose::SignIn, self.plan, &mut owner).await?;
        visitor.jar = owner.copy(&self.plan.url).jar;

        finding.note("sign in", &self.plan.signin.carry_out("the sign-in", request, &mut owner).await?.trail);
        let held_nothing = visitor.jar.iter_any().next().is_none();
        let look = self.gate.look(self.plan, &mut visitor).await?;
        finding.note(
            if held_nothing { "with no cookies, as before it" } else { "with the cookies from before it" },
            &look.trail,
        );
        self.prove_in(&mut owner, "the browser that signed in").await?;
        self.tidy_up(owner).await;
        Ok(if look.is_in { Verdict::StillIn } else { Verdict::Out })
    }

    async fn signout(&self, finding: &mut Finding) -> Result<Verdict> {
        let mut copy = self.sign_out(self.sign_in(self.password.expose()).await?, finding).await?;
        self.judge(finding, async || self.gate.look(self.plan, &mut copy).await).await
    }

    async fn refresh(&self, action: &Action, finding: &mut Finding) -> Result<Verdict> {
        let mut owner = self.sign_in(self.password.expose()).await?;
        let before = self.try_refresh(action, &mut owner).await?;
        finding.note("a refresh before", &before.trail);
        if !before.is_in {
            return trouble(format!("the refresh does not work even while signed in: {}", before.trail));
        }
        let mut copy = self.sign_out(owner, finding).await?;
        let look = async || {
            let look = self.try_refresh(action, &mut copy).await?;
            // It may be the dead access token in a header that is refused, and not the refresh token.
            let mut bare = copy.clone();
            bare.headers.retain(|(_, value)| {
                value.placeholders().iter().all(|name| !action.keep.contains_key(*name))
            });
            if look.is_in || bare.headers.len() == copy.headers.len() {
                return Ok(look);
            }
            let look = self.try_refresh(action, &mut bare).await?;
            copy = bare;
            Ok(look)
        };
        self.judge(finding, look).await
    }

    /// In, if it is given something new with which the private page lets it in.
    async fn try_refresh(&self, action: &Action, browser: &mut Browser<'p>) -> Result<Look> {
        let request = action.prepare(Purpose::Other, self.plan, browser).await?;
        let reply = browser.send(request).await?;
        browser.headers.clone_from(&self.plan.headers);
        if matches!(reply.status.as_u16(), 404 | 405) {
            return trouble(format!("the refresh is not at that address: {}", reply.trail));
        }
        let was_given = reply.status.is_success() && !Page::of(&reply).asks_for_a_password();
        // One that does not rotate its refresh token sends only the access token.
        let before = browser.values.clone();
        let is_missing = action.keep_from(&reply, browser).is_some();
        if !was_given || (is_missing && browser.values == before) {
            return Ok(Look { is_in: false, trail: reply.trail });
        }
        let look = self.gate.look(self.plan, browser).await?;
        Ok(Look { trail: format!("{}, {}", reply.trail, look.trail), ..look })
    }

    async fn signout_others(&self, action: &Action, finding: &mut Finding) -> Result<Verdict> {
        let (mut owner, mut other) = self.two_devices(finding).await?;
        let request = action.prepare(Purpose::SignOutOthers, self.plan, &mut owner).await?;
        let reply = action.carry_out("signing the others out", request, &mut owner).await?;
        finding.note("sign the others out", &reply.trail);
        let asked_for_more = Page::of(&reply).asks_for_a_password() && !reply.first_status.is_redirection();
        let verdict = self.judge(finding, async || self.gate.look(self.plan, &mut other).await).await?;
        self.tidy_up(owner).await;
        if verdict == Verdict::StillIn && asked_for_more {
            return trouble(
                "the answer asks for a password, so it may not have worked: add that to its `fields`",
            );
        }
        Ok(verdict)
    }

    /// Looks now and through the watch. A refusal counts only if the app lets somebody in after it.
    async fn judge(
        &self,
        finding: &mut Finding,
        mut look: impl AsyncFnMut() -> Result<Look>,
    ) -> Result<Verdict> {
        let since = Stopwatch::start();
        let first = look().await?;
        let verdict = self.keep_watching(finding, first, since, look).await?;
        if verdict != Verdict::StillIn {
            self.prove_open(self.password.expose()).await?;
        }
        Ok(verdict)
    }

    pub async fn prove_open(&self, password: &str) -> Result<()> {
        let control = self.sign_in(password).await.map_err(|Trouble(cause)| {
            Trouble(format!("it was refused, but then so was a new sign-in: {cause}"))
        })?;
        self.tidy_up(control).await;
        Ok(())
    }

    /// The owner, and another device that is proved to be in beside it.
    pub async fn two_devices(&self, finding: &mut Finding) -> Result<(Browser<'p>, Browser<'p>)> {
        let mut other = self.sign_in(self.password.expose()).await?.copy(&self.plan.url);
        let owner = self.sign_in(self.password.expose()).await?;
        finding.note(
            "the other device before",
            &self.prove_in(&mut other, "after a second sign-in, the first device").await?,
        );
        Ok((owner, other))
    }

    pub async fn sign_in(&self, password: &str) -> Result<Browser<'p>> {
        let mut browser = self.plan.browser(self.net, password);
        self.plan.send_sign_in(&mut browser).await?;
        self.prove_in(&mut browser, "a browser that has just signed in").await?;
        Ok(browser)
    }

    async fn prove_in(&self, browser: &mut Browser<'p>, who: &str) -> Result<String> {
        let Look { is_in, trail } = self.gate.look(self.plan, browser).await?;
        if is_in { Ok(trail) } else { trouble(format!("{who} is not let in: {trail}")) }
    }

    /// Returns a copy that was proved to work just before the request that signed the owner out.
    async fn sign_out(&self, mut owner: Browser<'p>, finding: &mut Finding) -> Result<Browser<'p>> {
        let (action, plan) = (&self.plan.signout, self.plan);
        let mut request = match action.method {
            Some(_) => action.prepare(Purpose::SignOut, plan, &mut owner).await?,
            None => Request::get(action.url(&plan.url, &owner)?),
        };
        let (mut sent, mut last) = (Vec::new(), String::new());
        for _ in 0..=MOST_SIGN_OUT_STEPS {
            // The owner goes first, so that a cookie which changes at each request is not left behind.
            let before = self.prove_in(&mut owner, "the copy").await?;
            let copy = owner.copy(&plan.url);
            sent.push((request.method.clone(), request.url.clone()));
            let opened = request.method.is_safe().then(|| request.url.clone());
            let reply = action.carry_out("the sign-out", request, &mut owner).await?;
            last.clone_from(&reply.trail);

            // A program drops its tokens by itself, so only its cookies can still let it in.
            let mut left = plan.stranger(self.net);
            left.jar = owner.jar.clone();
            let is_done = !self.gate.look(plan, &mut left).await?.is_in;
            owner.jar = left.jar;
            let is_page_for_a_program =
                action.method.is_none() && sent.len() == 1 && !plan.signin.keep.is_empty();
            if is_done && !is_page_for_a_program {
                if !plan.signin.keep.is_empty() && action.method.is_some() && !reply.first_status.is_success()
                {
                    return trouble(format!("the sign-out was not acknowledged: {}", reply.trail));
                }
                finding.note("the copy before", &before);
                finding.note("sign out", &reply.trail);
                return Ok(copy);
            }
            let page = Page::of(&reply);
            let link = page
                .sign_out_link()
                .map(|link| Request { from: Some(page.url.clone()), ..Request::get(link.clone()) });
            // A page that only links to the way out has forms for other things.
            let is_confirmation = opened.is_some_and(|url| url == page.url)
                && (sent.len() > 1 || link.as_ref().is_none_or(|link| link.url == page.url));
            let purpose = if is_confirmation { Purpose::ConfirmSignOut } else { Purpose::SignOut };
            let next = action.fill_in(purpose, &page, &owner)?.or(link);
            match next.filter(|next| !sent.contains(&(next.method.clone(), next.url.clone()))) {
                Some(next) => request = next,
                None => break,
            }
        }
        trouble(format!("the browser is still signed in after the sign-out: {last}"))
    }

    /// Leaves no device behind, if it can. It has no bearing on any verdict.
    pub async fn tidy_up(&self, browser: Browser<'p>) {
        let _ = self.sign_out(browser, &mut Finding::default()).await;
    }
}

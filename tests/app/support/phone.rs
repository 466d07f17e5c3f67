//! An authenticator app, and the recovery codes that came with it.

use totp_rs::Totp;

use super::{Browser, PASSWORD, Reply};

#[derive(Clone)]
pub struct Phone {
    pub totp: Totp,
    pub recovery: Vec<String>,
}

impl Phone {
    pub fn scan(page: &Reply) -> Self {
        let uri = &page.attributes("a[href^='otpauth:']", "href")[0];
        Self { totp: Totp::from_url(uri).unwrap(), recovery: Vec::new() }
    }

    /// Turns two-step sign-in on, with the code of that time.
    pub async fn set_up(browser: &mut Browser, now: i64) -> Self {
        let phone = Self::scan(&browser.get("two-step").await.expect(200));
        let done =
            browser.post("two-step", &[("current_password", PASSWORD), ("code", &phone.code(now))]).await;
        Self { recovery: done.expect(200).attributes("[data-recovery-code]", "data-recovery-code"), ..phone }
    }

    /// Moves to a new phone, or sets up the first. `None` if that is refused.
    pub async fn replace(browser: &mut Browser, password: &str, old_code: &str, now: i64) -> Option<Self> {
        let page = browser.get("two-step/replace").await;
        let phone = (page.status == 200).then(|| Self::scan(&page))?;
        let fields = [("current_password", password), ("code", &phone.code(now)), ("current_code", old_code)];
        let recovery =
            browser.post("two-step", &fields).await.attributes("[data-recovery-code]", "data-recovery-code");
        (!recovery.is_empty()).then_some(Self { recovery, ..phone })
    }

    pub fn code(&self, at: i64) -> String {
        self.totp.generate(at.unsigned_abs()).to_string()
    }
}

impl Browser {
    /// Gives `deniz`'s password, and is asked for a code.
    pub async fn half_in(mut self) -> Self {
        assert_eq!(self.sign_in("deniz", PASSWORD).await.location(), self.path("login/code"));
        self
    }

    pub async fn enter_code(&mut self, code: &str) -> Reply {
        self.post("login/code", &[("code", code)]).await
    }
}

//! A simulated second service, to which one browser sends its tokens after each step.

use super::moment::StepResult;
use super::sandbox::{AUDIENCE, Sandbox};
use super::script::Who;
use super::stage::Stage;
use super::verifier::Verifier;
use crate::signing::audience;

/// A service that verifies tokens with only the published keys and the current time. It has no database.
pub struct SecondService {
    verifier: Verifier,
    visitor: Who,
    /// Copies of the browser's credential and its latest service token. The app clears a cookie that no
    /// longer works, but a thief would keep both, so they are kept here.
    credential: String,
    service_token: String,
}

impl SecondService {
    pub async fn new(sandbox: &Sandbox, visitor: Who) -> anyhow::Result<Self> {
        let verifier = Verifier::fetch_keys(sandbox).await?;
        Ok(Self { verifier, visitor, credential: String::new(), service_token: String::new() })
    }

    /// Records in `moment` whether this service accepts the browser's own credential, and whether it accepts
    /// the browser's service token.
    pub async fn receive(&mut self, stage: &mut Stage, moment: &mut StepResult) -> anyhow::Result<()> {
        let (sandbox, browser) = (&stage.sandbox, &mut stage.browsers[self.visitor as usize]);
        let now = sandbox.store.clock.now();
        if self.credential.is_empty() {
            browser.token(sandbox).clone_into(&mut self.credential);
        }
        let own_audience = audience(sandbox.mount.id);
        moment
            .second_service
            .insert(self.visitor, self.verifier.verify(&self.credential, &own_audience, now).is_some());

        if sandbox.mount.id.has_api() {
            if let Some(token) = browser.ask_for_service_token(sandbox).await? {
                self.service_token = token;
            }
            moment.exchanges.append(&mut browser.log);
            moment
                .service_token
                .insert(self.visitor, self.verifier.verify(&self.service_token, AUDIENCE, now).is_some());
        }
        Ok(())
    }
}

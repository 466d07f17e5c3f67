//! Summarises what went wrong in a run, in sentences.

use std::time::Duration;

use super::moment::StepResult;
use super::play::Run;
use super::script::Who;
use super::standing::Standing;
use crate::domain::Timestamp;
use crate::text::{Message, message};

impl Run {
    /// Returns one sentence for each browser and each problem `Standing` that it had. The sentence describes
    /// the first period that the browser spent in that standing.
    pub fn findings(&self) -> Vec<Message> {
        let notable = [Standing::Wrongful, Standing::Needless, Standing::Stale, Standing::Unavailable];
        let pairs = Who::ALL.iter().flat_map(|&who| notable.map(|standing| (who, standing)));
        pairs.filter_map(|(who, standing)| self.finding(who, standing)).collect()
    }

    fn finding(&self, who: Who, standing: Standing) -> Option<Message> {
        let from_start =
            &self.steps[self.steps.iter().position(|moment| moment.standing[&who] == standing)?..];
        let (period, after) = from_start
            .split_at(from_start.iter().take_while(|moment| moment.standing[&who] == standing).count());
        let finding = match standing {
            Standing::Wrongful => self.with_ending(message("finding-wrongful"), who, period, after.first()),
            Standing::Stale => self.with_ending(message("finding-stale"), who, period, after.first()),
            Standing::Unavailable => message("finding-unavailable"),
            _ => message("finding-needless"),
        };
        Some(finding.with("who", who.capitalised()))
    }

    /// Adds to `finding` how and when the period `period` ended. A run observes the browsers only after each
    /// step, so if the period ended during a wait, the exact time is taken from the token's expiry.
    fn with_ending(
        &self,
        finding: Message,
        who: Who,
        period: &[StepResult],
        end: Option<&StepResult>,
    ) -> Message {
        let Some(end) = end else { return finding.with("end", "never") };
        let (start, last) = (period[0].elapsed_seconds, period[period.len() - 1].elapsed_seconds);
        let since_start = |seconds: u64| Duration::from_secs(seconds - start);
        let token = end
            .exchanges
            .iter()
            .find(|exchange| exchange.browser == who)
            .and_then(|sent| sent.token.as_ref());
        let expiry = token.and_then(|token| token.claims.get("exp")?.as_i64());
        let expiry = expiry.map(|expiry| Timestamp(expiry).since(self.began_at).as_secs());
        match expiry.filter(|expiry| (last + 1..=end.elapsed_seconds).contains(expiry)) {
            Some(expiry) => finding.with("end", "expiry").with("span", since_start(expiry)),
            None if end.elapsed_seconds == start => finding.with("end", "step"),
            None if end.elapsed_seconds == last => {
                finding.with("end", "exact").with("span", since_start(last))
            }
            None if last == start => {
                finding.with("end", "early").with("until", since_start(end.elapsed_seconds))
            }
            None => finding
                .with("end", "between")
                .with("span", since_start(last))
                .with("until", since_start(end.elapsed_seconds)),
        }
    }
}

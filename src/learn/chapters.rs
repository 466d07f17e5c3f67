//! The tour's chapters, in the order in which teams usually meet these problems. Each chapter's outcome comes
//! from a real run in the lab.

use crate::domain::StrategyId::{self, Cutoff, Denylist, Jwt, Refresh, Session, Stateless};
use crate::text::{Message, message};

pub struct Chapter {
    /// The chapter's title. The rest of its text is in this message's attributes, in `locales/*/tour.ftl`.
    pub title: Message,
    pub steps: &'static str,
    /// The strategies to show. The chapter is about the last one.
    pub designs: &'static [StrategyId],
    /// The whole source file of the strategy that the chapter is about.
    pub source: &'static str,
}

pub static CHAPTERS: [Chapter; 6] = [
    Chapter {
        title: message("chapter-stateless"),
        steps: "signin:home,outage",
        designs: &[Stateless],
        source: include_str!("../strategy/stateless.rs"),
    },
    Chapter {
        title: message("chapter-cafe"),
        steps: "signin:cafe,signin:thief,signin:home,revoke:home:cafe,password:home,wait:23h59m",
        designs: &[Stateless],
        source: include_str!("../strategy/stateless.rs"),
    },
    Chapter {
        title: message("chapter-refresh"),
        steps: "signin:cafe,signin:home,revoke:home:cafe,wait:14m,wait:1m",
        designs: &[Stateless, Refresh],
        source: include_str!("../strategy/refresh.rs"),
    },
    Chapter {
        title: message("chapter-cutoff"),
        steps: "signin:cafe,signin:phone,signin:home,revoke:home:cafe,password-keep:home",
        designs: &[Refresh, Cutoff],
        source: include_str!("../strategy/cutoff.rs"),
    },
    Chapter {
        title: message("chapter-lists"),
        steps: "signin:cafe,signin:phone,signin:home,revoke:home:cafe,password-keep:home",
        designs: &[Cutoff, Denylist, Jwt],
        source: include_str!("../strategy/jwt.rs"),
    },
    Chapter {
        title: message("chapter-session"),
        steps: "signin:cafe,signin:phone,signin:home,revoke:home:cafe,password-keep:home",
        designs: &[Jwt, Session],
        source: include_str!("../strategy/session.rs"),
    },
];

impl Chapter {
    /// Returns the lines of the strategy's `check` function, taken from the source that was compiled.
    pub fn code(&self) -> Vec<&'static str> {
        let from_start = self.source.lines().skip_while(|line| !line.starts_with("    async fn check("));
        let body = from_start.take_while(|line| *line != "    }");
        body.map(|line| line.strip_prefix("    ").unwrap_or(line)).chain(["}"]).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_check_fits_the_tours_box_and_the_sessions_is_half_the_tokens() {
        for line in CHAPTERS.iter().flat_map(Chapter::code) {
            assert!(line.chars().count() <= 80, "{line}");
        }
        let [.., jwt, session] = &CHAPTERS;
        assert!(session.code().len() * 2 <= jwt.code().len());
    }
}

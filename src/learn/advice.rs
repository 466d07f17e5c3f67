//! The recommendations that `/decide` can give.

use crate::domain::StrategyId::{self, Jwt, Refresh, Session, Stateless};
use crate::text::{Message, message};

pub struct Recommendation {
    /// The headline. The reasons are in this message's attributes, in `locales/*/decide.ftl`.
    pub headline: Message,
    pub strategy: StrategyId,
    /// Whether to give other services short-lived tokens of their own.
    pub with_service_tokens: bool,
    pub runner_up: StrategyId,
}

pub const SESSION: Recommendation = Recommendation {
    headline: message("advice-session"),
    strategy: Session,
    with_service_tokens: false,
    runner_up: Jwt,
};

pub const NO_READ_AND_NO_DELAY: Recommendation = Recommendation {
    headline: message("advice-no-read-and-no-delay"),
    strategy: Session,
    with_service_tokens: false,
    runner_up: Refresh,
};

pub const SERVICE_TOKENS: Recommendation = Recommendation {
    headline: message("advice-service-tokens"),
    strategy: Session,
    with_service_tokens: true,
    runner_up: Refresh,
};

pub const TOKENS_FROM_A_PROXY: Recommendation = Recommendation {
    headline: message("advice-tokens-from-a-proxy"),
    strategy: Session,
    with_service_tokens: true,
    runner_up: Jwt,
};

pub const TOKENS_FALLING_SHORT: Recommendation = Recommendation {
    headline: message("advice-tokens-falling-short"),
    strategy: Session,
    with_service_tokens: true,
    runner_up: Refresh,
};

pub const REFRESH: Recommendation = Recommendation {
    headline: message("advice-refresh"),
    strategy: Refresh,
    with_service_tokens: false,
    runner_up: Session,
};

pub const STATELESS: Recommendation = Recommendation {
    headline: message("advice-stateless"),
    strategy: Stateless,
    with_service_tokens: false,
    runner_up: Refresh,
};

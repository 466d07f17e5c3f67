//! Parsers for the values of flags. Each error says how to write a valid value.

use std::net::{IpAddr, SocketAddr, ToSocketAddrs};
use std::time::Duration;

use anyhow::{Context, ensure};
use axum::http::HeaderValue;
use ipnet::IpNet;
use lettre::message::Mailbox;
use url::{Position, Url};

use crate::domain::{EmailAddress, Label, StrategyId};
use crate::signing::ISSUER;
use crate::signing::key_file::Algorithm;
use crate::text::words;

pub fn items(list: &str) -> impl Iterator<Item = &str> {
    list.split(',').map(str::trim).filter(|item| !item.is_empty())
}

pub fn listen(text: &str) -> anyhow::Result<SocketAddr> {
    let found = text.to_socket_addrs().ok().and_then(|addresses| addresses.min_by_key(SocketAddr::is_ipv6));
    found.context("write an address and a port, like 127.0.0.1:3000")
}

pub fn origin(text: &str) -> anyhow::Result<String> {
    let url = Url::parse(text).ok().filter(|url| matches!(url.scheme(), "http" | "https"));
    let url = url.context("write it like https://example.org")?;
    let origin = url.origin().ascii_serialization();
    ensure!(
        url.as_str() == format!("{origin}/"),
        "the app lives at the root of its host, so write just {origin}"
    );
    Ok(origin)
}

/// Parses an origin into the form that a browser sends in `Origin`. A desktop app may use its own scheme, as
/// in `tauri://localhost`.
pub fn allowed_origin(text: &str) -> anyhow::Result<HeaderValue> {
    let url = Url::parse(text).ok().filter(|url| url.has_host() && !text.contains('*'));
    let origin = url
        .as_ref()
        .map(|url| format!("{}://{}", url.scheme(), &url[Position::BeforeHost..Position::AfterPort]));
    let is_whole =
        |origin: &String| url.as_ref().is_some_and(|url| url.as_str().trim_end_matches('/') == origin);
    origin.filter(is_whole).and_then(|origin| origin.to_lowercase().parse().ok()).with_context(|| {
        format!("--allowed-origins has {text:?}: name each origin in full, like https://app.example.org, with no path and no *")
    })
}

/// Parses the cookie prefix. It may not start with an underscore, because browsers give a special meaning to
/// some such names, like `__Host-`.
pub fn cookie_prefix(text: &str) -> anyhow::Result<String> {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '-' | '_'));
    ensure!(
        is_plain && text.len() <= 32 && text.starts_with(|c: char| c.is_ascii_alphanumeric()),
        "write up to 32 letters, digits, - and _, beginning with a letter or digit"
    );
    Ok(text.to_owned())
}

pub fn positive_span(text: &str) -> anyhow::Result<Duration> {
    let span = words::parse_span(text).map_err(anyhow::Error::msg)?;
    ensure!(!span.is_zero(), "write at least 1s");
    Ok(span)
}

pub fn site_name(text: &str) -> anyhow::Result<String> {
    // The name appears twice in the QR code for an authenticator app, which has limited room.
    ensure!(text.len() <= 100, "write at most 100 bytes");
    Ok(Label::parse(text)?.context("write a name, like \"Team wiki\"")?.as_str().to_owned())
}

pub fn sender(text: &str) -> anyhow::Result<Mailbox> {
    // A mail header needs quotes around a name such as `Acme, Inc.`, but nobody types them.
    let with_unquoted_name = || {
        let (name, address) = text.trim().strip_suffix('>')?.split_once('<')?;
        let is_a_name = !name.contains(|c: char| c == '@' || c.is_control());
        is_a_name.then_some(Mailbox::new(Some(name.trim().to_owned()), address.trim().parse().ok()?))
    };
    let sender = text.trim().parse::<Mailbox>().ok().or_else(with_unquoted_name);
    let in_ascii = sender.and_then(|sender| {
        Some(Mailbox { email: EmailAddress::parse(sender.email.as_ref()).ok()?.for_smtp()?, ..sender })
    });
    in_ascii.context("write it like wiki@example.org, or \"Wiki <wiki@example.org>\"")
}

pub fn algorithm(text: &str) -> anyhow::Result<Algorithm> {
    Ok(text.to_lowercase().parse()?)
}

pub fn strategies(list: &str) -> anyhow::Result<Vec<StrategyId>> {
    if list.trim() == "all" {
        return Ok(StrategyId::ALL.to_vec());
    }
    let chosen: Option<Vec<StrategyId>> = items(list)
        .map(|item| item.parse().ok().filter(|id: &StrategyId| id.is_for_real_accounts()))
        .collect();
    let chosen = chosen.filter(|chosen| !chosen.is_empty());
    let chosen = chosen.with_context(|| {
        format!("--strategies {list:?} will not do: write session, jwt, session,jwt or all")
    })?;
    Ok(StrategyId::ALL.iter().copied().filter(|id| chosen.contains(id)).collect())
}

pub fn audience(name: &str) -> anyhow::Result<String> {
    ensure!(
        name.len() <= 200 && name.chars().all(|c| c.is_ascii_alphanumeric() || "-._:/".contains(c)),
        "--audiences has {name:?}: write names or URLs of letters, digits and -._:/, separated by commas"
    );
    ensure!(name.split('/').next() != Some(ISSUER), "--audiences has {name:?}, which is this app's own name");
    Ok(name.to_owned())
}

pub fn proxy(text: &str) -> anyhow::Result<IpNet> {
    let range = text.parse().or_else(|_| text.parse().map(|address: IpAddr| address.to_canonical().into()));
    range.ok().with_context(|| {
        format!("--trusted-proxies has {text:?}: write an address or a range, like 10.0.0.0/8")
    })
}

//! A client for a range service, such as the Pwned Passwords API. We send only the first five hex digits of
//! the password's hash, and the service returns the hashes that start with them.

use std::time::Duration;

use anyhow::{Context, ensure};
use reqwest::{Client, StatusCode, redirect};
use url::{Host, Url};

use super::entry::Digest;
use crate::http_client::read_at_most;

const RESPONSE_TIMEOUT: Duration = Duration::from_secs(3);
const MAX_RESPONSE_BYTES: usize = 1 << 20;

pub struct RangeService {
    client: Client,
    /// The service's URL, whose path ends with `/range/`.
    base: Url,
}

impl RangeService {
    pub fn at(url: &Url) -> anyhow::Result<Self> {
        let mut base = url.clone();
        base.set_path(&format!("{}/range/", url.path().trim_end_matches('/').trim_end_matches("/range")));
        let mut client = Client::builder()
            .timeout(RESPONSE_TIMEOUT)
            .redirect(redirect::Policy::none())
            .user_agent("session-vs-jwt");
        if url.scheme() == "http" {
            client = client.tls_certs_only([]);
        }
        if matches!(url.host(), Some(Host::Domain("localhost") | Host::Ipv4(_) | Host::Ipv6(_))) {
            client = client.no_proxy();
        }
        Ok(Self { client: client.build().context("cannot set up TLS for --breached-passwords")?, base })
    }

    pub async fn has(&self, digest: &Digest) -> anyhow::Result<bool> {
        let digits = hex::encode_upper(digest);
        let (prefix, suffix) = digits.split_at(5);
        let mut url = self.base.clone();
        url.set_path(&format!("{}{prefix}", self.base.path()));
        // Ask for padding, so that the response's size does not reveal the hash prefix to an eavesdropper.
        // The prefix must stay out of the log too, so the URL is removed from errors.
        let sent = self.client.get(url).header("add-padding", "true").send().await;
        let mut response = sent.map_err(reqwest::Error::without_url)?;
        ensure!(response.status() == StatusCode::OK, "the service answered {}", response.status());
        let body =
            read_at_most(&mut response, MAX_RESPONSE_BYTES).await.map_err(reqwest::Error::without_url)?;
        let body = body.context("the service's answer is over 1 MiB")?;

        let body = String::from_utf8_lossy(&body);
        let row = |line: &str| {
            let (listed, count) = line.split_once(':').filter(|(listed, _)| listed.len() == suffix.len())?;
            // A padding row has a count of 0.
            Some(count.trim().parse::<u64>().ok()? > 0 && listed.eq_ignore_ascii_case(suffix))
        };
        let lines =
            body.trim_start_matches('\u{feff}').lines().map(str::trim).filter(|line| !line.is_empty());
        let rows: Option<Vec<bool>> = lines.map(row).collect();
        Ok(rows.context("the service's answer is not lines of SUFFIX:COUNT")?.contains(&true))
    }
}

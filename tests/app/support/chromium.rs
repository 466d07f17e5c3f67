//! A real Chromium with a profile of its own, driven through chromedriver.

use std::os::unix::process::CommandExt;
use std::process::Command;

use aws_lc_rs::digest::{SHA256, digest};
use base64::prelude::*;
use fantoccini::elements::Element;
use fantoccini::{Client, ClientBuilder, Locator};
use hyper_util::client::legacy::connect::HttpConnector;
use serde_json::json;
use tempfile::TempDir;

use super::services::{Certificate, Daemon, free_port, is_root};
use super::{PASSWORD, run, until};

pub const NO_SCRIPT: &str = "--blink-settings=scriptEnabled=false";
pub const WITH_QUOTA: &str = "DeviceBoundSessions";
pub const NO_QUOTA: &str = "DeviceBoundSessions:RefreshQuota/false";

pub struct Chromium {
    pub client: Client,
    driver: Daemon,
    driver_port: u16,
    _profile: TempDir,
}

impl Chromium {
    pub async fn start(extra: &[&str]) -> Self {
        let (port, profile) = (free_port(), TempDir::new().unwrap());
        let mut command = Command::new("chromedriver");
        let driver = Daemon::start(command.arg(format!("--port={port}")).process_group(0), port).await;
        let profile_flag = format!("--user-data-dir={}", profile.path().display());
        let mut flags = vec![
            "--headless",
            "--disable-gpu",
            "--disable-quic",
            "--no-first-run",
            "--disable-sync",
            &profile_flag,
        ];
        flags.extend([
            "--disable-background-networking",
            "--disable-component-update",
            "--window-size=1100,900",
        ]);
        flags.push("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
        flags.extend(is_root().then_some("--no-sandbox"));
        flags.extend(extra);
        let mut builder = ClientBuilder::new(HttpConnector::new());
        builder
            .capabilities([("goog:chromeOptions".to_owned(), json!({"args": flags}))].into_iter().collect());
        let client = builder.connect(&format!("http://127.0.0.1:{port}")).await.unwrap();
        Self { client, driver, driver_port: port, _profile: profile }
    }

    /// Trusts `certificate` by its key. A browser that only ignored the error would cache nothing.
    pub async fn trusting(certificate: &Certificate, extra: &[&str]) -> Self {
        let pin = BASE64_STANDARD.encode(digest(&SHA256, &certificate.public_key_der));
        Self::start(&[&[&*format!("--ignore-certificate-errors-spki-list={pin}")], extra].concat()).await
    }

    /// Trusts `certificate`, and speaks DBSC with keys in software.
    pub async fn binding_keys(features: &str, certificate: &Certificate) -> Self {
        let features =
            format!("--enable-features={features},EnableBoundSessionCredentialsSoftwareKeysForManualTesting");
        Self::trusting(certificate, &[NO_SCRIPT, &features]).await
    }

    pub async fn wait_for_cookie(&self, name: &str) {
        until(name, async || self.client.get_named_cookie(name).await.is_ok()).await;
    }

    /// Lets a script run in our pages, whose policy forbids any. They then stand for a site with an XSS hole.
    pub async fn ignore_content_security_policy(&self) {
        self.send_to_devtools("Page.setBypassCSP", json!({"enabled": true})).await;
    }

    pub async fn run_in_every_page(&self, script: &str) {
        self.send_to_devtools("Page.addScriptToEvaluateOnNewDocument", json!({"source": script})).await;
    }

    async fn send_to_devtools(&self, method: &str, parameters: serde_json::Value) {
        let session = self.client.session_id().await.unwrap().unwrap();
        let command = json!({"cmd": method, "params": parameters});
        let url = format!("http://127.0.0.1:{}/session/{session}/goog/cdp/execute", self.driver_port);
        let client = reqwest::Client::builder().no_proxy().build().unwrap();
        client.post(url).body(command.to_string()).send().await.unwrap().error_for_status().unwrap();
    }

    pub async fn open(&self, url: &str) {
        self.client.goto(url).await.unwrap();
    }

    pub async fn fill(&self, name: &str, text: &str) {
        let field = self.client.find(Locator::Css(&format!("input[name={name}]"))).await.unwrap();
        field.clear().await.unwrap();
        field.send_keys(text).await.unwrap();
    }

    /// Clicks the link or button with exactly this text, and waits for the next page.
    pub async fn press(&self, text: &str) {
        let page = self.client.find(Locator::Css("html")).await.unwrap();
        let control = format!("(//main//button | //main//a)[normalize-space() = '{text}']");
        let control = self.client.find(Locator::XPath(&control)).await.expect(text);
        until("it takes clicks", async || control.css_value("pointer-events").await.unwrap() != "none").await;
        control.click().await.unwrap();
        self.wait_for_page_after(&page).await;
    }

    /// The driver would wait for the first click's page, so a script clicks.
    pub async fn press_twice(&self, selector: &str) {
        let page = self.client.find(Locator::Css("html")).await.unwrap();
        let clicks = "const button = document.querySelector(arguments[0]);
                      button.click(); setTimeout(() => button.click(), 200);";
        self.client.execute(clicks, vec![selector.into()]).await.unwrap();
        self.wait_for_page_after(&page).await;
    }

    async fn wait_for_page_after(&self, page: &Element) {
        until("the next page loads", async || page.tag_name().await.is_err()).await;
        self.client.wait().for_element(Locator::Css("main")).await.unwrap();
    }

    /// `page` is the URL of the sign-in or registration form, and `button` its button.
    pub async fn enter(&self, page: &str, button: &str) {
        self.open(page).await;
        self.fill("username", "deniz").await;
        self.fill("password", PASSWORD).await;
        self.press(button).await;
    }

    pub async fn text(&self, selector: &str) -> String {
        self.client.find(Locator::Css(selector)).await.expect(selector).text().await.unwrap()
    }

    /// With what only a screen reader gets.
    pub async fn content(&self, selector: &str) -> String {
        let element = self.client.find(Locator::Css(selector)).await.expect(selector);
        element.prop("textContent").await.unwrap().unwrap()
    }

    pub async fn count(&self, selector: &str) -> usize {
        self.client.find_all(Locator::Css(selector)).await.unwrap().len()
    }
}

impl Drop for Chromium {
    /// The browser is in the driver's process group, which this test made.
    fn drop(&mut self) {
        let _ = run(Command::new("sh").args(["-c", &format!("kill -KILL -{}", self.driver.0.id())]), "");
    }
}

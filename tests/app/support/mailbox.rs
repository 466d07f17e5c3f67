//! A folder that a site writes its mail to.

use std::collections::BTreeMap;
use std::path::Path;

use base64::prelude::*;
use percent_encoding::percent_decode_str;
use tempfile::TempDir;

use super::{Browser, PASSWORD, Reply, Site, until};

pub struct Mailbox(TempDir);

#[derive(Clone, Debug)]
pub struct Letter {
    /// By lower-case name.
    pub headers: BTreeMap<String, String>,
    pub text: String,
}

impl Site {
    pub async fn with_mail(strategy: &'static str, flags: &[&str]) -> (Self, Mailbox) {
        let mailbox = Mailbox::new();
        (Self::with(strategy, &[&["--mail", mailbox.folder()], flags].concat()).await, mailbox)
    }
}

impl Mailbox {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn folder(&self) -> &str {
        self.0.path().to_str().unwrap()
    }

    /// Waits for the queue, but not for a notice that is held back in case a code comes.
    pub async fn take(&self, site: &Site) -> Vec<Letter> {
        let queued = "mails WHERE due_at IS NOT NULL AND (kind <> 'no-code' OR tries > 0)";
        until("the queue is empty", async || site.count(queued).await == 0).await;
        take_letters(self.0.path())
    }

    /// Waits for every message that is due at `now`, on the site's clock.
    pub async fn take_due(&self, site: &Site, now: i64) -> Vec<Letter> {
        let due = format!("mails WHERE due_at <= {now} OR (due_at IS NOT NULL AND tries > 0)");
        until("the queue is empty", async || site.count(&due).await == 0).await;
        take_letters(self.0.path())
    }

    pub async fn only(&self, site: &Site) -> Letter {
        let mut letters = self.take(site).await;
        assert_eq!(letters.len(), 1, "{letters:#?}");
        letters.remove(0)
    }

    /// Gives `browser`'s account that address, and confirms it. Returns whatever else that caused.
    pub async fn confirm(
        &self,
        site: &Site,
        browser: &mut Browser,
        address: &str,
        password: &str,
    ) -> Vec<Letter> {
        browser.post("email", &[("email", address), ("current_password", password)]).await.expect(303);
        browser.post(&self.only(site).await.link(), &[]).await.expect(303);
        self.take(site).await
    }

    /// Presses the button on a stale link's page, and returns the message that it sends.
    pub async fn renew(&self, site: &Site, stale: &Letter) -> Letter {
        let mut browser = site.browser();
        let form = browser.fill(&stale.link(), "Send me a new link", &[]).await;
        browser.submit(&form).await.expect(303);
        self.only(site).await
    }

    /// Registers `deniz`, with the address `deniz@example.org`.
    pub async fn owner(&self, site: &Site) -> Browser {
        let mut owner = site.owner().await;
        assert!(self.confirm(site, &mut owner, "deniz@example.org", PASSWORD).await.is_empty());
        owner
    }
}

/// Reads and deletes the messages in `folder`, the oldest first.
pub fn take_letters(folder: &Path) -> Vec<Letter> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "eml"));
    paths.sort();
    let take = |path| {
        let letter = Letter::parse(&std::fs::read_to_string(&path).unwrap());
        std::fs::remove_file(path).unwrap();
        letter
    };
    paths.into_iter().map(take).collect()
}

/// A header holds text that is not ASCII in encoded words. The space between two of them is not text.
fn decode_words(header: &str) -> String {
    let decode =
        |word: &regex::Captures| String::from_utf8(BASE64_STANDARD.decode(&word[1]).unwrap()).unwrap();
    let word = regex::Regex::new(r"=\?utf-8\?b\?([^?]*)\?=").unwrap();
    word.replace_all(&header.replace("?= =?", "?==?"), decode).into_owned()
}

impl Letter {
    pub fn parse(raw: &str) -> Self {
        let raw = raw.replace("\r\n", "\n");
        let (head, body) = raw.split_once("\n\n").unwrap();
        let head = head.replace("\n ", " ").replace("\n\t", " ");
        let fields = head.lines().map(|line| line.split_once(": ").unwrap());
        // Quoted-printable is percent-encoding with another sign, and with lines that may be joined.
        let escaped = body.replace("=\n", "").replace('%', "%25").replace('=', "%");
        Self {
            headers: fields.map(|(name, value)| (name.to_lowercase(), decode_words(value))).collect(),
            text: percent_decode_str(&escaped).decode_utf8().unwrap().into_owned(),
        }
    }

    pub fn to(&self) -> &str {
        &self.headers["to"]
    }

    /// Without the site's name.
    pub fn subject(&self) -> &str {
        self.headers["subject"].split(" (").next().unwrap()
    }

    pub fn has_link(&self) -> bool {
        self.text.contains("/mail/")
    }

    /// The path of its one link with a token.
    pub fn link(&self) -> String {
        let mut links: Vec<_> = self.text.split_whitespace().filter(|word| word.contains("/mail/")).collect();
        links.dedup();
        assert_eq!(links.len(), 1, "{}", self.text);
        url::Url::parse(links[0]).unwrap().path().to_owned()
    }
}

impl Browser {
    pub async fn use_link(&mut self, letter: &Letter, new_password: &str) -> Reply {
        self.post(&letter.link(), &[("new_password", new_password)]).await
    }

    /// Sends the form that takes the account back, with this answer about two-step sign-in.
    pub async fn take_back(
        &mut self,
        letter: &Letter,
        new_password: &str,
        two_step: &str,
        code: &str,
    ) -> Reply {
        self.post(&letter.link(), &[("new_password", new_password), ("two_step", two_step), ("code", code)])
            .await
    }

    /// Whether the link's page takes a new password.
    pub async fn finds_fresh(&mut self, letter: &Letter) -> bool {
        !self.get(&letter.link()).await.texts("[name=new_password]").is_empty()
    }

    pub async fn forget_password(&mut self, name: &str) -> Reply {
        self.post("forgot", &[("username", name)]).await
    }
}

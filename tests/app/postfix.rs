//! Mail through a real Postfix on loopback, which can deliver only to a folder.

use std::os::unix::fs::PermissionsExt;

use tempfile::TempDir;

use crate::support::services::{Certificate, as_root, free_port};
use crate::support::*;

/// It runs only as root.
struct Postfix {
    folder: TempDir,
    port: u16,
}

impl Postfix {
    fn start() -> Self {
        let postfix = Self { folder: TempDir::new().unwrap(), port: free_port() };
        let (path, port) = (postfix.folder.path(), postfix.port);
        let (folder, Certificate { certificate, key, .. }) = (path.display(), Certificate::write_to(path));
        std::fs::set_permissions(path, std::fs::Permissions::from_mode(0o755)).unwrap();
        let settings = format!(
            "compatibility_level = 3.6\nmyhostname = relay.test\nmydestination =\nalias_maps =\n\
             inet_interfaces = 127.0.0.1\ninet_protocols = ipv4\nsmtpd_peername_lookup = no\n\
             queue_directory = {folder}/queue\ndata_directory = {folder}/data\n\
             default_transport = error\nrelay_transport = error\n\
             smtpd_relay_restrictions = reject_unauth_destination\nsmtputf8_enable = no\n\
             smtpd_tls_security_level = encrypt\nsmtpd_tls_chain_files = {key} {certificate}\n\
             virtual_mailbox_domains = example.org\nvirtual_mailbox_base = {folder}/mail\n\
             virtual_mailbox_maps = inline:{{deniz@example.org=deniz/}}\n\
             virtual_uid_maps = static:65534\nvirtual_gid_maps = static:65534\n"
        );
        let services = format!(
            "127.0.0.1:{port} inet n - n - - smtpd\ncleanup unix n - n - 0 cleanup\nqmgr unix n - n 300 1 qmgr\n\
             tlsmgr unix - - n 1000? 1 tlsmgr\nrewrite unix - - n - - trivial-rewrite\nanvil unix - - n - 1 anvil\n\
             bounce unix - - n - 0 bounce\ndefer unix - - n - 0 bounce\ntrace unix - - n - 0 bounce\n\
             proxymap unix - - n - - proxymap\nerror unix - - n - - error\nvirtual unix - n n - - virtual\n"
        );
        for name in ["queue", "mail", "etc"] {
            std::fs::create_dir(path.join(name)).unwrap();
        }
        std::fs::write(path.join("etc/main.cf"), settings).unwrap();
        std::fs::write(path.join("etc/master.cf"), services).unwrap();
        as_root(&["chown", "65534", &format!("{folder}/mail")]).unwrap();
        postfix.control("start").unwrap();
        postfix
    }

    fn control(&self, action: &str) -> Result<String, String> {
        as_root(&["/usr/sbin/postfix", "-c", &format!("{}/etc", self.folder.path().display()), action])
    }

    fn letters(&self) -> Vec<Letter> {
        let inbox = format!("{}/mail/deniz/new", self.folder.path().display());
        let files = as_root(&["find", &inbox, "-type", "f"]).unwrap_or_default();
        files.lines().map(|file| Letter::parse(&as_root(&["cat", file]).unwrap())).collect()
    }
}

impl Drop for Postfix {
    fn drop(&mut self) {
        let _ = self.control("stop");
        let _ = as_root(&["rm", "-r", self.folder.path().to_str().unwrap()]);
    }
}

#[tokio::test]
#[ignore = "needs Postfix, and root or sudo"]
async fn postfix_delivers_a_link_once_and_its_refusals_are_told_apart() {
    let postfix = Postfix::start();
    let url = format!("smtp://127.0.0.1:{}", postfix.port);
    let site = Site::with("session", &["--mail", &url]).await;
    for (setting, to, cause) in [
        ("", "nobody@example.org", "refused the recipient"),
        ("", "deniz@elsewhere.test", "will not relay for us"),
        ("", "çağla@example.org", "lacks SMTPUTF8"),
        ("?tls=none", "deniz@example.org", "wants encryption"),
    ] {
        let said = site.command(&["--mail", &format!("{url}{setting}"), "mail", "test", to], "").unwrap_err();
        assert_has!(said, cause);
    }

    let mut owner = site.owner().await;
    for (address, refused) in [("nobody@example.org", 1), ("deniz@example.org", 0)] {
        owner.post("email", &[("email", address), ("current_password", PASSWORD)]).await.expect(303);
        until("it is tried", async || site.count("mails WHERE due_at IS NOT NULL").await == 0).await;
        assert_eq!(owner.get("email").await.texts("[data-refused-email]").len(), refused);
    }
    until("it is delivered", async || !postfix.letters().is_empty()).await;
    let [letter] = &postfix.letters()[..] else { panic!("one copy") };
    assert_eq!(owner.post(&letter.link(), &[]).await.location(), "/session/email");
}

//! Getting mail out: the settings, the queue, and a real mail server.

use std::path::Path;
use std::process::{Command, Stdio};

use futures_util::future::join_all;
use tempfile::{TempDir, tempdir};

use crate::support::postgres::Postgres;
use crate::support::services::{Certificate, Daemon, free_port};
use crate::support::*;

const SECRET: &str = "hush/hush";
const LOGIN: &str = "wiki%40example.org:hush%2Fhush";

struct MailServer {
    folder: TempDir,
    port: u16,
    daemon: Option<Daemon>,
}

impl MailServer {
    fn not_yet_running() -> Self {
        let folder = tempdir().unwrap();
        Certificate::write_to(folder.path());
        Self { folder, port: free_port(), daemon: None }
    }

    async fn start(&mut self, arguments: &[&str]) {
        let mut python = Command::new("python3");
        python
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/outside/smtp_server.py"))
            .arg(self.port.to_string());
        python.arg(self.folder.path()).args(arguments).stderr(Stdio::null());
        self.daemon = None;
        self.daemon = Some(Daemon::start(&mut python, self.port).await);
    }

    fn take(&self) -> Vec<Letter> {
        take_letters(self.folder.path())
    }
}

fn mail_test(folder: &Path, setting: &str) -> Command {
    let mut command = command(folder);
    command.current_dir(folder).env("SVJ_MAIL", setting).args(["mail", "test", "deniz@example.org"]);
    command
}

#[test]
fn a_wrong_setting_is_explained_without_its_password() {
    let folder = tempdir().unwrap();
    std::fs::write(folder.path().join("file"), "").unwrap();
    for (setting, why) in [
        (String::new(), "say where mail goes"),
        ("user:hush@localhost:587".into(), "lacks its smtp://"),
        ("imap://user:hush@localhost".into(), "must begin with smtp://"),
        ("smtp://user:hush/hush@localhost".into(), "%2F"),
        ("smtp://user:hush@localhost?tls=maybe".into(), "only ?tls=none"),
        ("smtp://hush@localhost".into(), "no password"),
        ("file/mail".into(), "cannot write to the --mail folder"),
        (format!("smtp://user:hush@127.0.0.1:{}", free_port()), "is not listening there"),
    ] {
        let said = run(&mut mail_test(folder.path(), &setting), "").unwrap_err();
        assert!(said.contains(why) && !said.contains("hush"), "{said}");
    }
    for (file, why) in [("file", "holds no certificate"), ("missing", "cannot read missing")] {
        let said =
            run(mail_test(folder.path(), "smtps://localhost").args(["--mail-ca", file]), "").unwrap_err();
        assert!(said.contains(why) && said.contains("--mail-ca"), "{said}");
    }
    let said =
        run(mail_test(folder.path(), "mail").args(["--mail-from", "Wiki <wiki@örnek.com>"]), "").unwrap();
    assert_has!(said, "the folder mail");
    assert_eq!(take_letters(&folder.path().join("mail"))[0].headers["from"], "Wiki <wiki@xn--rnek-4qa.com>");
}

#[tokio::test]
async fn no_link_is_in_the_log_or_in_a_backup() {
    let (folder, mail) = (tempdir().unwrap(), tempdir().unwrap());
    let server = Process::start(folder.path(), &["--mail", mail.path().to_str().unwrap()]);
    let mut owner = server.browser("session").registered("deniz").await;
    owner.post("email", &[("email", "deniz@example.org"), ("current_password", PASSWORD)]).await.expect(303);
    server.until_logged("sent a message").await;
    let link = take_letters(mail.path())[0].link();
    let backup = folder.path().join("backup");
    run(command(folder.path()).arg("backup").arg(&backup), "").unwrap();
    owner.post(&link, &[]).await.expect(303);
    server.until_logged("/session/mail/").await;

    let token = link.rsplit('/').next().unwrap();
    let stored = String::from_utf8_lossy(&std::fs::read(backup.join("app.db")).unwrap()).into_owned();
    assert!(stored.contains("deniz@example.org") && !stored.contains(token) && !server.log().contains(token));
}

#[tokio::test]
async fn the_operator_sees_a_closed_account_and_the_rights_that_a_command_ends() {
    let (folder, mail) = (tempdir().unwrap(), tempdir().unwrap());
    let server = Process::start(folder.path(), &["--mail", mail.path().to_str().unwrap()]);
    let user = |arguments: &[&str]| run(command(folder.path()).arg("user").args(arguments), "").unwrap();
    let mut owner = server.browser("session").registered("deniz").await;
    assert!(!user(&["set-email", "deniz", "deniz@example.org"]).contains("rights"));
    owner.post("delete", &[("current_password", PASSWORD)]).await.expect(303);
    server.until_logged("sent a message").await;
    assert_has!(user(&["list"]), "until 20");

    let said = user(&["set-email", "deniz", "new@example.org"]);
    assert_has!(said, "deniz@example.org  closed    127.0.0.1");
    assert_has!(said, "will be reopened");
    server.until_logged("rights-cancelled").await;
    let told = take_letters(mail.path()).pop().unwrap();
    assert_eq!(
        [told.to(), told.subject()],
        ["deniz@example.org", "The site’s operator changed your account"]
    );
    owner.signed_in("deniz").await.post("delete", &[("current_password", PASSWORD)]).await.expect(303);
    assert_has!(user(&["delete", "deniz"]), "new@example.org");
    assert!(!user(&["list"]).contains("deniz"));
}

#[tokio::test]
async fn a_mail_server_that_never_answers_holds_nothing_up_and_the_message_survives_a_restart() {
    let silent = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let site = Site::with("jwt", &["--mail", &format!("smtp://{}", silent.local_addr().unwrap())]).await;
    site.owner().await;
    site.command(&["user", "set-email", "deniz", "deniz@example.org"], "").unwrap();
    site.device().await;
    let _sending = silent.accept().await.unwrap();
    site.device().await.assert_signed_in().await;

    let folder = tempdir().unwrap();
    let site = site.restart(&["--mail", folder.path().to_str().unwrap()]).await;
    site.wait(seconds(2)).await;
    until("both are sent", async || site.count("mails WHERE due_at IS NOT NULL").await == 0).await;
    let letters = take_letters(folder.path());
    assert_eq!(letters.len(), 2);
    for letter in letters {
        site.browser().get(&letter.link()).await.expect(200);
    }
}

#[tokio::test]
#[ignore = "needs aiosmtpd"]
async fn each_way_of_connecting_works_and_each_mistake_is_named() {
    let mut server = MailServer::not_yet_running();
    let (folder, port) = (server.folder.path().to_owned(), server.port);
    let try_with = |setting: &str, trusts: bool| {
        let mut command = mail_test(
            &folder,
            &setting.replace("HOST", &format!("localhost:{port}")).replace("LOGIN", LOGIN),
        );
        command.args(["--public-url", "https://wiki.example.org"]);
        run(command.envs(trusts.then(|| ("SVJ_MAIL_CA", folder.join("cert.pem")))), "")
    };
    for (arguments, works, mistakes) in [
        (
            &["plain"][..],
            "smtp://HOST",
            &[("smtp://HOST?tls=required", "offers no STARTTLS"), ("smtps://HOST", "write smtp://")][..],
        ),
        (
            &["starttls", SECRET],
            "smtp://LOGIN@HOST?tls=required",
            &[
                ("smtp://HOST", "wants a username"),
                ("smtp://HOST?tls=none", "wants encryption"),
                ("smtp://a:hush@HOST", "refused the username"),
            ],
        ),
        (&["tls", SECRET], "smtps://LOGIN@HOST", &[("smtps://a:hush@HOST", "refused the username")]),
    ] {
        server.start(arguments).await;
        try_with(works, true).unwrap();
        let [letter] = &server.take()[..] else { panic!("one message") };
        assert_eq!(letter.headers["x-ehlo"], "wiki.example.org");
        assert!(letter.headers.contains_key("message-id") && letter.headers.contains_key("date"));
        if arguments.len() > 1 {
            assert_has!(letter.headers["from"], "<wiki@example.org>");
            assert_has!(try_with(works, false).unwrap_err(), "certificate that is not trusted");
        }
        for (setting, why) in mistakes {
            let said = try_with(setting, true).unwrap_err();
            assert!(said.contains(why) && !said.contains("hush"), "{said}");
        }
    }
}

#[tokio::test]
#[ignore = "needs aiosmtpd and openssl"]
async fn the_advice_on_a_certificate_that_openssl_made_works_when_followed() {
    let mut server = MailServer::not_yet_running();
    let (folder, url) = (server.folder.path().to_owned(), format!("smtps://localhost:{}", server.port));
    let other = tempdir().unwrap();
    let try_trusting =
        |variable: &str, file: &Path| run(mail_test(&folder, &url).env(variable, file.join("cert.pem")), "");
    Certificate::write_to(other.path());
    for (names, fault) in
        [(None, ""), (Some("DNS:localhost"), ""), (Some("DNS:elsewhere.test"), "another name")]
    {
        let mut openssl = Command::new("openssl");
        openssl.current_dir(&folder).args([
            "req",
            "-x509",
            "-newkey",
            "rsa:2048",
            "-nodes",
            "-subj",
            "/CN=localhost",
        ]);
        openssl.args(names.iter().flat_map(|names| ["-addext".into(), format!("subjectAltName={names}")]));
        run(openssl.args(["-keyout", "key.pem", "-out", "cert.pem"]), "").unwrap();
        server.start(&["tls"]).await;
        for variable in ["SVJ_MAIL_CA", "SSL_CERT_FILE"] {
            let advice = try_trusting(variable, other.path()).unwrap_err();
            assert!(
                advice.contains("CA:TRUE: copy its certificate") && advice.contains("--mail-ca"),
                "{advice}"
            );
            let outcome = try_trusting(variable, &folder);
            assert_eq!(outcome.is_ok(), fault.is_empty(), "{outcome:?}");
            assert_has!(outcome.err().unwrap_or_default(), fault);
        }
    }
}

#[tokio::test]
#[ignore = "needs aiosmtpd"]
async fn mail_waits_out_an_outage_a_4xx_and_a_wrong_password_and_is_dropped_at_a_5xx() {
    let mut server = MailServer::not_yet_running();
    let site = Site::with("session", &["--mail", &format!("smtp://{LOGIN}@127.0.0.1:{}", server.port)]).await;
    site.owner().await;
    site.command(&["user", "set-email", "deniz", "deniz@example.org"], "").unwrap();
    let reply = server.folder.path().join("reply");
    let has =
        async |rows: &str| until(rows, async || site.count(&format!("mails WHERE {rows}")).await == 1).await;

    site.device().await;
    has(&format!("tries = 1 AND due_at = {}", START + 2)).await;
    server.start(&["starttls", "another password"]).await;
    site.wait(seconds(2)).await;
    has(&format!("tries = 2 AND due_at = {}", START + 6)).await;
    server.start(&["starttls", SECRET]).await;
    std::fs::write(&reply, "451 Later").unwrap();
    site.wait(seconds(4)).await;
    has(&format!("tries = 3 AND due_at = {}", START + 14)).await;
    std::fs::remove_file(&reply).unwrap();
    site.wait(seconds(8)).await;
    has("tries = 4 AND due_at IS NULL").await;
    site.browser().get(&server.take()[0].link()).await.expect(200);

    std::fs::write(&reply, "550 5.1.1 No such mailbox").unwrap();
    site.device().await;
    has("tries = 1 AND due_at IS NULL").await;
    assert!(server.take().is_empty());
}

#[tokio::test]
#[ignore = "needs aiosmtpd and PostgreSQL"]
async fn two_servers_send_each_message_once() {
    let (postgres, folder, mut server) = (Postgres::new(), tempdir().unwrap(), MailServer::not_yet_running());
    let (url, mail) = (postgres.url(), format!("smtp://127.0.0.1:{}", server.port));
    let both = [(); 2].map(|()| Process::start(folder.path(), &["--database-url", &url, "--mail", &mail]));
    both[0].browser("jwt").registered("deniz").await;
    weaken_passwords(&url).await;
    run(
        command(folder.path()).args([
            "--database-url",
            &url,
            "user",
            "set-email",
            "deniz",
            "deniz@example.org",
        ]),
        "",
    )
    .unwrap();
    // They are queued while the mail server is down, so that both servers find them due together.
    join_all(
        (0..24).map(|host| both[host % 2].browser("jwt").at(&format!("203.0.113.{host}")).signed_in("deniz")),
    )
    .await;
    server.start(&["plain"]).await;
    until("all are sent", async || count(&url, "mails WHERE due_at IS NOT NULL").await == 0).await;
    assert_eq!(server.take().len(), 24);
}

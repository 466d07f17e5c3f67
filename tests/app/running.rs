//! The server among its neighbours: a log reader, a supervisor, a certificate renewer.

use std::fs::File;
use std::process::{Command, Stdio};

use sqlx::Executor;
use tempfile::tempdir;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::services::{Certificate, Daemon, Redis, free_port, signal};
use crate::support::*;

#[tokio::test(flavor = "multi_thread")]
async fn a_log_that_nobody_reads_stops_nothing_and_its_losses_are_counted() {
    let (folder, port) = (tempdir().unwrap(), free_port());
    let mut serve = command(folder.path());
    serve.args(["--listen", &format!("127.0.0.1:{port}")]).stderr(Stdio::piped());
    let mut server = Daemon::start(&mut serve, port).await;
    let mut visitor = Browser::new(&format!("http://127.0.0.1:{port}"), "session");
    for _ in 0..2000 {
        visitor.post(&"x".repeat(120), &[]).await.expect(404);
    }
    visitor.get("/healthz").await.expect(200);

    let (log, copy) = (server.0.stderr.take().unwrap(), folder.path().join("log"));
    let _reader =
        Daemon(Command::new("cat").stdin(log).stdout(File::create(&copy).unwrap()).spawn().unwrap());
    let counts = || {
        let text = std::fs::read_to_string(&copy).unwrap();
        let losses =
            text.lines().filter_map(|line| line.strip_prefix("WARN dropped ")?.split_once(" log lines"));
        (
            text.matches(" POST /session/x").count(),
            losses.map(|(lost, _)| lost.parse::<usize>().unwrap()).sum::<usize>(),
        )
    };
    until("every request is in the log or counted as lost", async || counts().0 + counts().1 >= 2000).await;
    let (written, dropped) = counts();
    assert_eq!(written + dropped, 2000);
    assert!(dropped > 0, "the pipe and the queue took every line, so this showed nothing");
}

#[tokio::test]
async fn a_post_whose_client_hangs_up_is_finished_and_logged() {
    let folder = tempdir().unwrap();
    let server = Process::start(folder.path(), &[]);
    let home = server.browser("session").registered("deniz").await;
    let mut database = connect(&format!("sqlite:{}/app.db", folder.path().display())).await;
    database.execute("BEGIN IMMEDIATE").await.unwrap();

    let mut socket = tokio::net::TcpStream::connect(server.url.trim_start_matches("http://")).await.unwrap();
    let request = format!(
        "POST /session/logout HTTP/1.1\r\nHost: x\r\nCookie: svj_session={}\r\n\r\n",
        home.credential()
    );
    socket.write_all(request.as_bytes()).await.unwrap();
    home.assert_signed_in().await;
    drop(socket);
    home.assert_signed_in().await;
    database.execute("ROLLBACK").await.unwrap();

    server.until_logged("POST /session/logout 303").await;
    home.assert_signed_out().await;
}

#[tokio::test]
async fn sighup_brings_in_a_renewed_certificate_unless_it_is_bad() {
    let folder = tempdir().unwrap();
    let Certificate { certificate, key, .. } = Certificate::write_to(folder.path());
    let server = Process::start(folder.path(), &["--tls-cert", &certificate, "--tls-key", &key]);
    let served = async || {
        let client =
            reqwest::Client::builder().no_proxy().tls_danger_accept_invalid_certs(true).tls_info(true);
        let response = client.build().unwrap().get(&server.url).send().await.unwrap();
        response.extensions().get::<reqwest::tls::TlsInfo>().unwrap().peer_certificate().unwrap().to_vec()
    };
    let first = served().await;

    std::fs::write(&key, "half a renewal").unwrap();
    signal(&server.child, "HUP");
    server.until_logged("keeping the old certificate").await;
    assert_eq!(served().await, first);

    Certificate::write_to(folder.path());
    signal(&server.child, "HUP");
    server.until_logged("reloaded the certificate").await;
    assert_ne!(served().await, first);

    let plain = Process::start(folder.path(), &[]);
    signal(&plain.child, "HUP");
    plain.until_logged("this server has none").await;
    plain.browser("session").get("/healthz").await.expect(200);
}

#[tokio::test]
async fn an_empty_variable_is_unset_but_never_opens_registration() {
    let (folder, port) = (tempdir().unwrap(), free_port());
    let help = [&["--help"][..], &["lab", "--help"], &["bench", "--help"]];
    let help = help.map(|arguments| run(command(folder.path()).args(arguments), "").unwrap()).concat();
    let variables =
        help.split(|c: char| !c.is_ascii_uppercase() && c != '_').filter(|word| word.starts_with("SVJ_"));
    let with_all_empty = || {
        let mut command = command(folder.path());
        command.envs(variables.clone().map(|name| (name, ""))).current_dir(folder.path());
        command
    };
    assert!(variables.clone().any(|name| name == "SVJ_PUBLIC_URL"));

    let _server =
        Daemon::start(with_all_empty().args(["--listen", &format!("127.0.0.1:{port}")]), port).await;
    let mut visitor = Browser::new(&format!("http://127.0.0.1:{port}"), "jwt");
    visitor.get("login").await.expect(200);
    visitor.register("deniz", PASSWORD).await.expect(403);
    assert!(folder.path().join("data/app.db").exists());
    assert_has!(run(with_all_empty().args(["lab", "--steps", "signin:home"]), "").unwrap(), "home");
}

#[test]
fn a_windows_line_end_is_not_part_of_a_setting() {
    let folder = tempdir().unwrap();
    let ask = |arguments: &[&str]| {
        let variables = [("SVJ_DATA_DIR", "data\r"), ("SVJ_TWO_STEP", "required\r")];
        run(command(folder.path()).current_dir(folder.path()).envs(variables).args(arguments), PASSWORD)
    };
    ask(&["user", "add", "deniz"]).unwrap();
    assert_has!(ask(&["user", "list", "--data-dir", "data\r"]).unwrap(), "deniz");

    std::fs::rename(folder.path().join("data"), folder.path().join("data\r")).unwrap();
    assert_has!(ask(&[]).unwrap_err(), "rename that to data");
}

#[test]
fn a_bad_variable_is_named() {
    let folder = tempdir().unwrap();
    for name in
        ["PUBLIC_URL", "REGISTRATION", "DATABASE_URL", "TRUSTED_PROXIES", "STRATEGIES", "TLS_KEY", "LISTEN"]
    {
        let name = format!("SVJ_{name}");
        assert_has!(run(command(folder.path()).env(&name, "nonsense"), "").unwrap_err(), name);
    }
    let typed = run(command(folder.path()).arg("--listen=nonsense"), "").unwrap_err();
    assert!(!typed.contains("SVJ_"), "{typed}");
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs Redis"]
async fn a_full_redis_is_logged_when_it_starts_and_when_it_ends() {
    let (folder, redis) = (tempdir().unwrap(), Redis::new().await);
    let server = Process::start(folder.path(), &["--device-cache", &redis.url()]);
    redis.ask("CONFIG SET maxmemory 1");
    let home = server.browser("session").registered("deniz").await;
    until("it has tried Redis again several times", async || {
        home.assert_signed_in().await;
        let errors = redis.ask("INFO errorstats");
        errors.split("OOM:count=").nth(1).is_some_and(|count| count.trim().parse::<u32>().unwrap() > 8)
    })
    .await;
    assert!(!server.log().contains("Redis is back"));

    redis.ask("CONFIG SET maxmemory 0");
    server.until_logged("Redis is back").await;
    assert_eq!(server.log().lines().filter(|line| line.contains("Redis")).count(), 2);
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs Redis"]
async fn a_server_starts_while_redis_is_down_but_not_if_redis_refuses_it() {
    let (folder, mut redis) = (tempdir().unwrap(), Redis::new().await);
    redis.daemon = None;
    let server = Process::start(folder.path(), &["--device-cache", &redis.url()]);
    server.until_logged("checks go to the database").await;
    let mut home = server.browser("session").registered("deniz").await;
    let bench = ["bench", "--devices=10", "--duration=1s", "--device-cache", &redis.url()];
    assert_has!(run(command(folder.path()).args(bench), "").unwrap_err(), "start it");

    redis.restart().await;
    until("Redis answers", async || home.get("account").await.text(".shared").contains("Redis")).await;
    redis.ask("CONFIG SET requirepass hush");
    let refusal = run(command(folder.path()).args(["--device-cache", &redis.url()]), "").unwrap_err();
    assert_has!(refusal, "check --device-cache");
}

#[tokio::test]
#[ignore = "needs Redis"]
async fn the_server_starts_without_a_redis_that_cannot_save_but_not_with_a_wrong_password() {
    let (redis, folder) = (Redis::new().await, tempdir().unwrap());
    // A folder in the way of its file makes every save fail.
    std::fs::create_dir(
        std::path::Path::new(redis.ask("CONFIG GET dir").lines().last().unwrap()).join("dump.rdb"),
    )
    .unwrap();
    redis.ask("CONFIG SET save 1000_1");
    redis.ask("BGSAVE");
    until("it says MISCONF", async || redis.ask("PING").contains("MISCONF")).await;
    let server = Process::start(folder.path(), &["--device-cache", &redis.url()]);
    server.browser("session").registered("deniz").await.assert_signed_in().await;
    server.until_logged("MISCONF").await;

    redis.ask("CONFIG SET requirepass hush");
    assert_has!(
        run(command(folder.path()).args(["--device-cache", &redis.url()]), "").unwrap_err(),
        "check --device-cache"
    );
}

#[tokio::test]
async fn the_program_hashes_passwords_at_full_cost() {
    let folder = tempdir().unwrap();
    Process::start(folder.path(), &[]).browser("session").registered("deniz").await;
    run(command(folder.path()).args(["user", "add", "ipek"]), PASSWORD).unwrap();
    let url = format!("sqlite:{}/app.db", folder.path().display());
    assert_eq!(count(&url, "users WHERE password_hash LIKE '$argon2id$v=19$m=19456,t=2,p=1$%'").await, 2);
}

#[tokio::test]
async fn an_audience_that_a_proxy_asks_for_in_vain_is_logged_once() {
    let folder = tempdir().unwrap();
    let server = Process::start(folder.path(), &["--audiences", "search"]);
    let mut home = server.browser("session").registered("deniz").await;
    for check in ["verify", "forward", "verify"] {
        home.get(&format!("{check}?audience=billing")).await.expect(422);
    }
    home.get("verify?audience=search").await.expect(200);
    home.post("logout", &[]).await.expect(303);
    server.until_logged("POST /session/logout").await;
    let log = server.log();
    let warnings: Vec<_> = log.lines().filter(|line| line.contains("--audiences")).collect();
    assert!(matches!(warnings[..], [only] if only.contains("billing")), "{log}");
}

#[tokio::test]
async fn a_soft_limit_on_open_files_is_raised_and_a_hard_one_means_503() {
    for (limit, status) in [("-Sn", 200), ("-n", 503)] {
        let (folder, port) = (tempdir().unwrap(), free_port());
        let mut shell = Command::new("sh");
        shell.args([
            "-c",
            &format!("ulimit {limit} 100 && exec \"$@\""),
            "sh",
            env!("CARGO_BIN_EXE_session-vs-jwt"),
        ]);
        shell
            .args(["--listen", &format!("127.0.0.1:{port}"), "--data-dir"])
            .arg(folder.path())
            .stderr(Stdio::null());
        let _server = Daemon::start(&mut shell, port).await;
        let mut idle = Vec::new();
        for _ in 0..110 {
            idle.push(TcpStream::connect(("127.0.0.1", port)).await.unwrap());
        }
        let (mut last, mut line) = (idle.pop().unwrap(), [0; 12]);
        if status == 200 {
            last.write_all(b"GET /healthz HTTP/1.1\r\nHost: x\r\n\r\n").await.unwrap();
        }
        last.read_exact(&mut line).await.unwrap();
        assert_eq!(str::from_utf8(&line).unwrap(), format!("HTTP/1.1 {status}"));
        let is_open = |socket: &TcpStream| socket.try_read(&mut [0]).is_err();
        assert!(is_open(&idle[1]), "the answer came only once idle connections had timed out");
    }
}

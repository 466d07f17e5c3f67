use std::os::unix::fs::PermissionsExt;

use futures_util::future::join_all;
use tempfile::tempdir;
use tokio::io::{AsyncReadExt, AsyncWriteExt};

use crate::support::services::{Certificate, free_port, signal};
use crate::support::*;

#[tokio::test]
async fn a_first_start_makes_private_files_and_logs_no_secret() {
    let folder = tempdir().unwrap();
    let data = folder.path().join("new dir?#é");
    let server = Process::start(folder.path(), &["--data-dir", data.to_str().unwrap()]);
    let mut home = server.browser("session").registered("deniz").await.under("jwt").signed_in("deniz").await;
    home.post("login?next=query-secret", &[("username", NEW_PASSWORD), ("password", "a wrong one")])
        .await
        .expect(422);

    for (name, mode) in [("", 0o700), ("app.db", 0o600), ("app.db-wal", 0o600), ("keys.json", 0o600)] {
        assert_eq!(data.join(name).metadata().unwrap().permissions().mode() & 0o777, mode, "{name}");
    }
    server.until_logged("127.0.0.1 POST /jwt/login 422").await;
    let log = server.log();
    for secret in home.cookies.values().map(String::as_str).chain([
        PASSWORD,
        NEW_PASSWORD,
        "a wrong one",
        "query-secret",
    ]) {
        assert!(!log.contains(secret));
    }
}

#[test]
fn a_bad_start_gives_one_line_that_says_what_to_do() {
    let folder = tempdir().unwrap();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let (busy, closed) = (taken.local_addr().unwrap().to_string(), free_port());
    let file = folder.path().join("file");
    std::fs::write(&file, "").unwrap();
    let (file, under_file) = (file.to_str().unwrap(), format!("{}/data", file.display()));
    for (arguments, advice) in [
        (&["--listen", &busy][..], "choose another port with --listen"),
        (&["--listen", "3000"], "like 127.0.0.1:3000"),
        (&["--data-dir", &under_file], "choose another with --data-dir"),
        (&["--lisen", "x"], "--listen"),
        (&["--idle-timeout", "soon"], "like 90s"),
        (&["--max-lifetime", "0s"], "at least 1s"),
        (&["--jwt-algorithm", "none"], "eddsa, es256, hs256"),
        (&["--strategies", "stateless"], "or all"),
        (&["--trusted-proxies", "nginx"], "like 10.0.0.0/8"),
        (&["--public-url", "https://example.org/app"], "just https://example.org"),
        (&["--cookie-prefix", "a;b"], "letters, digits"),
        (&["--cookie-prefix", "__Host-x"], "beginning with a letter"),
        (&["--audiences", "billing search"], "separated by commas"),
        (&["--audiences", "session-vs-jwt/jwt"], "own name"),
        (&["--registration", "maybe"], "open, closed"),
        (&["--tls-cert", file], "give both"),
        (&["--tls-cert", file, "--tls-key", file], "PEM"),
        (&["--database-url", "mysql://me:s3cret@localhost/x"], "postgres://"),
        (&["--database-url", "postgres://me:1/s3cret@localhost/x"], "percent-encode"),
        (&["--database-url", &format!("postgres://me:s3cret@127.0.0.1:{closed}/x")], "check --database-url"),
        (&["--device-cache", "rdis://:s3cret@localhost"], "off, memory or"),
        (&["--device-cache", &format!("redis://:s3cret@127.0.0.1:{closed}/x")], "check --device-cache"),
        (&["postgres://me:s3cret@localhost/x"], "see --help"),
        (&["user"], "sign-out"),
        (&["user", "list", "--data-dir", &format!("{file}-not")], "--data-dir"),
        (&["user", "list", "--database-url", &format!("sqlite:{file}")], "no session-vs-jwt database"),
        (&["--database-url", "postgres://me:s3cret@/x?host=/nowhere"], "postgres:///x?host=/nowhere"),
        (&["lab", "--steps", "dance"], "dance"),
    ] {
        let complaint = run(command(folder.path()).args(arguments), "").unwrap_err();
        assert_has!(complaint, advice);
        assert_eq!(complaint.lines().count(), 1, "{complaint}");
        assert!(!complaint.contains("s3cret"), "{complaint}");
    }
}

#[test]
fn lab_and_probe_accept_the_servers_flags_and_do_not_list_them() {
    let folder = tempdir().unwrap();
    let ask = |arguments: &[&str]| run(command(folder.path()).args(arguments), "").unwrap();
    for (name, own_flag, is_listed) in
        [("lab", "--steps", false), ("probe", "--watch", false), ("bench", "--keep", true)]
    {
        for help in [ask(&[name, "--two-step", "required", "--help"]), ask(&["help", name])] {
            assert_has!(help, own_flag);
            assert_has!(help, format!("Usage: session-vs-jwt {name} "));
            assert_eq!(help.contains("--listen"), is_listed, "{help}");
        }
    }
    assert_has!(ask(&["lab", "--two-step", "required", "--steps", "signin:home"]), "home");
}

#[tokio::test]
async fn sigterm_lets_a_request_under_way_finish() {
    let folder = tempdir().unwrap();
    let mut server = Process::start(folder.path(), &[]);
    let address = server.url.trim_start_matches("http://");
    let mut socket = tokio::net::TcpStream::connect(address).await.unwrap();
    let form = format!("username=deniz&password={}", PASSWORD.replace(' ', "+"));
    let head = format!(
        "POST /session/register HTTP/1.1\r\nHost: x\r\nExpect: 100-continue\r\nContent-Length: {}\r\n\r\n",
        form.len()
    );
    socket.write_all(head.as_bytes()).await.unwrap();
    socket.read_exact(&mut [0; "HTTP/1.1 100 Continue\r\n\r\n".len()]).await.unwrap();

    signal(&server.child, "TERM");
    until("it stops listening", async || tokio::net::TcpStream::connect(address).await.is_err()).await;
    socket.write_all(form.as_bytes()).await.unwrap();

    let mut answer = String::new();
    socket.read_to_string(&mut answer).await.unwrap();
    assert!(answer.starts_with("HTTP/1.1 303"), "{answer}");
    assert!(server.child.wait().unwrap().success());
}

#[tokio::test]
async fn https_is_served_directly() {
    let folder = tempdir().unwrap();
    let Certificate { certificate, key, .. } = Certificate::write_to(folder.path());
    let server = Process::start(folder.path(), &["--tls-cert", &certificate, "--tls-key", &key]);
    assert!(server.url.starts_with("https://"));
    let reply = server.browser("session").register("deniz", PASSWORD).await.expect(303);
    assert_has!(reply.header("secure-session-registration"), "(ES256 RS256)");
}

#[tokio::test]
async fn a_backup_taken_while_serving_restores_with_everyone_signed_in() {
    let (folder, elsewhere) = (tempdir().unwrap(), tempdir().unwrap());
    let backup = elsewhere.path().join("monday");
    let server = Process::start(folder.path(), &[]);
    let home = server.browser("session").registered("deniz").await.under("jwt").signed_in("deniz").await;
    let mut writer = home.clone();
    let writing = tokio::spawn(async move {
        for count in 0..50 {
            writer.post("account", &[("display_name", &count.to_string())]).await.expect(303);
        }
    });
    let mut back_up = command(folder.path());
    back_up.arg("backup").arg(&backup);
    let [first, second] =
        tokio::task::spawn_blocking(move || [(); 2].map(|()| run(&mut back_up, ""))).await.unwrap();
    writing.await.unwrap();
    first.unwrap();
    assert_has!(second.unwrap_err(), "exists already");
    drop((server, folder));

    let restored = Process::start(&backup, &[]);
    for strategy in ["session", "jwt"] {
        home.on(&restored.url).under(strategy).assert_signed_in().await;
    }
    restored.browser("jwt").signed_in("deniz").await;
}

#[tokio::test]
async fn the_memory_cache_shares_a_database_and_writers_stop_waiting_once_it_has_gone() {
    let folder = tempdir().unwrap();
    let database = format!("sqlite:{}/app.db", folder.path().display());
    let servers =
        ["memory", "memory", "off"].map(|cache| Process::start(folder.path(), &["--device-cache", cache]));
    let home = servers[0].browser("session").registered("deniz").await;
    for presser in &servers {
        let cafe = presser.browser("jwt").signed_in("deniz").await;
        let verdicts =
            async || join_all(servers.iter().map(async |each| cafe.on(&each.url).verdict().await)).await;
        assert_eq!(verdicts().await, [200; 3]);
        home.on(&presser.url).revoke(&cafe).await.expect(303);
        assert_eq!(verdicts().await, [401; 3]);
    }

    // They are killed outright, and the next starts with no cleaning up.
    drop(servers);
    assert_eq!(count(&database, "change_head WHERE cached = 1").await, 1);
    let _alone = Process::start(folder.path(), &[]);
    assert_eq!(count(&database, "change_head WHERE cached = 1").await, 0);
}

#[tokio::test]
async fn a_server_does_not_join_an_older_one_that_holds_the_database_alone() {
    let folder = tempdir().unwrap();
    let lock = std::fs::File::create(folder.path().join("app.db.servers.lock")).unwrap();
    lock.lock().unwrap();
    assert_has!(run(&mut command(folder.path()), "").unwrap_err(), "holds this database alone");
}

#[tokio::test]
async fn a_second_path_to_the_same_files_changes_nothing() {
    let (real, linked, hard) = (tempdir().unwrap(), tempdir().unwrap(), tempdir().unwrap());
    for name in ["app.db", "keys.json"] {
        std::os::unix::fs::symlink(real.path().join(name), linked.path().join(name)).unwrap();
    }
    // The files are made through the links.
    drop(Process::start(linked.path(), &[]));
    let server = Process::start(real.path(), &["--device-cache", "memory"]);
    // One that thought itself alone would turn off the log that the cache follows.
    drop(Process::start(linked.path(), &[]));
    let database = format!("sqlite:{}/app.db", real.path().display());
    assert_eq!(count(&database, "change_head WHERE cached = 1").await, 1);

    let home = server.browser("jwt").registered("deniz").await;
    let kid = jsonwebtoken::decode_header(home.credential()).unwrap().kid.unwrap();
    run(command(linked.path()).args(["keys", "retire", &kid]), "").unwrap();
    home.assert_signed_out().await;

    std::fs::hard_link(real.path().join("app.db"), hard.path().join("app.db")).unwrap();
    assert_has!(run(&mut command(hard.path()), "").unwrap_err(), "hard link");
}

#[tokio::test]
async fn only_an_algorithm_that_is_in_use_gets_a_new_key() {
    let mut site = Site::new("jwt").await;
    site.owner().await;
    let published = async |site: &Site, field: &str| -> Vec<String> {
        let keys = site.browser().get("/.well-known/jwks.json").await.json();
        keys["keys"].as_array().unwrap().iter().map(|key| key[field].as_str().unwrap().into()).collect()
    };
    site = site.restart(&["--jwt-algorithm=es256"]).await;
    site.command(&["keys", "rotate", "--jwt-algorithm=es256"], "").unwrap();
    assert_eq!(published(&site, "alg").await, ["EdDSA", "ES256", "ES256"]);
    site.command(&["keys", "retire", &published(&site, "kid").await[0]], "").unwrap();
    site.device().await.assert_signed_in().await;
    assert_eq!(published(&site, "alg").await, ["ES256", "ES256"]);

    site = site.restart(&[]).await;
    site.command(&["keys", "retire", &published(&site, "kid").await[2]], "").unwrap();
    assert_eq!(published(&site, "alg").await, ["ES256", "ES256", "EdDSA"]);

    // Now the EdDSA key looks abandoned, though this server signs with it.
    site.command(&["keys", "rotate", "--jwt-algorithm=es256"], "").unwrap();
    site.command(&["keys", "retire", &published(&site, "kid").await[2]], "").unwrap();
    site.device().await.assert_signed_in().await;
}

use futures_util::StreamExt;
use futures_util::future::join_all;
use futures_util::stream::FuturesUnordered;
use sqlx::{Connection, Executor};
use tempfile::tempdir;
use tokio::io::{AsyncReadExt, AsyncWriteExt};
use tokio::net::TcpStream;

use crate::support::services::as_root;
use crate::support::*;

under_both!(a_failing_database_lets_nobody_in_and_signs_nobody_out);
async fn a_failing_database_lets_nobody_in_and_signs_nobody_out(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let mut home = site.owner().await;
    let mut database = connect(&site.database_url).await;
    database.execute("ALTER TABLE devices RENAME TO hidden").await.unwrap();

    for reply in [
        home.get("verify").await,
        home.get("devices").await,
        home.get("/compare").await,
        home.post("logout", &[]).await,
        site.browser().sign_in("deniz", PASSWORD).await,
    ] {
        assert_eq!(reply.expect(503).header("set-cookie"), "");
    }
    home.get("/healthz").await.expect(200);

    database.execute("ALTER TABLE hidden RENAME TO devices").await.unwrap();
    home.assert_signed_in().await;
}

under_both!(a_locked_database_acknowledges_nothing);
async fn a_locked_database_acknowledges_nothing(strategy: &'static str) {
    let site = Site::new(strategy).await;
    let (mut home, cafe) = (site.owner().await, site.device().await);
    let mut database = connect(&site.database_url).await;
    database.execute("BEGIN EXCLUSIVE").await.unwrap();

    let mut visitor = site.browser();
    for reply in <[_; 2]>::from(tokio::join!(home.revoke(&cafe), visitor.sign_in("deniz", PASSWORD))) {
        assert_eq!(reply.expect(503).header("set-cookie"), "");
    }

    let refused = home.post("devices/AAAAAAAAAAAAAAAAAAAAAA/revoke", &[]).await.expect(503);
    assert_has!(refused.text("main"), "that device is still signed in. Try again");
    home.get("/readyz").await.expect(503);

    database.execute("ROLLBACK").await.unwrap();
    home.get("/readyz").await.expect(200);
    home.revoke(&cafe).await.expect(303);
    cafe.assert_signed_out().await;
}

#[tokio::test]
async fn a_newer_database_or_a_damaged_file_is_refused_and_left_untouched() {
    let folder = tempdir().unwrap();
    drop(Process::start(folder.path(), &[]));
    let (database, keys) = (folder.path().join("app.db"), folder.path().join("keys.json"));
    let refuses = |file: &std::path::Path, why: &str| {
        let before = std::fs::read(file).unwrap();
        assert_has!(run(&mut command(folder.path()), "").unwrap_err(), why);
        assert_eq!(std::fs::read(file).unwrap(), before);
    };

    let good = std::fs::read_to_string(&keys).unwrap();
    for (contents, why) in [
        ("", "damaged"),
        (&good[..good.len() / 2], "damaged"),
        (&good.replace("\"secret\": \"", "\"secret\": \"AAAA"), "damaged"),
        (&good.replace("\"format\": 2", "\"format\": 3"), "newer release"),
    ] {
        std::fs::write(&keys, contents).unwrap();
        refuses(&keys, why);
    }
    std::fs::write(&keys, good).unwrap();

    let mut connection = connect(&format!("sqlite:{}", database.display())).await;
    let later = "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time) VALUES (9999, '', 1, x'00', 0)";
    connection.execute(later).await.unwrap();
    connection.close().await.unwrap();
    refuses(&database, "newer release");

    std::fs::write(&database, "not a database, ".repeat(100)).unwrap();
    refuses(&database, "restore a backup");
}

#[tokio::test(flavor = "multi_thread")]
async fn signed_in_pages_answer_while_the_queue_of_sign_ins_is_full_and_stuck() {
    let folder = tempdir().unwrap();
    let server = Process::start(folder.path(), &[]);
    let mut home = server.browser("session").registered("deniz").await;
    server.browser("session").registered("ipek").await;
    // With four billion passes, no check of this password ends before the server is killed.
    let endless = cheap_hash(PASSWORD).replace("t=1,", "t=4000000000,");
    set_password_hash(&format!("sqlite:{}/app.db", folder.path().display()), "ipek", &endless).await;

    let form = "username=ipek&password=x";
    let request =
        format!("POST /session/login HTTP/1.1\r\nHost: x\r\nContent-Length: {}\r\n\r\n{form}", form.len());
    let mut crowd: FuturesUnordered<_> = (0..257)
        .map(async |_| {
            let mut socket = TcpStream::connect(server.url.trim_start_matches("http://")).await.unwrap();
            let mut status = [0; 12];
            socket.write_all(request.as_bytes()).await.unwrap();
            socket.read_exact(&mut status).await.unwrap();
            status
        })
        .collect();
    // The queue holds 256, so this answer shows that all the others are in it.
    let turned_away = tokio::time::timeout(seconds(60), crowd.next()).await.expect("nobody was turned away");
    assert_eq!(&turned_away.unwrap(), b"HTTP/1.1 503");
    home.assert_signed_in().await;

    // Hanging up makes no room, and gets in nobody's way.
    drop(crowd);
    home.assert_signed_in().await;
    assert_eq!(home.sign_in("deniz", PASSWORD).await.expect(503).header("retry-after"), "5");
    home.post("logout", &[]).await.expect(303);
}

#[tokio::test]
#[ignore = "waits for the server's ten-second limits"]
async fn a_client_that_stalls_is_cut_off() {
    let site = Site::new("session").await;
    let starts =
        ["", "GET / HTTP/1.1\r\nHo", "POST /session/login HTTP/1.1\r\nHost: x\r\nContent-Length: 9\r\n\r\na"];
    let answers = join_all(starts.map(async |start| {
        let (mut socket, mut answer) = (TcpStream::connect(site.address()).await.unwrap(), String::new());
        socket.write_all(start.as_bytes()).await.unwrap();
        tokio::time::timeout(seconds(60), socket.read_to_string(&mut answer))
            .await
            .expect("never cut off")
            .unwrap();
        answer
    }));
    assert!(answers.await[2].starts_with("HTTP/1.1 408"));
}

#[test]
#[ignore = "needs root or sudo, to mount a small disk"]
fn a_full_disk_is_named_and_costs_no_data() {
    // The disk is mounted in a namespace of the script's own, and goes with it.
    let script = r#"mount -t tmpfs -o size=4m small "$1" && cd "$1" && cp "$2"/* . && chmod u+w ./*
        app() { "$0" --data-dir . "$@" 2>&1 | tail -1; }
        cat /dev/zero >filler 2>/dev/null
        app keys rotate
        app user sign-out ipek
        truncate --size=-40K filler
        app user sign-out ipek
        rm filler
        app user sign-out ipek"#;
    let (folder, fixture) =
        (tempdir().unwrap(), concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/format-1"));
    let (binary, disk) = (env!("CARGO_BIN_EXE_session-vs-jwt"), folder.path().to_str().unwrap());
    let said = as_root(&["unshare", "--mount", "sh", "-c", script, binary, disk, fixture]).unwrap();
    let [failures @ .., last] = &said.lines().collect::<Vec<_>>()[..] else { panic!("it said nothing") };
    assert!(failures.len() == 3 && failures.iter().all(|line| line.contains("the disk is full")), "{said}");
    assert_has!(last, "Signed out");
}

#[tokio::test(flavor = "multi_thread")]
async fn past_the_budget_for_bodies_a_large_one_gets_503_and_a_sign_out_gets_through() {
    let site = Site::new("session").await;
    let mut home = site.owner().await;
    let start = format!(
        "POST /session/login HTTP/1.1\r\nHost: x\r\nContent-Length: 65536\r\n\r\n{}",
        "x".repeat(65535)
    );
    let mut crowd = FuturesUnordered::new();
    for _ in 0..650 {
        let mut socket = TcpStream::connect(site.address()).await.unwrap();
        socket.write_all(start.as_bytes()).await.unwrap();
        crowd.push(async move {
            let mut status = [0; 12];
            socket.read_exact(&mut status).await.map(|_| status)
        });
    }
    assert_eq!(&crowd.next().await.unwrap().unwrap(), b"HTTP/1.1 503");
    home.post("logout", &[]).await.expect(303);
}

//! The server among its neighbours: a log reader, a supervisor, a certificate renewer.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use sqlx::Executor;
use tempfile::tempdir;
use tokio::io::AsyncWriteExt;

use crate::support::services::{Daemon, free_port};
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

    let (mut written, mut dropped) = (0, 0);
    for line in BufReader::new(server.0.stderr.take().unwrap()).lines().map(Result::unwrap) {
        match line.strip_prefix("WARN dropped ") {
            Some(rest) => dropped += rest.split(' ').next().unwrap().parse::<usize>().unwrap(),
            None => written += 1,
        }
        if written + dropped == 2000 {
            break;
        }
    }
    assert!(dropped > 0 && written + dropped == 2000);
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

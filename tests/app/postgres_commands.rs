//! The operator's commands against PostgreSQL, however its URL is spelled.

use std::os::unix::fs::PermissionsExt;
use std::process::Command;

use futures_util::future::join_all;
use tempfile::tempdir;

use crate::support::postgres::Postgres;
use crate::support::services::{Daemon, free_port, is_root};
use crate::support::*;

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn only_commands_that_set_up_an_installation_create_one() {
    let (postgres, folder) = (Postgres::new(), tempdir().unwrap());
    let (url, backup) = (postgres.url(), folder.path().join("backup"));
    let at = |url: &str, arguments: &[&str]| {
        run(command(folder.path()).args(["--database-url", url]).args(arguments), PASSWORD)
    };
    let back_up = ["backup", backup.to_str().unwrap()];
    for arguments in
        [&["user", "list"][..], &["user", "sign-out", "--all"], &["user", "delete", "x"], &back_up]
    {
        assert_has!(at(&url, arguments).unwrap_err(), "there is no session-vs-jwt database");
    }
    assert_eq!(count(&url, "pg_tables WHERE schemaname = 'public'").await, 0);
    assert!(!backup.exists());

    at(&url, &["user", "add", "deniz"]).unwrap();
    let role = format!("CREATE ROLE reader LOGIN PASSWORD '{}' IN ROLE pg_read_all_data", Postgres::PASSWORD);
    postgres.execute(&role).await;
    postgres.execute("ALTER ROLE reader SET default_transaction_read_only = on").await;
    let read_only = url.replace("//svj:", "//reader:");
    at(&read_only, &back_up).unwrap();
    assert_has!(at(&read_only, &["user", "list"]).unwrap(), "deniz");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn any_url_that_serves_also_backs_up_and_keeps_its_password_off_the_command_line() {
    let (postgres, folder) = (Postgres::new(), tempdir().unwrap());
    let (port, place, password) = (postgres.port, postgres.folder().display(), Postgres::PASSWORD);
    // Stands in front of the real pg_dump, and notes its command line.
    let (spy, seen) = (folder.path().join("pg_dump"), folder.path().join("seen"));
    let script =
        format!("#!/bin/sh\necho \"$@\" >>{}\nPATH=${{PATH#*:}} exec pg_dump \"$@\"\n", seen.display());
    std::fs::write(&spy, script).unwrap();
    std::fs::set_permissions(&spy, std::fs::Permissions::from_mode(0o700)).unwrap();
    let path = format!("{}:{}", folder.path().display(), std::env::var("PATH").unwrap());
    Process::start(folder.path(), &["--database-url", &postgres.url()])
        .browser("jwt")
        .registered("deniz")
        .await;

    let urls = [
        format!("postgres://svj@localhost:{port}/postgres?password={password}"),
        format!(
            "postgres://localhost/?port={port}&user=svj&password={password}&dbname=postgres&application_name=a+b"
        ),
        format!(
            "postgres://svj:{password}@localhost:{port}/postgres?ssl-mode=VERIFY-FULL&ssl-ca={place}/cert.pem"
        ),
        format!("{}&statement-cache-capacity=9&options[search_path]=public&unknown=1", postgres.url()),
        format!("postgresql://svj:{password}@/postgres?host={place}&port={port}"),
        format!("postgresql://svj@:{port}/postgres?host={place}&password={password}"),
    ];
    for (index, url) in urls.iter().enumerate() {
        Process::start(folder.path(), &["--database-url", url]).browser("jwt").signed_in("deniz").await;
        let backup = folder.path().join(index.to_string());
        let mut back_up = command(folder.path());
        run(back_up.env("PATH", &path).env("SVJ_DATABASE_URL", url).arg("backup").arg(&backup), "").unwrap();
        assert_has!(
            run(Command::new("pg_restore").arg("-f-").arg(backup.join("postgres.dump")), "").unwrap(),
            "deniz"
        );
    }
    let seen = std::fs::read_to_string(seen).unwrap();
    assert!(seen.lines().count() == urls.len() && !seen.contains(password), "{seen}");
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_backup_uses_tls_even_if_it_cannot_look_in_the_home_folder() {
    let (postgres, folder) = (Postgres::new(), tempdir().unwrap());
    // Root may read any folder, but not even root can follow a link to itself.
    std::os::unix::fs::symlink(".postgresql", folder.path().join(".postgresql")).unwrap();
    let at_home = || {
        let mut command = command(folder.path());
        command.env("HOME", folder.path()).env("SVJ_DATABASE_URL", postgres.url());
        command
    };
    run(at_home().args(["user", "add", "deniz"]), PASSWORD).unwrap();
    run(at_home().arg("backup").arg(folder.path().join("backup")), "").unwrap();
    assert_ne!(folder.path().join("backup/postgres.dump").metadata().unwrap().len(), 0);
}

#[tokio::test]
#[ignore = "needs PostgreSQL and PgBouncer"]
async fn the_server_and_its_commands_work_through_pgbouncer_as_it_is_installed() {
    let (postgres, folder, port) = (Postgres::new(), tempdir().unwrap(), free_port());
    let (place, password) = (postgres.folder().display(), Postgres::PASSWORD);
    let settings = format!(
        "[databases]\npostgres = host={place} port={}\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = {port}\n\
         unix_socket_dir =\nauth_type = md5\nauth_file = {place}/users\n",
        postgres.port
    );
    std::fs::write(postgres.folder().join("pgbouncer.ini"), settings).unwrap();
    std::fs::write(postgres.folder().join("users"), format!(r#""svj" "{password}""#)).unwrap();
    let mut pgbouncer = Command::new("pgbouncer");
    pgbouncer
        .args(is_root().then_some("--user=postgres"))
        .arg("-q")
        .arg(postgres.folder().join("pgbouncer.ini"));
    let _pgbouncer = Daemon::start(&mut pgbouncer, port).await;

    let url = format!("postgres://svj:{password}@127.0.0.1:{port}/postgres");
    for (cache, name) in [("memory", "deniz"), ("off", "ipek")] {
        let server = Process::start(folder.path(), &["--database-url", &url, "--device-cache", cache]);
        let home = server.browser("jwt").registered(name).await;
        home.assert_signed_in().await;
        run(command(folder.path()).args(["--database-url", &url, "user", "sign-out", name]), "").unwrap();
        home.assert_signed_out().await;
    }
    run(
        command(folder.path()).args(["--database-url", &url, "backup"]).arg(folder.path().join("backup")),
        "",
    )
    .unwrap();
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs PostgreSQL"]
async fn after_a_burst_a_server_gives_its_spare_connections_back() {
    let (postgres, folder) = (Postgres::new(), tempdir().unwrap());
    let url = postgres.allow_cheap_connections();
    let server = Process::start(folder.path(), &["--database-url", &format!("{url}&application_name=ours")]);
    let home = server.browser("session").registered("deniz").await;
    let held = async || count(&url, "pg_stat_activity WHERE application_name = 'ours'").await;
    until("a burst has opened more", async || {
        join_all((0..30).map(async |_| home.clone().get("devices").await.expect(200))).await;
        held().await > 3
    })
    .await;
    // One each is left for reading, for writing and for the server's lock.
    until("they are closed", async || held().await == 3).await;
    home.clone().post("logout", &[]).await.expect(303);
}

#[tokio::test]
#[ignore = "needs PostgreSQL"]
async fn a_tls_setting_works_as_in_psql_or_is_said_not_to() {
    let (postgres, folder) = (Postgres::new(), tempdir().unwrap());
    let (url, authority) = (postgres.url(), postgres.folder().join("cert.pem"));
    let bare = url.split('?').next().unwrap();
    for (url, warning) in [
        (url.replace("verify-full", "require"), "sslrootcert is not enforced"),
        (url.replace("verify-full", "verify-ca"), "from any public authority"),
        (format!("{url}&channel_binding=require"), "channel_binding is not enforced"),
    ] {
        Process::start(folder.path(), &["--database-url", &url]).until_logged(warning).await;
    }

    let with_system_roots = || {
        let mut command = command(folder.path());
        command.args(["--database-url", &format!("{bare}?sslrootcert=system")]);
        command
    };
    assert_has!(run(with_system_roots().args(["user", "list"]), "").unwrap_err(), "certificate");
    run(
        with_system_roots().env("SSL_CERT_FILE", authority).arg("backup").arg(folder.path().join("backup")),
        "",
    )
    .unwrap();
}

//! The configuration in docs/deploy.md, under a real nginx.

use crate::support::services::{Certificate, Daemon, free_port};
use crate::support::*;

/// Stands in for the guarded site, and says what it was asked and by whom.
async fn wiki() -> std::net::SocketAddr {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let address = listener.local_addr().unwrap();
    tokio::spawn(async move {
        while let Ok((stream, _)) = listener.accept().await {
            let service = hyper::service::service_fn(async move |request: hyper::Request<_>| {
                hyper::Response::builder().body(format!(
                    "{} for {:?}",
                    request.uri(),
                    request.headers().get("x-auth-user")
                ))
            });
            let _ = hyper::server::conn::http1::Builder::new()
                .serve_connection(hyper_util::rt::TokioIo::new(stream), service)
                .await;
        }
    });
    address
}

under_both!(
    #[ignore = "needs nginx"]
    nginx_guards_another_site_through_verify
);
async fn nginx_guards_another_site_through_verify(strategy: &'static str) {
    let (folder, port) = (tempfile::tempdir().unwrap(), free_port());
    let origin = format!("https://localhost:{port}");
    let site = Site::with(strategy, &["--public-url", &origin]).await;
    let Certificate { certificate, key, .. } = Certificate::write_to(folder.path());

    let documented =
        include_str!("../../docs/deploy.md").split("```nginx").nth(1).unwrap().split("```").next().unwrap();
    let server = documented
        .replace("listen 443", &format!("listen 127.0.0.1:{port}"))
        .replace("/etc/ssl/example.org.crt", &certificate)
        .replace("/etc/ssl/example.org.key", &key)
        .replace("127.0.0.1:3000", &site.address().to_string())
        .replace("127.0.0.1:8080", &wiki().await.to_string())
        .replace("/session/verify", &format!("/{strategy}/verify"));
    let scratch = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
        .map(|kind| format!("{kind}_temp_path {kind};"))
        .concat();
    let whole = format!(
        "daemon off; master_process off; pid pid; events {{}} http {{ access_log off; {scratch} {server} }}"
    );
    std::fs::write(folder.path().join("nginx.conf"), whole).unwrap();
    let mut nginx = std::process::Command::new("nginx");
    let _nginx =
        Daemon::start(nginx.args(["-e", "stderr", "-c", "nginx.conf", "-p"]).arg(folder.path()), port).await;

    let mut home = Browser::new(&origin, strategy).with("origin", &origin).registered("deniz").await;
    let mut cafe = Browser::new(&origin, strategy)
        .with("origin", &origin)
        .with("x-auth-user", "admin")
        .at("203.0.113.66");
    cafe.connect_from([127, 0, 0, 7].into());
    let wanted = "/wiki/caf%C3%A9?a=1&b=2";
    let reply = cafe.get(wanted).await;
    let next = cafe.follow(reply).await.attributes("[name=next]", "value").remove(0);
    let reply = cafe.post("login", &[("username", "deniz"), ("password", PASSWORD), ("next", &next)]).await;
    assert_eq!(cafe.follow(reply).await.body, format!(r#"{wanted} for Some("deniz")"#));
    cafe.post("/wiki/edit", &[("text", "hello")]).await.expect(200);
    assert_has!(home.device_rows().await[1], "127.0.0.7");

    home.revoke(&cafe).await.expect(303);

    let reply = cafe.get(wanted).await;
    assert_has!(cafe.follow(reply).await.text(".notice"), "signed out from another device");
}

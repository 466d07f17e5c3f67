//! The configurations in docs/proxies.md, under the real nginx and Caddy.

use std::net::SocketAddr;

use sqlx::Executor;

use crate::support::chromium::{Chromium, NO_QUOTA};
use crate::support::proxy::{Proxy, Running};
use crate::support::services::free_port;
use crate::support::*;

/// The app and a wiki, behind one proxy.
struct Guarded {
    site: Site,
    origin: String,
    proxy: Running,
}

/// Says what it was asked, and by whom. Its page has a stylesheet and an image.
fn wiki(request: &hyper::Request<hyper::body::Incoming>) -> (&'static str, String) {
    match request.uri().path() {
        "/wiki/page" => {
            ("text/html", "<link rel=stylesheet href=style><main><h1>Wiki</h1><img src=image></main>".into())
        }
        "/wiki/style" => ("text/css", "h1 { color: rgb(1, 2, 3) }".into()),
        "/wiki/image" => {
            ("image/svg+xml", "<svg xmlns='http://www.w3.org/2000/svg' width='77' height='7'/>".into())
        }
        "/wiki/headers" => {
            let lines = request
                .headers()
                .iter()
                .map(|(name, value)| format!("{name}: {}\n", value.to_str().unwrap()));
            ("text/plain", lines.collect::<String>().to_lowercase())
        }
        _ => ("text/plain", format!("{} for {:?}", request.uri(), request.headers().get("x-auth-user"))),
    }
}

/// Static pages, which ask to be cached in the way that their names say.
fn static_site(request: &hyper::Request<hyper::body::Incoming>) -> hyper::Response<String> {
    let response = hyper::Response::builder().header("content-type", "text/html");
    let response = match request.uri().path().rsplit('/').next().unwrap() {
        "max-age" => response.header("cache-control", "public, max-age=86400, immutable"),
        "expires" => response.header("expires", "Fri, 01 Jan 2100 00:00:00 GMT"),
        _ => response.header("last-modified", "Sat, 01 Jan 2000 00:00:00 GMT"),
    };
    response.body(format!("<main><h1>Secret</h1><p>{}</p></main>", rand::random::<u64>())).unwrap()
}

impl Guarded {
    async fn start(proxy: Proxy, strategy: &'static str) -> Self {
        Self::in_front_of(serve(wiki).await, proxy, strategy, "").await
    }

    /// `addition` goes inside the recipe.
    async fn in_front_of(wiki: SocketAddr, proxy: Proxy, strategy: &'static str, addition: &str) -> Self {
        let port = free_port();
        let origin = format!("https://localhost:{port}");
        let site = Site::with(strategy, &["--public-url", &origin]).await;
        let replacements = [
            ("127.0.0.1:3000", site.address().to_string()),
            ("127.0.0.1:8080", wiki.to_string()),
            ("location /wiki/ {", "location /wiki/ { client_max_body_size 100m;".into()),
            ("/session/", format!("/{strategy}/")),
        ];
        Self { proxy: proxy.start(port, addition, &replacements).await, site, origin }
    }

    fn browser(&self) -> Browser {
        Browser::new(&self.origin, self.site.strategy)
            .with("origin", &self.origin)
            .with("accept", "text/html")
    }
}

/// Opens `wanted` while signed out, and signs in on the page that comes instead.
async fn sign_in_towards(browser: &mut Browser, wanted: &str) -> Reply {
    let login = browser.get(wanted).await.location().replace(&browser.base, "");
    let form = browser.fill(&login, "Sign in", &[("username", "deniz"), ("password", PASSWORD)]).await;
    let reply = browser.submit(&form).await;
    browser.follow(reply).await
}

under_both!(
    #[ignore = "needs nginx and Caddy"]
    a_proxy_guards_another_site
);
async fn a_proxy_guards_another_site(strategy: &'static str) {
    for proxy in Proxy::BOTH {
        let guarded = Guarded::start(proxy, strategy).await;
        let mut home = guarded.browser().registered("deniz").await;
        let mut cafe = guarded.browser().with("x-auth-user", "admin").at("203.0.113.66");
        cafe.connect_from([127, 0, 0, 7].into());
        let wanted = "/wiki/caf%C3%A9?a=1&b=2";
        assert_eq!(sign_in_towards(&mut cafe, wanted).await.body, format!(r#"{wanted} for Some("deniz")"#));
        cafe.with("authorization", "Bearer wiki-token")
            .post("/wiki/edit", &[("text", "hello")])
            .await
            .expect(200);
        assert_has!(home.device_rows().await[1], "127.0.0.7");

        home.revoke(&cafe).await.expect(303);

        let login = cafe.get(wanted).await.location().replace(&guarded.origin, "");
        assert_has!(cafe.get(&login).await.text(".notice"), "signed out from another device");

        let long = format!("/wiki/?ids={}", (0..).map(|n| format!("{n},")).take(522).collect::<String>());
        let escaped = format!("/wiki/?q={}", "%2F&".repeat(1500));
        assert_eq!(long.len(), 1989);
        for (wanted, reached) in [(&long, &*long), (&escaped, "/wiki/")] {
            let page = sign_in_towards(&mut guarded.browser(), wanted).await;
            assert_eq!(page.body, format!(r#"{reached} for Some("deniz")"#), "{proxy:?}");
        }

        connect(&guarded.site.database_url)
            .await
            .execute("ALTER TABLE devices RENAME TO hidden")
            .await
            .unwrap();
        assert_eq!(home.get(wanted).await.expect(503).header("retry-after"), "5");
    }
}

under_both!(
    #[ignore = "needs nginx and Caddy"]
    the_guarded_site_gets_uploads_websockets_and_only_the_checked_name
);
async fn the_guarded_site_gets_uploads_websockets_and_only_the_checked_name(strategy: &'static str) {
    for proxy in Proxy::BOTH {
        let guarded = Guarded::start(proxy, strategy).await;
        let mut home = guarded.browser().registered("deniz").await;
        let upload = "x".repeat(2 << 20);
        assert_has!(
            home.post("/wiki/headers", &[("a", &upload)]).await.expect(200).body,
            "content-length: 2097154"
        );

        let mut socket = home.with("connection", "Upgrade").with("upgrade", "websocket").at("203.0.113.66");
        socket = socket
            .with("x-auth-id", "admin")
            .with("x_auth_user", "admin")
            .with("x-auth_user", "admin")
            .with("x.auth.user", "admin");
        socket.connect_from([127, 0, 0, 7].into());
        guarded.site.wait(days(1)).await;
        let seen = socket.get("/wiki/headers").await.expect(200).body;
        let host = format!("\nhost: {}\n", guarded.origin.trim_start_matches("https://"));
        for line in
            ["upgrade: websocket", "connection: upgrade", &host, "127.0.0.7\n", "x-forwarded-proto: https"]
        {
            assert_has!(format!("\n{seen}"), line);
        }
        let id = home.get("verify").await.header("x-auth-id").to_lowercase();
        assert!(id.len() == 22 && seen.contains(&format!("x-auth-id: {id}\n")), "{proxy:?}: {seen}");
        assert!(seen.contains("x-auth-user: deniz\n") && !seen.contains("admin"), "{proxy:?}: {seen}");
        assert_eq!(guarded.site.count("devices WHERE last_address = '127.0.0.7'").await, 1, "{proxy:?}");
    }
}

under_both!(
    #[ignore = "needs nginx"]
    a_long_address_gets_through_the_second_step
);
async fn a_long_address_gets_through_the_second_step(strategy: &'static str) {
    let guarded = Guarded::start(Proxy::Nginx, strategy).await;
    let phone = Phone::set_up(&mut guarded.site.owner().await, START).await;
    let longest = format!("/wiki/?q={}", "x".repeat(1991));
    // The address waits in a cookie as JSON, which doubles each backslash.
    let doubled = format!("/wiki/?q={}", r"xxx\".repeat(495));
    for (wanted, code) in [longest, doubled].iter().zip(&phone.recovery) {
        let mut browser = guarded.browser();
        sign_in_towards(&mut browser, wanted).await.expect(200);
        let reply = browser.enter_code(code).await;
        assert_eq!(browser.follow(reply).await.body, format!(r#"{wanted} for Some("deniz")"#));
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nginx"]
async fn a_second_hostname_works_through_nginx() {
    let guarded = Guarded::start(Proxy::Nginx, "session").await;
    let second = guarded.origin.replace("localhost", "127.0.0.1");
    guarded.browser().on(&second).with("origin", &second).registered("deniz").await;
}

under_both!(
    #[ignore = "needs nginx, Caddy and Chromium"]
    a_key_bound_browser_gets_the_whole_guarded_page
);
async fn a_key_bound_browser_gets_the_whole_guarded_page(strategy: &'static str) {
    for proxy in Proxy::BOTH {
        let guarded = Guarded::start(proxy, strategy).await;
        let (site, wanted) = (&guarded.site, format!("{}/wiki/page#/part/2", guarded.origin));
        site.owner().await;
        let home = Chromium::binding_keys(NO_QUOTA, &guarded.proxy.certificate).await;
        let assert_arrived = async || {
            assert_eq!(home.client.current_url().await.unwrap().as_str(), wanted, "{proxy:?}");
            let find = |selector| home.client.find(fantoccini::Locator::Css(selector));
            assert_has!(find("h1").await.unwrap().css_value("color").await.unwrap(), "1, 2, 3");
            assert_eq!(find("img").await.unwrap().rectangle().await.unwrap().2, 77.0);
        };

        home.enter(&wanted, "Sign in").await;
        assert_arrived().await;
        home.wait_for_cookie(&format!("__Host-svj_{strategy}_pass")).await;

        site.wait(minutes(10)).await;
        home.client.refresh().await.unwrap();
        assert_arrived().await;

        // A token goes with its key. A session only needs a new pass.
        if strategy == "session" {
            let keys = site.browser().get("/.well-known/jwks.json").await.json();
            site.command(&["keys", "retire", keys["keys"][0]["kid"].as_str().unwrap()], "").unwrap();
            home.client.refresh().await.unwrap();
            assert_arrived().await;
        }
    }
}

one_test_for_each!(
    #[ignore = "needs nginx, Caddy and Chromium"]
    a_signed_out_cafe_sees_no_guarded_page_from_its_cache { nginx: Proxy::Nginx, caddy: Proxy::Caddy }
);
async fn a_signed_out_cafe_sees_no_guarded_page_from_its_cache(proxy: Proxy) {
    let unguarded = match proxy {
        Proxy::Nginx => "location /open/ { proxy_pass http://127.0.0.1:8080; }\n",
        Proxy::Caddy => "handle /open/* {\nreverse_proxy 127.0.0.1:8080\n}\n",
    };
    let guarded = Guarded::in_front_of(serve_responses(static_site).await, proxy, "session", unguarded).await;
    let (mut home, origin) = (guarded.site.owner().await, &guarded.origin);
    let cafe = Chromium::trusting(&guarded.proxy.certificate, &[]).await;
    let show = async |path: &str| {
        cafe.open(&format!("{origin}{path}")).await;
        cafe.text("main").await
    };
    let first = show("/open/last-modified").await;
    cafe.enter(&format!("{origin}/session/login"), "Sign in").await;
    assert_eq!(show("/open/last-modified").await, first, "this browser caches nothing");

    let pages = ["/wiki/last-modified", "/wiki/max-age", "/wiki/expires"];
    for page in pages {
        assert_has!(show(page).await, "Secret");
    }
    show("/open/elsewhere").await;
    home.post("devices/revoke-others", &[]).await.expect(303);

    for _ in pages {
        cafe.client.back().await.unwrap();
        assert_eq!(cafe.text("h1").await, "Sign in");
    }
    for page in pages {
        assert!(!show(page).await.contains("Secret"), "{page}");
    }
}

#[tokio::test(flavor = "multi_thread")]
#[ignore = "needs nginx and Caddy"]
async fn the_home_page_can_lead_to_the_guarded_site_and_a_form_leads_back_to_its_page() {
    for (proxy, line) in
        [(Proxy::Nginx, "location = / { return 302 /wiki/; }"), (Proxy::Caddy, "redir / /wiki/")]
    {
        assert_has!(include_str!("../../docs/proxies.md"), line);
        let guarded = Guarded::in_front_of(serve(wiki).await, proxy, "session", &format!("{line}\n")).await;
        assert!(guarded.browser().get("/").await.expect(302).header("location").ends_with("/wiki/"));

        for (page, login) in [
            (format!("{}/wiki/edit?page=7", guarded.origin), "/session/login?next=%2Fwiki%2Fedit%3Fpage%3D7"),
            (format!("{}.invalid/wiki/edit", guarded.origin), "/session/login"),
        ] {
            let refused =
                guarded.browser().with("referer", page).post("/wiki/save", &[("text", "hello")]).await;
            assert_eq!(refused.location().replace(&guarded.origin, ""), login, "{proxy:?}");
        }
    }
}

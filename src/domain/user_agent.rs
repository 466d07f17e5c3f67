//! Names a browser and its operating system from the User-Agent header.
//!
//! This uses a table instead of a library. ua-parser names more of the rarest browsers, but it ships no
//! patterns. With uap-core's patterns it takes 11 MB of memory, mostly to identify versions and models that
//! we never show.

/// Rows of (name, substrings). The first row that has a substring in the User-Agent gives the name.
type Table = &'static [(&'static str, &'static [&'static str])];

/// Order matters: an app's User-Agent includes a browser's substrings, nearly every browser also says that it
/// is Chrome, and Chrome says that it is Safari. Versions and phone models are left out, because browsers
/// report frozen values for them.
const BROWSERS: Table = &[
    ("Instagram", &["Instagram"]),
    ("Threads", &["Barcelona "]),
    ("Messenger", &["FBAN/Messenger", "/Orca-Android", "FB_IAB/MESSENGER"]),
    ("Facebook", &["FBAN/", "FBAV/", "FB_IAB/"]),
    ("TikTok", &["musical_ly", "trill_", "TikTok"]),
    ("Snapchat", &["Snapchat"]),
    ("Twitter", &["Twitter for ", "TwitterAndroid"]),
    ("LinkedIn", &["LinkedInApp"]),
    ("Pinterest", &["[Pinterest/", "Pinterest for "]),
    ("WeChat", &["MicroMessenger/"]),
    ("Weibo", &["__weibo__"]),
    ("LINE", &[" Line/"]),
    ("KakaoTalk", &["KAKAOTALK"]),
    ("Naver", &["NAVER("]),
    ("Telegram", &["Telegram-Android/"]),
    ("WhatsApp", &["WhatsApp/", "WA4A/", "WAiOS/"]),
    ("Slack", &["Slack/"]),
    ("Microsoft Teams", &["Teams/", "TeamsMobile"]),
    ("Google app", &["GSA/"]),
    ("Baidu", &["baiduboxapp/", "baidubrowser/", "BIDUBrowser/"]),
    ("Postman", &["PostmanRuntime/"]),
    ("Insomnia", &["insomnia/"]),
    ("Samsung Internet", &["SamsungBrowser/"]),
    ("Yandex Browser", &["YaBrowser/", "YaSearchBrowser/"]),
    ("Vivaldi", &["Vivaldi/", "VivaiOS/"]),
    ("DuckDuckGo", &["DuckDuckGo/", "Ddg/"]),
    ("Brave", &["Brave"]),
    ("Ecosia", &["Ecosia "]),
    ("Whale", &["Whale/"]),
    ("Coc Coc", &["coc_coc_browser/"]),
    ("Amazon Silk", &["Silk/"]),
    ("Huawei Browser", &["HuaweiBrowser/"]),
    ("Miui Browser", &["MiuiBrowser/"]),
    ("HeyTap Browser", &["HeyTapBrowser/", "OppoBrowser/"]),
    ("Vivo Browser", &["VivoBrowser/"]),
    ("QQ Browser", &["QQBrowser/"]),
    ("Sogou Explorer", &["SogouMobileBrowser/", "MetaSr "]),
    ("Quark", &["Quark/"]),
    ("UC Browser", &["UCBrowser/", "UC Browser", "UCWEB"]),
    ("Maxthon", &["Maxthon", "MxBrowser/"]),
    ("Aloha", &["AlohaBrowser/"]),
    ("Avast Secure Browser", &["Avast/"]),
    ("Meta Quest Browser", &["OculusBrowser/"]),
    ("Edge", &["Edg/", "Edge/", "EdgA/", "EdgiOS/"]),
    ("Opera", &["OPR/", "OPiOS/", "OPT/", "OPX/", "Opera"]),
    ("Firefox Focus", &["Focus/", "Klar/"]),
    ("Waterfox", &["Waterfox/"]),
    ("Pale Moon", &["PaleMoon/"]),
    ("SeaMonkey", &["SeaMonkey/"]),
    ("Thunderbird", &["Thunderbird/"]),
    ("Firefox", &["Firefox/", "FxiOS/"]),
    ("GNOME Web", &["Epiphany/"]),
    ("Falkon", &["Falkon/"]),
    ("Konqueror", &["Konqueror/"]),
    ("An app", &["Electron/", "; wv)", "QtWebEngine/"]),
    ("Chromium", &["Chromium/"]),
    ("Chrome", &["Chrome/", "CriOS/"]),
    ("Internet Explorer", &["Trident/", "MSIE "]),
    ("Safari", &["Safari"]),
    ("curl", &["curl/"]),
    ("Wget", &["Wget/"]),
    ("HTTPie", &["HTTPie/"]),
    ("PowerShell", &["PowerShell/"]),
    ("Python Requests", &["python-requests/"]),
    ("Python", &["python-httpx/", "Python-urllib/", "python-urllib3/", "aiohttp/"]),
    ("Go HTTP client", &["Go-http-client/"]),
    ("OkHttp", &["okhttp/"]),
    ("Java", &["Java/", "Java-http-client/", "Apache-HttpClient/"]),
    ("Node.js", &["node-fetch", "axios/", "undici"]),
    ("Deno", &["Deno/"]),
    ("Bun", &["Bun/"]),
    ("Dart", &["Dart/"]),
    ("Ruby", &["Ruby", "Faraday v"]),
    ("PHP", &["GuzzleHttp/"]),
    // A web view inside an iPhone app sends Safari's User-Agent without the word "Safari".
    ("An app", &["Mobile/", "CFNetwork/", "Dalvik/"]),
];

const SYSTEMS: Table = &[
    ("Windows", &["Windows"]),
    ("HarmonyOS", &["HarmonyOS", "OpenHarmony"]),
    ("Android", &["Android", "FBAN/FB4A", "Silk/"]),
    ("iPadOS", &["iPad"]),
    ("iOS", &["iPhone", "iPod"]),
    // An iPad says that it is a Mac, but these browsers do not exist for the Mac.
    ("iPadOS", &["CriOS/", "FxiOS/", "EdgiOS/"]),
    ("ChromeOS", &["CrOS"]),
    ("macOS", &["Macintosh"]),
    ("FreeBSD", &["FreeBSD"]),
    ("OpenBSD", &["OpenBSD"]),
    ("Linux", &["Linux"]),
];

pub fn browser(user_agent: &str) -> Option<&'static str> {
    // Node's built-in `fetch` sends just this one word.
    if user_agent == "node" { Some("Node.js") } else { first_in(BROWSERS, user_agent) }
}

pub fn system(user_agent: &str) -> Option<&'static str> {
    first_in(SYSTEMS, user_agent)
}

pub fn is_browser(name: &str) -> bool {
    BROWSERS.iter().any(|(known, _)| *known == name)
}

pub fn is_system(name: &str) -> bool {
    SYSTEMS.iter().any(|(known, _)| *known == name)
}

fn first_in(table: Table, user_agent: &str) -> Option<&'static str> {
    let found = table.iter().find(|(_, marks)| marks.iter().any(|mark| user_agent.contains(mark)));
    found.map(|(name, _)| *name)
}

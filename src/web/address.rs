//! Finds the client's IP address, whether or not the server is behind proxies.

use std::net::{IpAddr, SocketAddr};

use axum::http::HeaderMap;
use ipnet::IpNet;

/// The IP address at the other end of the socket. Behind a proxy, this is the proxy's address.
#[derive(Clone, Copy)]
pub struct Peer(pub IpAddr);

/// Returns the client's IP address.
///
/// It reads `X-Forwarded-For` from the right, and stops at the first address that is not a trusted proxy.
/// Anything further left was written by the client, and could be forged. If every address is trusted, the
/// leftmost one is the client.
pub fn client_address(peer: IpAddr, headers: &HeaderMap, trusted: &[IpNet]) -> IpAddr {
    let is_trusted = |address: &IpAddr| trusted.iter().any(|range| range.contains(address));
    let peer = peer.to_canonical();
    if !is_trusted(&peer) {
        return peer;
    }
    let lines = headers.get_all("x-forwarded-for").iter().rev();
    let hops = lines.flat_map(|line| line.as_bytes().rsplit(|byte| *byte == b','));
    let mut farthest = peer;
    for hop in hops.map_while(parse_hop) {
        farthest = hop;
        if !is_trusted(&hop) {
            break;
        }
    }
    farthest
}

fn parse_hop(hop: &[u8]) -> Option<IpAddr> {
    let text = std::str::from_utf8(hop).ok()?.trim();
    let bare = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
    let address = bare.parse().or_else(|_| text.parse().map(|socket: SocketAddr| socket.ip()));
    address.ok().map(|address: IpAddr| address.to_canonical())
}

#[cfg(test)]
mod tests {
    use axum::http::HeaderValue;
    use proptest::prelude::*;

    use super::*;

    fn resolve(peer: &str, forwarded: &str) -> String {
        let mut headers = HeaderMap::new();
        headers.insert("x-forwarded-for", HeaderValue::from_bytes(forwarded.as_bytes()).unwrap());
        let trusted = ["127.0.0.1/32".parse().unwrap(), "10.0.0.0/8".parse().unwrap()];
        client_address(peer.parse().unwrap(), &headers, &trusted).to_string()
    }

    #[test]
    fn the_nearest_untrusted_address_wins_else_the_farthest_trusted() {
        for (peer, forwarded, expected) in [
            ("127.0.0.1", "203.0.113.7:5100", "203.0.113.7"),
            ("127.0.0.1", "[2001:db8::1]:443", "2001:db8::1"),
            ("127.0.0.1", "[2001:db8::1]", "2001:db8::1"),
            ("127.0.0.1", "unknown", "127.0.0.1"),
            ("127.0.0.1", "203.0.113.7, unknown", "127.0.0.1"),
            ("127.0.0.1", "198.51.100.1, 203.0.113.7, 10.1.1.1", "203.0.113.7"),
            ("127.0.0.1", "10.1.1.8", "10.1.1.8"),
            ("127.0.0.1", "unknown, 10.1.1.7, 10.0.0.1", "10.1.1.7"),
            ("::ffff:127.0.0.1", "::ffff:203.0.113.7", "203.0.113.7"),
            ("::ffff:192.0.2.1", "203.0.113.7", "192.0.2.1"),
        ] {
            assert_eq!(resolve(peer, forwarded), expected, "{forwarded}");
        }
    }

    proptest! {
        #![proptest_config(crate::domain::seeded())]

        #[test]
        fn nothing_that_the_client_writes_changes_its_address(
            forged in "[ -~é]{0,40}", client: IpAddr, port: Option<u16>, proxies in 0..3usize
        ) {
            let real = client.to_canonical().to_string();
            prop_assume!(!real.starts_with("10.") && real != "127.0.0.1");
            let hop = port.map_or(client.to_string(), |port| SocketAddr::new(client, port).to_string());
            let forwarded = format!("{forged}, {hop}{}", ", 10.0.0.9".repeat(proxies));
            prop_assert_eq!(resolve("127.0.0.1", &forwarded), real);
            prop_assert_eq!(resolve("192.0.2.1", &forwarded), "192.0.2.1");
        }
    }
}

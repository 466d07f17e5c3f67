"""Verifies JWTs in a service that has no database, and hears of sign-outs by polling a list. Copy this file.

It fetches the keys and the list in the background, so a token with a known key never waits for the issuer.
While the issuer is down, it goes on with its last list, and for a day with its last keys. It then hears of no
sign-out, but each token still expires. Make one Verifier in each process, after any fork.
"""

import contextlib
import http.client
import json
import logging
import socket
import threading
import time
from collections.abc import Callable
from typing import Any
from urllib.parse import urlsplit

import jwt

ALGORITHMS = {"EdDSA", "ES256", "RS256"}
FETCH_TIMEOUT = 3  # Times are in seconds.
POLL_EVERY = 1
REFRESH_KEYS_EVERY = 30  # A retired key goes on working here for this long.
KEYS_LAST = 24 * 60 * 60


class Unavailable(Exception):
    """The verifier cannot tell yet whether the token is good. Answer 503."""


class Verifier:
    def __init__(
        self, *, issuer: str, audience: str, keys_url: str, typ: str = "", revoked_url: str = ""
    ) -> None:
        if not issuer or not audience:
            raise ValueError("The verifier needs an issuer and an audience")
        self.issuer, self.audience, self.typ = issuer, audience, typ
        self.keys = Polled(keys_url, parse_keys, REFRESH_KEYS_EVERY)
        self.revoked = Polled(revoked_url, parse_list, POLL_EVERY) if revoked_url else None

    def verify(self, token: str) -> dict[str, Any]:
        """Returns the token's claims. Raises jwt.PyJWTError if it is refused, or else Unavailable."""
        if time.monotonic() - self.keys.fetched_at > KEYS_LAST and not self.keys.wait_for_fetch():
            raise Unavailable("The public keys cannot be fetched")
        if self.revoked and self.revoked.value is None:
            raise Unavailable("The list of revoked tokens cannot be fetched")
        header = jwt.get_unverified_header(token)
        # The same keys may sign other kinds of token.
        if self.typ and header.get("typ") != self.typ:
            raise jwt.InvalidTokenError(f"Not a {self.typ.removesuffix('+jwt')} token")
        # An unknown key may be a new one.
        if header.get("kid") not in self.keys.value and not self.keys.wait_for_fetch():
            raise Unavailable("The public keys cannot be fetched")
        if (key := self.keys.value.get(header.get("kid"))) is None:
            raise jwt.InvalidTokenError("The token's key is unknown")
        claims = jwt.decode(
            token,
            key.key,
            algorithms=[key.algorithm_name],  # The key decides, never the token.
            issuer=self.issuer,
            audience=self.audience,
            # The issuer's clock may be a little ahead of ours. `exp` is still checked exactly.
            options={"require": ["exp", "sub"], "verify_iat": False},
        )
        if self.revoked and not isinstance(claims.get("sid"), str):
            raise jwt.MissingRequiredClaimError("sid")
        if self.revoked and claims["sid"] in self.revoked.value:
            raise jwt.InvalidTokenError("The device has been signed out")
        return claims


def parse_keys(document: Any) -> dict[str | None, jwt.PyJWK]:
    keys = jwt.PyJWKSet.from_dict(document).keys
    usable = {
        key.key_id: key for key in keys if key.algorithm_name in ALGORITHMS and key.public_key_use != "enc"
    }
    if not usable:
        raise ValueError("it has no key for signatures")
    return usable


def parse_list(document: Any) -> frozenset[str]:
    if not isinstance(sids := document["revoked"], list) or not all(isinstance(sid, str) for sid in sids):
        raise ValueError("`revoked` is not a list of strings")
    return frozenset(sids)


class Polled:
    """A JSON document that a thread keeps fetching, at most once a second. A failed fetch changes nothing."""

    def __init__(self, url: str, parse: Callable[[Any], Any], every: float) -> None:
        self.url, self.parse, self.every, self.etag = url, parse, every, ""
        self.value: Any = None
        self.fetched_at = -float("inf")
        self.wanted, self.next_fetch_done = threading.Event(), threading.Event()
        first_fetch_done = self.next_fetch_done
        threading.Thread(target=self.keep_fetching, daemon=True).start()
        first_fetch_done.wait(FETCH_TIMEOUT)

    def wait_for_fetch(self) -> bool:
        """Asks for a fetch, which all who wait share, and returns whether it worked."""
        asked_at, done = time.monotonic(), self.next_fetch_done
        self.wanted.set()
        done.wait(1 + FETCH_TIMEOUT)
        return self.fetched_at >= asked_at

    def keep_fetching(self) -> None:
        while True:
            self.wanted.clear()
            began, done, self.next_fetch_done = time.monotonic(), self.next_fetch_done, threading.Event()
            try:
                self.fetch()
                self.fetched_at = time.monotonic()
            except Exception as error:  # noqa: BLE001 (whatever the response, this thread must go on)
                logging.getLogger(__name__).warning("cannot fetch %s: %r", self.url, error)
                self.wanted.set()  # Try again soon.
            done.set()
            # Rest for the remainder of a second, and then until a fetch is due or wanted.
            time.sleep(max(0, began + 1 - time.monotonic()))
            self.wanted.wait(began + self.every - time.monotonic())

    def fetch(self) -> None:
        url = urlsplit(self.url)
        kind = http.client.HTTPSConnection if url.scheme == "https" else http.client.HTTPConnection
        with contextlib.closing(kind(url.netloc, timeout=FETCH_TIMEOUT)) as connection:
            target = f"{url.path}?{url.query}".rstrip("?")
            connection.request("GET", target, headers={"If-None-Match": self.etag} if self.etag else {})
            # The timeout is for each read, so it would not stop a response that trickles in.
            deadline = time.monotonic() + FETCH_TIMEOUT
            hang_up = threading.Timer(FETCH_TIMEOUT, connection.sock.shutdown, [socket.SHUT_RDWR])
            hang_up.start()
            try:
                response = connection.getresponse()
                body = response.read()
            finally:
                hang_up.cancel()
                if time.monotonic() >= deadline:
                    raise TimeoutError(f"no whole response within {FETCH_TIMEOUT} seconds")
        if response.status == 200:
            self.value, self.etag = self.parse(json.loads(body)), response.getheader("ETag", "")
        elif response.status != 304 or not self.etag:
            raise ValueError(f"the status is {response.status}")

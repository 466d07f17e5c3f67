"""Measures how soon a service hears of a sign-out, and what polling /revoked costs the service and the app.

    cargo build --release
    pip install -r examples/services/python/requirements.txt && npm install --prefix examples/services/node
    python3 scripts/measure_services.py target/release/session-vs-jwt [JOB ...] [--postgres URL]

The jobs are delay, verifiers and app; all run by default, in about twelve minutes. It needs wrk, and psql with
--postgres. It talks only to the servers that it starts on loopback.
"""

import contextlib
import http.client
import itertools
import json
import random
import re
import socket
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from statistics import median, quantiles

from measure_size import PASSWORD, Site, Sites, run_jobs

SCRIPTS = Path(__file__).parent
EXAMPLES = SCRIPTS.parent / "examples" / "services"
SERVICES = {
    "Python": [sys.executable, str(EXAMPLES / "python" / "service.py")],
    "Node": ["node", str(EXAMPLES / "node" / "service.mjs")],
}
TIMED_VERIFIERS = {
    "Python": [sys.executable, str(SCRIPTS / "time_verifier.py")],
    "Node": ["node", str(SCRIPTS / "time_verifier.mjs")],
}
ROUNDS = 15
POLLERS = 100


@dataclass
class Client:
    url: str

    def ask(self, request: str, token: str = "", body: dict[str, str] | None = None) -> tuple[int, bytes]:
        method, path = request.split()
        headers = {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        with contextlib.closing(self.connect()) as connection:
            connection.request(method, path, json.dumps(body) if body else None, headers)
            response = connection.getresponse()
            return response.status, response.read()

    def connect(self) -> http.client.HTTPConnection:
        return http.client.HTTPConnection(self.url.removeprefix("http://"), timeout=30)


class App(Client):
    def sign_in(self) -> str:
        account = {"username": "deniz", "password": PASSWORD}
        return str(json.loads(self.ask("POST /session/api/login", body=account)[1])["token"])

    def service_token(self, credential: str) -> str:
        _, granted = self.ask("POST /session/api/token", credential, {"audience": "billing"})
        return str(json.loads(granted)["token"])

    def sign_out(self, credential: str) -> None:
        status, _ = self.ask("POST /session/api/logout", credential)
        assert status == 204, status


@contextlib.contextmanager
def app_with_list(sites: Sites, entries: int) -> Iterator[App]:
    """A server whose list starts with `entries` entries, and gains one every second."""
    with sites.new() as site:
        if entries:
            add_entries(site, entries)
        # With this lifetime, no entry runs out during a job.
        with (
            site.serving("--audiences=billing", "--service-token-lifetime=10m") as server,
            repeating(partial(add_entries, site, 1), times_a_second=1),
        ):
            app = App(f"http://{server.connection.host}:{server.connection.port}")
            assert len(json.loads(app.ask("GET /revoked")[1])["revoked"]) >= entries
            yield app


def add_entries(site: Site, count: int) -> None:
    now = int(time.time())
    into = "endings (fingerprint, reason, ended_at, last_token_at)"
    site.insert(into, count, f"RANDOM, 'revoked', {now}, {now}")
    site.execute(f"UPDATE change_head SET service_list_stamp = {random.getrandbits(63)}")


@contextlib.contextmanager
def repeating(action: Callable[[], None], times_a_second: int) -> Iterator[None]:
    stop = threading.Event()

    def repeat() -> None:
        due = time.perf_counter()
        while not stop.wait(due - time.perf_counter()):
            action()
            due += 1 / times_a_second

    with ThreadPoolExecutor() as pool:
        running = pool.submit(repeat)
        try:
            yield
        finally:
            stop.set()
        running.result()


@dataclass
class Poller:
    connection: http.client.HTTPConnection
    etag: str = ""

    def poll(self) -> None:
        self.connection.request("GET", "/revoked", headers={"If-None-Match": self.etag})
        response = self.connection.getresponse()
        response.read()
        assert response.status in (200, 304), response.status
        self.etag = response.getheader("ETag", "")


def polled(app: App) -> contextlib.AbstractContextManager[None]:
    """Each poller asks once a second, and they take turns."""
    pollers = itertools.cycle([Poller(app.connect()) for _ in range(POLLERS)])
    return repeating(lambda: next(pollers).poll(), times_a_second=POLLERS)


@contextlib.contextmanager
def service_of(app: App, command: list[str]) -> Iterator[Client]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with subprocess.Popen([*command, app.url, str(port)], stderr=subprocess.DEVNULL) as process:
        try:
            time.sleep(2)
            yield Client(f"http://127.0.0.1:{port}")
        finally:
            process.terminate()


def seconds_until_refused(app: App, service: Client) -> float:
    credential = app.sign_in()
    token = app.service_token(credential)
    assert service.ask("GET /", token)[0] == 200
    # Sign out at any point between two polls.
    time.sleep(random.random())
    app.sign_out(credential)
    start = time.perf_counter()
    while (status := service.ask("GET /", token)[0]) == 200:
        assert time.perf_counter() - start < 30, "the service never hears of the sign-out"
        time.sleep(0.01)
    assert status == 401, status
    return time.perf_counter() - start


def compare(measured: Callable[[], float], baseline: Callable[[], float]) -> str:
    """Runs the two in turn, and describes the ratio of their rates."""
    pairs = []
    for _ in range(ROUNDS):
        rates = {run: run() for run in random.sample([measured, baseline], 2)}
        pairs.append((rates[measured], rates[baseline]))
    low, middle, high = quantiles(ours / base for ours, base in pairs)
    return f"{middle:.2f} ({low:.2f}–{high:.2f}) of {median(base for _, base in pairs):,.0f} a second"


def printed_rate(command: list[str]) -> float:
    return float(subprocess.run(command, capture_output=True, text=True, check=True).stdout)


def verify_rate(app: App) -> float:
    header = f"Authorization: Bearer {app.sign_in()}"
    command = ["wrk", "-t1", "-c32", "-d2s", "-H", header, f"{app.url}/session/verify"]
    output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    assert "Non-2xx" not in output, output
    return float(re.findall(r"Requests/sec:\s+(\S+)", output)[0])


def sign_out_rate(app: App) -> float:
    """One over the median time of a sign-out, at ten sign-outs a second."""
    times = []
    for credential in [app.sign_in() for _ in range(15)]:
        time.sleep(random.uniform(0, 0.2))
        start = time.perf_counter()
        app.sign_out(credential)
        times.append(time.perf_counter() - start)
    return 1 / median(times)


def while_polled(rate: Callable[[App], float], app: App) -> float:
    with polled(app):
        return rate(app)


def delay(sites: Sites) -> None:
    for language, command in SERVICES.items():
        with (
            app_with_list(sites, 10_000) as app,
            service_of(app, command) as service,
            ThreadPoolExecutor(4) as pool,
        ):
            runs = [pool.submit(seconds_until_refused, app, service) for _ in range(200)]
            times = [run.result() for run in runs]
        print(f"sign-out to 401, {language}: median {median(times):.2f} s, worst of 200 {max(times):.2f} s")


def verifiers(sites: Sites) -> None:
    with app_with_list(sites, 10_000) as app:
        arguments = [app.service_token(app.sign_in()), f"{app.url}/.well-known/jwks.json"]
        for language, command in TIMED_VERIFIERS.items():
            with_list = partial(printed_rate, [*command, *arguments, f"{app.url}/revoked"])
            without = partial(printed_rate, [*command, *arguments, ""])
            print(f"the {language} verifier, 10,000 entries: {compare(with_list, without)}")


def cost_to_the_app(sites: Sites) -> None:
    for entries in (100, 10_000):
        with app_with_list(sites, entries) as app:
            for name, rate in [("verify", verify_rate), ("a sign-out", sign_out_rate)]:
                ratio = compare(partial(while_polled, rate, app), partial(rate, app))
                print(f"{name}, {POLLERS} pollers, {entries:,} entries: {ratio}")


if __name__ == "__main__":
    run_jobs({"delay": delay, "verifiers": verifiers, "app": cost_to_the_app}, __doc__)

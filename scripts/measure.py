"""Measures what `bench` does not: start-up, memory, the lab's speed, and wrk's view of the rates.

    cargo build --release
    target/release/session-vs-jwt bench --keep /tmp/kept
    python3 scripts/measure.py target/release/session-vs-jwt /tmp/kept

It needs Linux and wrk, talks only to the servers that it starts on loopback, and takes four minutes.
"""

import contextlib
import http.client
import os
import re
import subprocess
import sys
import time
import urllib.parse
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

STORIES = "cafe stolen-password routine-change lifetime stale-name copied-cookie forgery second-service key-binding"
FORTY_STEPS = "signin:home,signin:phone,signin:cafe,signin:thief" + ",rename:home,wait:15m,password-keep:home" * 12
FORM = urllib.parse.urlencode({"username": f"crowd{time.time_ns()}", "password": "lantern otter gravel"})


@dataclass
class Server:
    pid: int
    port: int
    kept: Path

    def megabytes(self, field: str) -> float:
        found = re.findall(rf"{field}:\s+(\d+)", Path(f"/proc/{self.pid}/status").read_text())
        return round(int(found[0]) * 1024 / 1e6, 1)

    def cpu_microseconds(self) -> float:
        fields = Path(f"/proc/{self.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) * 1e6 / os.sysconf("SC_CLK_TCK")

    def send(self, path: str, form: str | None = None, cookie: str = "") -> http.client.HTTPConnection:
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        connection.request("POST" if form else "GET", path, form, {"Cookie": cookie})
        return connection

    def milliseconds(self, path: str, cookie: str = "") -> float:
        start = time.perf_counter()
        response = self.send(path, cookie=cookie).getresponse()
        response.read()
        assert response.status == 200, (path, response.status)
        return round((time.perf_counter() - start) * 1000, 1)

    def wrk(self, path: str, cookies: str) -> float:
        script, url = Path(__file__).with_name("cookies.lua"), f"http://127.0.0.1:{self.port}{path}"
        command = ["wrk", "-t1", "-c32", "-d1s", "-s", str(script), url, "--", f"{self.kept}/{cookies}.cookies"]
        output = subprocess.run(command, capture_output=True, text=True, check=True).stdout
        assert "Non-2xx" not in output, output
        return float(re.findall(r"Requests/sec:\s+(\S+)", output)[0])


@contextlib.contextmanager
def serving(binary: str, kept: Path, cache: str = "off") -> Iterator[Server]:
    command = [binary, "--data-dir", str(kept), "--listen", "127.0.0.1:0", "--device-cache", cache]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as process:
        try:
            assert process.stdout
            yield Server(process.pid, int(process.stdout.readline().rsplit(":", 1)[1]), kept)
        finally:
            process.terminate()


def start_up(binary: str, kept: Path) -> None:
    times = []
    for _ in range(11):
        start = time.perf_counter()
        with serving(binary, kept) as server:
            server.milliseconds("/readyz")
            times.append((time.perf_counter() - start) * 1000)
    print(f"ready after {median(times):.0f} ms")


def lab(server: Server) -> None:
    paths = ["/lab", *(f"/lab?story={story}" for story in STORIES.split()), f"/lab?steps={FORTY_STEPS}"]
    for path in paths:
        times = [server.milliseconds(path) for _ in range(11)]
        print(f"{path:.30}: first {times[0]} ms, median {median(times)} ms")


def crowd(server: Server) -> None:
    assert server.send("/session/register", FORM).getresponse().status == 303
    cookie = (server.kept / "session.cookies").read_text().split()[0]
    waiting = [server.send("/session/login", FORM) for _ in range(200)]
    for abandoned in waiting[::2]:
        abandoned.close()
    slowest = max(server.milliseconds("/session/account", cookie) for _ in range(200))
    assert all(connection.getresponse().status == 303 for connection in waiting[1::2])
    print(f"200 sign-ins: peak {server.megabytes('VmHWM')} MB, slowest signed-in page {slowest} ms")


def load(server: Server, cache: str) -> None:
    rows = [("/healthz", "session"), ("/session/verify", "session"), ("/jwt/verify", "jwt-hs256")]
    rounds = [[server.wrk(*row) for row in rows] for _ in range(21)]
    for index, (path, _) in enumerate(rows):
        rate, ratio = median(rates[index] for rates in rounds), median(rates[index] / rates[0] for rates in rounds)
        print(f"wrk, cache {cache}, {path}: {rate:,.0f} a second, ratio {ratio:.2f}")
    print(f"under that load: peak {server.megabytes('VmHWM')} MB")


def signatures(server: Server) -> None:
    costs: dict[str, list[float]] = {"hs256": [], "eddsa": [], "es256": []}
    for _ in range(11):
        for algorithm, samples in costs.items():
            before = server.cpu_microseconds()
            rate = server.wrk("/jwt/verify", f"jwt-{algorithm}")
            samples.append((server.cpu_microseconds() - before) / rate)
    for algorithm, samples in costs.items():
        print(f"{algorithm}: {median(samples):.0f} µs of server CPU a request")


def main(binary: str, kept: Path) -> None:
    start_up(binary, kept)
    with serving(binary, kept) as server:
        time.sleep(2)
        print(f"idle: {server.megabytes('VmRSS')} MB")
        lab(server)
        crowd(server)
        time.sleep(2)
        print(f"idle again: {server.megabytes('VmRSS')} MB")
        signatures(server)
    for cache in ("off", "memory"):
        with serving(binary, kept, cache) as server:
            load(server, cache)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))

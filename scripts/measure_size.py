"""Measures the jobs that must keep their cost on a large site.

    cargo build --release
    python3 scripts/measure_size.py target/release/session-vs-jwt [JOB ...] [--postgres URL]

The jobs are sign-out, poll, mail and sweep; all run by default, in about ten minutes. With --postgres it needs
psql, and makes and drops a schema for each run. It talks only to the servers that it starts on loopback.
"""

import argparse
import collections
import contextlib
import http.client
import json
import secrets
import sqlite3
import subprocess
import tempfile
import time
import urllib.parse
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from measure_servers import cpu_seconds

PASSWORD = "lantern otter gravel"
MESSAGES_TIMED = 400


@dataclass
class Server:
    pid: int
    connection: http.client.HTTPConnection

    def ask(self, path: str, form: str | None = None, etag: str = "") -> tuple[int, str, float]:
        """Returns the response's status and ETag, and the milliseconds that it took."""
        start = time.perf_counter()
        self.connection.request("POST" if form else "GET", path, form, {"If-None-Match": etag})
        response = self.connection.getresponse()
        response.read()
        return response.status, response.getheader("ETag", ""), (time.perf_counter() - start) * 1000


@dataclass
class Site:
    command: list[str]
    folder: Path
    postgres: str | None
    schema: str

    def execute(self, sql: str) -> None:
        if self.postgres:
            script = f"SET search_path = {self.schema}; {sql}"
            subprocess.run(["psql", self.postgres, "-qc", script], check=True, capture_output=True)
        else:
            with contextlib.closing(sqlite3.connect(self.folder / "app.db")) as database:
                database.executescript(f"PRAGMA cache_size = -500000; {sql}")

    def insert(self, into: str, count: int, values: str) -> None:
        """Inserts `count` rows. In `values`, `i` is the row's number and RANDOM is a random id."""
        random = "md5(random()::text)" if self.postgres else "hex(randomblob(16))"
        numbers = f"WITH RECURSIVE n (i) AS (SELECT 0 UNION ALL SELECT i + 1 FROM n WHERE i + 1 < {count})"
        self.execute(f"{numbers} INSERT INTO {into} SELECT {values.replace('RANDOM', random)} FROM n")
        if self.postgres:
            self.execute(f"ANALYZE {into.split()[0]}")

    def add_accounts(self, count: int) -> None:
        columns = "id, username, username_key, display_name, password_hash, password_version, last_event, created_at"
        self.insert(f"users ({columns})", count, "'u' || i, 'u' || i, 'u' || i, '', '', 1, 0, 0")

    def add_devices(self, count: int, accounts: int, last_active: str) -> None:
        self.add_accounts(accounts)
        self.insert(
            "devices (id, user_id, strategy, fingerprint, address, signed_in_at, last_active_at, "
            "password_given_at, sign_in_event, seen_event)",
            count,
            f"RANDOM, 'u' || (i % {accounts}), 'jwt', RANDOM, '', {last_active}, {last_active}, 0, i, 0",
        )

    @contextlib.contextmanager
    def serving(self, *flags: str) -> Iterator[Server]:
        command = [*self.command, "--listen=127.0.0.1:0", "--log-format=json", *flags]
        with (
            open(self.folder / "log", "w") as log,
            subprocess.Popen(command, stdout=subprocess.PIPE, stderr=log, text=True) as process,
        ):
            try:
                assert process.stdout
                address = process.stdout.readline().split("//")[1].strip()
                yield Server(process.pid, http.client.HTTPConnection(address, timeout=60))
            finally:
                process.terminate()

    def logged(self, message: str) -> list[dict[str, int]]:
        whole_lines = (self.folder / "log").read_text().split("\n")[:-1]
        return [json.loads(line) for line in whole_lines if message in line]


@dataclass
class Sites:
    binary: str
    postgres: str | None

    @contextlib.contextmanager
    def new(self) -> Iterator[Site]:
        """An installation with one account."""
        with tempfile.TemporaryDirectory() as folder, contextlib.ExitStack() as cleanup:
            site = Site(
                [self.binary, "--data-dir", folder],
                Path(folder),
                self.postgres,
                f"size_{secrets.token_hex(4)}",
            )
            if self.postgres:
                site.execute(f"CREATE SCHEMA {site.schema}")
                cleanup.callback(site.execute, f"DROP SCHEMA {site.schema} CASCADE")
                separator = "&" if "?" in self.postgres else "?"
                site.command += [
                    "--database-url",
                    f"{self.postgres}{separator}options[search_path]={site.schema}",
                ]
            add = [*site.command, "user", "add", "deniz"]
            subprocess.run(add, input=PASSWORD, text=True, check=True, capture_output=True)
            yield site


def sign_out(sites: Sites) -> None:
    form = urllib.parse.urlencode({"username": "deniz", "password": PASSWORD})
    for devices in (250_000, 1_000_000):
        with sites.new() as site:
            site.add_devices(devices, devices // 100, str(int(time.time())))
            with site.serving() as server:
                start, sign_ins = time.perf_counter(), []
                command = [*site.command, "user", "sign-out", "--all"]
                with subprocess.Popen(
                    command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
                ) as running:
                    while running.poll() is None:
                        sign_ins.append(server.ask("/session/login", form))
                        time.sleep(0.25)
                assert running.returncode == 0
                statuses = dict(collections.Counter(status for status, _, _ in sign_ins))
                print(
                    f"sign-out --all, {devices:,} devices: {time.perf_counter() - start:.0f} s; "
                    f"sign-ins meanwhile, by status: {statuses}, slowest {max(ms for _, _, ms in sign_ins):.0f} ms"
                )


def poll(sites: Sites) -> None:
    for entries in (0, 100_000):
        with sites.new() as site:
            if entries:
                now = int(time.time())
                into = "endings (fingerprint, reason, ended_at, token_expires_at)"
                site.insert(into, entries, f"RANDOM, 'revoked', {now}, {now + 86400}")
            with site.serving("--strategies=all") as server:
                _, etag, first = server.ask("/denylist/revoked")
                polls = [server.ask("/denylist/revoked", etag=etag) for _ in range(3000)]
                assert all(status == 304 for status, _, _ in polls)
                print(
                    f"a poll, {entries:,} entries: {median(ms for _, _, ms in polls):.2f} ms, and {first:.0f} at first"
                )


def mail(sites: Sites) -> None:
    for queued in (500, 50_000):
        with sites.new() as site:
            site.add_accounts(queued)
            now, address = int(time.time()), "'u' || i || '@example.org'"
            site.insert(
                "mails (user_id, number, kind, recipient, mailbox, strategy, two_step_version, made_at, due_at, "
                "right_until, tries, cancelled)",
                queued,
                f"'u' || i, 1, 'signed-in', {address}, {address}, 'session', 0, {now}, 0, {now + 604800}, 0, 0",
            )
            with site.serving("--mail", str(site.folder / "mail")) as server:
                start, cpu_before = time.perf_counter(), cpu_seconds([server.pid])
                while (sent := len(site.logged("sent a message"))) < MESSAGES_TIMED:
                    assert time.perf_counter() - start < 120, "the queue is stuck"
                    time.sleep(0.05)
                cpu, wall = cpu_seconds([server.pid]) - cpu_before, time.perf_counter() - start
                print(
                    f"a message, {queued:,} queued: {wall / sent * 1000:.1f} ms, {cpu / sent * 1000:.1f} of CPU"
                )


def sweep(sites: Sites) -> None:
    expired = 500_000
    with sites.new() as site:
        # Every other device has expired, so a batch that began at the table's start would pass ever more rows.
        site.add_devices(2 * expired, expired // 50, f"(i % 2) * {int(time.time())}")
        with site.serving("--log-level=debug"):
            start = time.perf_counter()
            while sum(batch["rows"] for batch in site.logged("swept a batch")) < expired:
                assert time.perf_counter() - start < 900, "the sweep is stuck"
                time.sleep(1)
        times = [batch["micros"] / 1000 for batch in site.logged("swept a batch")]
        print(
            f"a sweep, {expired:,} devices: {median(times[:21]):.0f} ms a batch at first, and "
            f"{median(times[-21:]):.0f} at the end (medians of 21); {time.perf_counter() - start:.0f} s in all"
        )


def run_jobs(jobs: dict[str, Callable[[Sites], None]], description: str) -> None:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("jobs", nargs="*", default=list(jobs))
    parser.add_argument("--postgres", metavar="URL")
    arguments = parser.parse_args()
    if unknown := set(arguments.jobs) - set(jobs):
        parser.error(f"there is no job called {unknown.pop()}: choose from {', '.join(jobs)}")
    for name in arguments.jobs:
        jobs[name](Sites(arguments.binary, arguments.postgres))


if __name__ == "__main__":
    run_jobs({"sign-out": sign_out, "poll": poll, "mail": mail, "sweep": sweep}, __doc__)

"""Measures the server's memory while 4,096 connections stall, each as near to a limit as it can get.

    cargo build --release
    python3 scripts/measure_memory.py target/release/session-vs-jwt [--tls]

The server runs under a cap of 512 MiB (RLIMIT_DATA), and aborts if it asks for more. This needs Linux, and openssl
for --tls. It talks only to the server that it starts on loopback, and takes about two minutes.
If connecting takes over 10 seconds, as it may with --tls, the server closes the first before the last has opened.
"""

import argparse
import contextlib
import os
import re
import resource
import socket
import ssl
import subprocess
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

CONNECTIONS = 4096
CAP = 512 << 20
ROUNDS = 3

POST = b"POST /session/login HTTP/1.1\r\nHost: x\r\n"
FULL_HEADERS = POST + b"".join(b"X-%d: %s\r\n" % (number, b"x" * 350) for number in range(90))
SIZED, CHUNKED = b"Content-Length: 65536\r\n\r\n", b"Transfer-Encoding: chunked\r\n\r\n"
TINY_CHUNKS = POST + CHUNKED + b"1\r\nx\r\n" * 65535
STALLS = {
    "in full headers": FULL_HEADERS,
    "after full headers": FULL_HEADERS + SIZED,
    "in a full body, after full headers": FULL_HEADERS + SIZED + b"x" * 65535,
    "in a body that is too small to be refused": POST + SIZED + b"x" * 7500,
    "in chunks of one byte": POST + CHUNKED + b"1\r\nx\r\n" * 2000,
    "in chunks of 100 bytes": FULL_HEADERS + CHUNKED + (b"64\r\n" + b"x" * 100 + b"\r\n") * 655,
    "in a second request's headers": FULL_HEADERS + SIZED + b"x" * 65536 + FULL_HEADERS,
}


def mebibytes(pid: int, field: str) -> int:
    return int(re.findall(rf"{field}:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) // 1024


def was_refused(connection: socket.socket) -> bool:
    connection.setblocking(False)
    try:
        return connection.recv(12).endswith(b"503")
    except OSError:
        return False


def stall(pid: int, connect: Callable[[], socket.socket], start: bytes, count: int = CONNECTIONS) -> str:
    samples, began = [], time.perf_counter()

    def sample() -> None:
        samples.append((mebibytes(pid, "RssAnon"), len(os.listdir(f"/proc/{pid}/fd"))))

    with contextlib.ExitStack() as stack:
        connections = []
        for number in range(count):
            connections.append(stack.enter_context(connect()))
            with contextlib.suppress(OSError):
                connections[-1].sendall(start)
            if number % 100 == 0:
                sample()
        for _ in range(10):
            time.sleep(0.1)
            sample()
        refused, took = sum(map(was_refused, connections)), time.perf_counter() - began
    time.sleep(2.5)
    peak, files = max(samples)
    return (
        f"{peak} MiB with {files} files open, then {mebibytes(pid, 'RssAnon')} MiB; "
        f"{refused} got 503 within {took:.0f} s"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("binary")
    parser.add_argument("--tls", action="store_true", help="the server serves HTTPS itself")
    arguments = parser.parse_args()
    resource.setrlimit(resource.RLIMIT_NOFILE, (resource.getrlimit(resource.RLIMIT_NOFILE)[1],) * 2)

    with tempfile.TemporaryDirectory() as folder:
        command = [arguments.binary, "--data-dir", folder, "--listen=127.0.0.1:0"]
        tls = None
        if arguments.tls:
            make = (
                "openssl req -x509 -newkey ed25519 -nodes -subj /CN=localhost -keyout key.pem -out cert.pem"
            )
            subprocess.run(make.split(), cwd=folder, check=True, capture_output=True)
            command += ["--tls-cert", f"{folder}/cert.pem", "--tls-key", f"{folder}/key.pem"]
            tls = ssl.create_default_context(cafile=f"{folder}/cert.pem")
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                assert server.stdout
                port = int(server.stdout.readline().rsplit(":", 1)[1])
                resource.prlimit(server.pid, resource.RLIMIT_DATA, (CAP, CAP))

                def connect() -> socket.socket:
                    connection = socket.create_connection(("127.0.0.1", port), timeout=30)
                    return tls.wrap_socket(connection, server_hostname="localhost") if tls else connection

                # The server could not parse more such bodies in the time that it lets a connection stall.
                print(
                    f"120 full bodies in chunks of one byte: {stall(server.pid, connect, TINY_CHUNKS, 120)}"
                )
                for number in range(1, ROUNDS + 1):
                    for name, start in STALLS.items():
                        print(f"round {number}, {name}: {stall(server.pid, connect, start)}", flush=True)
                        assert server.poll() is None, "the server has aborted"
            finally:
                server.terminate()


if __name__ == "__main__":
    main()

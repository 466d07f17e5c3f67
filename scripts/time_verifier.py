"""Prints how many tokens the Python verifier checks in a second. measure_services.py runs it."""

import sys
import time
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parent.parent / "examples" / "services" / "python"))

from verifier import Verifier

SECONDS = 2

token, keys_url, revoked_url = sys.argv[1:]
verifier = Verifier(issuer="session-vs-jwt", audience="billing", keys_url=keys_url, revoked_url=revoked_url)
count, end = 0, time.perf_counter() + SECONDS
while time.perf_counter() < end:
    verifier.verify(token)
    count += 1
print(count / SECONDS)

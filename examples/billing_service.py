"""A second service in miniature: verifies a `jwt` token with only the published keys.

    pip install 'pyjwt[crypto]'
    python3 verify_token.py http://127.0.0.1:3000 < token.txt

It never hears of a sign-out. A service that must, calls /jwt/verify instead.
"""

import json
import sys

import jwt


def verify(site: str, token: str) -> dict[str, object]:
    key = jwt.PyJWKClient(f"{site}/.well-known/jwks.json").get_signing_key_from_jwt(token)
    claims: dict[str, object] = jwt.decode(
        token,
        key.key,
        algorithms=[key.algorithm_name],
        issuer="session-vs-jwt",
        audience="session-vs-jwt/jwt",
        options={"require": ["exp", "sub", "device"]},
    )
    # The same keys sign other kinds of token, which are not proof of a sign-in.
    if jwt.get_unverified_header(token).get("typ") != "device+jwt":
        raise jwt.InvalidTokenError("not a device token")
    return claims


if __name__ == "__main__":
    token = sys.stdin.buffer.read().decode("utf-8-sig").strip()
    print(json.dumps(verify(sys.argv[1].rstrip("/"), token)))

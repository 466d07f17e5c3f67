"""Checks /openapi.json with openapi-core, and the real answers of every operation against it.

python3 check_openapi.py URL USERNAME PASSWORD
"""

import json
import sys

import requests
from openapi_core import Config, OpenAPI
from openapi_core.contrib.requests import RequestsOpenAPIRequest, RequestsOpenAPIResponse

site, username, password = sys.argv[1:]
document = requests.get(f"{site}/openapi.json", timeout=60).json()
config = Config(extra_media_type_deserializers={"application/problem+json": json.loads})
api = OpenAPI.from_dict(document, config=config)  # Refuses a document that is not valid OpenAPI.
untried = {(method, path) for path, item in document["paths"].items() for method in item}


def call(method, path, status, token=None, body=None, **values):
    headers = {"Authorization": f"Bearer {token}"} if token else {}
    url = site + f"/{{strategy}}/api/{path}".format(strategy=strategy, **values)
    answer = requests.request(method, url, json=body, headers=headers, timeout=60)
    assert answer.status_code == status, (method, url, answer.text)
    request = RequestsOpenAPIRequest(answer.request)
    api.validate_response(request, RequestsOpenAPIResponse(answer))
    if status < 300:
        api.validate_request(request)
        untried.discard((method, f"/{{strategy}}/api/{path}"))
    return answer.json() if answer.content else None


for strategy in ["session", "jwt"]:
    login = {"username": username, "password": password, "name": "A test"}
    token, other = (call("post", "login", 200, body=login) for _ in range(2))
    token = token["token"]
    call("post", "login", 422, body={"username": username})
    call("post", "login", 400, body=[])
    call("get", "devices", 401)
    call("get", "devices", 200, token)
    call("delete", "devices/{id}", 204, token, id=other["device"])
    call("delete", "devices/{id}", 404, token, id=other["device"])
    call("post", "devices/revoke-others", 204, token, {"current_password": password})
    call("post", "token", 200, token, {"audience": "billing"})
    call("post", "token", 422, token, {"audience": "nobody"})
    change = {"current_password": password, "new_password": password + "!", "sign_out_others": True}
    token = call("post", "password", 200, token, change)["token"]
    password += "!"
    call("post", "logout", 204, token)

for status in [422] * 10 + [429]:
    call("post", "login", status, body={"username": username, "password": "a guess"})
assert not untried, untried
print("valid")

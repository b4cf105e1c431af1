"""Paths under a prefix, trailing slashes and HEAD. `tests/contract/test_proxy.py` has them behind nginx."""

import re

import pytest
from starlette.testclient import TestClient

from glidecover_service.launch.app import create_app
from glidecover_service.platform.auth.storage import create_key
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS


def test_a_trailing_slash_is_answered_and_not_redirected(client):
    assert client.post("/v1/advice/", json=MEMBER_IN_DOLLARS, follow_redirects=False).status_code == 200


@pytest.mark.parametrize("path", ["/healthz", "/readyz", "/", "/v1/jobs", "/v1/plans/none", "/v1/advice"])
def test_head_is_answered_as_get_is(client, path):
    head, get = (client.request(method, path, headers={"X-Request-ID": "1"}) for method in ("HEAD", "GET"))
    assert (head.status_code, head.headers) == (get.status_code, get.headers)
    assert 'method="HEAD"' in client.get("/metrics").text


def test_under_a_prefix_every_address_has_it_and_every_form_of_a_path_needs_a_key(
    database_url, db, configure
):
    configure(path_prefix="/v/")  # It is also how /v1 starts.
    key = {"Authorization": f"Bearer {create_key(db.engine, 'acme')}"}
    with TestClient(create_app(database_url), follow_redirects=False) as client:
        for path in "/v/v1/simulations", "/v1/simulations", "/v/v1/simulations/":
            assert client.post(path, json=MEMBER_IN_DOLLARS).status_code == 401
            accepted = client.post(path, json=MEMBER_IN_DOLLARS, headers=key)
            job = accepted.json()
            assert accepted.headers["Location"] == f"/v/v1/jobs/{job['id']}"
            assert job["result_url"] == f"/v/v1/simulations/{job['id']}/result"
        assert {
            client.head(path).status_code for path in ("/v1/presets", "/v/v1/presets", "/v/metrics/")
        } == {401}
        assert client.get("/v").headers["Location"] == "/v/"
        assert client.get("/openapi.json").json()["servers"] == [{"url": "/v"}]
        named = re.findall(r"""(?:src=|href=|url: )["']([^"']+)""", client.get("/docs").text)
        assert [(path[:3], client.get(path).status_code) for path in named] == [("/v/", 200)] * 4

"""What every route shares: problems, request ids, logs, probes and the reference."""

import json
import logging
import re
import tempfile
from functools import cache

import pytest
import sqlalchemy as sa
from starlette.testclient import TestClient

from glidecover_service.launch.app import create_app
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.logs import JsonFormatter

PRIVATE = "1980-04-03-private"


@pytest.fixture
def logged(caplog, capsys):
    caplog.set_level(logging.INFO, "glidecover")
    caplog.handler.setFormatter(JsonFormatter())
    return cache(lambda: [json.loads(line) for line in (caplog.text + capsys.readouterr().err).splitlines()])


@pytest.mark.parametrize(
    ("method", "path", "status"), [("GET", "/v1/nothing", 404), ("PUT", "/v1/jobs", 405)]
)
def test_routing_errors_are_problems(client, method, path, status):
    answer = client.request(method, path)
    assert (answer.status_code, answer.json()["status"]) == (status, status)
    assert answer.headers["Content-Type"] == "application/problem+json"


def test_a_wrong_method_is_told_all_the_right_ones(client):
    assert set(client.put("/v1/jobs/1").headers["Allow"].split(", ")) == {"GET", "HEAD", "DELETE"}


@pytest.mark.parametrize("body", [b"\xff\xfe\xfd", b'{"member": "\xe9"}', b"1" * 5000, b"{"])
def test_an_unreadable_body_is_named(client, body):
    refused = client.post("/v1/advice", content=body, headers={"Content-Type": "application/json"})
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, "body")


def test_a_request_is_logged_and_timed_by_its_route_alone(client, logged):
    answer = client.get(f"/v1/jobs/{PRIVATE}?born={PRIVATE}", headers={"X-Request-ID": "trace-1"})
    client.get(f"/{PRIVATE}")
    first, second = logged()
    assert answer.headers["X-Request-ID"] == first["request_id"] == "trace-1" != second["request_id"]
    assert (first["route"], first["status"], first["tenant"]) == ("/v1/jobs/{id}", 404, "local")
    metrics = client.get("/metrics").text
    assert (
        'glidecover_request_duration_seconds_count{method="GET",route="/v1/jobs/{id}",status="404"}'
        in metrics
    )
    assert PRIVATE not in metrics + json.dumps(logged())


def test_an_odd_request_id_is_replaced(client):
    assert client.get("/healthz", headers={"X-Request-ID": '"<a b>'}).headers["X-Request-ID"].isalnum()


def test_an_unexpected_error_is_a_problem_and_no_log_quotes_its_data(database_url, logged, postgres_folder):
    app = create_app(database_url, needs_keys=False)

    @app.get("/v1/broken")
    def broken(db: Tenant):
        logging.getLogger("a.library").warning("could not use %s\nin %s", PRIVATE, PRIVATE)
        with db.begin() as connection:
            connection.execute(sa.text("SELECT CAST(CAST(:born AS text) AS date)"), {"born": PRIVATE})

    with TestClient(app, base_url="http://localhost") as client:
        answer = client.get("/v1/broken")
    assert (answer.status_code, answer.headers["Content-Type"]) == (500, "application/problem+json")
    (failure,) = (line for line in logged() if "error" in line)
    assert failure["request_id"] in answer.json()["detail"]
    assert failure["error"]["type"] == "sqlalchemy.exc.DataError"
    assert failure["error"]["sqlstate"] == "22007"
    assert any("test_app.py" in frame for frame in failure["error"]["stack"])
    assert PRIVATE not in answer.text + json.dumps(logged()) + (postgres_folder / "postgres.log").read_text()


def test_an_upload_that_finds_the_disk_full_is_told_to_try_again(client, logged, monkeypatch):
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: open("/dev/full", "w+b", buffering=0))  # noqa: SIM115
    refused = client.post("/v1/mortality/uploads", files={"file": ("large.csv", b"0" * 2**21)})
    assert (refused.status_code, "disk is full" in refused.json()["detail"]) == (503, True)
    assert [line["cause"] for line in logged() if line["message"] == "unavailable"] == ["ENOSPC"]


def test_readiness_waits_for_the_warming(database_url):
    with TestClient(create_app(database_url, warm=False)) as client:
        assert client.get("/healthz").status_code == 200
        assert client.get("/readyz").status_code == 503
        client.app.state.warm = True
        assert client.get("/readyz").status_code == 200


def test_the_reference_loads_nothing_from_elsewhere(client):
    page = client.get("/docs").text
    assets = re.findall(r'(?:src|href)="([^"]+)"', page)
    assert len(assets) == 3
    assert "://" not in page
    assert {client.get(asset).status_code for asset in assets} == {200}

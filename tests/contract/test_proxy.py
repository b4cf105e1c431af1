"""The API, its reference and the console behind nginx, with TLS and under the manual's path prefix."""

import re
import ssl
from pathlib import Path
from types import SimpleNamespace

import httpx
import pytest
from playwright.sync_api import expect

from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.service.web.console.browser.conftest import PATIENCE_MS, browser, chromium  # noqa: F401
from tests.support.neighbours import nginx
from tests.support.processes import Server, glidecover, result_of

pytestmark = pytest.mark.contract

MANUAL = (Path(__file__).parents[2] / "docs" / "operations.md").read_text()
PLAN = {"goal": {"replacement_ratio": 0.3}, "member_defaults": {"contribution_rate": 0.12}}
MEMBERS = b"id,age,salary,balance\n1,41,95000,185000\n"


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("proxied")
    with Server(folder, "--workers", "1", "--require-auth", path_prefix="/pensions") as running:
        running.ready().key = glidecover("keys", "create", "acme", cwd=folder).stdout.strip()
        yield running


@pytest.fixture(scope="module", params=["", "/"], ids=["prefix kept", "prefix removed"])
def site(request, server, tmp_path_factory):
    folder = tmp_path_factory.mktemp("nginx")
    location = re.search(r"```nginx\n(.*?)```", MANUAL, re.DOTALL)[1]
    with (
        nginx(folder, location.replace("http://127.0.0.1:8000", server.url + request.param)) as origin,
        httpx.Client(
            base_url=origin,
            headers={"Authorization": f"Bearer {server.key}"},
            verify=ssl.create_default_context(cafile=folder / "site.pem"),
            timeout=150,
            trust_env=False,
        ) as client,
    ):
        client.put("/pensions/v1/plans/acme", json=PLAN)
        yield SimpleNamespace(client=client, url=f"{origin}/pensions", key=server.key)


def test_a_client_can_follow_every_address_that_it_is_given(site):
    client = site.client
    small = MEMBER_IN_DOLLARS | {"simulation": {"paths": 1000, "steps": 30}}
    assert result_of(client, client.post("/pensions/v1/simulations/", json=small))
    table = "\n".join(["age,qx", *(f"{age},{0.0001 * 1.08**age:.6f}" for age in range(15, 101))])
    uploaded = client.post("/pensions/v1/mortality/uploads", files={"file": ("table.csv", table)})
    assert client.get(uploaded.headers["Location"]).status_code == 200
    probe = client.head("/pensions/healthz")
    assert (probe.status_code, probe.headers["Content-Length"], probe.content) == (200, "15", b"")


def test_the_console_and_the_reference_ask_for_nothing_outside_the_prefix(site, browser):  # noqa: F811
    answers = []
    with browser.new_context(ignore_https_errors=True) as context:
        context.set_default_timeout(PATIENCE_MS)
        context.on("response", lambda answer: answer.url.startswith("http") and answers.append(answer))
        page = context.new_page()
        page.goto(site.url)
        page.get_by_label("API key").fill(site.key)
        page.keyboard.press("Enter")
        expect(page.locator("#answer .headline")).to_be_visible()

        page.get_by_role("link", name="Member file").click()
        page.locator("#file").set_input_files({"name": "m.csv", "mimeType": "text/csv", "buffer": MEMBERS})
        page.get_by_role("button", name="Advise every member").click()
        with page.expect_download() as download:
            page.get_by_role("button", name="Download the full advice").click()
        assert len(download.value.path().read_text().splitlines()) == 2

        page.get_by_role("link", name="API reference").click()
        expect(page.get_by_text("Advise one member")).to_be_visible()
        expect(page.locator(".servers")).to_contain_text("/pensions")
        assert [each.url for each in answers if not each.url.startswith(site.url) or each.status == 404] == []

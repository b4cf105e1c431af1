"""Every /v1 operation in the OpenAPI document needs a key, and shows a tenant nothing of another's.

A new operation fails here until `Estate.request_for` can aim it at what a tenant owns.
"""

import re
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from uuid import uuid4

import sqlalchemy as sa

from glidecover_service.platform.db import metadata
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from tests.support.histories import plain_file, planted_history

MEMBERS = b"id,age,sex,salary,contribution_rate,balance\n1,41,female,95000,0.12,185000\n"
LIFE_TABLE = "\n".join(["age,qx", *(f"{age},{0.0001 * 1.08**age:.6f}" for age in range(15, 119))]).encode()
PLAN = {"goal": MEMBER_IN_DOLLARS["goal"], "member_defaults": {"retirement_age": 67}}
QUICK = {"paths": 1000, "steps": 30, "seed": 1}
RETIREE = {"age": 67, "balance": 1e5, "state_pension": {"scheme": "flat", "amount": 1e4}, "lifetime": {}}
VARY = {"parameter": "market.stock_risk_price", "values": [0.2]}

# What each takes besides an advice request.
ADVISING = {
    "advise_member": {},
    "project": {},
    "trace_frontier": {},
    "trace_frontier_surface": {"vary": VARY},
    "study_sensitivity": {"vary": VARY},
    "study_mortality_improvement": {},
    "create_simulation": {"simulation": QUICK},
    "create_comparison": {"simulation": QUICK},
}
LISTS = {"list_jobs", "list_plans", "list_mortality_uploads", "list_histories"}
# These name nothing of a tenant's, and give none of it back.
PUBLIC = {"list_presets", "list_mortality_tables", "upload_mortality", "upload_history"}


def operations(app):
    for path, methods in app.openapi()["paths"].items():
        for method, operation in methods.items():
            if path.startswith("/v1"):
                yield method, path, operation


def row_versions(db):
    """The transaction that last wrote each row, so that any write shows."""
    with db.begin() as connection:
        return [
            sorted(connection.scalars(sa.text(f"SELECT xmin::text FROM {name}"))) for name in metadata.tables
        ]


class Estate:
    """A tenant's client, and one of everything that a tenant can own."""

    def __init__(self, client, name):
        self.client, self.plan = client, f"{name}-plan"
        upload = client.post("/v1/mortality/uploads", **self.request_for("upload_mortality")[0])
        self.table = upload.raise_for_status().json()["id"]
        self.history = self.start("/v1/histories", "upload_history")
        client.put(f"/v1/plans/{self.plan}", json=PLAN).raise_for_status()

    def start(self, path, operation):
        return self.client.post(path, **self.request_for(operation)[0]).raise_for_status().json()["id"]

    def request_for(self, operation):
        """Requests for an operation: one for each way in which its body can name something of this tenant's."""
        if operation == "upload_mortality":
            return [{"files": {"file": ("table.csv", LIFE_TABLE)}}]
        if operation == "upload_history":
            return [{"files": {"file": ("history.csv", plain_file(planted_history(20)))}}]
        mortality = {"mortality": {"table": self.table, "improvement": 0.01, "base_year": 2020}}
        ways = [{"plan": self.plan}, mortality]
        if operation in ADVISING:
            return [{"json": MEMBER_IN_DOLLARS | ADVISING[operation] | way} for way in ways]
        return {
            "advise_batch": [
                {"json": {"members": [MEMBER_IN_DOLLARS["member"]], **PLAN, **way}} for way in ways
            ],
            "get_mortality_rates": [{"json": {"mortality": {"table": self.table}}}],
            "fit_mortality": [{"json": {"mortality": {"table": self.table}, "exposure": 1e5}}],
            "get_incomes": [{"json": {"age": 67, "balance": 1e5, **way}} for way in ways],
            "create_retiree_simulation": [{"json": RETIREE | way} for way in ways],
            "calibrate_market": [{"json": {"history": self.history}}],
            "put_plan": [{"json": PLAN | mortality, "headers": {"If-Match": '"1"'}}],
            "create_census": [{"files": {"file": ("members.csv", MEMBERS)}, "data": {"plan": self.plan}}],
        }.get(operation, [{}])


def test_every_route_needs_a_key(keyed_app, client_for):
    anonymous = client_for(None)
    for method, path, operation in operations(keyed_app):
        for headers in ({}, {"Authorization": "Bearer gc_0_0"}):
            answer = anonymous.request(method, re.sub(r"\{\w+\}", "1", path), headers=headers)
            assert answer.status_code == 401, (method, path)
        assert operation["security"]


def test_no_route_shows_or_changes_what_is_another_tenants(keyed_app, client_for, db, run_jobs):
    owner, stranger = Estate(client_for("acme"), "acme"), client_for("zenith")
    ids = {
        "simulations": owner.start("/v1/simulations", "create_simulation"),
        "comparisons": owner.start("/v1/comparisons", "create_comparison"),
        "retiree-simulations": owner.start("/v1/retiree-simulations", "create_retiree_simulation"),
        "censuses": owner.start("/v1/censuses", "create_census"),
        "mortality": owner.table,
        "histories": owner.history,
    }
    run_jobs()
    nobody = copy(owner)
    nobody.plan, nobody.table, nobody.history = "no-plan", str(uuid4()), str(uuid4())
    secrets = [*ids.values(), owner.plan]
    for method, template, operation in sorted(operations(keyed_app), key=lambda each: each[0] != "get"):
        name = operation["operationId"]
        ids["jobs"] = (
            ids["simulations"] if method == "get" else owner.start("/v1/simulations", "create_simulation")
        )
        if method == "delete":
            ids["mortality"] = owner.start("/v1/mortality/uploads", "upload_mortality")
            ids["histories"] = owner.start("/v1/histories", "upload_history")
        path = template.format(id=ids.get(template.split("/")[2]), name=owner.plan, version=1)
        for request, imagined in zip(owner.request_for(name), nobody.request_for(name), strict=True):
            assert request or path != template or name in LISTS | PUBLIC, f"{name} is new to this test"
            before = row_versions(db)
            theirs = stranger.request(method, path, **request)
            assert name in PUBLIC or row_versions(db) == before, name
            # The owner's success shows that the stranger's request was sound.
            ours = owner.client.request(method, path, **request)
            assert ours.is_success, (name, ours.text)
            if name in LISTS | PUBLIC:
                assert theirs.is_success, (name, theirs.text)
                assert not any(secret in theirs.text for secret in secrets), name
                assert name in PUBLIC or any(secret in ours.text for secret in secrets), name
            elif path != template and method != "put":
                assert theirs.status_code == 404, (name, theirs.text)
            else:
                # Named in a body, it is refused in the very words used for what never existed.
                absent = stranger.request(method, path, **imagined)
                assert theirs.status_code == 404, (name, theirs.text)
                assert theirs.text.replace(owner.table, nobody.table) == absent.text, name


def test_every_job_route_takes_an_idempotency_key(keyed_app, client_for):
    tenant = Estate(client_for("acme"), "acme")
    starters = [
        (path, each["operationId"]) for _, path, each in operations(keyed_app) if "202" in each["responses"]
    ]
    assert len(starters) >= 3
    for path, name in starters:
        request, *others = tenant.request_for(name)
        if "json" in request:
            request["json"]["simulation"] = {"paths": 1000}  # With no seed, one is drawn each time.
        other = (
            others[0]
            if others
            else request | {"files": {"file": ("members.csv", MEMBERS.replace(b"41", b"42"))}}
        )
        headers = {"Idempotency-Key": name}
        with ThreadPoolExecutor(4) as threads:
            retries = [threads.submit(tenant.client.post, path, **request, headers=headers) for _ in range(4)]
        assert len({retry.result().raise_for_status().json()["id"] for retry in retries}) == 1, name
        refused = tenant.client.post(path, **other, headers=headers)
        assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, "Idempotency-Key"), name
    assert len(tenant.client.get("/v1/jobs").json()["items"]) == len(starters)

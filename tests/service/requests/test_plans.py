"""Advice trusts a stored plan for a moment, and yet no server is behind once a change has returned."""

import asyncio
from dataclasses import replace

import pytest
import sqlalchemy as sa

from glidecover_service.platform.problems import UnknownName
from glidecover_service.requests.examples import MEMBER_IN_DOLLARS
from glidecover_service.requests.plans import lookup
from glidecover_service.requests.plans.storage import outlast_trust, plan_versions, store_with_member_file
from glidecover_service.requests.resolve import may_block, resolve_promptly
from glidecover_service.requests.schemas import AdviceRequest

PLAN = {"goal": {"replacement_ratio": 0.3}}
REQUEST = AdviceRequest.model_validate({"plan": "acme", "member": MEMBER_IN_DOLLARS["member"]})


@pytest.fixture(autouse=True)
def _own_trust(monkeypatch):
    monkeypatch.setattr(lookup, "_trusted", {})


def version_used(db, **fields):
    return asyncio.run(resolve_promptly(REQUEST.model_copy(update=fields), db)).echo["plan_version"]


def test_a_change_elsewhere_is_seen_as_soon_as_it_returns(client, db):
    """`client` has a pool of its own, as another process has, and so shares no trust with `db`."""
    client.put("/v1/plans/acme", json=PLAN)
    assert version_used(db) == 1
    client.put("/v1/plans/acme", json=PLAN, headers={"If-Match": '"1"'})
    assert (version_used(db, plan_version=1), version_used(db)) == (1, 2)
    store_with_member_file(db, "acme", {})
    assert version_used(db) == 3

    with db.begin() as connection:
        connection.execute(plan_versions.delete())
    outlast_trust()
    for fields in {}, {"plan_version": 1}:
        with pytest.raises(UnknownName):
            version_used(db, **fields)


def test_a_trusted_plan_costs_no_connection_and_is_its_tenants_alone(client, db, monkeypatch):
    monkeypatch.setattr(lookup, "TRUSTED_SECONDS", 3600)
    client.put("/v1/plans/acme", json=PLAN)
    taken = []

    def count(*_):
        taken.append(1)

    sa.event.listen(db.engine, "checkout", count)
    assert ([version_used(db) for _ in range(3)], len(taken)) == ([1, 1, 1], 1)
    sa.event.remove(db.engine, "checkout", count)
    with pytest.raises(UnknownName):
        version_used(replace(db, tenant="other"))


@pytest.mark.parametrize(("table", "blocks"), [("au-alt-2005-07", False), ("soa-1", True)])
def test_a_plan_whose_table_must_be_fetched_is_kept_off_the_event_loop(table, blocks):
    named = {"mortality": {"table": table}}
    for plan in named, {"income": named}:
        assert may_block(REQUEST, lookup.StoredPlan(1, plan, {}, {})) == blocks

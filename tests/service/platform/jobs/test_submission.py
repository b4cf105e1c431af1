"""Idempotency, the limit on queued jobs, and the order in which tenants are served."""

from concurrent.futures import ThreadPoolExecutor

import pytest
import sqlalchemy as sa
from fastapi import Response

from glidecover.errors import InputError
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs import JobKind, Work, queue
from glidecover_service.platform.jobs.submission import Submitter
from tests.support.databases import dump_rows
from tests.support.squares import SQUARES, Squares


def post(client, key, numbers=(1, 2)):
    return client.post("/v1/squares", json={"numbers": numbers}, headers={"Idempotency-Key": key})


def submit_as(tenant, db, kind, work, key=None):
    return Submitter(TenantDb(db.engine, tenant), key, Response()).submit(kind, {}, lambda: work)


def test_concurrent_retries_get_one_job(client, db, configure):
    configure(max_queued_jobs=1)
    with ThreadPoolExecutor(12) as threads:
        answers = list(threads.map(lambda _: post(client, "once"), range(12)))
    assert {answer.status_code for answer in answers} == {202}
    assert len({answer.headers["Location"] for answer in answers}) == 1
    with db.begin() as connection:
        assert queue.depth(connection) == 2


def test_a_retry_after_the_end_gets_the_finished_job(client, run_jobs):
    first = post(client, "once").json()
    run_jobs()
    again = post(client, "once").json()
    assert (again["id"], again["status"]) == (first["id"], "succeeded")


@pytest.mark.parametrize(("key", "numbers"), [("once", [1, 3]), ("k" * 256, [1]), ("", [1])])
def test_a_reused_or_malformed_key_is_refused(client, key, numbers):
    post(client, "once")
    refused = post(client, key, numbers)
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, "Idempotency-Key")


@pytest.mark.parametrize("forms", [("once", '"once"'), (r'"a \"b\" \\"', 'a "b" \\')])
def test_a_key_is_the_same_with_and_without_its_quotes(client, forms):
    assert len({post(client, key).json()["id"] for key in forms}) == 1


def test_keys_that_were_stored_with_their_quotes_still_find_their_jobs(client, db):
    quoted = post(client, "once").json()["id"]
    with db.begin() as connection:
        connection.execute(sa.text("""UPDATE jobs SET idempotency_key = '"once"'"""))
    assert {post(client, key).json()["id"] for key in ("once", '"once"')} == {quoted}

    bare = post(client, "twin").json()["id"]
    with db.begin() as connection:
        connection.execute(sa.text("UPDATE jobs SET idempotency_key = 'once' WHERE idempotency_key = 'twin'"))
    assert [post(client, key).json()["id"] for key in ("once", '"once"')] == [bare, quoted]


def test_keys_belong_to_a_tenant(db):
    one, other = (submit_as(tenant, db, SQUARES, Work({}, 1), key="same") for tenant in ("acme", "zenith"))
    assert one.id != other.id


def test_a_job_whose_inputs_fail_leaves_nothing(db):
    def inputs():
        yield b"1"
        raise InputError("file", "ends badly")

    with pytest.raises(InputError):
        submit_as("acme", db, SQUARES, Work({}, inputs()), key="again")
    assert dump_rows(db.engine).count("\n") == 0  # Only the schema's revision.
    assert submit_as("acme", db, SQUARES, Work({}, [b"1"]), key="again").status == "queued"


def test_the_limit_on_queued_jobs_is_exact_and_per_tenant(client, db, configure, run_jobs):
    configure(max_queued_jobs=3)
    with ThreadPoolExecutor(10) as threads:
        answers = list(threads.map(lambda n: post(client, str(n)), range(10)))
    assert sorted(answer.status_code for answer in answers) == [202] * 3 + [429] * 7
    refused = post(client, "more")
    assert "GLIDECOVER_MAX_QUEUED_JOBS" in refused.json()["detail"]
    assert refused.headers["Retry-After"]
    assert submit_as("zenith", db, SQUARES, Work({}, [b"1"])).status == "queued"
    run_jobs()
    assert post(client, "more").status_code == 202


@pytest.fixture
def served(db, run_jobs):
    """Runs jobs given as (tenant, name, chunks), and gives their names in the order of the chunks' running.

    The jobs in `later` arrive while the tenth chunk runs.
    """

    def run(jobs, later):
        order = []

        def start(jobs):
            for tenant, name, chunks in jobs:
                submit_as(tenant, db, kind, Work({"name": name}, chunks))

        def record(spec, chunk):
            order.append(spec["name"])
            if len(order) == 10:
                start(later)
            return {}

        kind = JobKind("record", "/{id}", lambda db, spec: spec, record, lambda *_: Squares(squares=[]))
        start(jobs)
        run_jobs()
        with db.begin() as connection:
            assert set(connection.scalars(sa.text("SELECT status FROM jobs"))) == {"succeeded"}
        return order[10:]

    return run


def test_a_huge_job_does_not_starve_a_small_one(served):
    order = served([("acme", "huge", 60)], later=[("acme", "small", 3)])
    assert order[:10].count("small") == 3


def test_a_tenant_with_many_jobs_does_not_starve_another(served):
    order = served([("acme", "flood", 5)] * 30, later=[("zenith", "small", 4)])
    assert order[:20].count("small") == 4


def test_new_jobs_do_not_starve_an_old_one(served):
    order = served([("acme", "old", 20)], later=[("zenith", "flood", 1)] * 40)
    assert order[:21].count("old") == 10

"""A job ends whatever becomes of its entries in the queue."""

import json
from concurrent.futures import ThreadPoolExecutor
from uuid import UUID

import pytest
import sqlalchemy as sa

from glidecover_service.platform.jobs.recovery import requeue_lost
from glidecover_service.platform.jobs.runner import Runner
from glidecover_service.platform.jobs.storage import read_outputs
from tests.support import squares
from tests.support.processes import eventually


def execute(db, statement):
    with db.begin() as connection:
        result = connection.execute(sa.text(statement))
        return result.returns_rows and result.all()


def queued(db):
    return sorted(execute(db, "SELECT args->>'job_id', (args->'number')::int FROM procrastinate_jobs"))


def sweep(db):
    with db.begin() as connection:
        return requeue_lost(connection)


def squares_of(client, job_id):
    assert client.get(f"/v1/jobs/{job_id}?wait=30").json()["status"] == "succeeded"
    return client.get(f"/v1/squares/{job_id}").json()["squares"]


def test_only_what_has_neither_a_result_nor_an_entry_is_queued_again_and_only_once(client, db, submit):
    job_id, cancelled = submit(1, 2, 3, 4, 5), submit(6)
    client.post(f"/v1/jobs/{cancelled}/cancel").raise_for_status()
    Runner(db.engine).run_chunk(0, job_id, 0)
    execute(db, "DELETE FROM procrastinate_jobs WHERE args->>'number' IN ('0', '1', '2')")
    execute(db, "UPDATE procrastinate_jobs SET status = 'doing' WHERE args->>'number' = '3'")
    with ThreadPoolExecutor(4) as workers:
        found = [each for each in workers.map(sweep, [db] * 8) if each]
    assert [{str(job): numbers for job, numbers in each.items()} for each in found] == [{job_id: [1, 2]}]
    assert queued(db) == [(job_id, number) for number in (1, 2, 3, 4)]


def test_a_restart_finishes_a_job_whose_entries_have_failed(client, db, submit, run_jobs):
    job_id = submit(2, 3)
    execute(db, "UPDATE procrastinate_jobs SET status = 'failed'")
    run_jobs()
    assert squares_of(client, job_id) == [4, 9]


def test_a_job_that_lacks_only_its_combining_is_combined(client, db, submit, run_jobs, monkeypatch):
    job_id, runner = submit(2, 3), Runner(db.engine)
    monkeypatch.setattr(runner, "_combine", lambda *_: None)  # Its worker dies at that point.
    for number in 1, 0:
        runner.run_chunk(0, job_id, number)
    execute(db, "DELETE FROM procrastinate_jobs WHERE args->>'number' = '1'")
    assert sweep(db) == {}, "the entry that is left will combine it"
    execute(db, "DELETE FROM procrastinate_jobs")
    run_jobs()
    assert squares_of(client, job_id) == [4, 9]


@pytest.mark.parametrize("before_reading", [True, False])
def test_a_job_is_never_combined_from_some_of_its_outputs(
    client, db, submit, run_jobs, monkeypatch, before_reading
):
    def fail_over():
        """To a standby that has not seen chunk 1 done."""
        execute(db, "DELETE FROM job_outputs WHERE number = 1")
        execute(db, "INSERT INTO job_chunks SELECT id, 1, '3' FROM jobs")
        execute(db, "UPDATE jobs SET chunks_done = 1")

    def combine(spec, outputs):
        if before_reading:
            fail_over()
        results.append(usual(spec, outputs))
        if not before_reading:
            fail_over()
        return results[-1]

    job_id, usual, results = submit(2, 3), squares.SQUARES.combine, []
    with monkeypatch.context() as patch:
        patch.setitem(vars(squares.SQUARES), "combine", combine)
        for number in 0, 1:
            Runner(db.engine).run_chunk(0, job_id, number)
    assert [result.squares for result in results] == ([] if before_reading else [[4, 9]])
    assert client.get(f"/v1/jobs/{job_id}").json()["status"] == "running"
    run_jobs()
    assert squares_of(client, job_id) == [4, 9]
    assert list(read_outputs(db.engine, UUID(job_id), "line")) == [b"2\n", b"3\n"]


def test_a_running_worker_recovers_a_lost_entry_and_one_that_it_is_wrongly_said_to_hold(
    client, db, submit, start_worker, tmp_path
):
    held = tmp_path / "held"
    job_id = submit(squares.HELD, 2, 3, note=str(held))
    start_worker()
    eventually(held.exists)
    execute(db, "DELETE FROM procrastinate_jobs WHERE args->>'number' = '1'")
    # A failover leaves this if the standby saw the worker take an entry, but not finish it.
    execute(
        db,
        "UPDATE procrastinate_jobs SET status = 'doing', worker_id = (SELECT id FROM procrastinate_workers)"
        " WHERE args->>'number' = '2'",
    )
    held.write_text("go")
    assert squares_of(client, job_id) == [25, 4, 9]
    lines = {
        line["message"]: line for line in map(json.loads, (tmp_path / "workers.log").read_text().splitlines())
    }
    lost = lines["queued a job's lost chunks again"]
    assert (lost["level"], lost["job"], lost["count"]) == ("warning", job_id, 1)
    assert lines["gave back entries that this worker was not running"]["count"] == 1

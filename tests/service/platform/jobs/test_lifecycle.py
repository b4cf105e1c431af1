"""A job from its acceptance to its erasure."""

from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta

import pytest
import sqlalchemy as sa

from glidecover.errors import InputError
from glidecover_service.api.jobs import routes
from glidecover_service.platform.jobs import BackgroundTask, storage, stream_output, succeeded
from glidecover_service.platform.jobs.runner import Runner
from glidecover_service.platform.problems import NotFound
from tests.support.databases import dump_rows
from tests.support.processes import eventually
from tests.support.squares import BROKEN, REFUSED, SQUARES


def count(db, table):
    with db.begin() as connection:
        return connection.scalar(sa.select(sa.func.count()).select_from(sa.table(table)))


def test_a_job_is_accepted_then_runs_to_its_result(client, run_jobs):
    accepted = client.post("/v1/squares", json={"numbers": [3, 1, 2]})
    job = accepted.json()
    assert accepted.status_code == 202
    assert accepted.headers["Location"] == f"/v1/jobs/{job['id']}"
    assert (job["status"], job["progress"], job["error"]) == ("queued", 0, None)
    assert client.get(job["result_url"]).status_code == 409
    run_jobs()
    job = client.get(accepted.headers["Location"]).json()
    assert (job["status"], job["progress"]) == ("succeeded", 1)
    assert client.get(job["result_url"]).json() == {"squares": [9, 1, 4]}


def test_chunks_may_run_twice_and_in_any_order(client, db, submit):
    job_id, runner = submit(2, 3, 4, 5), Runner(db.engine)
    for number in (3, 1, 3, 1):
        runner.run_chunk(0, job_id, number)
    job = client.get(f"/v1/jobs/{job_id}").json()
    assert (job["status"], job["progress"]) == ("running", 0.5)
    with ThreadPoolExecutor(8) as threads:
        list(threads.map(lambda number: runner.run_chunk(0, job_id, number), [0, 2] * 4))
    assert client.get(job["result_url"]).json() == {"squares": [4, 9, 16, 25]}


def test_a_worker_that_dies_after_the_last_chunk_leaves_the_combining_to_the_next(client, db, submit):
    job_id, dying = submit(7), Runner(db.engine)
    dying._combine = lambda *_: None
    dying.run_chunk(0, job_id, 0)
    assert client.get(f"/v1/jobs/{job_id}").json()["status"] == "running"
    Runner(db.engine).run_chunk(1, job_id, 0)
    assert client.get(f"/v1/squares/{job_id}").json() == {"squares": [49]}


def test_only_kept_outputs_outlive_the_job_and_they_stream_in_order(db, submit, run_jobs, monkeypatch):
    monkeypatch.setattr(storage, "_READ_AT_ONCE", 7)
    job_id = submit(*range(12))
    run_jobs()
    job = succeeded(db, job_id, SQUARES)
    assert b"".join(stream_output(db, job, "line")).split() == [b"%d" % n for n in range(12)]
    assert [count(db, table) for table in ("job_outputs", "job_chunks", "procrastinate_jobs")] == [12, 0, 0]


@pytest.mark.parametrize("already_read", [0, 1])
def test_erasing_a_job_breaks_its_download_rather_than_shortening_it(
    client, db, submit, run_jobs, monkeypatch, already_read
):
    monkeypatch.setattr(storage, "_READ_AT_ONCE", 1)
    job_id = submit(1, 2, 3)
    run_jobs()
    lines = stream_output(db, succeeded(db, job_id, SQUARES), "line")
    for _ in range(already_read):
        next(lines)
    client.delete(f"/v1/jobs/{job_id}")
    with pytest.raises(NotFound):
        list(lines)


def test_bad_input_in_a_chunk_fails_the_job_with_its_reason(client, db, submit, run_jobs):
    job_id = submit(1, REFUSED, 2, note=" \0")
    run_jobs()
    job = client.get(f"/v1/jobs/{job_id}").json()
    assert (job["status"], job["error"]) == ("failed", "numbers: must not be negative ?")
    assert "must not be negative" in client.get(job["result_url"]).json()["detail"]
    assert count(db, "job_outputs") == count(db, "job_chunks") == 0


def test_a_fault_in_a_chunk_fails_the_job_without_its_text(client, submit, run_jobs):
    job_id = submit(BROKEN, note="born 1980-04-03")
    run_jobs()
    job = client.get(f"/v1/jobs/{job_id}").json()
    assert job["status"] == "failed"
    assert "ZeroDivisionError" in job["error"]
    assert "1980" not in job["error"]


def test_cancelling_stops_a_running_job(client, db, submit, run_jobs):
    job_id, other = submit(1, 2, 3, 4), submit(5)
    Runner(db.engine).run_chunk(0, job_id, 0)
    for _ in range(2):
        cancelled = client.post(f"/v1/jobs/{job_id}/cancel")
        assert (cancelled.status_code, cancelled.json()["status"]) == (200, "cancelled")
    assert count(db, "procrastinate_jobs") == 1
    Runner(db.engine).run_chunk(0, job_id, 1)
    run_jobs()
    assert client.get(f"/v1/jobs/{job_id}").json()["progress"] == 0.25
    assert client.get(f"/v1/squares/{job_id}").status_code == 409
    assert client.post(f"/v1/jobs/{other}/cancel").status_code == 409
    assert client.get(f"/v1/squares/{other}").json() == {"squares": [25]}


@pytest.mark.parametrize("chunks_run", [0, 1, 2])
def test_deleting_a_job_erases_everything_of_it(client, db, submit, run_jobs, chunks_run):
    job_id = submit(918273645, 546372819, note="private")
    if chunks_run == 2:
        run_jobs()
    elif chunks_run:
        Runner(db.engine).run_chunk(0, job_id, 0)
    traces = (job_id, "918273645", "546372819", "private")
    assert all(trace in dump_rows(db.engine) for trace in traces)
    assert client.delete(f"/v1/jobs/{job_id}").status_code == 204
    assert not any(trace in dump_rows(db.engine) for trace in traces)
    assert client.get(f"/v1/jobs/{job_id}").status_code == 404


def test_results_expire_only_when_asked_to(client, db, submit, run_jobs, configure):
    old, recent = submit(1), submit(2)
    run_jobs()
    with db.begin() as connection:
        aged = storage.jobs.update().values(ended_at=sa.func.now() - timedelta(days=31))
        connection.execute(aged.where(sa.cast(storage.jobs.c.id, sa.Text) == old))
    run_jobs()
    assert client.get(f"/v1/jobs/{old}").status_code == 200
    configure(result_expiry_days=30)
    run_jobs()
    assert old not in dump_rows(db.engine)
    assert client.get(f"/v1/squares/{recent}").status_code == 200


def test_jobs_are_listed_in_pages_newest_first(client, submit):
    newest_first = [submit(n) for n in range(5)][::-1]
    first = client.get("/v1/jobs", params={"limit": 3}).json()
    submit(9)
    client.delete(f"/v1/jobs/{newest_first[2]}")
    second = client.get("/v1/jobs", params={"limit": 2, "cursor": first["next_cursor"]}).json()
    assert [job["id"] for job in first["items"] + second["items"]] == newest_first
    assert second["next_cursor"] is None
    client.post(f"/v1/jobs/{newest_first[1]}/cancel")
    assert [job["id"] for job in client.get("/v1/jobs?status=cancelled").json()["items"]] == [newest_first[1]]


@pytest.mark.parametrize(
    "query", ["cursor=%00", f"cursor={'9' * 40}_{'0' * 32}", "limit=0", "limit=501", "status=done"]
)
def test_a_bad_query_is_named(client, query):
    refused = client.get(f"/v1/jobs?{query}")
    assert (refused.status_code, refused.json()["errors"][0]["field"]) == (422, query.partition("=")[0])


@pytest.mark.parametrize("job_id", ["nonsense", "%00", "%ED%A0%80", "0" * 32])
def test_an_unknown_id_is_not_found(client, job_id):
    assert client.get(f"/v1/jobs/{job_id}?wait=30").status_code == 404
    assert client.post(f"/v1/jobs/{job_id}/cancel").status_code == 404
    assert client.delete(f"/v1/jobs/{job_id}").status_code == 404


def test_a_wait_that_runs_out_gives_the_job_as_it_is(client, submit):
    job_id = submit(1)
    assert client.get(f"/v1/jobs/{job_id}?wait=0.05").json()["status"] == "queued"
    assert client.get(f"/v1/jobs/{job_id}?wait=nan").status_code == 422


def test_more_waiters_than_threads_or_connections_are_all_woken(client, submit, run_jobs, monkeypatch):
    monkeypatch.setattr(routes, "_RECHECK_SECONDS", 600)
    job_id = submit(1)
    with ThreadPoolExecutor(60) as threads:
        waits = [threads.submit(client.get, f"/v1/jobs/{job_id}?wait=120") for _ in range(60)]
        eventually(lambda: len(client.app.state.endings._waiters) == 60)
        assert client.get("/v1/jobs").status_code == 200
        run_jobs()
        assert {wait.result(timeout=60).json()["status"] for wait in waits} == {"succeeded"}


def test_a_background_task_runs_only_if_its_transaction_commits(client, db, run_jobs):
    ran = []

    def record(db, arguments):
        ran.append((db.tenant, arguments))
        raise InputError("rules", "a failure is logged, and not retried")

    task = BackgroundTask("record", record)
    with db.engine.connect() as connection:
        task.enqueue(connection, "acme", {"n": 1})
        connection.rollback()
        task.enqueue(connection, "acme", {"n": 2, "text": "\0"})
        connection.commit()
    run_jobs()
    assert ran == [("acme", {"n": 2, "text": "\0"})]
    assert count(db, "procrastinate_jobs") == 0
    assert client.get("/v1/jobs").json()["items"] == []


def test_metrics_give_queue_depth_and_outcomes(client, submit, run_jobs):
    good, _ = submit(1, 2), submit(REFUSED)
    waiting = client.get("/metrics").text.splitlines()
    assert {"glidecover_queue_depth 3.0", 'glidecover_jobs{status="queued"} 2.0'} <= set(waiting)
    assert 'glidecover_job_outcomes_total{kind="census",status="failed"} 0.0' in waiting
    run_jobs()
    client.delete(f"/v1/jobs/{good}")
    assert {
        "glidecover_queue_depth 0.0",
        'glidecover_job_outcomes_total{kind="squares",status="succeeded"} 1.0',
        'glidecover_job_outcomes_total{kind="squares",status="failed"} 1.0',
    } <= set(client.get("/metrics").text.splitlines())

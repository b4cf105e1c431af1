"""Jobs come through what is not their fault: a failover, a pooler, a full disk, and a worker that is leaving."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import psycopg
import pytest
import sqlalchemy as sa
from starlette.testclient import TestClient

from glidecover_service.launch.app import create_app
from glidecover_service.platform.auth.storage import create_key
from glidecover_service.platform.db import create_engine
from glidecover_service.platform.db.migrate import migrate
from glidecover_service.platform.jobs import queue
from glidecover_service.platform.jobs.runner import Runner
from tests.support import squares
from tests.support.databases import separate_postgres
from tests.support.neighbours import pgbouncer
from tests.support.processes import eventually


@pytest.fixture
def primary(tmp_path_factory):
    with separate_postgres(tmp_path_factory.mktemp("primary")) as postgres:
        engine = create_engine(postgres.url)
        migrate(engine)
        postgres.key = create_key(engine, "acme")
        engine.dispose()
        yield postgres


@pytest.fixture
def client_at(primary):
    def connect(url):
        app = create_app(url)
        app.include_router(squares.router)
        return stack.enter_context(TestClient(app, headers={"Authorization": f"Bearer {primary.key}"}))

    with ExitStack() as stack:
        yield connect


@pytest.fixture
def log(tmp_path):
    return (tmp_path / "workers.log").read_text


def start(client, *numbers, **fields):
    return client.post("/v1/squares", json={"numbers": numbers, **fields}).raise_for_status().json()["id"]


def squares_of(client, job_id):
    job = client.get(f"/v1/jobs/{job_id}?wait=60").json()
    assert job["status"] == "succeeded", job
    return client.get(job["result_url"]).json()["squares"]


def is_up(client):
    """What the probe and the metric say, which must agree."""
    ready, metrics = client.get("/readyz").status_code, client.get("/metrics").raise_for_status().text
    assert f"glidecover_database_up {float(ready == 200)}" in metrics
    return {200: True, 503: False}[ready]


def test_the_service_follows_the_primary(primary, client_at, start_worker, tmp_path):
    with separate_postgres(tmp_path, standby_of=primary) as standby:
        both = f"{primary.url.removesuffix('/postgres')},127.0.0.1:{standby.port}/postgres"
        client, reader, held = client_at(both), client_at(standby.url), tmp_path / "held"
        assert (is_up(client), is_up(reader), reader.get("/v1/jobs").status_code) == (True, False, 200)
        start_worker(both)
        job_id = start(client, squares.HELD, 3, note=str(held))
        eventually(held.exists)
        eventually(lambda: reader.get(f"/v1/jobs/{job_id}").json().get("status") == "running")

        # The old primary keeps its connections, and its place at the head of the URL.
        primary.execute("ALTER SYSTEM SET default_transaction_read_only = on")
        primary.execute("SELECT pg_reload_conf()")
        eventually(lambda: client.get("/readyz").status_code == 503)
        assert not is_up(client)
        standby.execute("SELECT pg_promote()")
        assert (is_up(client), is_up(reader)) == (True, True)
        later = start(client, 4)
        held.write_text("go")
        assert [squares_of(client, each) for each in (job_id, later)] == [[25, 9], [16]]


def test_a_late_finish_leaves_the_entry_that_has_its_id_on_the_new_primary(
    primary, client_at, start_worker, log, tmp_path
):
    with separate_postgres(tmp_path, standby_of=primary) as standby:
        both = f"{primary.url.removesuffix('/postgres')},127.0.0.1:{standby.port}/postgres"
        client, held = client_at(both), tmp_path / "held"
        standby.stop()
        start_worker(both)
        lost = start(client, 2, squares.HELD, 3, note=str(held))
        eventually(held.exists)
        primary.stop(crash=True)
        standby.start()
        standby.execute("SELECT pg_promote()")

        assert client.get(f"/v1/jobs/{lost}").status_code == 404
        again = start(client, 2, squares.HELD, 3, note=str(held))
        assert standby.execute("SELECT id FROM procrastinate_jobs ORDER BY id") == [(1,), (2,), (3,)]
        held.write_text("go")
        assert squares_of(client, again) == [4, 25, 9]
        assert "lost chunks" not in log()


def test_a_job_waits_for_room_on_a_full_disk(primary, client_at, start_worker, log):
    [(name,)] = primary.execute("SELECT pg_relation_filepath('job_outputs')")
    outputs, client = primary.keeper.cluster / name, client_at(primary.url)
    job_id = start(client, 2, 3)
    primary.stop()
    assert not is_up(client)
    assert client.get("/metrics", headers={"Authorization": "Bearer wrong"}).text.count("\n") == 3
    assert client.get("/metrics", headers={"Authorization": ""}).status_code == 401

    # The system refuses every write to the table of outputs as a full disk does.
    empty = outputs.rename(outputs.with_name("aside"))
    outputs.symlink_to("/dev/full")
    primary.start()
    start_worker(primary.url, max_chunk_attempts=1)
    eventually(lambda: log().count('"sqlstate":"53100"') >= 2 or "job failed" in log())
    primary.stop()
    empty.replace(outputs)
    primary.start()
    assert squares_of(client, job_id) == [4, 9]


def test_a_finished_chunk_that_comes_back_cannot_fail_its_job(client, db, submit):
    job_id, runner = submit(2, 3), Runner(db.engine)
    for interruptions, number in (0, 0), (99, 0), (0, 1):
        runner.run_chunk(interruptions, job_id, number)
    assert squares_of(client, job_id) == [4, 9]


def test_through_a_pooler_in_transaction_mode(primary, client_at, start_worker, tmp_path):
    with pgbouncer(tmp_path, primary, sessions=3) as url:
        client = client_at(url)
        start_worker(url, worker_timeout_seconds=10)
        client.put("/v1/plans/acme", json={"goal": {"replacement_ratio": 0.5}}).raise_for_status()
        with ThreadPoolExecutor(4) as threads:
            assert set(threads.map(lambda _: client.get("/v1/plans/acme").status_code, range(40))) == {200}
        assert squares_of(client, start(client, *range(12))) == [n**2 for n in range(12)]

        # A worker's commits skip the disk. Were that to stay with a session, an accepted job could be lost.
        with ExitStack() as stack:
            sessions = [stack.enter_context(psycopg.connect(url)) for _ in range(3)]
            assert {each.execute("SHOW synchronous_commit").fetchone() for each in sessions} == {("on",)}


def test_a_chunk_that_is_always_past_a_limit_of_postgres_fails_with_the_cause(
    client, db, database_url, submit, start_worker
):
    slow = """
        CREATE FUNCTION dawdle() RETURNS trigger LANGUAGE plpgsql AS
            $$ BEGIN PERFORM pg_sleep(60); RETURN NEW; END $$;
        CREATE TRIGGER dawdle BEFORE INSERT ON job_outputs FOR EACH ROW EXECUTE FUNCTION dawdle()
    """
    with db.begin() as connection:
        connection.execute(sa.text(slow))
    try:
        job_id = submit(2)
        start_worker(f"{database_url}&options=-cstatement_timeout%3D1000", max_chunk_attempts=1)
        job = client.get(f"/v1/jobs/{job_id}?wait=60").json()
    finally:
        with db.begin() as connection:
            connection.execute(sa.text("DROP FUNCTION dawdle CASCADE"))
    assert "(QueryCanceled, SQLSTATE 57014)" in job["error"]


def test_a_chunk_whose_worker_is_leaving_is_not_given_to_another(client, db, submit, start_worker, tmp_path):
    def ask(query, **values):
        with db.begin() as connection:
            return connection.scalar(sa.text(query), values)

    held = tmp_path / "held"
    job_id = submit(squares.HELD, note=str(held))
    leaving = start_worker()
    eventually(held.exists)
    leaving.terminate()
    overdue = ask("SELECT now() + interval '1.5 seconds'")
    # Any other worker would take the chunk back if the heartbeat stopped short of this.
    beats = (
        "SELECT last_heartbeat > :overdue OR now() > last_heartbeat + '30 seconds' FROM procrastinate_workers"
    )
    eventually(lambda: ask(beats, overdue=overdue))
    with db.begin() as connection:
        assert queue.requeue_abandoned(connection) == 0
    held.write_text("go")
    assert (leaving.wait(60), squares_of(client, job_id)) == (0, [25])

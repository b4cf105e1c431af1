"""No job stays running for ever, whatever its chunk does to the worker."""

import signal

import pytest
import sqlalchemy as sa

from tests.support import squares
from tests.support.processes import eventually


@pytest.mark.parametrize(
    ("number", "death", "attempts"),
    [(squares.DEADLY, signal.SIGKILL, 2), (squares.ENDLESS, signal.SIGALRM, 1)],
)
def test_a_chunk_that_keeps_killing_its_worker_fails_its_job(
    client, submit, start_worker, number, death, attempts
):
    job_id = submit(number)
    for _ in range(attempts):
        assert start_worker(max_chunk_attempts=attempts, chunk_timeout_seconds=1).wait(90) == -death
    start_worker(max_chunk_attempts=attempts)
    job = client.get(f"/v1/jobs/{job_id}?wait=90").json()
    assert job["status"] == "failed"
    assert f"Chunk 0 was interrupted {attempts} times" in job["error"]


def test_an_entry_whose_finish_was_not_recorded_is_freed(client, db, submit, start_worker):
    """Only that one write fails, so the worker's heartbeat would go on vouching for the entry."""
    refuse_once = """
        CREATE SEQUENCE finishes;
        CREATE FUNCTION refuse_once() RETURNS trigger LANGUAGE plpgsql AS
            $$ BEGIN IF nextval('finishes') = 1 THEN RAISE 'refused'; END IF; RETURN OLD; END $$;
        CREATE TRIGGER refuse_once BEFORE DELETE ON procrastinate_jobs FOR EACH ROW EXECUTE FUNCTION refuse_once()
    """

    def queue_is_empty():
        with db.begin() as connection:
            return not connection.scalar(sa.text("SELECT count(*) FROM procrastinate_jobs"))

    with db.begin() as connection:
        connection.execute(sa.text(refuse_once))
    try:
        job_id = submit(2, 3)
        start_worker()
        eventually(queue_is_empty)
    finally:
        with db.begin() as connection:
            connection.execute(sa.text("DROP FUNCTION refuse_once CASCADE; DROP SEQUENCE finishes"))
    assert client.get(f"/v1/squares/{job_id}").json() == {"squares": [4, 9]}

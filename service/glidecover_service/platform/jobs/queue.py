"""The procrastinate queue, and the fair order in which it is served.

Each entry gets a turn, and the lowest turn goes first. A new job's turns start at the head of the queue, not
its tail, and are spaced k apart, where k counts its tenant's unfinished jobs. So a small job is interleaved
with a huge one at once, a tenant's hundred jobs get about five times the share of another tenant's one
(1 + 1/2 + ... + 1/100), and since the head only advances, every turn comes.
"""

import json
from collections.abc import Iterable, Mapping
from typing import Any
from uuid import UUID

import procrastinate
import sqlalchemy as sa

from glidecover_service.platform.settings import get_settings

CHUNK_TASK = "run_chunk"
BACKGROUND_TASK = "run_background"

# A background task takes about as long as this many chunks.
_BACKGROUND_TURNS = 20
# Turns restart whenever the queue empties. Should they ever reach the column's limit, the order is by arrival.
_LAST_TURN = 2**31 - 1

# It has no connections of its own: every entry joins its caller's transaction.
_enqueuer = procrastinate.App(connector=procrastinate.SyncPsycopgConnector())

_entries = sa.table(
    "procrastinate_jobs",
    *map(sa.column, ("id", "task_name", "status", "priority")),
    sa.column("args", sa.JSON),
)
_waiting = sa.text("status = 'todo'")


def _enqueue(connection: sa.Connection, task: str, entries: Mapping[int, dict[str, Any]]) -> None:
    """Add entries, each keyed by how many turns after the head it comes."""
    head = -(connection.scalar(sa.select(sa.func.max(_entries.c.priority)).where(_waiting)) or 0)
    template = _enqueuer.configure_task(task).job
    _enqueuer.job_manager.batch_defer_jobs(
        [
            template.evolve(priority=-min(head + turns, _LAST_TURN), task_kwargs=arguments)
            for turns, arguments in entries.items()
        ],
        connection=connection.connection.driver_connection,
    )


def enqueue_chunks(connection: sa.Connection, job_id: UUID, numbers: Iterable[int], spacing: int = 1) -> None:
    """Add an entry for each of these chunks, `spacing` turns apart."""
    entries = {
        place * spacing: {"job_id": str(job_id), "number": number} for place, number in enumerate(numbers, 1)
    }
    _enqueue(connection, CHUNK_TASK, entries)


def enqueue_background(
    connection: sa.Connection, tenant: str, name: str, arguments: Mapping[str, Any]
) -> None:
    ahead = connection.execute(
        sa.select(sa.func.count()).where(_waiting, _entries.c.args["tenant"].as_string() == tenant)
    ).scalar_one()
    # As text, because the queue's jsonb column would refuse some strings and reorder the keys.
    entry = {"tenant": tenant, "name": name, "arguments": json.dumps(arguments)}
    _enqueue(connection, BACKGROUND_TASK, {(ahead + 1) * _BACKGROUND_TURNS: entry})


def withdraw_chunks(connection: sa.Connection, job_id: UUID) -> None:
    """Remove a job's waiting chunks. One that a worker has just taken finds that its job has ended."""
    of_job = _entries.c.args["job_id"].as_string() == str(job_id)
    untaken = sa.select(_entries.c.id).where(_waiting, of_job).with_for_update(skip_locked=True)
    connection.execute(_entries.delete().where(_entries.c.id.in_(untaken)))


def vouch_for(connection: sa.Connection, worker_id: int) -> None:
    """Renew a worker's heartbeat."""
    connection.execute(
        sa.text("UPDATE procrastinate_workers SET last_heartbeat = now() WHERE id = :id"), {"id": worker_id}
    )


def requeue_abandoned(connection: sa.Connection) -> int:
    """Give back what dead workers held, and count it."""
    # One locking statement: procrastinate's look-up and retry are separate, so two workers that recover
    # together could take an entry away from the live worker that had just been given it.
    requeued = connection.execute(
        sa.text("""
            UPDATE procrastinate_jobs SET status = 'todo', attempts = attempts + 1
            WHERE (id, attempts) IN (
                SELECT entry.id, entry.attempts
                FROM procrastinate_jobs entry LEFT JOIN procrastinate_workers worker ON worker.id = entry.worker_id
                WHERE entry.status = 'doing'
                  AND (worker.id IS NULL OR worker.last_heartbeat < now() - make_interval(secs => :timeout))
            ) AND status = 'doing'
        """),
        {"timeout": get_settings().worker_timeout_seconds},
    )
    return requeued.rowcount


def depth(connection: sa.Connection) -> int:
    return connection.execute(sa.select(sa.func.count()).select_from(_entries).where(_waiting)).scalar_one()


def workers(connection: sa.Connection) -> int:
    alive = sa.text(
        "SELECT count(*) FROM procrastinate_workers WHERE last_heartbeat > now() - make_interval(secs => :timeout)"
    )
    return int(connection.scalar(alive, {"timeout": get_settings().worker_timeout_seconds}))

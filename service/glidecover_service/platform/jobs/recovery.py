"""Queues again whatever a job still needs and the queue has lost.

A job's own rows say what is left to do, and the queue only hands that out. The two can part: after a failover, the new
primary may learn that an entry is finished without having the outputs that were stored on the old one.
"""

from uuid import UUID

import sqlalchemy as sa

from glidecover_service.platform.db import try_lock
from glidecover_service.platform.jobs import queue

# One statement sees one moment, and an entry is removed only after its work has been committed. So work in progress
# never looks lost. EXCEPT stays quick even where Postgres's statistics date from an empty queue, as a join would not.
_LOST = sa.text("""
    WITH entries AS (
        SELECT (args->>'job_id')::uuid AS job_id, (args->>'number')::integer AS number
        FROM procrastinate_jobs WHERE task_name = :task AND status IN ('todo', 'doing')
    ), chunks AS (
        SELECT job_id, number FROM job_chunks
        EXCEPT SELECT job_id, number FROM entries
    ), uncombined AS (
        SELECT id FROM jobs WHERE ended_at IS NULL AND chunks_done = chunks
        EXCEPT SELECT job_id FROM entries
    )
    SELECT id, array_agg(number ORDER BY number) FROM chunks JOIN jobs ON id = job_id
    WHERE ended_at IS NULL GROUP BY id
    UNION ALL SELECT id, ARRAY[0] FROM uncombined
""").bindparams(task=queue.CHUNK_TASK)


def requeue_lost(connection: sa.Connection) -> dict[UUID, list[int]]:
    """Queue each chunk that has neither outputs nor an entry, and give the numbers of those chunks by job.

    A job that lacks only its combining gets an entry for chunk 0, since any entry of such a job combines it.
    While one worker does this, the others find nothing.
    """
    if not try_lock(connection, "lost chunks"):
        return {}
    lost: dict[UUID, list[int]] = dict(connection.execute(_LOST).all())
    for job_id, numbers in lost.items():
        queue.enqueue_chunks(connection, job_id, numbers)
    return lost

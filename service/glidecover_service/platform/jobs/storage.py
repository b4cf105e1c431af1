"""The tables of jobs, and the changes that routes and workers share.

Whoever changes a job locks its row first, so a cancellation and a chunk's outputs cannot cross.
"""

from collections.abc import Iterator, Sequence
from datetime import timedelta
from typing import Any
from uuid import UUID

import sqlalchemy as sa
from sqlalchemy.dialects.postgresql import insert

from glidecover_service.platform.db import TenantDb, metadata
from glidecover_service.platform.jobs import queue
from glidecover_service.platform.jobs.schemas import JobStatus
from glidecover_service.platform.problems import NotFound, Unavailable

ENDED_CHANNEL = "glidecover_job_ended"

_READ_AT_ONCE = 4 * 2**20

# json, not jsonb, which refuses a NUL in a string and reorders keys.
jobs = sa.Table(
    "jobs",
    metadata,
    sa.Column("id", sa.Uuid, primary_key=True),
    sa.Column("tenant", sa.Text, nullable=False),
    sa.Column("kind", sa.Text, nullable=False),
    sa.Column("status", sa.Text, nullable=False),
    sa.Column("spec", sa.JSON),
    sa.Column("chunks", sa.Integer, nullable=False),
    sa.Column("chunks_done", sa.Integer, nullable=False),
    sa.Column("result", sa.JSON),
    sa.Column("error", sa.Text),
    sa.Column("idempotency_key", sa.Text),
    sa.Column("fingerprint", sa.Text),
    sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
    sa.Column("started_at", sa.DateTime(timezone=True)),
    sa.Column("ended_at", sa.DateTime(timezone=True)),
    sa.UniqueConstraint("tenant", "idempotency_key", name="jobs_idempotency"),
    sa.Index("jobs_newest", "tenant", "created_at", "id"),
    sa.Index("jobs_ended", "ended_at", "tenant"),
)

# A chunk has a row here until it is done.
job_chunks = sa.Table(
    "job_chunks",
    metadata,
    sa.Column("job_id", sa.Uuid, sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("input", sa.LargeBinary, nullable=False),
)

job_outputs = sa.Table(
    "job_outputs",
    metadata,
    sa.Column("job_id", sa.Uuid, sa.ForeignKey("jobs.id", ondelete="CASCADE"), primary_key=True),
    sa.Column("name", sa.Text, primary_key=True),
    sa.Column("number", sa.Integer, primary_key=True),
    sa.Column("data", sa.LargeBinary, nullable=False),
)

# Counted apart from the jobs, so that erasing a job does not turn a metric back.
job_outcomes = sa.Table(
    "job_outcomes",
    metadata,
    sa.Column("kind", sa.Text, primary_key=True),
    sa.Column("status", sa.Text, primary_key=True),
    sa.Column("total", sa.BigInteger, nullable=False),
)

STATE = [column for column in jobs.c if column.name not in ("spec", "result")]
UNENDED = jobs.c.ended_at.is_(None)


class ChunksUndone(Unavailable):
    """A job whose chunks were all done has some to do again, because a failover lost their outputs."""


def check_chunks_done(connection: sa.Connection, job_id: UUID) -> None:
    """Call this in the transaction that relies on it, since the next may be on another primary."""
    if connection.scalar(sa.select(sa.exists().where(job_chunks.c.job_id == job_id))):
        raise ChunksUndone("The database has lost part of this job, which is being run again.")


def find(db: TenantDb, job_id: str, columns: Sequence[sa.Column[Any]] = STATE) -> sa.Row[Any]:
    """A tenant's job. Another tenant's is as absent as one that never existed."""
    missing = NotFound("There is no such job. It may have been deleted, or have expired.")
    try:
        owned = (jobs.c.id == UUID(job_id)) & (jobs.c.tenant == db.tenant)
    except ValueError:
        raise missing from None
    with db.begin() as connection:
        row = connection.execute(sa.select(*columns).where(owned)).first()
    if row is None:
        raise missing
    return row


def end(
    connection: sa.Connection, job_id: UUID, status: JobStatus, keeping: Sequence[str] = (), **values: Any
) -> bool:
    """End a job and erase its working data, unless it has already ended. Wake whoever waits for it."""
    if status == JobStatus.SUCCEEDED:
        check_chunks_done(connection, job_id)
    kind = connection.scalar(
        jobs.update()
        .where(jobs.c.id == job_id, UNENDED)
        .values(status=status.value, ended_at=sa.func.now(), **values)
        .returning(jobs.c.kind)
    )
    if kind is None:
        return False
    if status != JobStatus.SUCCEEDED:
        queue.withdraw_chunks(connection, job_id)
        connection.execute(job_chunks.delete().where(job_chunks.c.job_id == job_id))
    connection.execute(
        job_outputs.delete().where(job_outputs.c.job_id == job_id, job_outputs.c.name.not_in(keeping))
    )
    connection.execute(
        insert(job_outcomes)
        .values(kind=kind, status=status.value, total=1)
        .on_conflict_do_update(index_elements=["kind", "status"], set_={"total": job_outcomes.c.total + 1})
    )
    connection.execute(sa.select(sa.func.pg_notify(ENDED_CHANNEL, str(job_id))))
    return True


def erase(connection: sa.Connection, job_id: UUID) -> None:
    end(connection, job_id, JobStatus.CANCELLED)
    connection.execute(jobs.delete().where(jobs.c.id == job_id))


def erase_expired(connection: sa.Connection, days: float) -> int:
    """Erase some of the jobs that ended more than this long ago, and count them."""
    expired = sa.select(jobs.c.id).where(jobs.c.ended_at < sa.func.now() - timedelta(days=days))
    some = expired.limit(500).with_for_update(skip_locked=True)
    return connection.execute(jobs.delete().where(jobs.c.id.in_(some))).rowcount


def read_outputs(engine: sa.Engine, job_id: UUID, name: str) -> Iterator[bytes]:
    """A job's outputs of one name, in chunk order. A slow reader holds no connection and little memory."""
    named = (job_outputs.c.job_id == job_id) & (job_outputs.c.name == name)
    in_order = sa.select(job_outputs.c.data).where(named).order_by(job_outputs.c.number)
    with engine.begin() as connection:
        check_chunks_done(connection, job_id)
        sizes = connection.execute(
            in_order.with_only_columns(job_outputs.c.number, sa.func.length(job_outputs.c.data))
        ).all()
    batch, size = [], 0
    for position, (number, length) in enumerate(sizes, 1):
        batch.append(number)
        size += length
        if size >= _READ_AT_ONCE or position == len(sizes):
            with engine.begin() as connection:
                found = connection.scalars(
                    in_order.where(job_outputs.c.number.between(batch[0], number))
                ).all()
                if len(found) < len(batch):
                    check_chunks_done(connection, job_id)
                    raise NotFound("The job was erased while its outputs were being read.")
            yield from found
            batch, size = [], 0

"""Starting a job. Its row, its inputs and its place in the queue commit together."""

import hashlib
import json
import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Annotated, Any
from uuid import UUID, uuid4

import sqlalchemy as sa
from fastapi import Depends, Header, Response
from pydantic import BaseModel
from sqlalchemy.dialects.postgresql import insert

from glidecover.errors import InputError
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.db import TenantDb, lock
from glidecover_service.platform.jobs import queue
from glidecover_service.platform.jobs.kinds import JobKind
from glidecover_service.platform.jobs.schemas import Job, JobStatus
from glidecover_service.platform.jobs.storage import STATE, UNENDED, job_chunks, jobs
from glidecover_service.platform.logs import log
from glidecover_service.platform.problems import TooManyRequests, documented
from glidecover_service.platform.settings import get_settings, variable

_KEY_HEADER = "Idempotency-Key"

SUBMIT_RESPONSES: dict[int | str, dict[str, Any]] = {
    202: {
        "description": "The job. For a repeated Idempotency-Key, the job that the first request started.",
        "headers": {"Location": {"description": "The job's path.", "schema": {"type": "string"}}},
    },
    **documented(TooManyRequests),
}


@dataclass(frozen=True)
class Work:
    spec: Mapping[str, Any]
    """Plain JSON for the kind's `load`. It is stored after `chunks` is read, which may still add to it."""
    chunks: int | Iterable[bytes]
    """How many chunks, or each one's input. Inputs are read one at a time, inside the job's transaction: an
    error there leaves nothing behind. With no inputs at all, the job has one empty chunk."""


@dataclass(frozen=True)
class Submitter:
    db: TenantDb
    key: str | None
    response: Response

    def submit(
        self, kind: JobKind[Any], request: BaseModel | Mapping[str, Any], prepare: Callable[[], Work]
    ) -> Job:
        """Start a job, or find the one that this Idempotency-Key started.

        `request` is what the caller sent, before any default is filled in or seed drawn, so that a retry is
        the same. For an upload, give the options and the file's digest.
        """
        sent = (
            request.model_dump(mode="json", exclude_unset=True) if isinstance(request, BaseModel) else request
        )
        fingerprint = hashlib.sha256(json.dumps([kind.name, sent], sort_keys=True).encode()).hexdigest()
        with self.db.begin() as connection:
            # Counted first: if a concurrent twin has taken the last place, the look-up then finds it.
            unfinished = self._count_unfinished(connection)
            row = self._earlier(connection)
        if row is None:
            _check_room(unfinished + 1)
            row = self._store(kind, fingerprint, prepare())
        if self.key is not None and row.fingerprint != fingerprint:
            raise InputError(_KEY_HEADER, "was already used for a different request; send a new key")
        self.response.headers["Location"] = f"/v1/jobs/{row.id}"
        return Job.from_row(row)

    def _earlier(self, connection: sa.Connection) -> sa.Row[Any] | None:
        if self.key is None:
            return None
        # Release 0.1.0 stored a key as it was sent, so it may have left a job under each form.
        forms = (_bare(self.key), json.dumps(_bare(self.key)))
        same_key = (jobs.c.tenant == self.db.tenant) & jobs.c.idempotency_key.in_(forms)
        as_sent_first = (jobs.c.idempotency_key == self.key).desc()
        return connection.execute(sa.select(*STATE).where(same_key).order_by(as_sent_first)).first()

    def _count_unfinished(self, connection: sa.Connection) -> int:
        return connection.execute(
            sa.select(sa.func.count()).where(jobs.c.tenant == self.db.tenant, UNENDED)
        ).scalar_one()

    def _store(self, kind: JobKind[Any], fingerprint: str, work: Work) -> sa.Row[Any]:
        job_id = uuid4()
        new_job = insert(jobs).values(
            id=job_id,
            tenant=self.db.tenant,
            kind=kind.name,
            status=JobStatus.QUEUED.value,
            chunks=0,
            chunks_done=0,
            idempotency_key=self.key and _bare(self.key),
            fingerprint=self.key and fingerprint,
            created_at=sa.func.now(),
        )
        with self.db.begin() as connection:
            # A concurrent request with the same key waits in this insert until the first has committed.
            while not connection.scalar(new_job.on_conflict_do_nothing().returning(jobs.c.id)):
                if earlier := self._earlier(connection):
                    return earlier
            chunks = _store_chunks(connection, job_id, work.chunks)
            lock(connection, f"jobs of {self.db.tenant}")
            unfinished = self._count_unfinished(connection)
            _check_room(unfinished)
            queue.enqueue_chunks(connection, job_id, range(chunks), spacing=unfinished)
            row = connection.execute(
                jobs.update()
                .where(jobs.c.id == job_id)
                .values(spec=dict(work.spec), chunks=chunks)
                .returning(*STATE)
            ).one()
        log("job accepted", job=job_id, kind=kind.name, chunks=chunks, tenant=self.db.tenant)
        return row


def _bare(key: str) -> str:
    """A key without the quotes that the header's standard puts around it, and that many clients leave out."""
    return str(json.loads(key)) if re.fullmatch(r'"([^"\\]|\\["\\])+"', key) else key


def _check_room(unfinished: int) -> None:
    allowed = get_settings().max_queued_jobs
    if unfinished > allowed:
        raise TooManyRequests(
            f"This tenant is at its limit of {allowed:,} unfinished jobs ({variable('max_queued_jobs')}). "
            "Wait for one to end, or cancel one.",
            headers={"Retry-After": "5"},
        )


def _store_chunks(connection: sa.Connection, job_id: UUID, chunks: int | Iterable[bytes]) -> int:
    if isinstance(chunks, int):
        count = max(chunks, 1)
        empty = sa.select(sa.literal(job_id), sa.func.generate_series(0, count - 1), sa.literal(b""))
        connection.execute(job_chunks.insert().from_select(["job_id", "number", "input"], empty))
        return count
    count = 0
    for count, data in enumerate(chunks, 1):
        connection.execute(job_chunks.insert(), {"job_id": job_id, "number": count - 1, "input": data})
    return count or _store_chunks(connection, job_id, 1)


async def _submitter(
    db: Tenant,
    response: Response,
    key: Annotated[
        str | None,
        Header(
            alias=_KEY_HEADER,
            min_length=1,
            max_length=255,
            pattern=r"^[ -~]+$",
            description="Any unique text. A retry with the same key and request gets the same job.",
        ),
    ] = None,
) -> Submitter:
    return Submitter(db, key, response)


Submission = Annotated[Submitter, Depends(_submitter)]

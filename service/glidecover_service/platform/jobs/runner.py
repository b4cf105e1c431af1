"""What a worker does with one entry of the queue.

An entry can be delivered twice, so every step is safe to repeat: a chunk's outputs are stored only by whoever
deletes its row, and only an unended job can end.
"""

import json
import logging
from functools import lru_cache, partial
from typing import Any
from uuid import UUID

import sqlalchemy as sa

from glidecover.errors import InputError
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs import storage
from glidecover_service.platform.jobs.kinds import BACKGROUND_TASKS, JOB_KINDS, Chunk, JobKind
from glidecover_service.platform.jobs.schemas import JobStatus
from glidecover_service.platform.jobs.storage import UNENDED, job_chunks, job_outputs, jobs
from glidecover_service.platform.logs import log
from glidecover_service.platform.outages import codes_of, is_outage, is_past_a_limit
from glidecover_service.platform.problems import Problem
from glidecover_service.platform.settings import get_settings, variable

# Built once: these run for every chunk.
_OPEN_JOB = (jobs.c.id == sa.bindparam("job")) & UNENDED
_THE_CHUNK = (job_chunks.c.job_id == sa.bindparam("job")) & (job_chunks.c.number == sa.bindparam("chunk"))
_TAKE = (
    sa.select(
        jobs.c.tenant, jobs.c.kind, jobs.c.status, jobs.c.chunks, jobs.c.chunks_done, job_chunks.c.input
    )
    .outerjoin_from(jobs, job_chunks, _THE_CHUNK)
    .where(_OPEN_JOB)
)
_START = (
    jobs.update()
    .where(_OPEN_JOB, jobs.c.started_at.is_(None))
    .values(status=JobStatus.RUNNING.value, started_at=sa.func.now())
)
_COUNT_CHUNK = (
    jobs.update()
    .where(_OPEN_JOB)
    .values(chunks_done=jobs.c.chunks_done + 1)
    .returning(jobs.c.chunks - jobs.c.chunks_done)
)
_CLAIM_CHUNK = job_chunks.delete().where(_THE_CHUNK)


class Runner:
    def __init__(self, engine: sa.Engine) -> None:
        self.engine = engine
        self._loaded = lru_cache(maxsize=4)(self._load)

    def run_chunk(self, interruptions: int, job_id: str, number: int) -> None:
        """Run a chunk and, after the last, combine the job. Only an outage escapes, to be retried."""
        job = UUID(job_id)
        if interruptions >= get_settings().max_chunk_attempts and self._has_work(job, number):
            return self._fail(
                job,
                f"Chunk {number} was interrupted {interruptions} times ({variable('max_chunk_attempts')}): "
                "each time its worker died, ran out of memory or time, or fell silent.",
            )
        try:
            self._advance(job, number)
        except storage.ChunksUndone:  # Whoever runs the last of them will combine the job.
            log("a job's outputs were lost while it was being combined", logging.WARNING, job=job)
        except (InputError, Problem) as error:
            self._fail(job, str(error))
        except (KeyboardInterrupt, SystemExit):
            raise
        except BaseException as error:  # A panic in a Rust library is not an Exception.
            last_try = interruptions + 1 >= get_settings().max_chunk_attempts
            if is_outage(error) and not (last_try and is_past_a_limit(error)):
                raise
            log("chunk failed", logging.ERROR, error, job=job, chunk=number)
            codes = codes_of(error)
            fault = (
                f"an error in the database ({codes['cause']}, SQLSTATE {codes['sqlstate']})"
                if "sqlstate" in codes
                else f"an internal error ({type(error).__name__})"
            )
            self._fail(job, f"Chunk {number} met {fault}, which is logged.")

    def _has_work(self, job: UUID, number: int) -> bool:
        """An entry also comes back when its chunk is done, if an outage kept its worker from saying so."""
        with self.engine.begin() as connection:
            row = connection.execute(_TAKE, {"job": job, "chunk": number}).first()
        return row is not None and (row.input is not None or row.chunks_done == row.chunks)

    def _advance(self, job: UUID, number: int) -> None:
        which = {"job": job, "chunk": number}
        with self.engine.begin() as connection:
            row = connection.execute(_TAKE, which).first()
            if row is None:
                return
            if row.status == JobStatus.QUEUED:
                connection.execute(_START, {"job": job})
        kind, left = JOB_KINDS[row.kind], row.chunks - row.chunks_done
        if row.input is not None:
            outputs = kind.run_chunk(self._loaded(job, row.kind, row.tenant), Chunk(number, row.input))
            with self.engine.connect() as connection:
                left = connection.scalar(_COUNT_CHUNK, {"job": job})
                if left is None or not connection.execute(_CLAIM_CHUNK, which).rowcount:
                    # The job has ended, or another worker ran this chunk too. That one may die before combining.
                    connection.rollback()
                    return self._advance(job, number)
                for name, data in outputs.items():
                    connection.execute(
                        job_outputs.insert(), {"job_id": job, "name": name, "number": number, "data": data}
                    )
                connection.commit()
        if left == 0:
            self._combine(job, kind, self._loaded(job, row.kind, row.tenant))

    def _load(self, job: UUID, kind: str, tenant: str) -> Any:
        db = TenantDb(self.engine, tenant)
        return JOB_KINDS[kind].load(db, storage.find(db, str(job), [jobs.c.spec]).spec)

    def _combine(self, job: UUID, kind: JobKind[Any], loaded: Any) -> None:
        result = kind.combine(loaded, partial(storage.read_outputs, self.engine, job))
        as_json = sa.cast(sa.literal(result.model_dump_json(by_alias=True), sa.Text), sa.JSON)
        self._end(job, JobStatus.SUCCEEDED, keeping=kind.keeps, result=as_json)

    def _fail(self, job: UUID, reason: str) -> None:
        # A reason may quote the caller's text, which may hold what a text column cannot.
        storable = reason.encode(errors="replace").decode().replace("\0", "?")
        self._end(job, JobStatus.FAILED, error=storable)

    def _end(self, job: UUID, status: JobStatus, **values: Any) -> None:
        with self.engine.begin() as connection:
            # What a caller has been told must survive a crash, though a worker's other commits need not.
            connection.execute(sa.text("SET LOCAL synchronous_commit TO DEFAULT"))
            ended = storage.end(connection, job, status, **values)
        if ended:
            log(f"job {status}", job=job)

    def run_background(self, interruptions: int, tenant: str, name: str, arguments: str) -> None:
        if interruptions >= get_settings().max_chunk_attempts:
            return log("background task given up", logging.ERROR, task=name, tenant=tenant)
        try:
            BACKGROUND_TASKS[name].run(TenantDb(self.engine, tenant), json.loads(arguments))
        except Exception as error:
            if is_outage(error):
                raise
            log("background task failed", logging.ERROR, error, task=name, tenant=tenant)

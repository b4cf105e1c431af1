"""A worker's connection to the queue: procrastinate's own, made safe across a crash or a failover of Postgres."""

import asyncio
import logging
import time
from collections.abc import Iterable
from datetime import datetime
from typing import Any, LiteralString

import procrastinate
import psycopg
from procrastinate.jobs import Job as Entry
from procrastinate.jobs import Status
from procrastinate.manager import JobManager

from glidecover_service.platform.db import SESSION_ID, claim_session, connection_options
from glidecover_service.platform.logs import log
from glidecover_service.platform.settings import get_settings

# A crash of Postgres may then forget a worker's last few commits, which only means running those chunks again.
SKIP_DISK_WAITS = "SET synchronous_commit TO off"


def queue_app(database_url: str, failed: asyncio.Event) -> procrastinate.App:
    """An app for a worker that takes one entry at a time. `failed` is set if a write to the queue fails."""
    app = procrastinate.App(connector=_Connector(database_url, failed))
    app.job_manager = _Manager(app.connector)
    return app


class _Connector(procrastinate.PsycopgConnector):
    """Reports a failed write to the queue.

    When procrastinate cannot record that an entry is finished, it carries on, and the entry stays with a live
    worker for ever. Leaving, and coming back as a new worker, frees it.
    """

    def __init__(self, database_url: str, failed: asyncio.Event) -> None:
        super().__init__(
            kwargs=connection_options(database_url),
            configure=self._configure,
            min_size=1,
            max_size=2,
            timeout=3,
        )
        self.failed = failed

    @staticmethod
    async def _configure(connection: psycopg.AsyncConnection[Any]) -> None:
        await connection.set_autocommit(True)
        if claim_session(connection, await (await connection.execute(SESSION_ID)).fetchone()):
            await connection.execute(SKIP_DISK_WAITS)

    async def execute_query_async(self, query: LiteralString, **arguments: Any) -> None:
        try:
            await super().execute_query_async(query, **arguments)
        except procrastinate.exceptions.ConnectorException:
            self.failed.set()
            raise


class _Manager(JobManager):
    """Knows an entry by its arguments as well as its id, where procrastinate goes by the id alone.

    A promoted standby, like a restored backup, gives out again the ids that it never saw. By the time that a worker
    reports on its entry, the id may be that of another job's.
    """

    _next_check = 0.0

    async def finish_job(self, job: Entry, status: Status, delete_job: bool) -> None:
        """Delete the entry. None is kept, because a job's outcome is in its own row."""
        await self.connector.execute_query_async(
            "DELETE FROM procrastinate_jobs WHERE id = %(id)s AND args = %(args)s",
            id=job.id,
            args=job.task_kwargs,
        )

    async def retry_job(
        self,
        job: Entry,
        retry_at: datetime | None = None,
        priority: int | None = None,
        queue: str | None = None,
        lock: str | None = None,
    ) -> None:
        """Give the entry back in its old turn, unless another worker has it by now."""
        await self.connector.execute_query_async(
            """
            UPDATE procrastinate_jobs SET status = 'todo', attempts = attempts + 1, scheduled_at = %(retry_at)s
            WHERE id = %(id)s AND args = %(args)s AND status = 'doing' AND worker_id = %(worker)s
            """,
            id=job.id,
            args=job.task_kwargs,
            worker=job.worker_id,
            retry_at=retry_at,
        )

    async def fetch_job(self, queues: Iterable[str] | None, worker_id: int) -> Entry | None:
        if time.monotonic() >= self._next_check:
            self._next_check = time.monotonic() + get_settings().worker_timeout_seconds
            await self._give_back_all(worker_id)
        return await super().fetch_job(queues, worker_id)

    async def _give_back_all(self, worker_id: int) -> None:
        """Queue again the entries in this worker's name, at a moment when it has none in hand.

        There is one if Postgres has forgotten that it was finished. No other worker would take it from a live one.
        """
        entries = await self.connector.execute_query_all_async(
            "UPDATE procrastinate_jobs SET status = 'todo' WHERE status = 'doing' AND worker_id = %(id)s RETURNING id",
            id=worker_id,
        )
        if entries:
            log("gave back entries that this worker was not running", logging.WARNING, count=len(entries))

"""A procrastinate worker that takes one chunk at a time, with the upkeep that recovers other workers' chunks."""

import asyncio
import logging
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import procrastinate

from glidecover_service.platform.db import create_engine
from glidecover_service.platform.jobs import queue, storage
from glidecover_service.platform.jobs.queue_client import SKIP_DISK_WAITS, queue_app
from glidecover_service.platform.jobs.recovery import requeue_lost
from glidecover_service.platform.jobs.runner import Runner
from glidecover_service.platform.logs import log
from glidecover_service.platform.outages import codes_of, is_outage, is_past_a_limit
from glidecover_service.platform.settings import get_settings

# Each try may redo a chunk's work, so the pause between tries doubles from the first to the longest.
_FIRST_PAUSE_SECONDS, _LONGEST_PAUSE_SECONDS = 0.25, 5
# procrastinate forgets a worker after this silence. It must outlast an outage, through which a worker keeps its chunk.
_FORGET_WORKER_SECONDS = 86_400


class Worker:
    """It runs the kinds of job whose modules this process has imported."""

    def __init__(self, database_url: str) -> None:
        self.database_url = database_url
        self.engine = create_engine(database_url, SKIP_DISK_WAITS)
        self.runner = Runner(self.engine)
        self._leaving = threading.Event()
        self._busy_as: int | None = None  # Its id in the queue, while it has an entry in hand.
        self._patient_until = 0.0
        self._next_search = 0.0

    async def work(self, stop: asyncio.Event, *, until_idle: bool = False) -> None:
        """Take work until `stop` is set, which losing the database also does. Finish the chunk in hand."""
        beat = get_settings().worker_timeout_seconds / 5
        app = queue_app(self.database_url, failed=stop)
        self._add_task(app, queue.CHUNK_TASK, self.runner.run_chunk)
        self._add_task(app, queue.BACKGROUND_TASK, self.runner.run_background)
        await asyncio.to_thread(self._keep_up)  # Also finds a missing database sooner than the pool would.
        try:
            await app.open_async()
            working = asyncio.create_task(
                app.run_worker_async(
                    wait=not until_idle,
                    install_signal_handlers=False,
                    fetch_job_polling_interval=1,
                    update_heartbeat_interval=beat,
                    stalled_worker_timeout=_FORGET_WORKER_SECONDS,
                )
            )
            working.add_done_callback(lambda _: stop.set())
            upkeep = asyncio.create_task(self._keep_up_until(working, beat))
            try:
                await stop.wait()
            finally:
                working.cancel()
                await upkeep
                with suppress(asyncio.CancelledError):
                    await working
        finally:
            await app.close_async()

    def _add_task(self, app: procrastinate.App, name: str, run: Callable[..., None]) -> None:
        @app.task(name=name, pass_context=True, retry=procrastinate.RetryStrategy(wait=1))
        def task(context: procrastinate.JobContext, /, **arguments: Any) -> None:
            self._busy_as = context.job.worker_id
            try:
                self._see_through(lambda: run(context.job.attempts, **arguments))
            finally:
                self._busy_as = None

    def _see_through(self, run: Callable[[], None]) -> None:
        """Wait out an outage with the entry in hand. Giving it back would count against its job."""
        pause = _FIRST_PAUSE_SECONDS
        while True:
            try:
                return _within_time(run)
            except Exception as error:
                self._report(error)
                if not is_outage(error) or is_past_a_limit(error) or self._leaving.wait(pause):
                    raise
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    async def _keep_up_until(self, working: asyncio.Task[None], beat: float) -> None:
        await asyncio.wait([working], timeout=beat)
        while not working.done():
            try:
                await asyncio.to_thread(self._keep_up)
            except Exception as error:
                self._report(error)
            await asyncio.wait([working], timeout=beat)

    def _keep_up(self) -> None:
        """Not a periodic task on the queue, which would wait for a free worker."""
        settings, busy_as = get_settings(), self._busy_as
        try:
            with self.engine.begin() as connection:
                # procrastinate's own heartbeat ends as soon as it is told to stop, though the chunk goes on.
                if busy_as is not None:
                    queue.vouch_for(connection, busy_as)
                if time.monotonic() >= self._patient_until and (count := queue.requeue_abandoned(connection)):
                    log("took back a dead worker's chunks", logging.WARNING, count=count)
        except Exception:
            # An outage silences every worker, so the others get their usual time to be heard again.
            self._patient_until = time.monotonic() + settings.worker_timeout_seconds
            raise
        if time.monotonic() >= self._next_search:  # Less often than the rest, since it reads the whole queue.
            self._next_search = time.monotonic() + settings.worker_timeout_seconds
            with self.engine.begin() as connection:
                lost = requeue_lost(connection)
            for job, numbers in lost.items():
                log("queued a job's lost chunks again", logging.WARNING, job=job, count=len(numbers))
        if settings.result_expiry_days is not None:
            with self.engine.begin() as connection:
                if count := storage.erase_expired(connection, settings.result_expiry_days):
                    log("erased expired jobs", count=count)

    @staticmethod
    def _report(error: Exception) -> None:
        if is_outage(error):
            log("waiting out an outage", logging.WARNING, None, **codes_of(error))
        else:
            log("the worker met an error", logging.ERROR, error)

    async def work_until_signalled(self) -> None:
        """Work through any outage of the database, until SIGTERM or SIGINT."""
        signalled, stop = asyncio.Event(), asyncio.Event()

        def on_signal() -> None:
            for event in (signalled, stop, self._leaving):
                event.set()

        for number in (signal.SIGTERM, signal.SIGINT):
            asyncio.get_running_loop().add_signal_handler(number, on_signal)
        while not signalled.is_set():
            stop.clear()
            try:
                await self.work(stop)
            except Exception as error:
                self._report(error)
            with suppress(TimeoutError):
                await asyncio.wait_for(signalled.wait(), 1)


def _within_time(run: Callable[[], None]) -> None:
    # The alarm ends the whole process: nothing less stops compiled code that is stuck.
    signal.alarm(get_settings().chunk_timeout_seconds)
    try:
        run()
    finally:
        signal.alarm(0)

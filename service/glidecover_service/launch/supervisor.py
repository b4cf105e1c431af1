"""Keeps a machine's worker processes running, and stops them gracefully."""

import logging
import os
import subprocess
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from glidecover_service.launch import worker_process
from glidecover_service.platform.cores import usable_cores
from glidecover_service.platform.logs import log
from glidecover_service.platform.settings import get_settings, variable

_MOST_BY_DEFAULT = 8


def _worker_count() -> int:
    chosen = get_settings().workers
    return min(usable_cores(), _MOST_BY_DEFAULT) if chosen is None else chosen


@contextmanager
def supervised_workers(database_url: str) -> Iterator[None]:
    # Nothing is written to this pipe. The workers see it close when this process ends, even by SIGKILL.
    lifeline, held_end = os.pipe()

    def start() -> subprocess.Popen[bytes]:
        # In the parent's process group, Ctrl-C would interrupt a worker before its orderly stop. It stays
        # in the parent's session, because Linux may weigh niceness only within one.
        return subprocess.Popen(
            [sys.executable, "-P", "-m", worker_process.__name__],
            stdin=lifeline,
            env={**os.environ, variable("database_url"): database_url},
            process_group=0,
        )

    def replace_the_dead() -> None:
        while not stopping.wait(0.5):
            for slot, worker in enumerate(workers):
                if worker.poll() is not None:
                    log("worker died", logging.WARNING, worker=worker.pid, exit_code=worker.returncode)
                    with suppress(OSError):  # Short of memory, say. The next round tries again.
                        workers[slot] = start()

    workers = [start() for _ in range(_worker_count())]
    stopping = threading.Event()
    watching = threading.Thread(target=replace_the_dead, daemon=True)
    watching.start()
    try:
        yield
    finally:
        stopping.set()
        watching.join()
        _stop(workers)
        os.close(lifeline)
        os.close(held_end)


def _stop(workers: list[subprocess.Popen[bytes]]) -> None:
    deadline = time.monotonic() + get_settings().shutdown_seconds
    for worker in workers:
        worker.terminate()
    for worker in workers:
        try:
            worker.wait(max(deadline - time.monotonic(), 0))
        except subprocess.TimeoutExpired:
            worker.kill()
            worker.wait()

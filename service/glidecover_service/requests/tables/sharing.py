"""Gets a table that is not in this process's memory: from Postgres or a file, or else by solving it."""

import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import TypeVar

from anyio import CapacityLimiter, to_thread

from glidecover.cache_folder import cache_folder
from glidecover.constrained.sharing.tables import Tables, is_remembered, recall
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.recursion import solve
from glidecover.constrained.solver.table import Table
from glidecover_service.platform.cores import usable_cores
from glidecover_service.platform.db import TenantDb, lock
from glidecover_service.platform.logs import log
from glidecover_service.platform.settings import get_settings
from glidecover_service.requests.tables import disk, storage

_T = TypeVar("_T")

# Solves release the GIL. Holding them to half the cores leaves the rest for other requests.
_solving = threading.Semaphore(max(usable_cores() // 2, 1))
# Requests that wait for a table have their tenant's own threads, so they can never fill the shared pool.
_waiting_rooms: defaultdict[str, CapacityLimiter] = defaultdict(lambda: CapacityLimiter(8))
_may_wait = ContextVar("may_wait", default=True)
# Not a context variable, which the threads of a census would not see.
_folders: list[Path] = []


class _NotLoaded(Exception):
    pass


async def with_tables(db: TenantDb, work: Callable[[], _T], *, brief: bool = False) -> _T:
    """Run a request's work, which may need tables, without holding up any other request.

    It is first tried with the tables in memory alone, so it may run twice. That try is made on the event loop if
    the work is `brief` and waits for nothing else, and otherwise on the shared pool of threads.
    """
    token = _may_wait.set(False)
    try:
        return work() if brief else await to_thread.run_sync(work)
    except _NotLoaded:
        pass
    finally:
        _may_wait.reset(token)
    return await to_thread.run_sync(work, limiter=_waiting_rooms[db.tenant])


@contextmanager
def tables_on_disk() -> Iterator[None]:
    """While this lasts, work with no database keeps its tables beside the compiled code.

    That folder can be trusted, and is named after the model's source. Where there is none, nothing is kept.
    """
    cache = cache_folder()
    chosen = [cache / "tables"] if cache else []
    _folders.extend(chosen)
    try:
        yield
    finally:
        for folder in chosen:
            _folders.remove(folder)


class SharedTables(Tables):
    """A tenant's way to the tables. With no database, a process solves its own, unless it has `tables_on_disk`."""

    def __init__(self, db: TenantDb | None) -> None:
        self.db = db

    @property
    def memory_bytes(self) -> int:
        return get_settings().table_memory_bytes

    def prepare(self, problems: Sequence[Problem]) -> None:
        """A command has the machine to itself, and files in which to keep whatever its memory cannot."""
        if self.db is None and _folders:
            missing = {
                each for each in problems if not is_remembered(each) and not disk.holds(_folders[0], each)
            }
            with ThreadPoolExecutor(usable_cores()) as pool:
                # An error is left for `get` to raise again, beside the members whom it concerns.
                wait([pool.submit(self.get, each) for each in sorted(missing, key=lambda each: each.digest)])

    def load(self, problem: Problem) -> Table:
        """Raises TooManyRequests past the tenant's limit on new solves."""
        if not _may_wait.get():
            raise _NotLoaded
        return super().load(problem)

    def obtain(self, problem: Problem) -> Table:
        if self.db is not None:
            return share_table(problem, self.db)
        if not _folders:
            return solve(problem)
        if (table := disk.fetch(_folders[0], problem)) is None:
            table = solve(problem)
            disk.store(_folders[0], table)
        return table


def share_table(problem: Problem, db: TenantDb) -> Table:
    """The table in Postgres, solved first if no process has done so or is doing so."""
    with db.begin() as connection:
        content = storage.fetch(connection, problem.digest)
    if content is None:
        # The lock ends with its transaction, so a process that dies while solving hands the work to the next.
        with _solving, db.begin() as connection:
            lock(connection, f"solve {problem.digest}")
            content = storage.fetch(connection, problem.digest)
            if content is None:
                storage.count_solve(db)
                started = time.perf_counter()
                table = recall(problem) or solve(problem)
                storage.store(connection, problem.digest, table.to_bytes())
                log("table solved", tenant=db.tenant, seconds=round(time.perf_counter() - started, 2))
                return table
    return Table.from_bytes(problem, content)

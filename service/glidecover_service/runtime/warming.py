"""Compile and load everything before the first request, sharing the compiling among a machine's processes."""

import os
import time
from collections import deque
from pathlib import Path

from glidecover_service.resources import import_each
from glidecover_service.runtime.postgres_keeper import take_lock


def warm_everything() -> None:
    """Run every resource's `warm()`.

    A process passes over a resource that another is compiling, and comes back to find it in the cache.
    """
    cache = Path(os.environ["NUMBA_CACHE_DIR"])
    waiting = deque(import_each("warmup").items())
    while waiting:
        resource, warmup = waiting.popleft()
        with (cache / f"{resource}.lock").open("ab") as lock:
            if take_lock(lock.fileno(), patience=0):
                warmup.warm()
                continue
        waiting.append((resource, warmup))
        time.sleep(0.02)

"""Compile and load everything before the first request, sharing the compiling among a machine's processes."""

import logging
import time
from collections import deque

from glidecover.cache_folder import cache_folder
from glidecover_service.launch.resources import import_each
from glidecover_service.platform.db.postgres_keeper import take_lock
from glidecover_service.platform.logs import log

# Compiling falls into two lanes, of which the solver's is the longer. Within one, later resources use what
# earlier ones compiled.
_SECOND_LANE = ("api.plans",)


def warm_everything() -> None:
    """Run every resource's `warm()`.

    A process passes over a lane that another is compiling, and comes back to find it in the cache.
    """
    cache = cache_folder()
    warmups = import_each("warmup")
    if cache is None:
        log("no folder can hold the compiled code, so every process compiles it", level=logging.WARNING)
        for warmup in warmups.values():
            warmup.warm()
        return
    waiting = deque([False, True])
    while waiting:
        second = waiting.popleft()
        with (cache / f"lane-{second:d}.lock").open("ab") as lock:
            if take_lock(lock.fileno(), patience=0):
                for resource, warmup in warmups.items():
                    if (resource in _SECOND_LANE) == second:
                        warmup.warm()
                continue
        waiting.append(second)
        time.sleep(0.02)

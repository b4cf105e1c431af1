"""What a process sets before it imports NumPy or numba, which read their environment once."""

import os

_THREAD_COUNTS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMBA_NUM_THREADS",
    "POLARS_MAX_THREADS",
)


def use_one_core() -> None:
    """Work is spread over processes, whose libraries would otherwise each start a thread for every core."""
    for name in _THREAD_COUNTS:
        os.environ.setdefault(name, "1")

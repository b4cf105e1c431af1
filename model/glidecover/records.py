"""Records with named fields, in the form that compiled loops can read and write.

A record is declared as a dataclass of floats and ints. An array of them is a NumPy structured array, and inside a
kernel `members[i].balance` reads a field by its name.
"""

from dataclasses import fields
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

Records = NDArray[np.void]


@cache
def record_type(record: type, length: int = 0) -> np.dtype[np.void]:
    """With a `length`, each field that is neither a float nor an int holds so many floats."""
    return np.dtype(
        [(f.name, f.type) if f.type in (float, int) else (f.name, float, length) for f in fields(record)]
    )


def as_records(*instances: Any) -> Records:
    record = record_type(instances[0].__class__)
    # `dataclasses.astuple` copies each field, and is too slow to call at every step of a simulation.
    return np.array([tuple(getattr(each, name) for name in record.names or ()) for each in instances], record)

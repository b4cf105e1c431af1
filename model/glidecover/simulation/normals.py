"""Standard normal numbers from NumPy's random bits, by a Box-Muller transform that vectorises.

Drawing normals is most of a simulation's work, and NumPy's ziggurat takes one branchy draw at a time.
Each 64-bit word gives a uniform u from its top 40 bits and an angle from the other 24, and so two
independent normals √(−2 ln u) · (cos, sin), which reach 7.5 standard deviations. The series below
are cut where their error falls under the angle's own spacing, 4e-7.
"""

import math

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats
from glidecover.compiled import inline, kernel, log

_ANGLE_BITS = 24


def fill_normals(bits: np.random.BitGenerator, out: Floats) -> None:
    """Fill a contiguous vector of even length."""
    half = len(out) // 2
    _transform(bits.random_raw(half), out[:half], out[half:])


@inline
def _circle(angle: float) -> tuple[float, float]:
    """The cosine and sine of an angle in [−π, π], from the series for a quarter of it."""
    x = 0.25 * angle
    y = x * x
    cosine = 1.0 + y * (-1 / 2 + y * (1 / 24 + y * (-1 / 720 + y * (1 / 40320))))
    sine = x * (1.0 + y * (-1 / 6 + y * (1 / 120 + y * (-1 / 5040 + y * (1 / 362880)))))
    cosine, sine = 1.0 - 2.0 * sine * sine, 2.0 * sine * cosine
    return 1.0 - 2.0 * sine * sine, 2.0 * sine * cosine


@kernel
def _transform(words: NDArray[np.uint64], first: Floats, second: Floats) -> None:
    for i in range(len(words)):
        top = np.int64(words[i] >> np.uint64(_ANGLE_BITS))
        rest = np.int32(words[i] & np.uint64(2**_ANGLE_BITS - 1))
        radius = math.sqrt(-2.0 * log((float(top) + 0.5) * 2.0 ** (_ANGLE_BITS - 64)))
        cosine, sine = _circle((float(rest) + 0.5) * (math.tau / 2**_ANGLE_BITS) - math.pi)
        first[i], second[i] = radius * cosine, radius * sine

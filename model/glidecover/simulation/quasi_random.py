"""Paths of the model's market that are spread evenly, so that a few thousand give percentiles that need no seed.

They come from Sobol points. A cosine transform gives each shock's slowest swings, which decide most of a long outcome,
to the first dimensions, where the points are most even. The running total of the stock's shocks is then moved, by a
little and without changing the order of the paths, onto the exact percentiles of its distribution at every step.
"""

from functools import cache

import numpy as np
from scipy.special import ndtri

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.simulation.scenarios import GROUP, Dynamics, Scenarios

# Each path has a mirror image. Sobol points are most even in a power of two.
_PAIRS = 1024
# Enough for a step a year through any whole life.
_STEPS = OLDEST_AGE + 2


class QuasiRandomScenarios(Scenarios):
    """The same paths on every call. They go on from where so many `steps_taken` of them ended."""

    def __init__(self, dynamics: Dynamics, steps_taken: int = 0) -> None:
        super().__init__(dynamics, 2 * _PAIRS // GROUP, np.random.SFC64(0))
        self._by_step = _normals()[steps_taken:]

    def _draw(self, step: int) -> None:
        self._normals[:] = self._by_step[step]


@cache
def _normals() -> Floats:
    """(steps, 3, pairs): the three normal numbers of each step."""
    # These take half a second to import, which only advice for life need wait for.
    from scipy.fft import idct
    from scipy.stats.qmc import Sobol

    numbers = ndtri(Sobol(3 * _STEPS, bits=52, rng=0).random(_PAIRS)).T
    # The stock's own shock matters most, and the part of a step's interest that its end does not settle least.
    on_stock, on_rate, apart = numbers[0 : 2 * _STEPS : 2], numbers[1 : 2 * _STEPS : 2], numbers[2 * _STEPS :]
    shocks = np.ascontiguousarray(
        idct(np.stack([on_rate, on_stock, apart], axis=1), axis=0, norm="ortho"), float
    )
    walks = shocks[:, 1].cumsum(axis=0)
    sizes = ndtri(0.5 + (np.abs(walks).argsort().argsort() + 0.5) / (2 * _PAIRS))
    shocks[:, 1] = np.diff(
        np.sign(walks) * sizes * np.sqrt(np.arange(1, _STEPS + 1))[:, None], axis=0, prepend=0
    )
    return shocks

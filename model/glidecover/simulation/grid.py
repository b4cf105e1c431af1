"""The ages at which a simulated account trades. Every birthday is among them."""

import math
from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.closed_form.expected import reporting_ages
from glidecover.errors import InputError

# Keeps a span that rounding has stretched past a whole number of steps from gaining one.
_ROUNDING = 1e-9
_SHORTEST_SPAN = 3e-8


@dataclass(frozen=True, eq=False)
class Grid:
    """n steps from today to retirement."""

    ages: Floats  # (n + 1,)
    lengths: Floats  # (n,), in years
    reported: Ints  # where today, each birthday and retirement stand in `ages`
    survival: Floats  # (n + 1,), from today
    force: Floats  # (n + 1,), μ

    @classmethod
    def of(cls, lifetime: Lifetime, age: float, retirement_age: float, steps: float) -> "Grid":
        """The grid with the fewest steps a year that has at least `steps` in all."""
        if not retirement_age - age >= _SHORTEST_SPAN:
            raise InputError(
                "member.age", "is within a second of retirement, which leaves nothing to simulate"
            )
        marks = reporting_ages(age, retirement_age)
        spans = np.diff(marks)
        each_year = math.ceil(steps / (retirement_age - age) * (1 - _ROUNDING))
        counts = np.ceil(spans * each_year * (1 - _ROUNDING)).astype(np.int64)
        reported = np.concatenate([[0], np.cumsum(counts)])
        ages = np.interp(np.arange(reported[-1] + 1), reported, marks)
        lengths = np.repeat(spans / counts, counts)
        return cls(ages, lengths, reported, lifetime.survival(age, ages), lifetime.force(ages))

    @property
    def steps(self) -> int:
        return len(self.lengths)

    @property
    def hazards(self) -> Floats:
        """(n,): ∫μ over each step."""
        return -np.diff(np.log(self.survival))

    def nearest_to_death(self, ranks: Floats) -> Ints:
        """The grid points nearest to these quantiles of the age at death, given death before retirement."""
        dead_by_middle = 1 - np.sqrt(self.survival[:-1] * self.survival[1:])
        points: Ints = np.searchsorted(dead_by_middle, ranks * (1 - self.survival[-1]))
        return points

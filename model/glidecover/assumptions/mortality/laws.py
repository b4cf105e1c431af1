"""The generalised Gompertz-Makeham law GM(s1, s2) of section 4.1.

μ(x) = Σ polynomial[i] (x − origin)^i + exp(Σ exponent[i] (x − origin)^i)
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.protocol import OLDEST_AGE


@dataclass(frozen=True)
class GompertzMakeham:
    """A Gompertz-Makeham law: a polynomial in age plus the exponential of another. An empty tuple drops its term."""

    polynomial: tuple[float, ...]
    exponent: tuple[float, ...]
    origin_age: float = 22.0
    first_age: int = 0
    last_age: int = OLDEST_AGE

    def force(self, age: Floats) -> Floats:
        years = np.asarray(age, dtype=float) - self.origin_age
        force: Floats = np.zeros_like(years)
        with np.errstate(over="ignore", invalid="ignore"):
            if self.polynomial:
                force = force + polyval(years, self.polynomial)
            if self.exponent:
                force = force + np.exp(polyval(years, self.exponent))
        return force


# The paper's table 2. The curve peaks at 74 and then falls, so it is never used outside its fitted ages.
US_MALE_2017 = GompertzMakeham(
    polynomial=(1.385293e-3, 3.961326e-5),
    exponent=(-13.55493, 0.3637433, -3.500351e-3),
    first_age=22,
    last_age=67,
)

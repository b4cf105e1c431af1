"""The outcomes that one step of the solver can have.

Each shock is a standard normal, replaced by a few Gauss-Hermite points. An outcome is one point of every shock. To add
a shock, give it points here and say in `outcomes` what it moves: the stepping only sums over outcomes.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Contributions
from glidecover.compiled import shared
from glidecover.records import Records, as_records

# Keeps an outcome of two points from losing more than the whole amount.
_WIDEST_SWING = 0.9


@shared
def swing(deviation: float) -> float:
    """The a for which 1 + a·shock has the variance of a lognormal with this log deviation and a mean of 1."""
    return min(max(deviation * (1 + 0.25 * deviation * deviation), -_WIDEST_SWING), _WIDEST_SWING)


@dataclass
class Outcome:
    chance: float
    rate_point: int  # which of `Shocks.rate_shocks` it has
    rate_shock: float
    stock_shock: float
    pay: float  # what it multiplies expected pay by


@dataclass(frozen=True)
class Shocks:
    """How many points stand for each shock. Two give a return its true mean and variance.

    Pay that cannot be hedged has two, where there is any.
    """

    rate_points: int = 2
    stock_points: int = 2

    @property
    def rate_shocks(self) -> Floats:
        return np.array([shock for shock, _ in _points(self.rate_points)])

    def outcomes(self, contributions: Contributions, years: float) -> Records:
        """The `Outcome` records of a step of this length."""
        on_rate, on_stock = (swing(loading * math.sqrt(years)) for loading in contributions.loadings)
        unhedged = swing(contributions.unhedged_volatility * math.sqrt(years))
        points = product(
            enumerate(_points(self.rate_points)), _points(self.stock_points), _points(2 if unhedged else 1)
        )
        return as_records(
            *(
                Outcome(
                    rate_chance * stock_chance * own_chance,
                    point,
                    rate,
                    stock,
                    (1 + on_rate * rate) * (1 + on_stock * stock) * (1 + unhedged * own),
                )
                for (point, (rate, rate_chance)), (stock, stock_chance), (own, own_chance) in points
            )
        )


def _points(count: int) -> list[tuple[float, float]]:
    """Each point's value and chance."""
    values, weights = hermegauss(count)
    return list(zip(values.tolist(), (weights / weights.sum()).tolist(), strict=True))

"""The squared shortfall (γ − Y)₊² of the payout Y below the aspiration γ, at retirement and at death alike.

It is the paper's mean-variance objective, except that a surplus is not penalised. Its floors and ceilings are those on
cover.
"""

import math
from dataclasses import dataclass
from typing import Any, ClassVar

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import shared
from glidecover.constrained.solver.objectives.protocol import Nodes


@shared
def marginal_worth(payout: Any) -> Any:
    """What one more unit of money is worth to someone who has this payout."""
    return np.maximum(1 - payout, 0.0)


@shared
def payout_worth(worth: Any) -> Any:
    """The payout that has this marginal worth."""
    return 1 - worth


@dataclass(frozen=True)
class Shortfall:
    """The objective of a plain goal. It has no parameters."""

    # Close near 0, where the payout's upper tail first meets the aspiration, and near 1, where most paths end.
    funding: ClassVar[Nodes] = (
        *(1e-9, 0.006, 0.012, 0.018, 0.025, 0.033, 0.043, 0.055, 0.07, 0.088, 0.11, 0.136, 0.166, 0.2, 0.24),
        *(0.285, 0.34, 0.4, 0.46, 0.52, 0.58, 0.64, 0.7, 0.75, 0.8, 0.84, 0.875, 0.905, 0.93, 0.95, 0.968),
        *(0.984, 1.0, 1.016, 1.035, 1.06, 1.1, 1.16, 1.25, 1.4, 1.65, 2.1, 3.0, 5.0, 9.0, 18.0, 40.0),
    )
    # Close near 0, where a cap on premiums starts to bite.
    unpaid: ClassVar[Nodes] = (0.0, 0.015, 0.04, 0.075, 0.125, 0.2, 0.31, 0.46, 0.63, 0.79, 0.91, 1.0)
    # Cover of 1 makes the death benefit reach the aspiration, so a ceiling of 1 is no limit.
    ceilings: ClassVar[Nodes] = (0.0, 0.2, 0.5, 1.0)
    floors: ClassVar[Nodes] = (0.0, 0.05, 0.15, 0.35, 0.6, 1.0, 1.5, 2.6, 6.0)
    keeps_percentiles: ClassVar[bool] = False

    def cover_limits(self, floors: Floats, ceilings: Floats) -> tuple[Floats, Floats]:
        return floors, np.where(ceilings < 1, ceilings, math.inf)

    def worth_at_retirement(self, balance: Floats, floor: Floats) -> Floats:
        return self.worth_at_death(balance)

    def worth_at_death(self, benefit: Floats) -> Floats:
        return np.asarray(marginal_worth(benefit))

    def benefit_worth(self, worth: Floats) -> Floats:
        return np.asarray(payout_worth(worth))

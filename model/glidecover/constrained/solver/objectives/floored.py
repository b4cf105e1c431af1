"""A survivor's shortfall below the aspiration γ, and a steep penalty below a floor F.

In units of γ, with x = W / (1.06 F), the marginal worth of a final balance W is

    (1 − W)₊^power + weight · (0.3 / F)^0.75 · ((x + 0.3) / 1.3)^−steepness / (1 + x^(1 / softness))

The second term switches on just above the floor, and goes on rising below it, so that a member who has fallen through
still has something to lose. With no floor it vanishes and the power is 1, which is the squared shortfall.

A floor far below γ belongs to a long horizon, where the 25th percentile lies well above it. The power is then higher,
which guards that percentile. A floor near γ gets a lower power, which raises the median.

Death costs nothing here, and the table buys no cover: cover has a target of its own, and its premiums are a charge that
the member is matched for.
"""

from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from glidecover.arrays import Floats
from glidecover.constrained.solver.objectives.protocol import Nodes

# The penalty is half on at this multiple of the floor.
_MARGIN = 1.06
# Adding this share of the floor to the balance keeps the marginal worth of an empty account finite.
_CUSHION = 0.3
# `weight` and `power` hold at this floor. The weight falls as this power of the floor.
_REFERENCE_FLOOR, _WEIGHT_FALL = 0.3, 0.75
# The power falls by the log of the floor, within these bounds. Below the first, weights would jump near γ.
_POWERS = (0.85, 1.6)
# Below this floor the weight stops rising and the power returns steadily to 1, so that a slight floor changes little.
_LOW_FLOOR = 0.11
# Keeps a balance of 0 above a floor of 0.
_SPECK = 1e-20


@dataclass(frozen=True)
class Floored:
    """The objective of a protected goal. Its defaults were chosen on made-up members: see docs/constrained.md."""

    weight: float = 2.0  # more raises the 1st percentile, and lowers the 25th and the median
    steepness: float = 2.15  # more does the same
    softness: float = 0.025  # the share of the floor over which it switches on; less makes weights jump
    power: float = 1.1

    # Evenly spread in proportion wherever a floor may lie, and close near 1, where many paths end.
    funding: ClassVar[Nodes] = (
        *(1e-9, 0.01, 0.02, 0.032, 0.046, 0.06),
        *np.geomspace(0.075, 0.75, 38).tolist(),
        *(0.79, 0.83, 0.865, 0.9, 0.93, 0.955, 0.978, 1.0, 1.025, 1.055),
        *(1.1, 1.17, 1.27, 1.42, 1.65, 2.1, 3.0, 5.0, 12.0, 40.0),
    )
    unpaid: ClassVar[Nodes] = (0.0, 0.08, 0.2, 0.35, 0.5, 0.67, 0.84, 1.0)
    ceilings: ClassVar[Nodes] = (1.0,)
    # About an eighth apart wherever a benchmark's floor may lie. A higher floor than the last raises the aspiration.
    floors: ClassVar[Nodes] = (0.0, 0.05, 0.08, 0.11, *np.geomspace(0.135, 0.85, 15).tolist())
    keeps_percentiles: ClassVar[bool] = True

    def cover_limits(self, floors: Floats, ceilings: Floats) -> tuple[Floats, Floats]:
        return np.zeros_like(floors), np.zeros_like(ceilings)

    def worth_at_retirement(self, balance: Floats, floor: Floats) -> Floats:
        height = np.log(np.maximum(floor, _LOW_FLOOR) / _REFERENCE_FLOOR)
        power = 1 + (np.clip(self.power - height, *_POWERS) - 1) * np.minimum(floor / _LOW_FLOOR, 1)
        over_floor = (balance + _SPECK) / (_MARGIN * floor + _SPECK**2)
        switch = (1 - np.tanh(np.log(over_floor) / (2 * self.softness))) / 2
        penalty = (
            np.exp(-_WEIGHT_FALL * height)
            * switch
            * ((over_floor + _CUSHION) / (1 + _CUSHION)) ** -self.steepness
        )
        return np.asarray(np.maximum(1 - balance, 0) ** power + self.weight * penalty)

    def worth_at_death(self, benefit: Floats) -> Floats:
        return np.zeros_like(benefit)

    def benefit_worth(self, worth: Floats) -> Floats:
        return np.zeros_like(worth)

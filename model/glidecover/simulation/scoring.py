"""Scores a strategy by its equivalent income, with every survivor retiring on the best draw and mix.

The retirees' solve gives V, the power mean of later income, for any balance and short rate at retirement. With the
power p = 1 − ρ, a strategy's power mean is E[V^p]^(1/p), so a tally needs only the survivors' mean of V^p.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.lifetime.choices import Choice, Retiring, Yardstick, plan_for_life
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.retirement.retirees import retirees
from glidecover.simulation.setting import Setting
from glidecover.simulation.tally import Tally, standard_error

# Between these, V^p is a finite number above 0 at any risk aversion. A V under the first is what rounding leaves of 0.
_LEAST_WORTH, _MOST_WORTH = 1e-6, 1e15
_NUDGE = 1e-6


class Score(NamedTuple):
    """A strategy's equivalent income."""

    income: float
    errors: Floats  # independent terms whose sum is its error, as a share of it

    @property
    def standard_error(self) -> float:
        return self.income * standard_error(self.errors)


@dataclass(frozen=True, eq=False)
class Scorer:
    """One member's solved retirement. It depends on no goal, strategy or sample, so all are scored alike."""

    yardstick: Yardstick
    retirement: Choice

    @classmethod
    def of(cls, basis: Basis, member: Membership, setting: Setting) -> "Scorer | None":
        """None without rules and a `lifetime` block, or where the member's state pension cannot be worked out."""
        if basis.lifetime is None or basis.rules is None or retirees(basis, member).errors:
            return None
        # This only centres the solve's grid, so it need be no more than typical.
        rate = float(basis.market.long_run_rate)
        typical = (setting.balance + setting.contribution * setting.years) * math.exp(rate * setting.years)
        plan = plan_for_life(basis, member, Retiring(np.array([typical]), np.array([rate])))
        return cls(plan.yardstick, plan.with_best_mix)

    def of_paths(self, balances: Floats, short_rates: Floats) -> Floats:
        """(2, paths): V^p at retirement, and whether some later year is sure to have no income."""
        worths = self.yardstick.worths(self.retirement, Retiring(balances, short_rates))
        utilities = np.clip(worths, _LEAST_WORTH, _MOST_WORTH) ** self.yardstick.preferences.power
        return np.array([utilities, worths <= _LEAST_WORTH])

    def score(self, tally: Tally) -> Score:
        """The equivalent income of the paths in a tally, and its error by the delta method."""
        power, (utility, chance_of_none) = self.yardstick.preferences.power, tally.scores.tolist()
        # Under a negative power, any chance of no income outweighs all else.
        is_worthless = chance_of_none > 0 if power < 0 else chance_of_none == 1
        residuals, _ = tally.score_residuals / tally.age_weight[-1]
        power_mean = 0.0 if is_worthless else utility ** (1 / power)
        if not (income := self.yardstick.as_income(power_mean)):
            return Score(0.0, np.zeros_like(residuals))
        # It is 1, unless a wish to leave an estate makes income differ from the power mean.
        elasticity = (self.yardstick.as_income(power_mean * (1 + _NUDGE)) / income - 1) / _NUDGE
        return Score(income, residuals / utility * elasticity / power)

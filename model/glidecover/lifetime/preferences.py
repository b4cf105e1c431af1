"""What a member prefers: how much they dislike risk, and how much they want to leave an estate.

The estate's utility is Lockwood's (2018, "Incidental Bequests and the Choice to Self-Insure Late-Life Risks"). With the
wish φ and k = φ/(1 − φ), an estate b is worth as much as k more years on an income of `threshold` + b/k. So those years
join the power mean that gives equivalent income, and it stays finite with no estate and with a very large one.
"""

import math
from typing import NamedTuple

from glidecover.arrays import Floats

# A power of 0 is the geometric mean. One this near gives the same to a thousandth of a per cent.
_LEAST_POWER = 1e-5
# The examples that explain a member's preferences: an even chance of these shares of an income, and an estate.
_GAMBLE, _ESTATE = (0.8, 1.2), 100_000.0


class Preferences(NamedTuple):
    risk_aversion: float  # ρ
    power: float  # 1 − ρ, but never 0
    estate_years: float  # k
    threshold: float  # the income below which no estate is wanted

    @classmethod
    def of(cls, risk_aversion: float, bequest: float, threshold: float) -> "Preferences":
        power = 1 - risk_aversion if abs(1 - risk_aversion) > _LEAST_POWER else -_LEAST_POWER
        return cls(1 - power, power, bequest / (1 - bequest), float(threshold))

    def equivalent_income(self, power_mean: float, years: float) -> float:
        """The level income that is as good as this power mean of `years` of life and of the estate's years.

        Someone on a level income above the threshold would leave k times the excess, so it is the power mean itself.
        Below the threshold they would leave nothing, and the estate's years count at the threshold.
        """
        if not self.estate_years or not 0 < power_mean < self.threshold:
            return power_mean
        in_estate = self.estate_years / years
        of_income = 1 + in_estate * (1 - (self.threshold / power_mean) ** self.power)
        return float(power_mean * max(of_income, 0.0) ** (1 / self.power))

    def examples(self, income: float, alive: Floats) -> dict[str, float]:
        """What someone with this level income would give up each year, to avoid a gamble and to leave an estate."""
        low, high = (share * income for share in _GAMBLE)
        sure = (sum(share**self.power for share in _GAMBLE) / 2) ** (1 / self.power)
        for_estate = 0.0
        if self.estate_years and income:
            with_estate = (self.threshold + _ESTATE / self.estate_years) / income
            gained = self.estate_years * (with_estate**self.power - (self.threshold / income) ** self.power)
            for_estate = 1 - max(1 - gained / math.fsum(alive), 0.0) ** (1 / self.power)
        return {
            "gamble_low": low,
            "gamble_high": high,
            "given_up_to_avoid_gamble": income * (1 - sure),
            "estate": _ESTATE,
            "given_up_to_leave_estate": income * for_estate,
        }

"""Stress tests: one bad event that no strategy expects, laid over every path. Pay is left as it was."""

import math
from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.market import Market
from glidecover.errors import InputError
from glidecover.fields import Block, Field, Given
from glidecover.kinds import SHARE, Choice
from glidecover.simulation.grid import Grid
from glidecover.wording import message

# The crash is near the real loss of US stock in 2008, and the inflation near the rise in US inflation of the mid-1970s.
_DEFAULT_SIZES = {"crash": 0.4, "inflation": 0.06, "low_equity_premium": 0.5}
_INFLATION_YEARS = 3.0
# A crash before retirement comes this many years before it.
_LAST_YEARS = 1.0
# Keeps an age that rounding has left just short of a point of the grid from counting as earlier.
_ROUNDING = 1e-9


def _fits_the_event(stress: Given) -> None:
    if stress["event"] == "low_equity_premium" and stress.get("when", "now") != "now":
        raise InputError("when", "does not apply to low_equity_premium, which lasts until retirement")


STRESS = Block(
    {
        "event": Field(
            Choice.of(*_DEFAULT_SIZES),
            "Stress test",
            "`crash`: stock falls at once. `inflation`: for three years prices rise faster than expected, and no "
            "asset makes up for it. `low_equity_premium`: stock earns less over cash than `market` says, for good.",
            required=True,
        ),
        "when": Field(
            Choice.of("now", "before_retirement"),
            "When it strikes",
            "`before_retirement` is a crash a year before it, or inflation in its last three years. Default `now`.",
        ),
        "size": Field(
            SHARE,
            "Size of the stress",
            "The share of its value that stock loses, by default 0.4; or the extra inflation a year, 0.06; or the "
            "share of the equity premium that is lost, 0.5.",
        ),
    },
    _fits_the_event,
)


@dataclass(frozen=True)
class Stress:
    event: str
    when: str
    size: float

    @classmethod
    def of(cls, block: Given) -> "Stress":
        """The stress that a checked block describes."""
        return cls(
            block["event"], block.get("when", "now"), block.get("size", _DEFAULT_SIZES[block["event"]])
        )

    def by_step(self, market: Market, grid: Grid) -> Floats:
        """(steps, 2): what the event multiplies the price of stock by in each step, and the worth of all money."""
        factors, today, retirement = np.ones((grid.steps, 2)), grid.ages[0], grid.ages[-1]
        if self.event == "crash":
            age = today if self.when == "now" else retirement - _LAST_YEARS
            factors[max(int(np.searchsorted(grid.ages, age + _ROUNDING)) - 1, 0), 0] = 1 - self.size
        elif self.event == "inflation":
            start = today if self.when == "now" else retirement - _INFLATION_YEARS
            years = np.diff(np.clip(grid.ages, start, start + _INFLATION_YEARS))
            factors[:, 1] = np.exp(-math.log1p(self.size) * years)
        else:
            premium = np.dot(market.stock_loadings, (market.rate_risk_price, market.stock_risk_price))
            if not premium > 0:
                raise InputError(
                    "simulation.stress.event",
                    message(
                        "stock earns no more than cash with this {@market.stock_risk_price}, so it has no premium"
                    ),
                )
            factors[:, 0] = np.exp(-self.size * premium * grid.lengths)
        return factors

"""The one table that serves every member of a plan who has a protected goal.

It buys no cover, so it depends on neither mortality nor price, and it knows only the years to retirement.
"""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Contributions
from glidecover.assumptions.market import Market
from glidecover.compiled import kernel
from glidecover.constrained.solver.objectives.floored import Floored
from glidecover.constrained.solver.problem import DEFAULT_FIRST_AGE, LEAST_FORCE, Problem
from glidecover.constrained.solver.shocks import Shocks
from glidecover.plan.terms import Terms

# Pay grows as it does for someone who retires at this age. Every member's own pay is matched to that.
RETIREMENT_AGE = 67
DEFAULT_HORIZON = RETIREMENT_AGE - DEFAULT_FIRST_AGE
# The few members with more years to go share longer tables, whose horizons are this many years apart.
_HORIZONS_APART = 13
# Funds reset holdings between monthly and twice a year. Percentiles solved for quarters hold across that range.
_STEPS_A_YEAR = 4
# With two points the stock could not reach its 5th percentile within a member's last year.
_SHOCKS = Shocks(rate_points=2, stock_points=3)
# The floor's weight, by `_bad_run`. After a worse run the floor costs the 25th percentile more, so it is held less
# firmly. After a better one the glide path's 5th percentile is harder to match. The nodes were tuned on six plans.
_BAD_RUNS, _WEIGHTS = (-0.036, -0.0271, -0.019, -0.016), (1.2, 1.72, 2.0, 2.7)
# A run of 25 years that is as bad as 1 in 20 has shocks of this size, a year.
_BAD_SHOCK = 1.645 / 25**0.5


@kernel
def horizons(age: Floats, retirement_age: Floats) -> Floats:
    """The years that each member's table spans."""
    beyond = np.maximum(retirement_age - age - DEFAULT_HORIZON, 0.0)
    spans: Floats = DEFAULT_HORIZON + _HORIZONS_APART * np.ceil(beyond / _HORIZONS_APART)
    return spans


@lru_cache(maxsize=256)
def protected_problem(market: Market, contributions: Contributions, terms: Terms, horizon: int) -> Problem:
    """The problem of a table that spans so many years."""
    nobody_dies = (LEAST_FORCE,) * (horizon * _STEPS_A_YEAR)
    return Problem(
        market=replace(market, short_rate=market.long_run_rate),
        contributions=replace(contributions, stock_loading=contributions.own_shock_loading),
        retirement_age=RETIREMENT_AGE,
        max_stock_weight=terms.max_stock_weight,
        premium_share=math.inf,
        earnings_tax=terms.earnings_tax,
        asset_fee=terms.drag,
        force=nobody_dies,
        price=nobody_dies,
        objective=Floored(weight=_weight(market, terms)),
        shocks=_SHOCKS,
        steps_a_year=_STEPS_A_YEAR,
    )


def _weight(market: Market, terms: Terms) -> float:
    """The `Floored.weight` that suits this market and these terms."""
    return round(float(np.interp(_bad_run(market, terms), _BAD_RUNS, _WEIGHTS)), 2)


def _bad_run(market: Market, terms: Terms) -> float:
    """How much more a year the most stock allowed earns than bonds, after tax, over a long and bad run."""
    kept = 1 - terms.earnings_tax
    risk = terms.max_stock_weight * kept * market.stock_volatility
    return (
        risk * (market.stock_risk_price - risk / 2 - _BAD_SHOCK)
        - kept * market.bond_volatility * market.rate_risk_price
    )

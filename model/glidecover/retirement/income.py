"""A payout as retirement income, and as a share of final salary (section 4.1)."""

import math
from typing import Any

import numpy as np

from glidecover.assumptions.contributions import Pay, log_growth
from glidecover.assumptions.market import Market
from glidecover.compiled import shared


def annuity_certain(market: Market, drawdown_years: float) -> float:
    """The lump sum that pays 1 a year, continuously, for `drawdown_years` at the long-run rate."""
    discount = market.long_run_rate * drawdown_years
    return drawdown_years * (-math.expm1(-discount) / discount if discount else 1.0)


@shared
def final_salary(pay: Pay, salary: Any, age: Any, retirement_age: Any) -> Any:
    """Expected salary at retirement. Salary grows as contributions do. It takes arrays too."""
    return salary * np.exp(log_growth(pay, age, retirement_age))

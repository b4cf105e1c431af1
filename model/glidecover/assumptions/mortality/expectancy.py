"""Survival, life expectancy and life annuities of a table, by the conventions of published tables.

Life expectancy spreads each year's deaths evenly: e(x) = (1 + p)/2 + p e(x + 1), where p = 1 − q(x).
An annuity-due paid m times a year is the yearly one less (m − 1)/2m of its first payment (Woolhouse).
"""

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.tables import LifeTable
from glidecover.errors import InputError

# Tables stop at ages where about two years of life remain, so this leaves out at most about 0.01 years.
_FEW_SURVIVORS = 0.005


def survival(table: LifeTable) -> Floats:
    """The chance of reaching each birthday from the first, up to and including `last_age`."""
    return np.concatenate([[1.0], np.cumprod(1 - table.rates)])


def temporary_life_expectancy(table: LifeTable) -> Floats:
    """The years that a life at each age can expect to live before `last_age`."""
    years = np.zeros(len(table.rates) + 1)
    for row in reversed(range(len(table.rates))):
        years[row] = 0.5 + (1 - table.rates[row]) * (0.5 + years[row + 1])
    return years[:-1]


def life_expectancy(table: LifeTable) -> Floats:
    """The complete expectation of life; NaN at ages from which too many outlive the table."""
    return np.where(_outliving(table) <= _FEW_SURVIVORS, temporary_life_expectancy(table), np.nan)


def annuity_due(
    table: LifeTable, age: int, interest: float, *, deferred_to: int = 0, payments_a_year: int = 1
) -> float:
    """The value at `age` of 1 a year for life, paid in advance from `deferred_to` if that is later."""
    start = max(age, deferred_to)
    if age not in table.ages or start not in table.ages:
        raise InputError("age", f"the table covers ages {table.first_age} to {table.last_age - 1}")
    remaining = LifeTable(age, table.between(age, table.last_age))
    if _outliving(remaining)[0] > _FEW_SURVIVORS:
        raise InputError("table", f"ends at age {table.last_age}, too early to value an annuity for life")
    payments = survival(remaining) * (1 + interest) ** -np.arange(len(remaining.rates) + 1.0)
    paid = payments[start - age :]
    return float(paid.sum() - paid[0] * (payments_a_year - 1) / (2 * payments_a_year))


def _outliving(table: LifeTable) -> Floats:
    return np.cumprod(1 - table.rates[::-1], dtype=np.float64)[::-1]

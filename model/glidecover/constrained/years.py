"""A member's years to retirement, with their own terms and the table's in each.

The years are cut at birthdays, where terms change, so the first and the last may be short.
"""

import math
from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Pay, log_growth
from glidecover.assumptions.mortality.lifetime import hazard_at
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.compiled import exp, helper
from glidecover.constrained.table import TableArrays
from glidecover.plan.terms import MemberTerms, YearTerms, plan_caps, year_terms
from glidecover.records import Records, record_type


@dataclass
class YearsAhead:
    """A record in which each array has one entry for each year. It is filled anew for each member."""

    count: int
    middle: Floats  # the time from today to the middle of the year
    length: Floats
    discount: Floats  # the present value of 1 a year, paid through the year
    growth: Floats  # of expected pay, since today
    spread: Floats  # the standard deviation of log pay
    contribution_cap: Floats  # the plan's, so that nothing here depends on what the member pays in
    deferral_cap: Floats
    hazard: Floats  # ∫μ over the year
    price: Floats
    min_cover: Floats
    table_growth: Floats
    table_hazard: Floats
    table_price: Floats  # after tax, unlike `price`
    covered: Floats  # `match` fills this, the share of the year in which the member has cover,
    most_cover: Floats  # and this, the most cover that the ceiling and the premium cap allow


def blank_years() -> Records:
    """An array that holds one `YearsAhead`."""
    return np.empty(1, record_type(YearsAhead, OLDEST_AGE + 1))


@helper
def _summed(totals: Floats, step: float, term: float) -> float:
    """One of the table's running totals, over the last `term` years before retirement."""
    whole = min(int(term / step), len(totals) - 2)
    return float(totals[whole] + (term / step - whole) * (totals[whole + 1] - totals[whole]))


@helper
def list_years(
    table: TableArrays,
    pay: Pay,
    by_age: Records,
    own: MemberTerms,
    integral: Floats,
    age: float,
    retirement_age: float,
    years: YearsAhead,
) -> YearTerms:
    """Fill `years`, and give today's terms. Both are as if the member were eligible for cover."""
    k, start = 0, age
    hazard, force = hazard_at(integral, int(age), age)
    table_hazard = _summed(table.hazards, table.step, retirement_age - age)
    table_price = _summed(table.prices, table.step, retirement_age - age)
    while start < retirement_age:
        end = min(int(start) + 1.0, retirement_age)
        length, middle = end - start, (start + end) / 2 - age
        later_hazard = hazard_at(integral, int(start), end)[0]
        later_table_hazard = _summed(table.hazards, table.step, retirement_age - end)
        later_table_price = _summed(table.prices, table.step, retirement_age - end)
        terms = year_terms(by_age, own, start, length, max(later_hazard - hazard, 0.0) / length, True)
        years.middle[k], years.length[k] = middle, length
        years.discount[k] = length * exp(-table.discount_rate * middle)
        years.growth[k] = exp(log_growth(pay, age, age + middle))
        years.spread[k] = pay.volatility * math.sqrt(max(middle, 0.0))
        years.contribution_cap[k], years.deferral_cap[k] = plan_caps(by_age, own, start, length)
        years.hazard[k] = terms.force * length
        years.price[k], years.min_cover[k] = terms.price, terms.min_cover
        years.table_growth[k] = exp(log_growth(table.pay, age, age + middle))
        years.table_hazard[k] = table_hazard - later_table_hazard
        years.table_price[k] = (table_price - later_table_price) / length
        k, start = k + 1, end
        hazard, table_hazard, table_price = later_hazard, later_table_hazard, later_table_price
    years.count = k
    return year_terms(by_age, own, age, 0.0, max(force, 0.0), True)

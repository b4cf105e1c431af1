"""A member's projection: their terms, expected pay and mortality in each year from today until retirement.

It depends on neither the balance, the size of the contribution, the market nor the goal, so every kind of goal starts
from it. The years are cut at birthdays, where terms change, so the first and the last may be short.

Python calls `projection_of` for one member. A compiled loop over members fills one `blank_projection` again for each,
with `project`.
"""

import math
from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Pay, log_growth
from glidecover.assumptions.mortality.lifetime import hazard_at
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.compiled import exp, helper, inline, loop
from glidecover.plan.terms import Account, MemberTerms, YearTerms, year_terms
from glidecover.records import Records

MOST_YEARS = OLDEST_AGE + 1


@dataclass
class Projection:
    """A record in which the first `count` entries of each array are the member's years, in order.

    The terms are as if the member were eligible for cover, so multiply any cover by `eligible`. The functions of
    `plan.terms` take `today` or any of `terms`.
    """

    count: int
    age: float  # today
    term: float  # the years to retirement
    force: float  # of mortality, today
    survival: float  # the chance of living until retirement
    cover_from_age: float  # this and the next are as in `MemberTerms`
    cover_until_age: float
    today: YearTerms
    terms: list[YearTerms]
    start: Floats  # the age at which the year starts. One more entry holds the retirement age
    length: Floats
    middle: Floats  # the time from today to the middle of the year
    hazard: Floats  # the force of mortality, integrated over the year
    alive: Floats  # the chance of living to the middle of the year
    eligible: Floats  # the share of the year in which age, inactivity and the member's election allow cover
    pay: Floats  # expected in the middle of the year, over today's
    pay_deviation: Floats  # the standard deviation of its log


_TERMS = np.dtype([(name, float) for name in YearTerms._fields])
_FORMATS: dict[Any, Any] = {
    Floats: (float, MOST_YEARS),
    YearTerms: _TERMS,
    list[YearTerms]: (_TERMS, MOST_YEARS),
}
_RECORD = np.dtype([(field.name, _FORMATS.get(field.type, field.type)) for field in fields(Projection)])


def blank_projection() -> Records:
    """An array that holds one `Projection`, not yet filled."""
    return np.empty(1, _RECORD)


def projection_of(account: Account, pay: Pay, age: float, retirement_age: float) -> Records:
    """An array that holds one member's `Projection`. Their lifetime must cover the years between the two ages."""
    if not age < retirement_age:
        raise ValueError("there are no years to project at or after retirement")
    projection, integral = blank_projection(), account.lifetime.integral.ravel()
    ages = float(age), float(retirement_age)
    _project_one(projection, account.terms.by_age, account.own_records, pay, integral, *ages)
    return projection


@loop
def _project_one(
    projection: Records,
    by_age: Records,
    own: Records,
    pay: Pay,
    integral: Floats,
    age: float,
    retirement_age: float,
) -> None:
    project(projection[0], by_age, own[0], pay, integral, age, retirement_age)


@helper
def project(
    projection: Projection,
    by_age: Records,
    own: MemberTerms,
    pay: Pay,
    integral: Floats,
    age: float,
    retirement_age: float,
) -> None:
    """Fill the projection. `by_age` is `Terms.by_age`, and `integral` is `Lifetime.integral`, flattened."""
    first_hazard, force = hazard_at(integral, int(age), age)
    count, start, hazard = 0, age, first_hazard
    while start < retirement_age:
        end = min(int(start) + 1.0, retirement_age)
        later_hazard = hazard_at(integral, int(start), end)[0]
        projection.start[count], projection.length[count] = start, end - start
        projection.middle[count] = (start + end) / 2 - age
        projection.hazard[count] = max(later_hazard - hazard, 0.0)
        projection.alive[count] = first_hazard - (hazard + later_hazard) / 2  # For now, its log.
        count, start, hazard = count + 1, end, later_hazard
    projection.count, projection.start[count] = count, retirement_age
    projection.age, projection.term = age, retirement_age - age
    projection.force, projection.survival = max(force, 0.0), math.exp(min(first_hazard - hazard, 0.0))
    for k in range(count):  # Unlike the loop above, this one vectorises.
        projection.alive[k] = exp(projection.alive[k])
        projection.pay[k] = exp(log_growth(pay, age, age + projection.middle[k]))
        projection.pay_deviation[k] = pay.volatility * math.sqrt(max(projection.middle[k], 0.0))
    set_terms(projection, by_age, own)


@helper
def set_terms(projection: Projection, by_age: Records, own: MemberTerms) -> None:
    """Fill the part of a projection that depends on the member's terms. Call it again to try other terms."""
    projection.cover_from_age, projection.cover_until_age = own.cover_from_age, own.cover_until_age
    _store(projection.today, year_terms(by_age, own, projection.age, 0.0, projection.force, True))
    for k in range(projection.count):
        start, length = projection.start[k], projection.length[k]
        _store(
            projection.terms[k], year_terms(by_age, own, start, length, projection.hazard[k] / length, True)
        )
        projection.eligible[k] = share_between(projection, k, own.cover_from_age, own.cover_until_age)


@inline
def share_between(projection: Projection, year: int, age: float, later_age: float) -> float:
    """The share of one of the years that lies between two ages."""
    start, end = projection.start[year], projection.start[year + 1]
    return float(max(min(end, later_age) - max(start, age), 0.0) / projection.length[year])


@intrinsic  # type: ignore[untyped-decorator]
def _store(_: Any, record: Any, values: Any) -> Any:
    """Copy a named tuple of floats into a record that has the same fields. numba has no assignment for that."""
    if not isinstance(values, types.NamedUniTuple) or values.dtype != types.float64:
        raise TypeError("every field of YearTerms must be given as a float")

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        address, figures = arguments
        builder.store(figures, builder.bitcast(address, figures.type.as_pointer()), align=1)

    return types.none(record, values), emit

"""Income for life: a retiree's own life table, a life annuity on it, and the US lifetime income illustration."""

import math
from functools import lru_cache

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.mortality.choosing import with_retiree_tables
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.expectancy import annuity_due, life_expectancy, survival
from glidecover.assumptions.mortality.tables import LifeTable, tabulate
from glidecover.errors import InputError
from glidecover.plan.basis import Basis

_MONTHS = 12
# The standard tables for pension plans end here.
_END_OF_LIFE = 121
# 29 CFR 2520.105-3 starts the illustrated income at this age, or at the member's own if that is greater.
_ILLUSTRATED_FROM = 67


def retiree_table(basis: Basis, sex: str, birth_year: int, age: float) -> LifeTable | None:
    """A retiree's cohort life table, from this age last birthday. None where mortality stops short of life's end."""
    return _retiree_table(basis.retiree_mortality, basis.mortality, sex, birth_year, math.floor(age))


@lru_cache(maxsize=1024)
def _retiree_table(
    stated: MortalityBasis | None, working: MortalityBasis, sex: str, birth_year: int, age: int
) -> LifeTable | None:
    try:
        table = tabulate((stated or with_retiree_tables(working)).mortality(sex, birth_year))
        if age < table.first_age:  # Retiree tables start at 50.
            earlier = tabulate(working.mortality(sex, birth_year))
            if earlier.first_age <= age and table.first_age <= earlier.last_age:
                table = LifeTable(age, np.concatenate([earlier.between(age, table.first_age), table.rates]))
    except InputError:
        return None
    if age + 1 not in table.ages or age not in table.ages:
        return None
    table = LifeTable(age, table.between(age, table.last_age))
    return None if np.isnan(life_expectancy(table)[:2]).any() else table


def yearly_survival(basis: Basis, sex: str, birth_year: int, age: float) -> Floats | None:
    """The chance of living through each year from this exact age. The last is 0.

    The table's last rate is carried on to the end of life, so that it serves someone near its last age too. It is None
    where the table stops too early for that.
    """
    earlier_ages = range(math.floor(age), -1, -1)
    table = next(filter(None, (retiree_table(basis, sex, birth_year, start) for start in earlier_ages)), None)
    if table is None:
        return None
    rates = np.append(table.rates, np.full(max(_END_OF_LIFE - table.last_age, 0), table.rates[-1]))
    whole = LifeTable(table.first_age, rates)
    with np.errstate(invalid="ignore"):
        alive = chance_of_living(whole, age, np.arange(math.ceil(whole.last_age - age)))
    alive = alive[alive > 0]
    return np.append(alive[1:] / alive[:-1], 0.0) if len(alive) else None


def chance_of_living(table: LifeTable, age: float, years: Floats | Ints | float) -> Floats:
    """The chance of living `years` more years from an exact age. Deaths are spread evenly through each year of age."""
    birthdays, alive = np.arange(table.first_age, table.last_age + 1), survival(table)
    return np.asarray(np.interp(age + years, birthdays, alive, right=0.0) / np.interp(age, birthdays, alive))


def annuity_price(table: LifeTable, age: float, rate: float) -> float:
    """The fair price of 1 a year for life, paid monthly in advance. It is linear between birthdays."""
    prices = [
        annuity_due(table, table.first_age + k, math.expm1(rate), payments_a_year=_MONTHS) for k in (0, 1)
    ]
    return float(np.interp(age - table.first_age, (0, 1), prices))


def illustrated_incomes(basis: Basis, age: Floats, balance: Floats) -> tuple[Floats, Floats]:
    """The monthly incomes that a 401(k) statement illustrates: a single life annuity, and a joint and survivor one.

    The two lives are of the same age, and the survivor keeps the whole income.
    """
    assert basis.illustration_table is not None
    interest = basis.echo["lifetime_illustration"]["interest_rate"]
    ages, which = np.unique(np.maximum(np.floor(age), _ILLUSTRATED_FROM).astype(int), return_inverse=True)
    one = basis.illustration_table
    first_death = LifeTable(one.first_age, 1 - (1 - one.rates) ** 2)
    try:
        single, joint = (
            np.array([annuity_due(table, at, interest, payments_a_year=_MONTHS) for at in ages.tolist()])
            for table in (one, first_death)
        )
    except InputError as error:
        raise InputError("lifetime_illustration.table", error.message) from None
    return balance / (_MONTHS * single[which]), balance / (_MONTHS * (2 * single - joint)[which])

"""Cohort improvement, multipliers and blends: what turns a base table or law into one cohort's mortality.

Improvement multiplies age x by Π (1 − i(x, y)) over the years y from base_year + 1 to birth_year + x.
A factor scales q for a table and μ for a law.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.protocol import OLDEST_AGE, Mortality
from glidecover.assumptions.mortality.tables import LifeTable, tabulate
from glidecover.errors import InputError


@dataclass(frozen=True, eq=False)
class ImprovementScale:
    """A scale of mortality improvement, by age and calendar year.

    `rates[k, j]` is the fall in mortality at age first_age + k during the year first_year + j.

    Ages outside the rows use the nearest row, and years past the last column reuse it. A scale by age alone
    has one column and no `first_year`.
    """

    first_age: int
    first_year: int | None
    rates: Floats

    def factors(self, birth_year: int, base_year: int) -> Floats:
        """The factor on mortality at each age below OLDEST_AGE. It is 1 at ages reached by the base year."""
        first_year = base_year + 1 if self.first_year is None else self.first_year
        if base_year + 1 < first_year:
            raise InputError(
                "mortality.base_year",
                f"the improvement scale starts in {first_year}, so it cannot carry rates forward from "
                f"{base_year}; use a base year of {first_year - 1} or later, or another scale",
            )
        ages = np.arange(OLDEST_AGE)
        rows = np.clip(ages - self.first_age, 0, len(self.rates) - 1)

        def fallen_by(year: np.ndarray | int) -> Floats:
            elapsed = year - first_year + 1
            listed = np.minimum(elapsed, self.rates.shape[1])
            total = self._log_products[rows, listed] + (elapsed - listed) * np.log1p(-self.rates[rows, -1])
            return np.asarray(total)

        return np.exp(fallen_by(np.maximum(birth_year + ages, base_year)) - fallen_by(base_year))

    @cached_property
    def _log_products(self) -> Floats:
        """Column j is ln Π (1 − i) over the first j years."""
        return np.pad(np.cumsum(np.log1p(-self.rates), axis=1), ((0, 0), (1, 0)))


@dataclass(frozen=True, eq=False)
class ScaledLaw:
    """A law whose force is multiplied by `factors[x]` throughout each year of age x."""

    law: Mortality
    factors: Floats

    @property
    def first_age(self) -> int:
        return self.law.first_age

    @property
    def last_age(self) -> int:
        return self.law.last_age

    def force(self, age: Floats) -> Floats:
        year = np.clip(np.floor(age).astype(int), self.first_age, self.last_age - 1)
        with np.errstate(over="ignore", invalid="ignore"):
            return np.asarray(self.law.force(age) * self.factors[year])


def scaled(mortality: Mortality, factors: Floats) -> Mortality:
    """Apply a factor for each age, (OLDEST_AGE,). No rate goes above 1, and a rate of 1 still ends a table."""
    if not isinstance(mortality, LifeTable):
        return ScaledLaw(mortality, factors)
    rates = np.minimum(mortality.rates * factors[mortality.first_age : mortality.last_age], 1.0)
    return LifeTable(mortality.first_age, np.where(mortality.rates == 1, 1.0, rates))


def blended(one: Mortality, other: Mortality) -> Mortality:
    """The even blend, over the ages that both cover: of μ for one law scaled in two ways, otherwise of q."""
    if one is other:
        return one
    if isinstance(one, ScaledLaw) and isinstance(other, ScaledLaw) and one.law == other.law:
        return ScaledLaw(one.law, (one.factors + other.factors) / 2)
    span = max(one.first_age, other.first_age), min(one.last_age, other.last_age)
    if span[0] >= span[1]:
        raise InputError("mortality", "the male and female tables have no age in common to blend")
    return LifeTable(span[0], (tabulate(one).between(*span) + tabulate(other).between(*span)) / 2)

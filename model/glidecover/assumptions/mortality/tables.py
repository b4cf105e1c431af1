"""Tables of q(x), the chance that a life aged exactly x dies within the year.

The force is constant within each year of age: μ = −ln(1 − q).
"""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss

from glidecover.arrays import Floats
from glidecover.assumptions.mortality.protocol import OLDEST_AGE, Mortality
from glidecover.errors import InputError

_NODES, _WEIGHTS = leggauss(8)


@dataclass(frozen=True, eq=False)
class LifeTable:
    """A life table: the chance of dying within each year of age.

    `rates[k]` is q(first_age + k). The last rate carries a life to the birthday after its age.
    """

    first_age: int
    rates: Floats

    def __post_init__(self) -> None:
        if not (self.first_age >= 0 and self.first_age < self.last_age <= OLDEST_AGE):
            raise InputError("mortality.table", f"needs at least one rate, at ages under {OLDEST_AGE}")
        if not ((self.rates >= 0) & (self.rates <= 1)).all():
            raise InputError("mortality.table", "its rates must lie between 0 and 1")

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.rates)

    @property
    def ages(self) -> range:
        return range(self.first_age, self.last_age)

    def force(self, age: Floats) -> Floats:
        row = np.clip(np.floor(age).astype(int) - self.first_age, 0, len(self.rates) - 1)
        with np.errstate(divide="ignore"):
            return np.asarray(-np.log1p(-self.rates[row]))

    def between(self, first_age: int, last_age: int) -> Floats:
        """The rates that carry a life from one birthday to another, both within the table."""
        return self.rates[first_age - self.first_age : last_age - self.first_age]


@dataclass(frozen=True, eq=False)
class ProjectedTable:
    """A life table by age and calendar year.

    `rates[k, j]` is q(first_age + k) in the calendar year first_year + j, or NaN where it is unknown.
    """

    first_age: int
    first_year: int
    rates: Floats

    @property
    def last_year(self) -> int:
        return self.first_year + int(self.rates.shape[1]) - 1

    def period(self, year: int) -> LifeTable:
        """One calendar year's rates."""
        if not self.first_year <= year <= self.last_year:
            raise InputError(
                "mortality.period_year", f"the table covers the years {self.first_year} to {self.last_year}"
            )
        return self._known(self.rates[:, year - self.first_year], f"the year {year}")

    def cohort(self, birth_year: int) -> LifeTable:
        """The diagonal: q(x) of the year birth_year + x. Years past the last reuse it.

        A year of age that starts in the calendar year before the first ends within the first, so it takes
        that year's rate. Younger ages are left out.
        """
        rows = np.arange(len(self.rates))
        columns = birth_year + self.first_age + rows - self.first_year
        diagonal = self.rates[rows, np.clip(columns, 0, self.last_year - self.first_year)]
        return self._known(np.where(columns < -1, np.nan, diagonal), f"people born in {birth_year}")

    def _known(self, rates: Floats, whom: str) -> LifeTable:
        """The first unbroken run of known rates."""
        unknown = np.append(np.isnan(rates), True)
        if unknown.all():
            raise InputError("mortality.table", f"has no rates for {whom}")
        start = int(np.argmin(unknown))
        return LifeTable(self.first_age + start, rates[start : start + int(np.argmax(unknown[start:]))])


def tabulate(mortality: Mortality) -> LifeTable:
    """The table with the same chance of surviving each year of age: q(x) = 1 − exp(−∫μ)."""
    if isinstance(mortality, LifeTable):
        return mortality
    ages = np.arange(mortality.first_age, mortality.last_age)
    force = mortality.force(ages[:, None] + (_NODES + 1) / 2)
    bad = ~(force >= 0).all(axis=1)
    if bad.any():
        raise InputError("mortality", f"the force of mortality is negative at age {ages[bad][0]}")
    with np.errstate(over="ignore"):
        return LifeTable(mortality.first_age, -np.expm1(-(force * _WEIGHTS / 2).sum(axis=1)))

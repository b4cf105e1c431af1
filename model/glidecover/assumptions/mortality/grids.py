"""Figures by age and year, as every kind of mortality file holds them, and why a file may be refused."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.errors import InputError

FIRST_YEAR, LAST_YEAR = 1600, 2400

Cells = Mapping[tuple[int, int | None], float]


class Refusal(InputError):
    """A file that cannot be read rightly. `field` is the upload option that would settle it, if any."""

    def __init__(self, reason: str, message: str, field: str = "file") -> None:
        super().__init__(field, message)
        self.reason = reason


@dataclass(frozen=True, eq=False)
class Grid:
    """Figures by age and year.

    `values[k, j]` is for age first_age + k in the year first_year + j, and NaN where the file has none.

    Figures by age alone have one column and no `first_year`.
    """

    first_age: int
    first_year: int | None
    values: Floats

    @classmethod
    def of(cls, cells: Cells) -> "Grid":
        """From figures keyed by (age, year). Ages that the model cannot reach are dropped."""
        cells = {key: value for key, value in cells.items() if key[0] < OLDEST_AGE}
        if not cells:
            raise Refusal("no_rates", f"it holds no figures for ages under {OLDEST_AGE}")
        ages = [age for age, _ in cells]
        years = [year for _, year in cells if year is not None]
        if min(ages) < 0:
            raise Refusal("not_by_age", f"{min(ages)} is not an age")
        if years and not FIRST_YEAR <= min(years) <= max(years) <= LAST_YEAR:
            raise Refusal(
                "not_calendar_years",
                f"its years run from {min(years)} to {max(years)}, which are not calendar years",
            )
        _check_unbroken(ages, "age")
        _check_unbroken(years, "year")
        rows = np.array(ages) - min(ages)
        columns = np.array(years) - min(years) if years else np.zeros_like(rows)
        values = np.full((rows.max() + 1, columns.max() + 1), np.nan)
        values[rows, columns] = list(cells.values())
        return cls(min(ages), min(years, default=None), values)

    @property
    def ages(self) -> Ints:
        return np.arange(self.first_age, self.first_age + len(self.values))

    @property
    def last_year(self) -> int | None:
        return None if self.first_year is None else self.first_year + self.values.shape[1] - 1

    def holding(self, values: Floats) -> "Grid":
        return replace(self, values=values)

    def first(self, flagged: np.ndarray) -> str:
        """Where the first flagged cell lies, in words."""
        row, column = np.argwhere(flagged)[0]
        year = "" if self.first_year is None else f" in {self.first_year + column}"
        return f"age {self.first_age + row}{year}"


def _check_unbroken(keys: list[int], name: str) -> None:
    present = sorted(set(keys))
    for before, after in pairwise(present):
        if after != before + 1:
            raise Refusal(
                "not_every_age" if name == "age" else "not_every_year",
                f"it skips from {name} {before} to {after}; a figure is needed for every single {name}",
            )

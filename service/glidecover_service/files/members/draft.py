"""A member file part-way through reading: its text columns, and what has been found wrong with each row."""

from collections.abc import Callable, Mapping
from datetime import date
from typing import Literal, NamedTuple

import numpy as np
import polars as pl

from glidecover.arrays import Flags, Floats
from glidecover.notices import Notice
from glidecover_service.files.members.column_sample import BLANKS
from glidecover_service.files.members.header import Header
from glidecover_service.files.members.options import ReadingOptions

Mixes = Mapping[str, list[float]]
"""The weights of stock and bonds in each of the plan's investment options, by name."""


class PlanNeeds(NamedTuple):
    """What the plan brings to the reading of a file."""

    menu: Mixes | None = None
    pay_for: Literal["cover", "goal"] | None = None
    """What the plan works out from pay, if anything."""
    retirement_age: float | None = None
    """The default, under a plan that advises retirees. Under any other, they are refused."""
    has_savers: bool = True
    """Whether the file may hold members who have not retired, and so needs pay."""


class Draft:
    def __init__(
        self, rows: pl.DataFrame, header: Header, options: ReadingOptions, as_of: date, plan: PlanNeeds
    ) -> None:
        self.rows, self.header, self.options, self.as_of, self.plan = rows, header, options, as_of, plan
        self.lines = rows["line"].to_numpy()
        self.readings: dict[str | int, str] = {}
        """How each field, or the column at each position, was read, for the summary."""
        self.notices: list[Notice] = []
        self._faults: list[tuple[str | None, str | None]] = [(None, None)]
        self._fault = np.zeros(len(rows), np.int16)
        self.refuse(
            rows["ragged"].to_numpy(),
            "",
            "the row has more or fewer cells than the header, so its values may be in the wrong columns. "
            "Look for a missing cell, or a separator in a value that is not in quotes",
        )

    def __contains__(self, field: str) -> bool:
        return field in self.header.positions

    def cells(self, field: str) -> pl.Series:
        return self.column(self.header.positions[field][0])

    def column(self, position: int) -> pl.Series:
        """A column's text. Ragged rows are blank, so that they settle nothing and nothing of them is kept."""
        cells, ragged = self.rows[str(position)], self.rows["ragged"]
        return cells.clone().scatter(ragged.arg_true(), "") if ragged.any() else cells

    def first_line(self, rows: Flags) -> int:
        return int(self.lines[rows.argmax()])

    def note_sum(self, positions: list[int]) -> None:
        for position in positions:
            self.readings[position] += ", added up" * (len(positions) > 1)

    def refuse(self, rows: Flags, field: str, cause: str) -> None:
        """Refuse these rows, unless they already have a cause."""
        if rows.any():
            self._fault[rows & self.sound] = len(self._faults)
            self._faults.append((field, cause))

    @property
    def sound(self) -> Flags:
        sound: Flags = self._fault == 0
        return sound

    def faults(self) -> pl.DataFrame:
        """Each row's `field` and `cause`, null where it has none."""
        schema = {"field": pl.String, "cause": pl.String}
        return pl.DataFrame(self._faults, schema, orient="row")[self._fault]


def is_blank(cells: pl.Series) -> Flags:
    return cells.is_in(BLANKS).to_numpy()


def look_up(cells: pl.Series, meanings: Mapping[str, float]) -> Floats:
    """Each cell's meaning, and NaN where it has none."""
    if not meanings:
        return np.full(len(cells), np.nan)
    known = {text: float(value) for text, value in meanings.items()}
    return cells.replace_strict(known, default=np.nan, return_dtype=pl.Float64).to_numpy(writable=True)


def by_distinct(cells: pl.Series, meaning: Callable[[str], float | None]) -> Floats:
    """Apply `meaning` to a column. Dates and codes repeat, so each distinct text is looked at once."""
    return look_up(cells, {text: value for text in cells.unique() if (value := meaning(text)) is not None})

"""Holds what the workbook loader leaves out of a sheet: number formats, errors, and formulas never calculated.

Without these, an id shown as 00412 would arrive as 412, 12% as 0.12, and #N/A as a blank.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal

import numpy as np
import polars as pl
from numpy.typing import NDArray

DAMAGED = "is not a readable Excel workbook: save it again as .xlsx or CSV"
MAX_ROWS = 1 << 20
# How a cell is shown. A positive code is the number of digits to which it is padded with zeros.
PERCENT, ERROR, PERCENT_SIGN = -1, -2, -3
# What was saved as a formula's result: nothing, a zero or empty text, or anything else.
NO_RESULT, NIL_RESULT, RESULT = range(3)


@dataclass
class CellDetails:
    """One sheet's formats, errors and uncalculated formulas. Rows count from 1, and columns from 0."""

    shown: dict[int, NDArray[np.int8]] = field(default_factory=dict)
    """For each column that has such cells, the code of each row."""
    uncalculated: set[int] = field(default_factory=set)
    """The rows that hold a formula which was never calculated."""

    def mark(self, cells: pl.DataFrame) -> None:
        """Record the `code` of each `row` and `column`."""
        for (column,), marked in cells.filter(pl.col("code") != 0).group_by("column"):
            codes = self.shown.setdefault(column, np.zeros(MAX_ROWS + 1, np.int8))
            codes[marked["row"].to_numpy()] = marked["code"].to_numpy()

    def find_uncalculated(self, formulas: pl.DataFrame, calculated: bool) -> None:
        """Find the uncalculated among all the sheet's formulas, given each `row`, `column` and `result`.

        A program that cannot calculate saves no result, or else saves zero or empty text and leaves the
        workbook not marked as `calculated`. Programs that supply true results leave it so too, and are
        told apart by a column's having some other result.
        """
        result = pl.col("result")
        placeholders = (result != RESULT).all().over("column") & pl.lit(not calculated)
        found = formulas.filter((result == NO_RESULT) | placeholders)
        self.mark(found.with_columns(code=ERROR))
        self.uncalculated = set(found["row"])

    def restore(self, line: int, texts: list[str], values: Sequence[object]) -> None:
        """Rewrite the `texts` of a row as Excel shows them. `values` are its last cells, as loaded."""
        for column, codes in self.shown.items():
            if line > MAX_ROWS or not len(texts) - len(values) <= column < len(texts):
                continue
            code = codes.item(line)
            if code == ERROR:
                texts[column] = "#ERROR"
            elif code and type(values[column - len(texts)]) in (int, float):
                text = texts[column]
                if code == PERCENT:
                    text = f"{Decimal(text).scaleb(2):f}"
                texts[column] = text.zfill(code) if code > 0 else f"{text}%"

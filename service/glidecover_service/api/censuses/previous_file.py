"""Reads an earlier census's advice back from its CSV, a block at a time."""

import csv
import io
import re
from collections.abc import Iterator
from typing import BinaryIO

import polars as pl

from glidecover.cycle.columns import RETIRED
from glidecover.cycle.previous import OF_SAVERS, REQUIRED
from glidecover.errors import InputError

_TEXTS = ("member_id", "as_of", "constrained_next_goal", "cycle_changes", "cycle_goal", "cycle_household")
# The numbers that the model's `remember` uses. Parsing only these saves most of the time and memory.
_NUMBERS = re.compile(
    "age|retirement_age|balance|salary|(annual|after_tax)_contribution|needs_death_benefit"
    "|(optimal|constrained|options|lifetime)_(aspiration|(disability_)?cover|(stock|bond)_weight)|constrained_at_retirement_p50"
    "|cycle_(goal_(amount|floor)|(stock|bond|(disability_)?cover)_before|planned_(salary|contribution))"
)
_KINDS = dict.fromkeys(_TEXTS, pl.String()) | dict.fromkeys(("income_on_track", RETIRED), pl.Boolean())
_BLOCK_BYTES = 16 << 20
_LONGEST_HEADER = 1 << 16
_AS_WRITTEN = (
    "Give the file that --out wrote, unchanged: a spreadsheet alters ids, dates and digits when it saves"
)


def advice_in(file: BinaryIO) -> Iterator[pl.DataFrame]:
    """No cell of the advice holds a line break, so a block can end at any line's end."""
    header = file.readline(_LONGEST_HEADER)
    names = _cells(header)
    for name in REQUIRED:
        if name not in names:
            raise InputError(
                "previous", f"has no column {name}, so it is not a census's advice. {_AS_WRITTEN}"
            )
    kinds = {
        name: _KINDS.get(name, pl.Float64()) for name in names if name in _KINDS or _NUMBERS.fullmatch(name)
    }
    while block := (file.read(_BLOCK_BYTES) + file.readline()).strip(b"\r\n"):
        if len(_cells(block.rpartition(b"\n")[2])) != len(names):
            raise InputError("previous", f"has a row that is cut short or too long. {_AS_WRITTEN}")
        try:
            advice = pl.read_csv(
                header + block, columns=list(kinds), schema_overrides=kinds, infer_schema=False
            )
        except pl.exceptions.PolarsError:  # Its text would quote a cell.
            raise InputError("previous", f"has a cell that cannot be read. {_AS_WRITTEN}") from None
        is_finite = advice.select(pl.all_horizontal(pl.col(pl.Float64).is_finite()).all()).item()
        savers = advice.filter(~pl.col(RETIRED).fill_null(False)) if RETIRED in names else advice
        filled = ((savers if name in OF_SAVERS else advice)[name] for name in REQUIRED[1:])
        if not is_finite or any(column.has_nulls() for column in filled):
            raise InputError("previous", f"has a row with cells missing. {_AS_WRITTEN}")
        yield advice.with_columns(pl.col(pl.String).replace("", None))  # Some programs put blanks in quotes.


def _cells(line: bytes) -> list[str]:
    try:
        return next(csv.reader(io.StringIO(line.decode("utf-8-sig", errors="replace"))), [])
    except csv.Error:
        return []

"""Samples a column that is not read, from every row and in bounded memory. The sample is never stored."""

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

import polars as pl

from glidecover_service.files.members.headings import Heading

BLANKS = ("", "-", "–", "—", "n/a", "N/A", "NA", "null", "NULL", "None")
# The first words tell wherever they stand in a cell. The others are too common to tell unless they stand alone.
SAYS_GONE = (
    r"(?i)\b(?:terminated|deceased|died|passed away|resigned|dismissed|redundant|no longer employed"
    r"|left (?:on |in |the )?(?:[0-9]+|company|employment|service|fund|plan))\b"
    r"|^(?:termed|termination|resignation|redundancy|retired|retiree|left|leaver|exited|inactive|separated|ceased"
    r"|closed|dead|death|quit|(?:former|ex)(?:[- ](?:employee|member))?|transferred out)$"
)
SAYS_OPTED_OUT = r"(?i)\bopt(?:ed)?[-_ ]?out\b"
# Enough different cells to show what kind of column it is.
_MOST_KEPT = 500
MOST_CODES = 12
CODE = re.compile(r"(?!.*[0-9]{3})[\w ./&+()?*-]{1,24}")


@dataclass
class ColumnSample:
    rows: int = 0
    filled: int = 0
    counts: Counter[str] = field(default_factory=Counter)
    """The first few hundred different cells, and how many rows hold each."""
    of_leavers: Counter[str] = field(default_factory=Counter)
    """The same, for the rows that have an exit date."""
    says_gone: bool = False
    says_opted_out: bool = False

    def add(self, column: pl.Series, has_exit_date: pl.Series) -> None:
        is_filled = ~column.is_in(BLANKS)
        filled = column.filter(is_filled)
        self.rows, self.filled = self.rows + len(column), self.filled + len(filled)
        self.says_gone |= filled.str.contains(SAYS_GONE).any()
        self.says_opted_out |= filled.str.contains(SAYS_OPTED_OUT).any()
        for counts, cells in (
            (self.counts, filled),
            (self.of_leavers, column.filter(is_filled & has_exit_date)),
        ):
            if len(counts) < _MOST_KEPT:
                counts.update(counted(cells))

    @property
    def series(self) -> pl.Series:
        return pl.Series(sorted(self.counts), dtype=pl.String)


def counted(cells: pl.Series) -> dict[str, int]:
    """The first few hundred different cells, and how often each occurs."""
    return dict(zip(cells.unique(maintain_order=True).head(_MOST_KEPT), cells.unique_counts(), strict=False))


def quotable(heading: Heading, counts: Mapping[str, int], rows: int) -> list[str]:
    """The cells that may be quoted as codes. `counts` has those of a column that are not blank.

    Names and ids can be few and short too. So anything longer than a letter must be in a column whose cells repeat,
    and anything longer than three capitals must itself repeat, as a name that has strayed into the column does not.
    """
    if heading.is_person or heading.is_tax_number or heading.field == "id" or len(counts) > MOST_CODES:
        return []
    repeats = rows >= 2 * len(counts)
    return [
        cell
        for cell, count in counts.items()
        if CODE.fullmatch(cell)
        and (len(cell) == 1 or (repeats and (count > 1 or re.fullmatch("[A-Z0-9]{2,3}", cell))))
    ]

"""Samples a column that is not read, from every row and in bounded memory. The sample is never stored."""

from dataclasses import dataclass, field

import polars as pl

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


@dataclass
class ColumnSample:
    rows: int = 0
    filled: int = 0
    cells: set[str] = field(default_factory=set)
    """The first few hundred different cells."""
    says_gone: bool = False
    says_opted_out: bool = False

    def add(self, column: pl.Series) -> None:
        filled = column.filter(~column.is_in(BLANKS))
        self.rows, self.filled = self.rows + len(column), self.filled + len(filled)
        self.says_gone |= filled.str.contains(SAYS_GONE).any()
        self.says_opted_out |= filled.str.contains(SAYS_OPTED_OUT).any()
        if len(self.cells) < _MOST_KEPT:
            self.cells.update(filled.unique(maintain_order=True).head(_MOST_KEPT))

    @property
    def series(self) -> pl.Series:
        return pl.Series(sorted(self.cells), dtype=pl.String)

"""A table as blocks of text cells, whatever kind of file it came from."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import polars as pl

from glidecover.errors import InputError
from glidecover_service.platform.problems import TooLarge

MAX_COLUMNS = 1024
BLOCK_CELLS = 1_000_000
# Spaces, and what hides beside them: NUL padding, zero-width spaces, a joined file's byte-order mark.
_PADDING = " \t\n\r\x0b\x0c\x00\x1a\xa0\u2007\u2009\u200b\u200e\u200f\u202f\u3000\ufeff"


class Row(NamedTuple):
    line: int
    """The line of the file, or row of the sheet, on which the row starts. The first is 1."""
    cells: list[str]

    def cell(self, position: int) -> str:
        """The cell at a position from 0, which is blank beyond the row's end."""
        return self.cells[position] if position < len(self.cells) else ""


@dataclass(frozen=True)
class Table:
    """An open table. It can be read any number of times, but by one reader at a time."""

    blocks: Callable[[], Iterator[pl.DataFrame]]
    """Frames of `line`, `cells` (how many the row has) and the text columns "0", "1"... Widths may differ."""
    encoding: str | None = None
    encoding_guessed: bool = False
    separator: str | None = None
    """A space means columns aligned with spaces. None for a workbook."""
    sheet: int | None = None
    """The position of the workbook's sheet, from 1."""
    dates_from_1904: bool = False

    def rows(self) -> Iterator[Row]:
        for block in self.blocks():
            yield from rows_of(block)


@dataclass(frozen=True, eq=False)
class Sheet:
    """One of a file's tables, before it is opened. A text file has one, with no position, name or first rows."""

    open: Callable[[], Table]
    first_rows: Callable[[], list[Row]] = list
    """Enough rows to decide whether to open it."""
    position: int | None = None
    """The first is 1."""
    name: str = ""
    visible: bool = True


class RowLimit:
    """Reads whole tables into memory, up to a number of rows and of cells between them."""

    def __init__(self, most_rows: int, most_cells: int) -> None:
        self._refusal = f"The upload passes the limit of {most_rows:,} rows or {most_cells:,} cells."
        self._rows_left, self._cells_left = most_rows, most_cells

    def read(self, table: Table) -> Iterator[Row]:
        for row in table.rows():
            self._rows_left -= 1
            self._cells_left -= len(row.cells)
            if min(self._rows_left, self._cells_left) < 0:
                raise TooLarge(self._refusal)
            yield row


def rows_of(block: pl.DataFrame) -> Iterator[Row]:
    for line, count, *cells in block.iter_rows():
        yield Row(line, cells[:count])


def check_width(width: int) -> None:
    if width > MAX_COLUMNS:
        raise InputError("file", f"has a row of more than {MAX_COLUMNS:,} columns")


def make_block(
    lines: Sequence[int] | pl.Series, counts: Sequence[int] | pl.Series, cells: pl.DataFrame
) -> pl.DataFrame:
    """Trim and name the columns of `cells`, and drop the blank rows."""
    names = [str(position) for position in range(cells.width)]
    trimmed = cells.select(
        pl.col(old).fill_null("").str.strip_chars(_PADDING).alias(name)
        for old, name in zip(cells.columns, names, strict=True)
    )
    places = pl.DataFrame([pl.Series("line", lines, pl.Int32), pl.Series("cells", counts, pl.Int16)])
    return places.hstack(trimmed).filter(pl.any_horizontal(pl.col(names) != ""))


def blocks_from_rows(rows: Sequence[Row]) -> Iterator[pl.DataFrame]:
    """Blocks of bounded size from rows that may differ in length."""
    width = max((len(row.cells) for row in rows), default=0)
    check_width(width)
    if width == 0:
        return
    height = BLOCK_CELLS // width
    for start in range(0, len(rows), height):
        part = rows[start : start + height]
        padded = (cells if len(cells) == width else cells + [""] * (width - len(cells)) for _, cells in part)
        columns = {
            str(n): pl.Series(column, dtype=pl.String) for n, column in enumerate(zip(*padded, strict=True))
        }
        yield make_block([row.line for row in part], [len(row.cells) for row in part], pl.DataFrame(columns))

"""Reads the sheets of an Excel workbook, as the text that their cells stand for."""

import datetime
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache, partial
from itertools import islice
from typing import BinaryIO

import polars as pl
from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from glidecover.errors import InputError
from glidecover_service.files.tabular.cell_details import DAMAGED, CellDetails
from glidecover_service.files.tabular.headings import SEARCHED_ROWS
from glidecover_service.files.tabular.table import Row, Sheet, Table, blocks_from_rows, check_width, rows_of
from glidecover_service.files.tabular.xls import scan_xls
from glidecover_service.files.tabular.xlsx import scan_xlsx

ZIP_MAGIC = b"PK\x03\x04"
XLS_MAGIC = b"\xd0\xcf\x11\xe0"
_BATCH_CELLS = 200_000
_TOTALS = re.compile(r" *(grand |sub-? ?)?totals?\b", re.IGNORECASE)


def workbook_sheets(file: BinaryIO, max_unpacked_bytes: int) -> list[Sheet]:
    """A workbook's worksheets, without its charts."""
    book = _Workbook(file, max_unpacked_bytes)
    return [
        Sheet(
            partial(book.open, index),
            cache(partial(book.first_rows, index)),
            index + 1,
            about.name,
            about.visible == SheetVisibleEnum.Visible,
        )
        for index, about in enumerate(book.loader.sheets_metadata)
        if about.typ == SheetTypeEnum.WorkSheet
    ]


class _Workbook:
    def __init__(self, file: BinaryIO, max_unpacked_bytes: int) -> None:
        file.seek(0)
        zipped = file.read(4) == ZIP_MAGIC
        by_name, self.from_1904 = scan_xlsx(file, max_unpacked_bytes) if zipped else ({}, False)
        file.seek(0)
        with _readable():
            self.loader = CalamineWorkbook.from_filelike(file)
        names = self.loader.sheet_names
        self.details = [by_name[name] for name in names if name in by_name] if zipped else scan_xls(file)
        if len(self.details) != len(names):
            raise InputError("file", DAMAGED)
        self._largest: dict[int, CalamineSheet] = {}

    def _load(self, index: int) -> CalamineSheet:
        """Load a sheet. Only the largest so far is kept, since it is the likeliest to be opened next."""
        cells = self._largest.get(index) or self.loader.get_sheet_by_index(index)
        if all(cells.total_height > other.total_height for other in self._largest.values()):
            self._largest = {index: cells}
        return cells

    def first_rows(self, index: int) -> list[Row]:
        with _readable():
            first = list(islice(_rows(self._load(index), self.details[index]), SEARCHED_ROWS))
        return [row for block in blocks_from_rows(first) for row in rows_of(block)]

    def open(self, index: int) -> Table:
        with _readable():
            cells, details = self._load(index), self.details[index]
            _check_calculated(cells, details, index)

        def blocks() -> Iterator[pl.DataFrame]:
            with _readable():
                rows = _rows(cells, details)
                while batch := list(islice(rows, _BATCH_CELLS // (cells.total_width + 1))):
                    yield from blocks_from_rows(batch)

        return Table(blocks, sheet=index + 1, dates_from_1904=self.from_1904)


def _check_calculated(cells: CalamineSheet, details: CellDetails, position: int) -> None:
    """Refuse formulas that were never calculated, except in rows of totals, which exports often leave to Excel."""
    if not details.uncalculated:
        return
    totals = set()
    for line, texts in _rows(cells, details):
        if line in details.uncalculated:
            if not _TOTALS.match(next(filter(None, texts))):
                break
            totals.add(line)
    if lines := details.uncalculated - totals:
        raise InputError(
            "file",
            f"has formulas that were never calculated, from row {min(lines)} of sheet {position + 1}: open it in "
            "Excel and save it. In another program, or if calculation is set to manual, recalculate it first",
        )


@contextmanager
def _readable() -> Iterator[None]:
    try:
        yield
    except PasswordError:
        raise InputError("file", "is a workbook with a password: save it without one") from None
    except BaseException as error:
        # A panic in the Rust reader arrives as a BaseException whose class cannot be imported.
        if isinstance(error, CalamineError | OverflowError) or type(error).__name__ == "PanicException":
            raise InputError("file", DAMAGED) from None
        raise


def _rows(cells: CalamineSheet, details: CellDetails) -> Iterator[Row]:
    if cells.start is None or cells.end is None:
        return
    width = cells.end[1] + 1
    check_width(width)
    merges = _MergedDown(cells)
    # The reader gives the empty rows above the first cell, but not the empty columns to its left.
    for line, values in enumerate(cells.iter_rows(), 1):
        texts = [""] * (width - len(values)) + [
            value if type(value) is str else _text(value) for value in values
        ]
        details.restore(line, texts, values)
        if any(texts):
            merges.fill(line, texts, values)
            yield Row(line, texts)


class _MergedDown:
    """Fills in a cell that is merged down over several rows: it shows in each, but is stored only in the first."""

    def __init__(self, cells: CalamineSheet) -> None:
        self.starting: dict[int, list[tuple[int, int]]] = {}
        for (top, column), (bottom, _) in cells.merged_cell_ranges or ():
            if bottom > top:
                self.starting.setdefault(top + 1, []).append((column, bottom + 1))
        self.open: dict[int, tuple[int, str]] = {}

    def fill(self, line: int, texts: list[str], values: Sequence[object]) -> None:
        for column, (last_line, text) in self.open.items():
            if line <= last_line:
                texts[column] = text
        # A row of text alone is a header, whose merged cells must not run into the units under it.
        if line in self.starting and not all(isinstance(value, str) for value in values):
            self.open |= {
                column: (last, texts[column]) for column, last in self.starting[line] if column < len(texts)
            }


def _text(value: object) -> str:
    if isinstance(value, float):
        text = repr(value).removesuffix(".0")
        # A fourth decimal keeps 1.234 from ever being taken for a thousand and more.
        return text + "0" if text[-4:-3] == "." else text
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)

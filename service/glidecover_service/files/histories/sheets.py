"""Opens the files of a history, and chooses among a workbook's sheets."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from glidecover.errors import InputError
from glidecover_service.files.histories.headings import Meaning, published_in, recognise
from glidecover_service.files.histories.layout import Dated, Header, dated_rows, find_header, listed
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.tabular import Row, SheetPreview, open_table, preview_sheets
from glidecover_service.platform.problems import TooLarge
from glidecover_service.platform.settings import get_settings

MOST_FILES = 12
# Two centuries of daily figures fit, in all the files together.
_MOST_ROWS, _MOST_CELLS = 300_000, 3_000_000


@dataclass(frozen=True, eq=False)
class Sheet:
    """One table of dated rows. `name` is the sheet's, and is None for a text file."""

    file: str
    name: str | None
    header: Header
    dated: Dated

    @cached_property
    def recognised(self) -> dict[int, tuple[str, Meaning]]:
        return _recognised(self.header)

    @property
    def label(self) -> str:
        return self.file if self.name is None else f"{self.file}, sheet {self.name}"


@contextmanager
def within(label: str) -> Iterator[None]:
    """Says which file an error is about, since there may be several."""
    try:
        yield
    except InputError as error:
        raise InputError(error.field, f"{label}: {error.message}") from None


def open_sheets(files: Sequence[tuple[str, bytes]], options: HistoryOptions) -> list[Sheet]:
    max_bytes = get_settings().max_mortality_bytes
    if not 1 <= len(files) <= MOST_FILES:
        raise InputError("file", f"give from 1 to {MOST_FILES} files")
    sheets, rows_left, cells_left, unmatched = [], _MOST_ROWS, _MOST_CELLS, set(options.sheet)
    for file, content in files:
        with within(file):
            previews = preview_sheets(content, max_bytes=max_bytes)
            named = {wanted: sheet for wanted in options.sheet for sheet in previews if _is(sheet, wanted)}
            unmatched -= named.keys()
            names = dict.fromkeys(sheet.name for sheet in named.values())
            for name in names or [_fullest(previews) if previews else None]:
                rows = []
                for row in open_table(
                    content, max_bytes=max_bytes, sheet=name, encoding=options.encoding
                ).rows():
                    rows.append(row)
                    rows_left, cells_left = rows_left - 1, cells_left - len(row.cells)
                    if min(rows_left, cells_left) < 0:
                        raise TooLarge(
                            f"A history may not pass the limit of {_MOST_ROWS:,} rows or {_MOST_CELLS:,} cells."
                        )
                sheets.append(_sheet(file, name, rows, options))
    if unmatched:
        raise InputError("sheet", f"no workbook has a sheet {listed(sorted(unmatched))}")
    if options.country is not None and not any(sheet.dated.country for sheet in sheets):
        raise InputError("country", "no file has a column headed `country` or `iso`")
    return sheets


def _sheet(file: str, name: str | None, rows: list[Row], options: HistoryOptions) -> Sheet:
    if (header := find_header(rows)) is None:
        raise InputError(
            "file",
            "no dated rows were found under a row of headings. Head a column `year` or `date`, and write its "
            "cells as 1974, 1974-10 or 1974-10-31",
        )
    return Sheet(file, name, header, dated_rows(rows, header, options))


def _is(sheet: SheetPreview, wanted: str) -> bool:
    return wanted.strip().casefold() in (sheet.name.strip().casefold(), str(sheet.position))


def _fullest(previews: list[SheetPreview]) -> str:
    """The sheet that gives every series that any other does, if just one such gives the most."""
    series = {
        sheet.name: {meaning.series for _, meaning in _recognised(header).values()}
        for sheet in previews
        if sheet.visible and (header := find_header(sheet.first_rows))
    }
    fullest = [name for name, own in series.items() if not any(own < other for other in series.values())]
    if len(fullest) > 1:
        raise InputError("sheet", f"it holds several tables; set `sheet` to one of {listed(fullest)}")
    return fullest[0] if fullest else previews[0].name


def _recognised(header: Header) -> dict[int, tuple[str, Meaning]]:
    """Each column that is understood, by position, with the name by which it was."""
    names = {position: header.names(position) for position in range(header.width)}
    published = published_in([name for each in names.values() for name in each])
    return {
        position: found
        for position, each in names.items()
        if position not in header.date_columns and (found := recognise(each, published))
    }

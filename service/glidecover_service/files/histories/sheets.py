"""Opens the files of a history, and chooses among a workbook's sheets."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property

from glidecover.errors import InputError
from glidecover_service.files.histories.headings import Meaning, published_in, recognise
from glidecover_service.files.histories.layout import Dated, Header, dated_rows, find_dates_header
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.tabular.questions import OpenQuestion, listed
from glidecover_service.files.tabular.sheets import Choices, choose_sheets, find_sheet, open_sheets
from glidecover_service.files.tabular.table import Row, RowLimit, Sheet
from glidecover_service.platform.settings import get_settings

MOST_FILES = 12
# Two centuries of daily figures fit, in all the files together.
_MOST_ROWS, _MOST_CELLS = 300_000, 3_000_000


@dataclass(frozen=True, eq=False)
class DatedSheet:
    """One table of dated rows. `name` is the sheet's, and is empty for a text file."""

    file: str
    name: str
    header: Header
    dated: Dated

    @cached_property
    def recognised(self) -> dict[int, tuple[str, Meaning]]:
        return _recognised(self.header)

    @property
    def label(self) -> str:
        return f"{self.file}, sheet {self.name}" if self.name else self.file


@contextmanager
def within(label: str) -> Iterator[None]:
    """Says which file an error is about, since there may be several."""
    try:
        yield
    except OpenQuestion as error:
        raise OpenQuestion(error.field, f"{label}: {error.message}", error.question.answers) from None
    except InputError as error:
        raise InputError(error.field, f"{label}: {error.message}") from None


def read_sheets(files: Sequence[tuple[str, bytes]], options: HistoryOptions) -> list[DatedSheet]:
    """The dated rows of each file, or of each chosen sheet of a workbook."""
    max_bytes = get_settings().max_mortality_bytes
    if not 1 <= len(files) <= MOST_FILES:
        raise InputError("file", f"give from 1 to {MOST_FILES} files")
    sheets, limit, unmatched = [], RowLimit(_MOST_ROWS, _MOST_CELLS), set(options.sheet)
    for file, content in files:
        with within(file):
            found = open_sheets(content, max_bytes=max_bytes, encoding=options.encoding)
            named = {wanted: sheet for wanted in options.sheet if (sheet := find_sheet(found, wanted))}
            unmatched -= named.keys()
            for sheet in dict.fromkeys(named.values()) or choose_sheets(found, None, _most_complete):
                sheets.append(_sheet(file, sheet.name, list(limit.read(sheet.open())), options))
    if unmatched:
        raise InputError("sheet", f"no workbook has a sheet {listed(sorted(unmatched))}")
    if options.country is not None and not any(sheet.dated.country for sheet in sheets):
        raise InputError("country", "no file has a column headed `country` or `iso`")
    return sheets


def _sheet(file: str, name: str, rows: list[Row], options: HistoryOptions) -> DatedSheet:
    if (header := find_dates_header(rows)) is None:
        raise InputError(
            "file",
            "no dated rows were found under a row of headings. Head a column `year` or `date`, and write its "
            "cells as 1974, 1974-10 or 1974-10-31",
        )
    return DatedSheet(file, name, header, dated_rows(rows, header, options))


def _most_complete(sheets: list[Sheet]) -> Choices:
    """The sheets that have dated rows, less any whose series another sheet gives with more besides."""
    series = {
        sheet: {meaning.series for _, meaning in _recognised(header).values()}
        for sheet in sheets
        if (header := find_dates_header(sheet.first_rows()))
    }
    return {
        sheet.name: [sheet]
        for sheet, own in series.items()
        if not any(own < other for other in series.values())
    }


def _recognised(header: Header) -> dict[int, tuple[str, Meaning]]:
    """Each column that is understood, by position, with the name by which it was."""
    names = {position: header.names(position) for position in range(header.width)}
    published = published_in([name for each in names.values() for name in each])
    return {
        position: found
        for position, each in names.items()
        if position not in header.dates.positions and (found := recognise(each, published))
    }

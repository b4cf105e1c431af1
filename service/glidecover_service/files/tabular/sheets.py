"""Opens a file as its sheets, and chooses among them. A file's kind is told from its content, never its name."""

import io
from collections.abc import Callable, Mapping, Sequence
from typing import BinaryIO

from glidecover.errors import InputError
from glidecover_service.files.tabular.delimited import open_delimited
from glidecover_service.files.tabular.headings import folded
from glidecover_service.files.tabular.questions import ask_which
from glidecover_service.files.tabular.table import Row, Sheet, Table
from glidecover_service.files.tabular.workbook import XLS_MAGIC, ZIP_MAGIC, workbook_sheets
from glidecover_service.platform.problems import TooLarge

Choices = Mapping[str, list[Sheet]]
"""The sheets that could be read together, by the value of the `sheet` option that asks for them."""

# How many times the limit on its size a workbook may unpack to, unless the caller says.
_UNPACKING = 4
_OTHER_KINDS = {
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed with gzip",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"PAR1\x15": "a Parquet file",
    b"<?xml": "XML",
    b"<html": "a web page",
    b"<!DOCTYPE": "a web page",
}


def open_sheets(
    source: bytes | BinaryIO,
    *,
    max_bytes: int,
    max_unpacked_bytes: int | None = None,
    encoding: str | None = None,
    separator: str | None = None,
) -> list[Sheet]:
    """Every sheet of `source`, which must be seekable and stay open while they are read.

    A workbook may unpack to `max_unpacked_bytes`, by default four times `max_bytes`.
    """
    file = io.BytesIO(source) if isinstance(source, bytes) else source
    if file.seek(0, io.SEEK_END) > max_bytes:
        raise TooLarge(f"The file is larger than the limit of {max_bytes:,} bytes.")
    file.seek(0)
    start = file.read(16)
    if start.startswith((ZIP_MAGIC, XLS_MAGIC)):
        return workbook_sheets(file, max_unpacked_bytes or _UNPACKING * max_bytes)
    for magic, kind in _OTHER_KINDS.items():
        if start.startswith(magic):
            raise InputError("file", f"is {kind}: send delimited text (CSV) or an Excel workbook")
    return [Sheet(lambda: open_delimited(file, encoding, separator))]


def find_sheet(sheets: Sequence[Sheet], wanted: str) -> Sheet | None:
    """The workbook's sheet that has this name or, failing that, this position."""
    known = {str(sheet.position): sheet for sheet in sheets if sheet.position}
    known |= {folded(sheet.name): sheet for sheet in sheets if sheet.position}
    return known.get(folded(wanted))


def choose_sheets(
    sheets: list[Sheet], wanted: str | None, choices_among: Callable[[list[Sheet]], Choices]
) -> list[Sheet]:
    """The sheet that is `wanted`, or else the only choice among those that are visible and not empty.

    Where there is no choice, it is the first of them, so that its reader can say what it lacks.
    """
    if sheets and sheets[0].position is None:
        return sheets
    if wanted is not None:
        if sheet := find_sheet(sheets, wanted):
            return [sheet]
        raise InputError("sheet", f"the workbook has no such sheet: give a name, or 1 to {len(sheets)}")
    filled = [sheet for sheet in sheets if sheet.visible and sheet.first_rows()]
    if not filled:
        raise InputError("file", "is a workbook whose visible sheets are all empty")
    choices = choices_among(filled)
    if len(choices) > 1:
        raise ask_which("sheet", "it holds several tables", choices)
    return next(iter(choices.values()), filled[:1])


def open_table(
    source: bytes | BinaryIO,
    *,
    max_bytes: int,
    max_unpacked_bytes: int | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    separator: str | None = None,
    wanted: Callable[[Sequence[Row]], bool] = bool,
) -> Table:
    """Open the `sheet` of that name or position, or else the only one whose first rows are `wanted`."""

    def by_position(filled: list[Sheet]) -> Choices:
        # A sheet's name may be a person's, so no message gives it.
        fitting = [each for each in filled if wanted(each.first_rows())]
        return {str(each.position): [each] for each in fitting or filled}

    sheets = open_sheets(
        source,
        max_bytes=max_bytes,
        max_unpacked_bytes=max_unpacked_bytes,
        encoding=encoding,
        separator=separator,
    )
    return choose_sheets(sheets, sheet, by_position)[0].open()

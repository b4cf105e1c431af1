"""Looks through an .xls file for its errors and formulas, which the loader gives as blanks or bare results.

The file's main stream is a run of records, each a type, a length and a body. Microsoft's [MS-XLS] defines them.
"""

import io
import struct
from collections.abc import Iterator
from typing import BinaryIO

import olefile
import polars as pl

from glidecover.errors import InputError
from glidecover_service.files.tabular.cell_details import DAMAGED, ERROR, NIL_RESULT, RESULT, CellDetails
from glidecover_service.files.tabular.table import check_width

_BEGIN, _END, _SHEET, _FORMULA, _BOOLEAN_OR_ERROR = 0x0809, 0x000A, 0x0085, 0x0006, 0x0205
# Names the version of the spreadsheet program that last calculated the workbook, or 0 for none.
_CALCULATED_BY = 0x01C1
# A formula's result is a float unless it ends in these bytes. Its first byte then says what it is.
_NOT_A_NUMBER, _ERROR_RESULT, _EMPTY_RESULT = b"\xff\xff", 2, 3


def scan_xls(file: BinaryIO) -> list[CellDetails]:
    """Each sheet's details, in the workbook's order."""
    try:
        stream = _main_stream(file)
        book = list(_records(stream, 0))
        calculated = any(kind == _CALCULATED_BY and any(body[4:8]) for kind, body in book)
        starts = [struct.unpack_from("<I", body)[0] for kind, body in book if kind == _SHEET]
        return [_scan_sheet(stream, start, calculated) for start in starts]
    except InputError:
        raise
    except (OSError, LookupError, TypeError, ValueError, struct.error):
        raise InputError("file", DAMAGED) from None


def _main_stream(file: BinaryIO) -> bytes:
    size = file.seek(0, io.SEEK_END)
    file.seek(0)
    with olefile.OleFileIO(file) as container:
        name = "Workbook" if container.exists("Workbook") else "Book"
        # A damaged file can declare a size far beyond its own, and reading that would exhaust memory.
        index_size = container.num_mini_fat_sectors * container.sector_size
        if max(container.get_size(name), container.root.size, index_size) > size:
            raise InputError("file", DAMAGED)
        return bytes(container.openstream(name).read())


def _records(stream: bytes, start: int) -> Iterator[tuple[int, bytes]]:
    """The records of the part that begins at `start`, less those of any chart within it."""
    depth = 0
    while start + 4 <= len(stream):
        kind, length = struct.unpack_from("<HH", stream, start)
        start += 4 + length
        depth += (kind == _BEGIN) - (kind == _END)
        if depth <= 0:
            return
        if depth == 1:
            yield kind, stream[start - length : start]


def _scan_sheet(stream: bytes, start: int, calculated: bool) -> CellDetails:
    errors, formulas = [], []
    for kind, body in _records(stream, start):
        if kind not in (_FORMULA, _BOOLEAN_OR_ERROR):
            continue
        row, column = struct.unpack_from("<HH", body)
        check_width(column + 1)
        if kind == _FORMULA:
            special = body[6] if body[12:14] == _NOT_A_NUMBER else None
            nil = special == _EMPTY_RESULT or not any(body[6:14])
            formulas.append((row + 1, column, NIL_RESULT if nil else RESULT))
            is_error = special == _ERROR_RESULT
        else:
            is_error = bool(body[7])
        if is_error:
            errors.append((row + 1, column, ERROR))
    details = CellDetails()
    details.mark(_frame(errors, "code"))
    details.find_uncalculated(_frame(formulas, "result"), calculated)
    return details


def _frame(cells: list[tuple[int, int, int]], name: str) -> pl.DataFrame:
    return pl.DataFrame(cells, dict.fromkeys(("row", "column", name), pl.Int64), orient="row")

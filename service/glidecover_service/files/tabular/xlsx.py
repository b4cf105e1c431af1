"""Looks through an .xlsx file before it is loaded, for its true size and for what the loader leaves out.

The loader holds a sheet as a full rectangle, so two far-apart cells can exhaust memory.
"""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from typing import BinaryIO
from xml.etree.ElementTree import Element, ParseError

import polars as pl
from defusedxml.ElementTree import fromstring

from glidecover.errors import InputError
from glidecover_service.files.tabular.cell_details import (
    DAMAGED,
    ERROR,
    MAX_ROWS,
    NIL_RESULT,
    NO_RESULT,
    PERCENT,
    PERCENT_SIGN,
    RESULT,
    CellDetails,
)
from glidecover_service.files.tabular.table import check_width
from glidecover_service.platform.problems import TooLarge

MAX_CELLS = 40_000_000
_LARGEST_INDEX_PART = 1 << 25
# Real sheets pack about ten to one.
_TIGHTEST_PACKING = 200
_PIECE = 1 << 22
_PREFIX = r"(?-u:\w+:)?"
_ATTRIBUTES = r"(?:(?-u:\s)[^>]*|/)?"
_SPACE = r"(?-u:\s)*"
# A row's opening tag or a cell's. A formula follows its cell's tag, and so does the start of its result.
_TAG = (
    rf"<{_PREFIX}row{_ATTRIBUTES}>|<{_PREFIX}c{_ATTRIBUTES}>"
    rf"(?:{_SPACE}<{_PREFIX}f(?:[^>]*/>|{_ATTRIBUTES}>[^<]*</{_PREFIX}f>){_SPACE}(?:<{_PREFIX}(?:v|is)[^>]*>[^<]*)?)?"
)
_TRUE, _FALSE = ("1", "true"), ("0", "false")


def scan_xlsx(file: BinaryIO, max_unpacked_bytes: int) -> tuple[dict[str, CellDetails], bool]:
    """Each sheet's details by name, and whether the workbook counts days from 1904."""
    size = file.seek(0, io.SEEK_END)
    try:
        with zipfile.ZipFile(file) as archive:
            unpacked = sum(part.file_size for part in archive.infolist())
            limit = min(max_unpacked_bytes, max(_LARGEST_INDEX_PART, _TIGHTEST_PACKING * size))
            if unpacked > limit:
                raise TooLarge(
                    f"The workbook unpacks to more than the limit of {limit:,} bytes for its size."
                )
            if "xl/workbook.xml" not in archive.namelist():
                raise InputError("file", "is an archive, but not an .xlsx workbook: save it as .xlsx or CSV")
            return _scan_workbook(archive)
    except InputError:
        raise
    except (
        zipfile.BadZipFile,
        zlib.error,
        ParseError,
        LookupError,
        ValueError,
        RuntimeError,
        EOFError,
        OSError,
    ):
        raise InputError("file", DAMAGED) from None


def _scan_workbook(archive: zipfile.ZipFile) -> tuple[dict[str, CellDetails], bool]:
    book = _parse(archive, "xl/workbook.xml")
    targets = {
        link.get("Id"): link.get("Target", "") for link in _parse(archive, "xl/_rels/workbook.xml.rels")
    }
    paths = {}
    for sheet in book.iterfind("{*}sheets/{*}sheet"):
        link = {key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]
        paths[sheet.attrib["name"]] = "xl/" + targets[link].removeprefix("/").removeprefix("xl/")
    if len(set(paths.values())) < len(paths):
        raise InputError("file", DAMAGED)
    # Reading a part to its end proves the size that the archive declares for it.
    for name in set(archive.namelist()) - set(paths.values()):
        with archive.open(name) as part:
            while part.read(_PIECE):
                pass
    styles = _style_codes(archive)
    calculated = any(
        each.get("fullCalcOnLoad") not in _TRUE
        and each.get("calcCompleted") not in _FALSE
        and each.get("calcOnSave") not in _FALSE
        for each in book.iterfind("{*}calcPr")
    )
    details = {name: _scan_sheet(archive, path, styles, calculated) for name, path in paths.items()}
    from_1904 = any(each.get("date1904") in _TRUE for each in book.iterfind("{*}workbookPr"))
    return details, from_1904


def _parse(archive: zipfile.ZipFile, name: str) -> Element:
    if archive.getinfo(name).file_size > _LARGEST_INDEX_PART:
        raise InputError("file", DAMAGED)
    with archive.open(name) as part:
        return fromstring(part.read(_LARGEST_INDEX_PART))


def _style_codes(archive: zipfile.ZipFile) -> dict[str, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = _parse(archive, "xl/styles.xml")
    codes = {"9": PERCENT, "10": PERCENT}
    for number_format in styles.iterfind("{*}numFmts/{*}numFmt"):
        pattern = re.sub(r'"[^"]*"|\\.', "'", number_format.get("formatCode", "")).partition(";")[0]
        if "%" in pattern:
            codes[number_format.attrib["numFmtId"]] = PERCENT
        elif "%" in number_format.get("formatCode", "").partition(";")[0]:
            # A quoted sign is shown, but does not multiply the number by 100.
            codes[number_format.attrib["numFmtId"]] = PERCENT_SIGN
        elif re.fullmatch("0{2,40}", pattern):
            codes[number_format.attrib["numFmtId"]] = len(pattern)
    formats = [style.get("numFmtId", "") for style in styles.iterfind("{*}cellXfs/{*}xf")]
    return {str(position): codes[each] for position, each in enumerate(formats) if each in codes}


def _scan_sheet(archive: zipfile.ZipFile, path: str, styles: dict[str, int], calculated: bool) -> CellDetails:
    details, height, width, last_place = CellDetails(), 0, 0, (0, -1)
    formulas = []
    for tags in _tags(archive, path):
        if tags.is_empty():
            continue
        placed = _place(_describe(tags, styles), *last_place)
        last_place = placed["row"][-1], placed["column"][-1]
        cells = placed.filter("filled")
        if cells.is_empty():
            continue
        height = max(height, cells.select(pl.max("row")).item())
        width = max(width, cells.select(pl.max("column")).item() + 1)
        check_width(width)
        if height > MAX_ROWS or height * width > MAX_CELLS:
            raise TooLarge(f"A sheet spans more than the limit of {MAX_CELLS:,} cells. Save it as CSV.")
        details.mark(cells)
        formulas.append(cells.select("row", "column", "result").drop_nulls())
    if formulas:
        details.find_uncalculated(pl.concat(formulas), calculated)
    return details


def _tags(archive: zipfile.ZipFile, path: str) -> Iterator[pl.Series]:
    with archive.open(path) as part:
        rest = b""
        while piece := part.read(_PIECE):
            whole, end, rest = (rest + piece).rpartition(b"row>" if b"row>" in piece else b">")
            if len(rest) > _PIECE:
                raise InputError("file", DAMAGED)
            text = pl.Series("tag", [(whole + end).decode("latin-1")])
            yield text.str.extract_all(_TAG).explode().drop_nulls()


def _describe(tags: pl.Series, styles: dict[str, int]) -> pl.DataFrame:
    """What each tag states. Its `row` and `column` are null where it has no reference."""
    opening, formula = pl.col("opening"), pl.col("formula")

    def attribute(name: str) -> pl.Expr:
        return opening.str.split_exact(f' {name}="', 1).struct[1].str.split_exact('"', 1).struct[0]

    parts = tags.str.splitn(">", 2).struct.rename_fields(["opening", "formula"]).struct.unnest()
    parts = parts.with_columns(opening.str.replace_many(["'", "\t", "\n", "\r"], ['"', " ", " ", " "]))
    cells = parts.select(
        place=attribute("r"),
        style=attribute("s"),
        kind=attribute("t"),
        is_row=opening.str.contains(f"^<{_PREFIX}row"),
        is_empty=opening.str.ends_with("/"),
        saved=pl.when(formula != "").then(formula).str.extract(r"([^>]*)$").str.strip_chars(),
        inline=formula.str.ends_with("is>"),
    ).with_columns(letters=pl.col("place").str.strip_chars_end("0123456789"))
    columns = {
        letters: _column(letters)
        for letters in cells.filter(~pl.col("is_row"))["letters"].drop_nulls().unique()
    }
    styled = pl.col("style").replace_strict(styles, default=0) if styles else pl.lit(0)
    saved = pl.col("saved")
    return cells.select(
        "is_row",
        filled=~pl.col("is_row") & ~pl.col("is_empty"),
        row=pl.col("place").str.strip_prefix(pl.col("letters")).cast(pl.Int64, strict=False),
        column=pl.col("letters").replace_strict(columns, default=None, return_dtype=pl.Int64),
        code=pl.when(pl.col("kind") == "e").then(ERROR).otherwise(styled),
        result=pl.when("inline")
        .then(RESULT)
        .when((saved == "") & pl.col("kind").ne_missing("str"))
        .then(NO_RESULT)
        .when((saved == "") | (saved.cast(pl.Float64, strict=False) == 0))
        .then(NIL_RESULT)
        .when(saved.is_not_null())
        .then(RESULT),
    )


def _place(tags: pl.DataFrame, last_row: int, last_column: int) -> pl.DataFrame:
    """Give each tag its row and column. One with no reference comes next after the one before it."""

    def counted(stated: pl.Expr, steps: pl.Expr, before: int) -> pl.Expr:
        return (stated - steps).forward_fill().fill_null(before) + steps

    is_row, row = pl.col("is_row"), pl.col("row")
    return tags.with_columns(
        row=row.fill_null(counted(pl.when(is_row).then(row), is_row.cum_sum().cast(pl.Int64), last_row)),
        column=counted(
            pl.when(is_row).then(-1).otherwise("column"), pl.int_range(1, pl.len() + 1), last_column
        ),
    )


def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters):
        raise InputError("file", DAMAGED)
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters.upper()))) - 1

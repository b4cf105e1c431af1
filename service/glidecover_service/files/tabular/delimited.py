"""Reads delimited text in blocks, with true line numbers.

polars splits a block in which every line is one well-quoted row. Any other block (a line break inside quotes,
a stray quote) goes through the `csv` module, which is slower but says where each row starts.
"""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import chain
from typing import BinaryIO, TextIO

import polars as pl

from glidecover.errors import InputError
from glidecover_service.files.tabular.encoding import STRAY_BYTES, detect_encoding, named_encoding
from glidecover_service.files.tabular.table import (
    BLOCK_CELLS,
    Row,
    Table,
    blocks_from_rows,
    check_width,
    make_block,
)

BLOCK_CHARACTERS = 1 << 21
_LONGEST_LINE = 1 << 17
_SEPARATORS = "\t|;,"
_ALIGNED = " "


def open_delimited(file: BinaryIO, encoding: str | None, separator: str | None) -> Table:
    name, guessed = (named_encoding(encoding), False) if encoding else detect_encoding(file)
    errors = STRAY_BYTES if guessed else "strict"
    with _decoded(file, name, errors) as stream:
        sample: list[str] = []
        while not sample and (text := _read_lines(stream, 1 << 16)):
            sample = [line for line in text.split("\n") if line.strip()][:200]
    if not sample:
        raise InputError("file", "is empty")
    if separator is not None and separator not in [*_SEPARATORS, _ALIGNED]:
        raise InputError("separator", "must be a comma, a semicolon, a tab, a pipe or a space")
    chosen = separator or _detect_separator(sample)

    def blocks() -> Iterator[pl.DataFrame]:
        with _decoded(file, name, errors) as stream:
            yield from _blocks(stream, chosen)

    return Table(blocks, encoding=name, encoding_guessed=guessed, separator=chosen)


@contextmanager
def _decoded(file: BinaryIO, encoding: str, errors: str) -> Iterator[TextIO]:
    file.seek(0)
    stream = io.TextIOWrapper(file, "utf-8-sig" if encoding == "utf-8" else encoding, errors)
    try:
        yield stream
    except UnicodeError:
        raise InputError("encoding", f"the file is not valid {encoding}: name its real encoding") from None
    finally:
        if not file.closed:
            stream.detach()


def _read_lines(stream: TextIO, size: int) -> str:
    """About `size` characters, up to the end of a line."""
    text = stream.read(size)
    return text if text.endswith("\n") else text + _read_line(stream)


def _read_line(stream: TextIO) -> str:
    line = stream.readline(_LONGEST_LINE)
    if len(line) == _LONGEST_LINE:
        raise InputError("file", f"has a line of more than {_LONGEST_LINE:,} characters")
    return line


def _detect_separator(sample: list[str]) -> str:
    """Of the separators that split many lines alike, the one that finds the most names in a header."""
    if declared := re.fullmatch(r'"?sep=([\t|;,])"?', sample[0], re.IGNORECASE):
        return declared[1]
    unquoted = [re.sub(r'"[^"]*"', lambda cell: re.sub(r"\W", "", cell[0]), line) for line in sample]
    alike = {separator: _alike([line.split(separator) for line in unquoted]) for separator in _SEPARATORS}
    most = max(map(len, alike.values()))
    aligned = _alike([line.split() for line in sample])
    if len(aligned) > max(1, 4 * most) and (most <= 1 or aligned[-1] == sample[-1].split()):
        return _ALIGNED

    def merit(separator: str) -> tuple[int, int]:
        rows = alike[separator]
        names = max(sum(bool(re.fullmatch(r"\D*[^\W\d]\D*", cell)) for cell in row) for row in rows)
        return names, len(rows) * len(rows[0])

    return max((each for each in _SEPARATORS if 2 * len(alike[each]) >= most), key=merit) if most else ","


def _alike(rows: list[list[str]]) -> list[list[str]]:
    """The rows of the width, above one, that holds the most separators."""
    widths = Counter(len(row) for row in rows if len(row) > 1)
    usual = max(widths, key=lambda width: widths[width] * (width - 1), default=0)
    return [row for row in rows if len(row) == usual]


def _blocks(stream: TextIO, separator: str) -> Iterator[pl.DataFrame]:
    cell = f'(?:"(?:[^"]|"")*"|[^"{separator}]*)'
    well_quoted = f"^{cell}(?:[{separator}]{cell})*$"
    first = 1
    while text := _read_lines(stream, BLOCK_CHARACTERS):
        lines = pl.Series([text.removesuffix("\n")]).str.split("\n").explode()
        if separator == _ALIGNED:
            yield from _split(lines.str.strip_chars().str.replace_all(r"\s+", "\t"), first, "\t", False)
        elif '"' not in text or lines.str.contains(well_quoted).all():
            yield from _split(lines, first, separator, '"' in text)
        else:
            rows, first = _parse_irregular(lines.to_list(), stream, first, separator)
            yield from blocks_from_rows(rows)
            continue
        first += len(lines)


def _split(lines: pl.Series, first: int, separator: str, quoted: bool) -> Iterator[pl.DataFrame]:
    bare = lines.str.replace_all('"[^"]*"', "") if quoted else lines
    counts = bare.str.count_matches(separator, literal=True) + 1
    width = int(counts.to_numpy().max())
    check_width(width)
    schema = {str(position): pl.String for position in range(width)}
    height = BLOCK_CELLS // width
    for start in range(0, len(lines), height):
        part = lines.slice(start, height)
        # A full header keeps polars from taking the width of the first row, or a compressor's magic number.
        text = f"{separator.join(schema)}\n{part.str.join(chr(10)).item()}\n"
        cells = pl.read_csv(
            text.encode(), separator=separator, schema=schema, quote_char='"' if quoted else None
        )
        numbers = pl.int_range(first + start, first + start + len(part), eager=True)
        yield make_block(numbers, counts.slice(start, height), cells)


def _parse_irregular(lines: list[str], stream: TextIO, first: int, separator: str) -> tuple[list[Row], int]:
    """The rows that start in `lines` (the last may run on into `stream`), and the next line number."""
    spanned: list[str] = []

    def feed() -> Iterator[str]:
        # The last, empty line makes a quote that is still open at the end of the file span two lines.
        for line in chain((line + "\n" for line in lines), iter(lambda: _read_line(stream), ""), ["\n"]):
            spanned.append(line)
            yield line

    reader = csv.reader(feed(), delimiter=separator, skipinitialspace=True)
    rows = []
    while reader.line_num < len(lines):
        line = first + reader.line_num
        spanned.clear()
        try:
            cells = next(reader)
        except csv.Error:
            raise _open_quote(line) from None
        if len(spanned) > 1 and _swallows_rows(spanned, len(cells), separator):
            raise _open_quote(line)
        rows.append(Row(line, cells))
    return rows, first + reader.line_num


def _swallows_rows(lines: list[str], width: int, separator: str) -> bool:
    """Whether a row of several lines is really several rows, joined by a stray quote."""
    cell = f'(?: *"(?:[^"]|"")*+" *|(?! *")[^\n{separator}]*+)'
    if not re.fullmatch(f"{cell}(?:[{separator}]{cell})*\n?", "".join(lines)):
        return True
    return width > 2 and lines[0].count(separator) == lines[-1].count(separator) >= width - 1


def _open_quote(line: int) -> InputError:
    return InputError("file", f"a quotation mark on line {line} is not closed, and hides the rows after it")

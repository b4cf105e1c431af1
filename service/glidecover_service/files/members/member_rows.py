"""Sorts a file's rows into members and the rest (titles, repeated headers, totals, notes).

A row is skipped only where it cannot be a member. Any doubtful row is kept, to be advised or refused.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain, repeat

import numpy as np
import polars as pl

from glidecover.errors import InputError
from glidecover_service.files.members.column_sample import BLANKS, ColumnSample
from glidecover_service.files.members.header import Header
from glidecover_service.files.members.header_rows import named_fields
from glidecover_service.files.tabular.numbers import scan_numbers
from glidecover_service.files.tabular.table import rows_of
from glidecover_service.platform.problems import TooLarge

MAX_ROWS = 10_000_000
SUMMARY_LABEL = (
    r"(?i)^\W*(?:(?:grand|sub|report|plan|fund|payroll|page|file)\W?)?"
    r"(?:totals?|sum|average|mean|count|trailer|trl|eof|end|[0-9,]+ (?:records?|rows?|members?)"
    r"|(?:number of|record|row|member) ?(?:records|rows|members|count))"
    r"(?:[\s:].*|\W*)$"
)
# A sum of dates written as 19810203 is not like this.
_DATE_LIKE = (
    r"^(?:[0-9]{5}|(?:19|20)[0-9]{6}|[0-3]?[0-9]{3}(?:19|20)[0-9]{2})(?:\.0+)?$"
    r"|[0-9][-/. ]\w+[-/., ]+[0-9]|\pL.*[0-9]"
)
_FOOTNOTE = r"(?i)^(?:[*#]+ |(?:notes?|source|generated|printed|exported)[ :])"
_MOST_HEADERS_CHECKED = 50


@dataclass(frozen=True)
class MemberRows:
    rows: pl.DataFrame
    """`line`, `ragged`, `personal` (the id is also a name or tax number in its row), and a text column for
    each position that is read."""
    skipped: pl.DataFrame
    """`line` and `reason`."""
    unread: dict[int, ColumnSample]
    """What each column holds that is not read and may matter."""


def read_member_rows(blocks: Iterable[pl.DataFrame], header: Header, sampled: list[int]) -> MemberRows:
    read = sorted(str(position) for found in header.positions.values() for position in found)
    unread = {position: ColumnSample() for position in sampled}
    kept, skipped, count = [], [], 0
    for block in blocks:
        missing = [str(position) for position in range(block.width - 2, len(header.cells))]
        block = block.with_columns(pl.lit("").alias(name) for name in missing)
        block = block.filter(~pl.col("line").is_in(header.lines))
        if (count := count + len(block)) > MAX_ROWS:
            raise TooLarge(f"The file has more than the limit of {MAX_ROWS:,} rows.")
        others = _non_member_lines(block, header)
        skipped.append(others)
        block = block.filter(~pl.col("line").is_in(others["line"].implode()))
        beyond = [pl.col(name) != "" for name in block.columns[2 + len(header.cells) :]]
        overflows = pl.any_horizontal(False, *beyond)
        kept.append(block.select("line", "cells", *read, overflows=overflows, personal=_personal(header)))
        # A row that is longer than the header has shifted, unless most rows end in an empty cell too many.
        long = pl.col("cells") > len(header.cells)
        aligned = block.filter(~overflows & (~long | (long.sum() > max(1, len(block) / 2))))
        dated = (~pl.col(str(position)).is_in(BLANKS) for position in header.columns("exit_date"))
        has_exit_date = aligned.with_columns(left=pl.any_horizontal(False, *dated))["left"]
        for position, sample in unread.items():
            sample.add(aligned[str(position)], has_exit_date)
    skipped += [
        skipped[0].clear(1).select(line=pl.lit(line, pl.Int32), reason=pl.lit("units"))
        for line in header.lines[1:]
    ]
    rows = pl.concat(kept)
    totals = _sum_rows(rows, header)
    skipped.append(totals.to_frame().with_columns(reason=pl.lit("total")))
    if len(totals):
        rows = rows.filter(~pl.col("line").is_in(totals.implode()))
    if rows.is_empty():
        raise InputError("file", "has a header but no members")
    return MemberRows(_mark_ragged(rows, header), pl.concat(skipped).sort("line"), unread)


def _cell(header: Header, *fields: str) -> pl.Expr:
    """The text of the first of these fields that the file has."""
    found = [header.positions[field][0] for field in fields if field in header.positions]
    return pl.col(str(found[0])) if found else pl.lit("")


def _non_member_lines(block: pl.DataFrame, header: Header) -> pl.DataFrame:
    """The lines in a block that are not members, and what they are."""
    born, identifier = _cell(header, "birth_date", "age"), _cell(header, "id")
    full = born.str.contains("[0-9]") & _cell(header, "balance").str.contains("[0-9]")
    short = pl.col("cells") < len(header.cells)
    above = pl.col("line") < min(header.lines, default=0)
    labelled_id = identifier.str.contains(SUMMARY_LABEL)
    doubtful = block.filter(~full | short | labelled_id)

    cells = [pl.col(name) for name in block.columns[2:]]
    headings = chain(header.cells, repeat(""))
    heads = [
        cell.str.to_lowercase() == heading.lower() for cell, heading in zip(cells, headings, strict=False)
    ]
    filled = pl.sum_horizontal(cell != "" for cell in cells)
    first = pl.coalesce(pl.when(cell != "").then(cell) for cell in cells)
    # A member's row has a sex, an id of its own or a date, whatever the member is called.
    nobody = ~born.str.contains(_DATE_LIKE) & (_cell(header, "sex") == "")
    nobody &= (identifier == "") | labelled_id
    labelled = pl.any_horizontal(cell.str.contains(SUMMARY_LABEL) for cell in cells)
    trailer = short & (cells[0].str.contains(SUMMARY_LABEL) | (cells[0] == "T")) & (filled <= 4)
    prose = first.str.contains(r"\pL\S*\s+\S*\pL|^[^\pL\pN]+$|^```|(?i)^page \d") | labelled
    read = {position for found in header.positions.values() for position in found}
    telling = [
        cells[position]
        for position, heading in enumerate(header.headings)
        if position in read or heading.is_person or heading.is_tax_number
    ]
    reasons = doubtful.with_columns(
        reason=pl.when(above)
        .then(pl.lit("title"))
        .when(pl.all_horizontal(heads))
        .then(pl.lit("repeated header"))
        .when((labelled & nobody & (~full | ("age" not in header.positions))) | trailer)
        .then(pl.lit("total"))
        .when(
            (filled == 1)
            & (((cells[0] != "") & prose) | pl.all_horizontal(True, *(cell == "" for cell in telling)))
        )
        .then(pl.lit("note"))
        .when(short & ~full & cells[0].str.contains(_FOOTNOTE))
        .then(pl.lit("note"))
    )
    unexplained = reasons.filter(
        pl.col("reason").is_null() & ~pl.any_horizontal(full, born == "", filled < 3)
    )
    _refuse_other_headers(unexplained.filter(~born.str.contains("[0-9]")).drop("reason"))
    return reasons.select("line", "reason").drop_nulls()


def _refuse_other_headers(rows: pl.DataFrame) -> None:
    for line, cells in rows_of(rows.head(_MOST_HEADERS_CHECKED)):
        if len(named_fields(cells)) >= 3:
            raise InputError(
                "file", f"line {line} is a second header, with other columns. Send each table as its own file"
            )


def _personal(header: Header) -> pl.Expr:
    identifier = _cell(header, "id")
    same = [pl.lit(False)]
    for position, heading in enumerate(header.headings):
        cell = pl.col(str(position))
        if heading.is_tax_number:
            digits = cell.str.replace_many([" ", "-"], [""]).str.strip_chars_start("0")
            own = identifier.str.replace_many([" ", "-"], [""]).str.strip_chars_start("0")
            same.append((digits == own) & (digits.str.len_bytes() >= 7))
        elif heading.is_person and [position] != header.positions.get("id"):
            same.append((cell == identifier) & cell.str.contains(r"^\D+$"))
    return pl.any_horizontal(same)


def _sum_rows(rows: pl.DataFrame, header: Header) -> pl.Series:
    """The last row's line, if it is no one in particular and its balance is the sum of the others."""
    identifier, born = _cell(header, "id"), _cell(header, "birth_date", "age")
    nobody = ((identifier == "") & (born == "")) | (
        identifier.str.contains(SUMMARY_LABEL) & ("age" in header.positions)
    )
    last = rows.tail(1).filter(nobody)["line"]
    if len(last):
        scan = scan_numbers(rows.select(_cell(header, "balance")).to_series())
        for balances in scan.point, scan.comma:
            if abs(np.nansum(balances[:-1]) - balances[-1]) < 1 < balances[-1]:
                return last
    return last.clear()


def _mark_ragged(rows: pl.DataFrame, header: Header) -> pl.DataFrame:
    """Mark each row with a cell too many or too few, which may have every later value in the wrong column.

    Some programs leave off, or add, empty cells at the end of each row, so the usual count is allowed too.
    """
    named = max(
        (position + 1 for position, cell in enumerate(header.cells) if cell), default=len(header.cells)
    )
    counts = np.bincount(rows["cells"].to_numpy())
    usual = int(counts.argmax())
    allowed = {len(header.cells), named}
    # Behind a last column that is not read, an extra empty cell could as well be a shift.
    checkable = usual < named or any(named - 1 in found for found in header.positions.values())
    if checkable and counts[usual] > max(1, len(rows) / 2):
        allowed |= {usual, *range(usual, named)}
    ragged = pl.col("overflows") | ~pl.col("cells").is_in(list(allowed))
    return rows.with_columns(ragged=ragged).drop("cells", "overflows")

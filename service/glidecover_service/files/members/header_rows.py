"""Finds the header, and joins its rows into one heading for each column."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from glidecover.errors import InputError
from glidecover_service.files.members.headings import PAYING_IN, read_heading
from glidecover_service.files.members.mapping import PAID_IN, read_mapping
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.headings import SEARCHED_ROWS, find_header, folded

_UNIT_WORDS = "|years|yrs|text|date|code|mf|fraction|decimal|number|currency|amount|rate"
# Words that change what the heading under them means, without naming anything themselves.
_QUALIFYING = re.compile(r"\b([ymq]td|to date|last|net|hourly|insurance|tax file|social security)\b")


class HeaderRows(NamedTuple):
    lines: tuple[int, ...]
    """The header's line, and that of a second row under it. Empty if the file has no header."""
    cells: list[str]
    """The header's own row."""
    texts: list[str]
    """The same, joined with the groups or units in the row above or below."""


def has_header(rows: Sequence[Row], options: ReadingOptions) -> bool:
    return _find(rows, options) is not None


def named_fields(cells: Sequence[str]) -> set[str]:
    return {field for cell in cells if cell and (field := read_heading(cell).field)}


def read_header_rows(rows: Sequence[Row], options: ReadingOptions) -> HeaderRows:
    """Find the header among the file's first `rows`, and join it to any groups above it or units below."""
    if options.header_line == 0:
        widths = [len(row.cells) for row in rows]
        blank = [""] * max(widths, key=widths.count)
        return HeaderRows((), blank, blank)
    if options.header_line is None:
        at = _find(rows, options)
    else:
        at = next((at for at, row in enumerate(rows) if row.line == options.header_line), None)
    if at is None:
        raise InputError(
            "header_line",
            f"no header was found in the first {SEARCHED_ROWS} rows. Usual headings are Member No, Date of Birth, "
            "Salary, Contribution Rate and Account Balance. Name others with `columns`; for a file with no "
            "header, also set `header_line` to 0",
        )
    line, cells = rows[at]
    lines, texts = [line], cells
    # Above the header, a lone cell is a title for the whole file unless it stands over a later column.
    for above in [row for row in rows[max(at - 1, 0) : at] if any(row.cells[1:])]:
        if _holds_units(above.cells):
            texts = _with_units(texts, above.cells)
        elif above.line == line - 1 and _holds_headings(above.cells) and not _is_title(above.cells, texts):
            texts = _joined(above.cells, texts)[: len(texts)]
    for below in rows[at + 1 : at + 2]:
        if _holds_headings(below.cells) and _says_more(joined := _joined(texts, below.cells), texts):
            lines, texts = [line, below.line], joined
        elif _holds_units(below.cells):
            lines, texts = [line, below.line], _with_units(texts, below.cells)
    if options.header_line is None and not any(read_heading(text).thousands for text in texts):
        _refuse_thousands_in_title(rows[:at], line)
    return HeaderRows(tuple(lines), cells + [""] * (len(texts) - len(cells)), texts)


def _find(rows: Sequence[Row], options: ReadingOptions) -> int | None:
    """The first row that names several fields. A title may happen to name two, and a row of groups more."""
    mapped = {folded(column) for given in read_mapping(options.columns).values() for column in given}
    searched = [cells for _, cells in rows[:SEARCHED_ROWS]]
    scores = [len(named_fields(cells)) + len(mapped & {folded(cell) for cell in cells}) for cells in searched]
    if max(scores, default=0) < 2:
        # Headings may be broken over two rows, so that neither names anything alone.
        scores = [0] + [
            len(named_fields(_joined(upper, lower))) if _holds_headings(upper + lower) else 0
            for upper, lower in pairwise(searched)
        ]
    if found := find_header(
        len(scores), lambda at: scores[at] >= 3, lambda at, below: scores[below] < scores[at]
    ):
        return found[0]
    return scores.index(max(scores)) if max(scores) >= 2 else None


def _refuse_thousands_in_title(titles: Sequence[Row], header_line: int) -> None:
    for line, cells in titles:
        if re.search(r"[$'’(]\s*000s?\b|\bthousands\b", " ".join(cells), re.IGNORECASE):
            raise InputError(
                "header_line",
                f"line {line} speaks of thousands, but no heading says which columns are in them. Add $000 to each "
                f"such heading or, if none is, set `header_line` to {header_line}",
            )


def _holds_units(cells: list[str]) -> bool:
    return all(re.fullmatch(_UNIT_WORDS, read_heading(cell).core) for cell in cells)


def _with_units(texts: list[str], cells: list[str]) -> list[str]:
    units = [cell if not read_heading(cell).core else "" for cell in cells] + [""] * len(texts)
    return [f"{text} {unit}".strip() for text, unit in zip(texts, units, strict=False)]


def _holds_headings(cells: list[str]) -> bool:
    """Whether a row could be headings. A member's row has a number, and a title's label ends in a colon."""
    return not any(re.fullmatch(r"[\W\d]*\d[\W\d]*|.*:", cell) and read_heading(cell).core for cell in cells)


def _is_title(upper: list[str], lower: list[str]) -> bool:
    """Whether `upper` is a title: it fills the first few cells and stops, and completes no heading."""
    filled = sum(map(bool, upper))
    completes = any(
        read_heading(f"{above} {below}").field and not read_heading(below).field
        for above, below in zip(upper, lower, strict=False)
    )
    return all(upper[:filled]) and filled < len(lower) and not completes


def _says_more(joined: list[str], texts: list[str]) -> bool:
    def named(row: list[str]) -> set[tuple[int, str, object]]:
        headings = enumerate(map(read_heading, row))
        return {(at, heading.field, heading.source) for at, heading in headings if heading.field}

    return bool(named(joined) - named(texts))


def _joined(upper: list[str], lower: list[str]) -> list[str]:
    """Join two rows of headings. An upper cell is a heading's first words, or a group over the blanks after it."""
    texts, group = [], ""
    for above, below in zip_longest(upper, lower, fillvalue=""):
        group = above or group
        both, alone, over = read_heading(f"{group} {below}"), read_heading(below), read_heading(group)
        qualified = over.is_unrelated or _QUALIFYING.search(over.words)
        if not below or above == below:
            texts.append(above)
        elif not above and alone.field is not None and (alone.field not in PAID_IN or not over.core):
            texts.append(below)  # Nothing shows where a group ends, and this heading needs none.
        elif both.field is not None:
            texts.append(both.text)
        elif over.field is not None and _holds_units([below]):
            texts.append(group)
        elif not above and over.is_unrelated and PAYING_IN.search(alone.words):
            texts.append(f"{below} (perhaps grouped)")  # This names no field, so it is asked about.
        elif qualified or (above and alone.field is None):
            texts.append(both.text)
        else:
            period = over.period if above and not alone.period else None
            texts.append(f"{below} {period.replace('_', ' ')}" if period else below)
    return texts

"""Splits a sheet into its tables, which may stand one under another or side by side, or share their rows."""

import re
from dataclasses import replace
from itertools import pairwise

from glidecover.errors import InputError
from glidecover_service.files.mortality.layout import (
    Layout,
    find_ages_header,
    find_layout,
    holds_figures,
    is_label,
    key_named,
    read_header,
    whole,
)
from glidecover_service.files.mortality.measures import Measure, measure_of
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.headings import words

# Bounds the work on a sheet. The largest published sheets have about a dozen tables.
_MOST_TABLES = 50
# A header may have this many rows of units or symbols between it and its figures.
_SUBHEADINGS = 4
# A column that counts in ones for this many rows holds ages, if its header suggests so.
_COUNTING_ROWS = 3


def find_layouts(rows: list[Row]) -> list[Layout]:
    """Find a sheet's tables. Each of several is captioned by its nearest own title, and has the notes of all."""
    blocks = []
    for section in _one_under_another(rows):
        for block in _side_by_side(section):
            blocks.append(block)
            if len(blocks) > _MOST_TABLES:
                raise InputError("file", f"it holds more than {_MOST_TABLES} tables: keep one")
    layouts = [find_layout(block) for block in blocks]
    if len(layouts) == 1:
        return _by_label(layouts[0])
    notes = " | ".join(dict.fromkeys(layout.notes for layout in layouts))
    shared = set.intersection(*(set(layout.titles) for layout in layouts))
    return [
        replace(
            layout,
            notes=notes,
            caption=next((line for line in layout.titles[::-1] if line not in shared), ""),
        )
        for layout in layouts
    ]


def _by_label(layout: Layout) -> list[Layout]:
    """Split a table whose ages repeat, by columns of words such as a region or a measure."""
    keys = [tuple(row.cell(at) for at in layout.keys.values()) for row in layout.rows]
    ages = len(set(keys))
    if ages == len(keys):
        return [layout]
    labels, count = [""] * len(keys), 1
    for position in sorted(set(range(len(layout.rows[0].cells))) - set(layout.keys.values())):
        cells = [row.cell(position) for row in layout.rows]
        if len(texts := set(cells)) <= _MOST_TABLES and "" not in texts and any(map(is_label, texts)):
            finer = [f"{label} {cell}".strip() for label, cell in zip(labels, cells, strict=True)]
            if len(set(finer)) > count:
                labels, count = finer, len(set(finer))
    # Each table must have every age once, or the repeats are slips.
    if not ages * count == len(set(zip(labels, keys, strict=True))) == len(keys):
        return [layout]
    if count > _MOST_TABLES:
        raise InputError("file", f"it holds more than {_MOST_TABLES} tables: keep one")
    rows: dict[str, list[Row]] = {}
    for label, row in zip(labels, layout.rows, strict=True):
        rows.setdefault(label, []).append(row)
    # Under a header that says only "value", the labels may say what the figures are.
    measured = {measure_of(label, "") for label in rows} & {Measure.DEATH_RATE, Measure.EXPOSURE}
    values = [each for each in layout.columns if measured and words(each.header) in ("value", "obs value")]
    return [
        replace(
            layout,
            rows=own,
            titles=[*layout.titles, label],
            caption="" if values else label,
            columns=[column._replace(header=label) for column in values] or layout.columns,
        )
        for label, own in rows.items()
    ]


def _one_under_another(rows: list[Row]) -> list[list[Row]]:
    """Split rows at each new header, unless it only repeats the last, with no title, as on a new page."""
    top, start = find_ages_header(rows)
    header = rows[top].cells
    keys, _ = read_header(header) or ({}, [])
    key = keys["age"] if "age" in keys else keys["year"]
    cuts, after_figures = [0], start + 1
    for index, row in enumerate(rows[start + 1 :], start + 1):
        if whole(row.cell(key)):
            after_figures = index + 1
        elif read_header(row.cells) and any(map(holds_figures, rows[index + 1 : index + 2 + _SUBHEADINGS])):
            if after_figures > cuts[-1] and (row.cells != header or index > after_figures):
                cuts.append(after_figures)
            header = row.cells
        elif holds_figures(row):
            after_figures = index + 1
    return [rows[first:end] for first, end in pairwise([*cuts, len(rows)])]


def _side_by_side(rows: list[Row]) -> list[list[Row]]:
    """Split rows at each column of ages. Cells keep their places, so that messages can give them."""
    top, start = find_ages_header(rows)
    header = list(rows[top].cells)
    ages = [position for position, cell in enumerate(header) if key_named(cell) == "age"]
    for position in range(ages[0] + 2, len(header) - 1) if ages else ():
        if header[position + 1] and _holds_ages(header[position], rows[start:], position):
            header[position] = "age"
    ages = [position for position, cell in enumerate(header) if key_named(cell) == "age"]
    # One table may give its ages twice, by last and by next birthday: side by side, or with one at its far end.
    starts = [
        at
        for before, at in pairwise(ages)
        if header[at] == header[before] or (at > before + 1 and any(header[at + 1 :]))
    ]
    if not starts:
        return [rows]
    rows = [*rows[:top], Row(rows[top].line, header), *rows[top + 1 :]]
    edges = [0]
    for position in starts:
        while key_named(header[position - 1]) in ("year", "sex"):
            position -= 1
        edges.append(position)
    blocks = []
    for left, right in pairwise([*edges[: _MOST_TABLES + 1], max(len(row.cells) for row in rows)]):
        if not read_header(header[left:right]):
            raise InputError("file", "it has a column of ages with no figures to its right: remove it")
        block = [
            # A title that has its row to itself is for every table.
            row
            if index < top and not any(row.cells[1:])
            else Row(row.line, [""] * left + row.cells[left:right])
            for index, row in enumerate(rows)
        ]
        blocks.append([row for row in block if any(row.cells)])
    return blocks


def _holds_ages(header: str, body: list[Row], position: int) -> bool:
    """Whether a column such as "Age of women", or y beside qy, gives the ages of the columns after it."""
    if not re.search(r"\bage\b|^y$", words(header)):
        return False
    ages = [int(match[1]) for row in body if (match := whole(row.cell(position)))][:_COUNTING_ROWS]
    return len(ages) == _COUNTING_ROWS and all(abs(after - before) == 1 for before, after in pairwise(ages))

"""Turns the SOA library's CSV or Excel export of a table back into XTbML, so that one reader judges both.

An export has rows of a label and its value, and then, for each of its tables, more such rows and a grid.
"""

from itertools import pairwise
from xml.etree.ElementTree import Element, SubElement

from glidecover.errors import InputError
from glidecover_service.files.mortality.layout import Figure
from glidecover_service.files.mortality.options import UploadOptions
from glidecover_service.files.mortality.series import numbers_in
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.headings import words

_HEADING_TAGS = {
    "table name": "TableName",
    "table description": "TableDescription",
    "content type": "ContentType",
    "provider name": "ProviderName",
    "table reference": "TableReference",
}
_TABLE_TAGS = {"table description": "TableDescription", "scaling factor": "ScalingFactor"}
_TABLE, _AXES, _GRID = "table", "row column if applicable axis name", "row column"
# An export's first grid starts on about its 22nd row.
_GRID_WITHIN = 60


def is_soa_export(rows: list[Row]) -> bool:
    return {"table name", _TABLE, _GRID} <= set(map(_label, rows[:_GRID_WITHIN]))


def as_xtbml(rows: list[Row], options: UploadOptions) -> Element:
    margin = min(next(position for position, cell in enumerate(row.cells) if cell) for row in rows)
    rows = [Row(row.line, row.cells[margin:]) for row in rows]
    starts = [index for index, row in enumerate(rows) if _label(row) == _TABLE]
    root = Element("XTbML")
    _add_labelled(SubElement(root, "ContentClassification"), rows[: starts[0]], _HEADING_TAGS)
    for start, end in pairwise([*starts, len(rows)]):
        grid = next((index for index in range(start, end) if _label(rows[index]) == _GRID), None)
        if grid is None:
            raise InputError("file", f"the table that starts on line {rows[start].line} has no figures")
        table = SubElement(root, "Table")
        about = SubElement(table, "MetaData")
        _add_labelled(about, rows[start:grid], _TABLE_TAGS)
        for axis in (
            cell for row in rows[start:grid] if _label(row) == _AXES for cell in row.cells[1:] if cell
        ):
            SubElement(SubElement(about, "AxisDef"), "AxisName").text = axis
        _add_values(SubElement(table, "Values"), rows[grid], rows[grid + 1 : end], options)
    return root


def _label(row: Row) -> str:
    return words(next(filter(None, row.cells)))


def _add_labelled(parent: Element, rows: list[Row], tags: dict[str, str]) -> None:
    for row in rows:
        if tag := tags.get(_label(row)):
            SubElement(parent, tag).text = row.cell(1)


def _add_values(values: Element, header: Row, rows: list[Row], options: UploadOptions) -> None:
    has_one_column = not any(header.cells[2:])
    cells = [(row, position) for row in rows for position, text in enumerate(row.cells) if position and text]
    figures = [
        Figure(row.line, position, None, 0, None, False, row.cells[position]) for row, position in cells
    ]
    for (row, position), number in zip(cells, numbers_in(figures, options).tolist(), strict=True):
        if not header.cell(position):
            raise InputError("file", f"line {row.line} has more figures than the header has columns")
        axis = SubElement(values, "Axis", {} if has_one_column else {"t": row.cells[0]})
        SubElement(axis, "Y", t=row.cells[0] if has_one_column else header.cells[position]).text = repr(
            number
        )

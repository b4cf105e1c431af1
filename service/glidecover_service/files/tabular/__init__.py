"""Reads the tables that people upload, as delimited text in any usual encoding or as an Excel workbook.

    table = open_table(content, max_bytes=limit)
    for line, cells in table.rows(): ...        # small files: trimmed text cells, blank rows left out
    for block in table.blocks(): ...            # large files: the same, as polars frames

A workbook's error cells read as #ERROR, and a sheet whose formulas were never calculated is refused. Titles, headers
and totals are rows like any other. The readers of member files, mortality files and histories then share `sheets`,
`headings`, `numbers`, `dates` and `questions`. Errors are `InputError`s on `file` or on the option that settles them,
or `TooLarge`. None quotes the file's content.
"""

from glidecover_service.files.tabular.numbers import parse_numbers
from glidecover_service.files.tabular.sheets import open_table
from glidecover_service.files.tabular.table import Row, Table

__all__ = ["Row", "Table", "open_table", "parse_numbers"]

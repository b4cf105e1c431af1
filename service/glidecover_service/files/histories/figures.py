"""Reads the cells of a sheet's chosen columns as fractions or levels, and refuses figures that cannot be as labelled.

A unit is taken from the cells' per cent signs, the heading or the `unit` option. Failing those, it is recognised only
where the sheet has stock returns, whose size leaves no doubt, and every other column is of a usual size in the same
unit. Otherwise it is asked for.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind, about
from glidecover_service.files.choices import RateUnit
from glidecover_service.files.histories.columns import Column
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.histories.sheets import within
from glidecover_service.files.tabular.headings import words
from glidecover_service.files.tabular.numbers import (
    NumberScan,
    choose_mark,
    hundredths,
    scan_numbers,
)
from glidecover_service.files.tabular.questions import ask

_BLANKS = {"", ".", "..", "...", "-", "–", "—", "na", "n/a", "n.a.", "#n/a", "#error", "nan", "null", "none"}
# Publishers' own marks: the Federal Reserve's "no data", and Kenneth French's.
_BLANKS |= {"nd", "-99.99", "-999"}
_SCALES: dict[RateUnit, float] = {"fraction": 1.0, "percent": 0.01}
_UNIT_CELLS: dict[str, RateUnit] = {
    "percent": "percent",
    "per cent": "percent",
    "%": "percent",
    "fraction": "fraction",
}
# The usual size of a year's figures, of stocks and of anything else. Each range spans less than a factor of 100,
# so that no column fits both units.
_USUAL_STOCKS, _USUAL_OTHERS = (0.04, 1.0), (0.005, 0.3)
_FEWEST_TO_RECOGNISE = 10
# No market has kept up such a size for a quarter of its history.
_IMPOSSIBLE = 1.0
# Bills or inflation of this size a year, in periods shorter than a year, are yearly rates in all likelihood.
_LIKE_YEARLY_RATES, _PERHAPS_YEARLY_RATES = 0.18, 0.08
# A level that loses a fifth in more than a fifth of its periods is a rate.
_STEEP_FALL = 0.2
# Rounding that moves a level by this share is as large as a quarter's inflation.
_COARSE = 0.005

UNUSUAL = NoticeKind(
    "history_unusual_size",
    "Its figures come to about {size:.2%} a year, which is unusual. Check their unit, and that each return is for "
    "one period and not a yearly rate.",
)
ROUNDED = NoticeKind(
    "history_levels_rounded",
    "Its levels up to {year} have so few digits that rounding distorts the change from one period to the next. "
    "Longer periods, or a later start, lessen that.",
)


@dataclass(frozen=True)
class Figures:
    """A column's figures, one for each dated row, with NaN for a blank. `how` tells how its unit was known."""

    column: Column
    values: Floats
    how: str
    notices: list[Notice]


def read_figures(chosen: Sequence[Column], rows_a_year: float, options: HistoryOptions) -> list[Figures]:
    """Read one sheet's `chosen` columns. Its stock returns show the unit even where they are not among them."""
    if not chosen:
        return []
    witness = [] if any(each.meaning.series == "stock_return" for each in chosen) else _stock_returns(chosen)
    columns = [*chosen, *witness]
    cells = [_cells(column) for column in columns]
    scans = [scan_numbers(each) for each in cells]
    with within(columns[0].sheet.label):
        mark = choose_mark(scans, options.decimal_mark)
    written, units = {}, {}
    for column, texts, scan in zip(columns, cells, scans, strict=True):
        written[column] = values = scan.values(mark)
        _refuse(
            column, np.isnan(values) & (np.array(texts) != ""), "is not a number; leave it blank if unknown"
        )
        if column.meaning.form != "level" and not np.isnan(values).all():
            units[column] = _stated_unit(column, scan, values, options)
    sizes = {column: _size(column, written[column], rows_a_year) for column in units}
    figures = []
    for column, values in written.items():
        if column in units:
            unit, how = units[column] or (_evident_unit(column, units, sizes, written), "their size")
            values = hundredths(values) if unit == "percent" else values
            notices = _check_rates(column, values, unit, rows_a_year)
            how = f"in {'per cent' if unit == 'percent' else 'fractions'} (known from {how})"
            figures.append(Figures(column, values, how, notices))
        elif not np.isnan(values).all():
            figures.append(Figures(column, values, "", _check_levels(column, values)))
    return [each for each in figures if each.column not in witness]


def _cells(column: Column) -> list[str]:
    """The column's cells, less the signs for a blank, and less those before the years kept that cannot serve."""
    cells = ["" if text.lower() in _BLANKS else text for text in column.cells]
    if lead := column.sheet.dated.lead:
        scan = scan_numbers(cells[:lead])
        least = {"level": 0, "yield": -np.inf}.get(column.meaning.form, np.inf)
        cells[:lead] = np.where(np.fmax(scan.point, scan.comma) > least, cells[:lead], "").tolist()
    return cells


def _stock_returns(chosen: Sequence[Column]) -> list[Column]:
    """The sheet's first recognised column of stock returns, unless it is being read as something else."""
    taken = {each.position for each in chosen}
    return [
        Column(sheet, position, heading, meaning)
        for sheet in {each.sheet for each in chosen}
        for position, (heading, meaning) in sheet.recognised.items()
        if meaning.series == "stock_return" and meaning.form != "level" and position not in taken
    ][:1]


def _refuse(column: Column, faults: Flags, cause: str, field: str = "file") -> None:
    for index in np.flatnonzero(faults)[:1]:
        raise InputError(field, f"{column.label}: line {column.sheet.dated.rows[index].line} {cause}")


def _stated_unit(
    column: Column, scan: NumberScan, values: Floats, options: HistoryOptions
) -> tuple[RateUnit, str] | None:
    if scan.percent.any():
        _refuse(
            column, ~scan.percent & (np.abs(values) > 0), "has no per cent sign, while other lines have one"
        )
        return "percent", "their signs"
    above = (_UNIT_CELLS.get(words(name)) for name in column.sheet.header.names(column.position))
    if unit := column.meaning.unit or next(filter(None, above), None):
        return unit, "the heading"
    return (options.unit, "`unit`") if options.unit else None


def _is_steady(column: Column) -> bool:
    return column.meaning.series in ("bill_return", "inflation")


def _size(column: Column, values: Floats, rows_a_year: float, share: float = 0.75) -> float:
    """A typical figure, scaled to a year. A quantile is not moved by a crash or a hyperinflation."""
    scale = (
        1 if column.meaning.form == "yield" else rows_a_year if _is_steady(column) else math.sqrt(rows_a_year)
    )
    return float(np.nanquantile(np.abs(values), share)) * scale


def _is_usual(column: Column, size: float) -> bool:
    least, most = _USUAL_STOCKS if column.meaning.series == "stock_return" else _USUAL_OTHERS
    return least <= size <= most


def _evident_unit(
    column: Column,
    units: dict[Column, tuple[RateUnit, str] | None],
    sizes: dict[Column, float],
    written: dict[Column, Floats],
) -> RateUnit:
    stocks = [
        each
        for each in units
        if each.meaning.series == "stock_return" and (~np.isnan(written[each])).sum() >= _FEWEST_TO_RECOGNISE
    ]
    witnesses = [*stocks, *(each for each, stated in units.items() if stated is None)]
    for unit, scale in _SCALES.items():
        if stocks and all(_is_usual(each, sizes[each] * scale) for each in witnesses):
            return unit
    each_its_own = "Columns that differ need their own `column`, as in bond_return_percent=HEADING"
    raise ask(
        "unit",
        f"{column.label}: nothing shows whether 5% is written 5 or 0.05. {each_its_own}",
        list(_SCALES),
    )


def _check_rates(column: Column, values: Floats, unit: RateUnit, rows_a_year: float) -> list[Notice]:
    size, middle = (_size(column, values, rows_a_year, share) for share in (0.75, 0.5))
    is_stock = column.meaning.series == "stock_return"
    if size > _IMPOSSIBLE or (is_stock and unit == "percent" and _is_usual(column, 100 * size)):
        raise InputError(
            "unit",
            f"{column.label}: as {unit}, its figures come to about {size:.2%} a year, which cannot be right. Check "
            "`unit`. If they are levels, say so with `column`, as in stock_index=HEADING or cpi=HEADING",
        )
    _refuse(column, values <= -1, "is a loss of 100% or more; check the figure and its unit")
    known = values[~np.isnan(values)]
    if is_stock and unit == "percent" and _is_like_levels(known):
        raise InputError(
            "column",
            f"{column.label}: its figures never fall below zero and each follows the last, as levels do. If they "
            "are levels, say so with `column`, as in stock_index=HEADING",
        )
    within_year = _is_steady(column) and rows_a_year > 1
    if within_year and middle > _LIKE_YEARLY_RATES:
        raise InputError(
            "column",
            f"{column.label}: its figures add up to about {middle:.0%} a year, so they seem to be yearly rates and "
            "not each period's own. Give bills as short_yield or bill_index, and prices as cpi",
        )
    unusual = (size > 0 and not _is_usual(column, size)) or (within_year and middle > _PERHAPS_YEARLY_RATES)
    return [about(column.label, UNUSUAL(size=size))] if unusual else []


def _is_like_levels(known: Floats) -> bool:
    """Whether figures change by far less than their own spread, as levels do and returns do not."""
    return len(known) >= _FEWEST_TO_RECOGNISE and known.min() > 0 and np.diff(known).std() < known.std() / 2


def _check_levels(column: Column, values: Floats) -> list[Notice]:
    hint = "If the figures are returns or rates, say so with `column`, as in inflation=HEADING"
    _refuse(column, values <= 0, f"is not above zero, as a level must be. {hint}", "column")
    known = values[~np.isnan(values)]
    if (known[1:] < (1 - _STEEP_FALL) * known[:-1]).sum() > max(_STEEP_FALL * len(known), 2):
        raise InputError("column", f"{column.label}: its figures jump about too much to be levels. {hint}")
    last_digit = next((10.0**-places for places in range(4) if (known.round(places) == known).all()), 0.0)
    coarse = np.flatnonzero(last_digit > _COARSE * values)
    if column.meaning.series == "inflation" and len(coarse):
        return [about(column.label, ROUNDED(year=column.sheet.dated.days[coarse[-1]].year))]
    return []

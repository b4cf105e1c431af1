"""Reads a sheet of text cells as a table, a scale, or deaths or exposures."""

import re
from dataclasses import dataclass, replace

import numpy as np

from glidecover.arrays import Floats
from glidecover.assumptions.mortality import evidence
from glidecover.assumptions.mortality.evidence import ImprovementSign, RateUnit
from glidecover.assumptions.mortality.grids import Grid
from glidecover.errors import InputError
from glidecover_service.files.mortality.columns import choose, find_candidates, unread_rates
from glidecover_service.files.mortality.layout import Column, Figure, Layout, holds_rates
from glidecover_service.files.mortality.measures import COUNTS, Measure, has_australian_factors, unit_of
from glidecover_service.files.mortality.options import UploadKind, UploadOptions
from glidecover_service.files.mortality.sexes import sex_of_table
from glidecover_service.files.mortality.tables import find_layouts
from glidecover_service.files.tabular import Row, parse_numbers
from glidecover_service.files.tabular.questions import ask, listed

_LARGEST_FIGURE = 1e12
# Above this age real files have holes, where nobody was alive.
_NO_HOLES_BELOW = 90
# Infants die at ten or more times the rate of older children, and no scale has such a peak.
_INFANT_PEAK = 5


@dataclass(frozen=True)
class Series:
    """One measure for one sex. Rates are fractions, and improvement is positive where mortality falls."""

    measure: Measure
    sex: str | None
    grid: Grid
    column: Column
    label: str
    layout: Layout
    unit: RateUnit | None = None
    sign: ImprovementSign | None = None


def read_sheet(
    rows: list[Row], name: str, options: UploadOptions, assumed: Measure | None = None
) -> tuple[list[Series], list[str]]:
    """Read a sheet's series, and label the rates left unread. `assumed` is the measure of unnamed figures."""
    layouts = find_layouts(rows)
    candidates = find_candidates(layouts, name)
    # Before any cell is read, so that a sheet of unrelated columns is asked about and not picked apart.
    chosen = choose(candidates, options)
    figures = [list(each.layout.figures(each.column)) for each in chosen]
    if not all(figures):
        raise InputError("file", f"it has no figures under {listed([chosen[figures.index([])].label])}")
    values = numbers_in([figure for column in figures for figure in column], options)
    found = []
    for candidate, cells in zip(chosen, figures, strict=True):
        own, values = values[: len(cells)], values[len(cells) :]
        layout = candidate.layout
        measure = assumed if assumed and candidate.measure is Measure.UNNAMED else candidate.measure
        # An open age group's counts, or central rate, are not those of its first age.
        grouped = measure in (*COUNTS, Measure.CENTRAL_RATE)
        for sex, grid in _grids(cells, own, _by_birth_year(layout, options), drop_open=grouped).items():
            sex = sex or candidate.sex or sex_of_table(layout, name)
            series = Series(measure, sex, grid, candidate.column, candidate.label, layout)
            found.append(series if measure in COUNTS else _as_rates(series, cells, options))
    unread = unread_rates(candidates, chosen, options)
    if holds_rates([row for row in rows if row.line < layouts[0].rows[0].line]):
        unread.append("the rows above the header")
    return found, unread


def numbers_in(figures: list[Figure], options: UploadOptions) -> Floats:
    values = parse_numbers([figure.text for figure in figures], options.decimal_mark)
    if not (usable := np.abs(values) < _LARGEST_FIGURE).all():
        bad = figures[int(np.argmin(usable))]
        raise InputError("file", f"line {bad.line}, column {bad.position + 1} is not a usable number")
    return values


def _by_birth_year(layout: Layout, options: UploadOptions) -> bool:
    if options.years is not None:
        return options.years == "birth"
    if layout.by_birth_year or re.search(r"\(cohort 1x1\)", layout.notes):
        return True
    has_years = "year" in layout.keys or len(layout.columns[0].places) > 1
    if has_years and re.search(
        r"cohort|birth.?year|years? of birth", layout.notes + layout.columns[0].header, re.I
    ):
        raise ask(
            "years",
            "its titles speak of cohorts, so its years could refer to the calendar or to birth",
            ("calendar", "birth"),
        )
    return False


def _grids(figures: list[Figure], values: Floats, by_birth: bool, drop_open: bool) -> dict[str | None, Grid]:
    cells: dict[str | None, dict[tuple[int, int | None], float]] = {}
    for figure, value in zip(figures, values.tolist(), strict=True):
        year = figure.year + figure.age if by_birth and figure.year is not None else figure.year
        own = cells.setdefault(figure.sex, {})
        if (figure.age, year) in own:
            where = f"age {figure.age}" + ("" if figure.year is None else f" in {figure.year}")
            raise InputError("file", f"line {figure.line} gives {where} a second time")
        if not (drop_open and figure.open_ended):
            own[figure.age, year] = value
    grids = {sex: Grid.of(own) for sex, own in cells.items()}
    for grid in grids.values():
        known = ~np.isnan(grid.values)
        inside = np.maximum.accumulate(known) & np.maximum.accumulate(known[::-1])[::-1]
        if (holes := inside & ~known & (grid.ages < _NO_HOLES_BELOW)[:, None]).any():
            raise InputError("file", f"it has no figure for {grid.first(holes)}")
    return grids


def _as_rates(series: Series, figures: list[Figure], options: UploadOptions) -> Series:
    grid, layout, notes = series.grid, series.layout, series.layout.notes
    if has_australian_factors(layout) and np.nanmedian(grid.values) < -evidence.FASTEST_IMPROVEMENT:
        sign = options.improvement_sign or ImprovementSign.NEGATIVE
        unit = options.unit or unit_of(series.column, notes) or RateUnit.PERCENT
        options = options.model_copy(update={"unit": unit, "improvement_sign": sign})
    measure = _infer_measure(grid, notes, options) if series.measure is Measure.UNNAMED else series.measure
    signed = _has_percent_signs(figures, options)
    stated = RateUnit.FRACTION if signed else options.unit or unit_of(series.column, notes)
    if measure is Measure.IMPROVEMENT:
        grid = evidence.as_improvement(grid, stated, options.improvement_sign)
        too_small = 0 < np.abs(grid.values).max() < 1e-3
    else:
        grid = evidence.as_fractions(grid, stated)
        if measure is Measure.CENTRAL_RATE:
            grid = grid.holding(np.where(grid.values < 0, grid.values, -np.expm1(-np.abs(grid.values))))
        too_small = evidence.level(grid) < evidence.LIGHTEST
    if too_small and stated not in (None, RateUnit.FRACTION) and options.unit is None:
        raise ask("unit", f"its headings say {stated}, but its figures are too small for that", RateUnit)
    unit = RateUnit.PERCENT if signed else stated or RateUnit.FRACTION
    return replace(series, measure=measure, grid=grid, unit=unit, sign=options.improvement_sign)


def _infer_measure(grid: Grid, notes: str, options: UploadOptions) -> Measure:
    """What unnamed rates are. Their shape comes before the titles, which may name a model of improvement."""
    if options.kind is UploadKind.DEATHS_AND_EXPOSURES:
        raise InputError("file", "it needs columns named deaths and exposure, or an `exposures_file`")
    if options.kind is not None:
        return Measure.IMPROVEMENT if options.kind is UploadKind.IMPROVEMENT_SCALE else Measure.DEATH_RATE
    if evidence.rises_like_mortality(grid) or _is_childhood_mortality(grid):
        return Measure.DEATH_RATE
    if options.improvement_sign or re.search(r"\b(improvement|scale)\b", notes, re.I):
        return Measure.IMPROVEMENT
    doubt = "nothing in it says whether it holds death rates or improvement"
    raise ask("kind", doubt, ("life_table", "projected_table", "improvement_scale"))


def _is_childhood_mortality(grid: Grid) -> bool:
    """Whether a table that ends before 20, and so has no adult rates to be known by, peaks in infancy."""
    if not (grid.first_age == 0 < grid.ages[-1] < 20 and (grid.values > 0).all()):
        return False
    return bool(grid.values[0].min() > _INFANT_PEAK * np.median(grid.values[1:]))


def _has_percent_signs(figures: list[Figure], options: UploadOptions) -> bool:
    if not any("%" in figure.text for figure in figures):
        return False
    for figure in figures:
        if "%" not in figure.text and figure.text.strip("0.,"):
            raise InputError(
                "file",
                f"line {figure.line}, column {figure.position + 1} lacks the % sign that others have",
            )
    if options.unit not in (None, RateUnit.PERCENT, RateUnit.FRACTION):
        raise InputError("unit", "the figures carry % signs, so leave `unit` out")
    return True

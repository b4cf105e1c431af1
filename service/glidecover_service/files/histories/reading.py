"""Joins the columns of one or several files into a `History`, and tells how each was read."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.assumptions.history import PERIOD_NAMES, RETURNS, History, runs
from glidecover.errors import InputError
from glidecover.kinds import LONGEST_TEXT
from glidecover.notices import Notice, NoticeKind, about
from glidecover_service.files.histories import periods
from glidecover_service.files.histories.columns import Column, choose_columns, columns_left
from glidecover_service.files.histories.figures import ROUNDED, UNUSUAL, Figures, read_figures
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.histories.periods import Calendar, Series
from glidecover_service.files.histories.sheets import DatedSheet, read_sheets, within
from glidecover_service.files.tabular.headings import printable

_STEPS = {"monthly": 1, "quarterly": 3, "yearly": 12}
_MOST_GAPS_LISTED = 12
_FORMS = {"return": "returns", "excess_return": "returns over bills", "level": "levels", "yield": "yields"}


def _about_a_series(code: str, rest: str) -> NoticeKind:
    return NoticeKind(
        code,
        f"`{{series}}` {rest}",
        lambda values: f"{values['series'].replace('_', ' ').capitalize()} {rest}",
    )


_GAP = _about_a_series("history_gap", "is not known for {spans}. No gap is filled.")
_ABSENT = NoticeKind(
    "history_series_absent",
    "The history has no {absent}, so it cannot be used for a backtest, and a calibration will lack some figures. "
    "Upload it together with a file that has what is missing.",
)
_NO_MATURITY = NoticeKind(
    "history_bond_maturity_unknown", "Set `bond_maturity` to have bond returns worked out from `long_yield`."
)
_WORKED_OUT = _about_a_series("history_returns_from_yields", "is not in the files. It is {how}.")
_DIVIDENDS = NoticeKind(
    "history_index_taken_as_total",
    "It is taken to include dividends or interest. An index of prices alone would understate every return.",
)
DOUBTS = {_DIVIDENDS.code, UNUSUAL.code, ROUNDED.code}
"""The codes of the notices that question a history's figures, and so whatever is worked out from them."""


@dataclass(frozen=True)
class Reading:
    """A history, and how it was read. `sources` has a sentence for each series, on where it came from."""

    name: str
    history: History
    sources: dict[str, str]
    notices: list[Notice]


@dataclass(frozen=True)
class _Part:
    """A column on its own calendar. It holds returns, unless the series is a yield."""

    name: str
    column: Column
    series: Series
    combine: Callable[[Floats], Floats]
    how: str
    levels: Series | None = None
    """The levels from which the returns were worked out. A longer period needs only those at its two ends."""


def read_history(files: Sequence[tuple[str, bytes]], options: HistoryOptions | None = None) -> Reading:
    """Read files, each given as its name and content, into one history.

    Raises InputError on `file`, or on the option that would settle what the files leave open.
    """
    options = options or HistoryOptions()
    files = [
        (_printable(name) or f"file {number}", content) for number, (name, content) in enumerate(files, 1)
    ]
    sheets = read_sheets(files, options)
    columns = choose_columns(sheets, options)
    countries = (sheet.dated.country for sheet in sheets if sheet.dated.country)
    name = options.name or _printable(", ".join(dict.fromkeys([*(name for name, _ in files), *countries])))
    if options.first_year is None and options.last_year is None:
        return _read(name, sheets, columns, options)
    try:
        return _read_years(name, sheets, columns, options)
    except InputError as refusal:
        # A few years may not show a unit or a decimal mark that the whole file does.
        try:
            return _read(name, sheets, columns, options)
        except InputError as error:
            raise (error if error.field in ("first_year", "last_year") else refusal) from None


def _read_years(
    name: str, sheets: list[DatedSheet], columns: list[Column], options: HistoryOptions
) -> Reading:
    """Read only the rows that the years kept need, so that a fault in any other does not matter."""

    def up_to(last_year: int | None) -> Reading:
        cut = {
            sheet: replace(sheet, dated=sheet.dated.within(options.first_year, last_year)) for sheet in sheets
        }
        return _read(
            name, [*cut.values()], [replace(each, sheet=cut[each.sheet]) for each in columns], options
        )

    reading = up_to(options.last_year)
    # A period such as July to June runs on into the year after the last.
    runs_on = reading.history.starts[0].astype(np.int64) % (12 // reading.history.periods_a_year)
    return up_to(options.last_year + 1) if options.last_year and runs_on else reading


def _read(name: str, sheets: list[DatedSheet], columns: list[Column], options: HistoryOptions) -> Reading:
    parts, notices = [], []
    for sheet in sheets:
        with within(sheet.label):
            calendar = Calendar.of(sheet.dated)
        own = [column for column in columns if column.sheet is sheet]
        for figures in read_figures(own, calendar.rows_a_year, options):
            parts.append(_part(figures, calendar))
            notices += figures.notices
        notices += [about(sheet.label, notice) for notice in sheet.dated.notices]
    worked_out = list(_from_yields(parts, options))
    history = _joined([*parts, *worked_out], options)
    sources = {
        series: " ".join(
            f"{part.column.label}: {part.how}." for part in [*parts, *worked_out] if part.name == series
        )
        for series in history.series
    }
    notices = [*_about_series(history, parts, worked_out), *notices, *columns_left(sheets, columns)]
    return Reading(name, history, sources, notices)


def within_years(history: History, first_year: int | None, last_year: int | None) -> History:
    """As `History.between`, but its error names the field as a request does."""
    try:
        return history.between(first_year, last_year)
    except InputError as error:
        raise InputError(f"{error.field}_year", error.message) from None


def _printable(text: str) -> str:
    return printable(text)[:LONGEST_TEXT]


def _part(figures: Figures, calendar: Calendar) -> _Part:
    column, meaning, levels = figures.column, figures.column.meaning, None
    if meaning.form == "yield":
        combine = periods.averaged if meaning.series == "short_yield" else periods.last
        # An indexed yield is wanted for its latest figure, even in mid-month.
        series = calendar.place(figures.values, combine, to_month_end=meaning.series != "indexed_yield")
    elif meaning.form == "level":
        levels = calendar.place(figures.values, periods.last)
        combine, series = periods.compounded, periods.growth(levels)
    else:
        combine, series = periods.compounded, calendar.place(figures.values, periods.compounded)
    period = PERIOD_NAMES[12 // calendar.step] if calendar.days is None else "day or week"
    form = "changes" if (meaning.series, meaning.form) == ("inflation", "return") else _FORMS[meaning.form]
    how = " ".join(filter(None, (meaning.terms, form, f"for each {period}", figures.how)))
    return _Part(meaning.series, column, series, combine, how, levels)


def _from_yields(parts: Sequence[_Part], options: HistoryOptions) -> Iterator[_Part]:
    """Work out returns from yields, but only where the files have none, so that no gap is filled."""
    given = {part.name for part in parts}
    for part in parts:
        maturity = options.bond_maturity or part.column.meaning.maturity
        if part.name == "short_yield" and "bill_return" not in given:
            how = "worked out as the return on cash that earns the yield"
            yield _Part(
                "bill_return", part.column, periods.bill_returns(part.series), periods.compounded, how
            )
        if part.name == "long_yield" and "bond_return" not in given and maturity:
            how = f"worked out as the return on a {maturity:g}-year bond, bought at par each period at the yield"
            returns = periods.bond_returns(part.series, maturity)
            yield _Part("bond_return", part.column, returns, periods.compounded, how)


def _joined(parts: Sequence[_Part], options: HistoryOptions) -> History:
    if not parts:
        raise InputError("file", "the columns that were recognised have no figures")
    starts, step = _common_periods(parts, options.frequency)
    found: dict[str, Floats] = {}
    # Bills and inflation come first, since other returns may be given relative to them.
    for part in sorted(parts, key=lambda part: (part.name != "inflation", part.name != "bill_return")):
        values = _with_bills(part, parts).over(starts, step, part.combine)
        if part.levels is not None:
            ends = Series(int(starts[0]), step, part.levels.over(starts, step, periods.last))
            values = np.where(np.isnan(values), periods.growth(ends).values, values)
        if part.column.meaning.terms == "real":
            if "inflation" not in found:
                raise InputError(
                    "file",
                    f"{part.column.label}: real figures need inflation or a cpi beside them. To use them as they "
                    "are, add a column `inflation` of zeros",
                )
            values = (1 + values) * (1 + found["inflation"]) - 1
        found[part.name] = np.where(np.isnan(values), found.get(part.name, np.nan), values)
    known = np.flatnonzero(~np.isnan(list(found.values())).all(axis=0))
    if len(known) < 2:
        raise InputError("file", f"the figures cover fewer than two whole {PERIOD_NAMES[12 // step]}s")
    # A period at either end that a column spans, but with a hole, is kept as a gap and so is reported.
    spanned = np.flatnonzero(np.any([part.series.spans(starts, step) for part in parts], axis=0))
    kept = slice(min([known[0], *spanned]), max([known[-1], *spanned]) + 1)
    try:
        history = History(starts[kept].astype("datetime64[M]"), **{name: found[name][kept] for name in found})
    except InputError as error:
        raise InputError("file", f"{error.field.removeprefix('history.')} {error.message}") from None
    return within_years(history, options.first_year, options.last_year)


def _common_periods(parts: Sequence[_Part], frequency: str | None) -> tuple[Ints, int]:
    """The start of each of the history's periods, and their length in months."""
    longest = max(parts, key=lambda part: part.series.step)
    step = _STEPS[frequency] if frequency else longest.series.step
    if step < longest.series.step:
        period = PERIOD_NAMES[12 // longest.series.step]
        raise InputError(
            "frequency", f"{longest.column.label} has one figure a {period}, which cannot be split"
        )
    offset = longest.series.first % longest.series.step
    for part in parts:
        if (part.series.first - offset) % part.series.step:
            raise InputError(
                "file",
                f"the periods of {part.column.label} and {longest.column.label} start in different months",
            )
    first = min(part.series.first for part in parts)
    last = max(int(part.series.starts[-1]) for part in parts)
    return np.arange(first - (first - offset) % step, last + 1, step), step


def _with_bills(part: _Part, parts: Sequence[_Part]) -> Series:
    """The part's series, with the return on bills added if it is given as a return over them."""
    if part.column.meaning.form != "excess_return":
        return part.series
    for bills in parts:
        beside = bills.name == "bill_return" and bills.column.sheet is part.column.sheet
        if beside and bills.column.meaning.terms != "real":
            return replace(part.series, values=part.series.values + bills.series.values)
    raise InputError(
        "column", f"{part.column.label}: a return over bills needs nominal bills from the same table"
    )


def _about_series(history: History, parts: Sequence[_Part], worked_out: Sequence[_Part]) -> Iterator[Notice]:
    if absent := [name for name in RETURNS if name not in history.series]:
        yield _ABSENT(absent=" or ".join(absent))
    if "bond_return" in absent and "long_yield" in history.series:
        yield _NO_MATURITY()
    for name, values in history.series.items():
        gaps = [
            history.label(start) + (f" to {history.label(stop - 1)}" if stop - start > 1 else "")
            for start, stop in runs(np.isnan(values))
        ]
        if gaps:
            more = f" and {len(gaps) - _MOST_GAPS_LISTED:,} more spans" if gaps[_MOST_GAPS_LISTED:] else ""
            yield _GAP(series=name, spans=", ".join(gaps[:_MOST_GAPS_LISTED]) + more)
    for part in worked_out:
        yield _WORKED_OUT(series=part.name, how=part.how)
    for part in parts:
        if (
            part.column.meaning.form == "level"
            and part.name != "inflation"
            and not part.column.is_headed_total
        ):
            yield about(part.column.label, _DIVIDENDS())

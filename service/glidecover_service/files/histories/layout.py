"""Finds a sheet's table: its dated rows, and the headings above them."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date
from itertools import dropwhile, pairwise, takewhile
from operator import not_

from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover_service.files.choices import PeriodEnd
from glidecover_service.files.histories.dates import is_month_end, read_date, settle_days
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.dates import ParsedDate, Precision
from glidecover_service.files.tabular.headings import SEARCHED_ROWS, find_header, words
from glidecover_service.files.tabular.numbers import looks_like_number
from glidecover_service.files.tabular.questions import ask_which

_ENDS: dict[str, PeriodEnd] = {
    "period start": "start",
    "start date": "start",
    "period end": "end",
    "end date": "end",
}
# The finest comes first, so that it wins where a file has several.
_DATE_HEADINGS = (
    "date",
    "observation date",
    "day",
    *_ENDS,
    "period",
    "time period",
    "month",
    "quarter",
    "time",
    "year",
)
COUNTRY_HEADINGS = ("country", "country name", "iso", "iso3", "country code")
# The table must start within this many rows of its date's heading.
_BELOW_HEADING = 12
# Notes above a table may give this many dates in a row, such as a series' start, its end and its release.
_MOST_DATED_NOTES = 3
# It takes this many rows to show how long a table's periods are.
_FEWEST_REGULAR = 3

_ROWS_LEFT = NoticeKind(
    "history_rows_not_read",
    "{count:,} rows of figures from line {line} on were not read, since they are not dated like the rows above.",
)
_PART_PERIOD = NoticeKind(
    "history_part_period",
    "Line {line} was not read, since its date, {day}, falls part of the way through a period. If the row before it "
    "is of the same period, that may be unfinished too.",
)


@dataclass(frozen=True)
class _DateColumns:
    """The column that gives each row's date, or the two that `form` joins into one."""

    positions: tuple[int, ...]
    form: str = "{}"

    def read(self, row: Row) -> ParsedDate | None:
        return read_date(self.form.format(*map(row.cell, self.positions)).replace("qQ", "q"))

    def starts_table(self, row: Row) -> bool:
        return self.read(row) is not None and sum(map(bool, row.cells)) > 1


@dataclass(frozen=True)
class Header:
    """The rows above a table's first date."""

    rows: Sequence[Row]
    dates: _DateColumns

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    def names(self, position: int) -> list[str]:
        """All that a column could be called: its stacked cells read together, and then each alone."""
        upwards = [" ".join(row.cell(position).split()) for row in reversed(self.rows)]
        stacked = reversed(list(takewhile(bool, dropwhile(not_, upwards))))
        return list(filter(None, dict.fromkeys([" ".join(stacked), *upwards])))

    def heading(self, position: int) -> str:
        return next(filter(None, (row.cell(position) for row in reversed(self.rows))), "")


@dataclass(frozen=True)
class Dated:
    """A table's rows, in order of date."""

    rows: list[Row]
    days: list[date]
    precision: Precision
    dated_by: PeriodEnd | None
    country: str | None
    notices: list[Notice]
    lead: int = 0
    """How many of the first rows are from before the years kept, and give only the level to start from."""

    def within(self, first_year: int | None, last_year: int | None) -> "Dated":
        """The rows of these years, after those of the last month before them. All, if that leaves under two."""
        months = [12 * day.year + day.month - 1 for day in self.days]
        first = bisect_left(months, 12 * first_year) if first_year else 0
        end = bisect_left(months, 12 * (last_year + 1)) if last_year else len(months)
        start = months.index(months[first - 1]) if first else 0
        if end - start < 2:
            return self
        return replace(self, rows=self.rows[start:end], days=self.days[start:end], lead=first - start)


def find_dates_header(rows: Sequence[Row]) -> Header | None:
    """Find the header, with its column of dates. That is under a heading that says so or, failing that, the first."""
    top = rows[:SEARCHED_ROWS]
    dating = [_ways_to_date(row) for row in top]

    def is_data(header: int, index: int) -> bool:
        return index < header + _BELOW_HEADING and any(way.starts_table(top[index]) for way in dating[header])

    headed, first_column = None, _above_first_date(top, 1, _DateColumns((0,)))
    if found := find_header(len(top), lambda index: bool(dating[index]), is_data):
        at = found[0]
        headers = (_above_first_date(top[: at + _BELOW_HEADING], at + 1, way) for way in dating[at])
        headed = next(filter(None, headers))
    if headed and first_column:
        # In a block of notes, "Frequency: Quarter" over "Start: March 1990" looks like a short column of dates.
        in_notes, in_table = _dated_in_a_row(top, headed), _dated_in_a_row(top, first_column)
        above = len(headed.rows) + in_notes <= len(first_column.rows)
        if above and in_notes <= min(_MOST_DATED_NOTES, in_table):
            return first_column
    return headed or first_column


def _ways_to_date(row: Row) -> list[_DateColumns]:
    """The columns that this row heads as dates, from the best."""
    headings = [words(text) for text in row.cells]
    found = {name: headings.index(name) for name in _DATE_HEADINGS if name in headings}
    ways = [_DateColumns((position,)) for position in found.values()]
    for part, form in (("quarter", "{} q{}"), ("month", "{}-{}")):
        if {"year", part} <= found.keys():
            ways.insert("date" in found, _DateColumns((found["year"], found[part]), form))
    return ways


def _above_first_date(rows: Sequence[Row], start: int, dates: _DateColumns) -> Header | None:
    first = next((index for index in range(start, len(rows)) if dates.starts_table(rows[index])), None)
    return None if first is None else Header(rows[:first], dates)


def _dated_in_a_row(rows: Sequence[Row], header: Header) -> int:
    return len(list(takewhile(header.dates.read, rows[len(header.rows) :])))


def dated_rows(rows: Sequence[Row], header: Header, options: HistoryOptions) -> Dated:
    """Sort the table's rows by date. Notes and other tables may follow them, but no undated figures may intrude."""
    body, country = _of_country(rows[len(header.rows) :], header, options.country)
    dates = [header.dates.read(row) for row in body]
    precision = next((each.precision for each in dates if each), None)
    dated = {index: each for index, each in enumerate(dates) if each and each.precision == precision}
    if precision is None or len(dated) < 2:
        raise InputError("file", "it needs at least two rows that are dated alike")
    undated = [row for index, row in enumerate(body) if index not in dated and _has_figures(row)]
    for row in [*filter(_has_figures, header.rows[1:][-1:]), *undated]:
        if row.line < body[max(dated)].line:
            raise InputError("file", f"line {row.line} has figures, but no date like those of the other rows")
    for row in (body[index] for index in dated):
        if any(row.cells[header.width :]):
            raise InputError("file", f"line {row.line} has more cells than there are headings")
    days = settle_days(list(dated.values()), options.date_order)
    in_order = [body[index] for _, index in sorted(zip(days, dated, strict=True))]
    days.sort()
    left = [_ROWS_LEFT(count=len(undated), line=undated[0].line)] if undated else []
    if _ends_in_part_period(days):
        left.append(_PART_PERIOD(line=in_order.pop().line, day=str(days.pop())))
    dated_by = _ENDS.get(words(header.heading(header.dates.positions[0])), options.dated_by)
    return Dated(in_order, days, precision, dated_by, country, left)


def _ends_in_part_period(days: Sequence[date]) -> bool:
    """Whether regular months, quarters or years are followed by a row for the day of the download."""
    *apart, last_apart = (12 * (b.year - a.year) + b.month - a.month for a, b in pairwise(days))
    if len(apart) + 1 < _FEWEST_REGULAR or not all(apart) or days[-1] == days[-2]:
        return False
    step = math.gcd(*apart, 12)
    ends_early = last_apart == step and all(map(is_month_end, days[:-1])) and not is_month_end(days[-1])
    return step in apart and (last_apart < step or ends_early)


def _has_figures(row: Row) -> bool:
    filled = [text for text in row.cells if text]
    return 2 * sum(map(looks_like_number, filled)) >= len(filled)


def _of_country(body: Sequence[Row], header: Header, wanted: str | None) -> tuple[Sequence[Row], str | None]:
    columns = [
        position for position in range(header.width) if words(header.heading(position)) in COUNTRY_HEADINGS
    ]
    if not columns:
        return body, None
    countries = list(dict.fromkeys(row.cell(columns[0]) for row in body if header.dates.read(row)))
    if wanted is None and len(countries) == 1:
        return body, countries[0]
    kept = [row for row in body if wanted and words(wanted) in (words(row.cell(each)) for each in columns)]
    if not kept:
        raise ask_which("country", "one country's rows must be chosen", countries)
    return kept, kept[0].cell(columns[0])

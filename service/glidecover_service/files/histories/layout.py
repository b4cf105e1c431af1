"""Finds a sheet's table: its dated rows, and the headings above them."""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import dropwhile, takewhile
from operator import not_

from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind
from glidecover_service.files.choices import PeriodEnd
from glidecover_service.files.histories.dates import Precision, Stamp, read_stamp, settle_days
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.files.tabular import Row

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
# The table must start within this many rows, and within a few of its date's heading.
_FIRST_ROWS, _BELOW_HEADING = 100, 12
_FIGURE = re.compile(r"[-+−(]?[\d.,]*\d[\d.,]* ?%?\)?")
_MOST_LISTED = 25

_ROWS_LEFT = NoticeKind(
    "history_rows_not_read",
    "{count:,} rows of figures from line {line} on were not read, since they are not dated like the rows above.",
)


@dataclass(frozen=True)
class Header:
    """The rows above a table's first date."""

    rows: Sequence[Row]
    stamp_of: Callable[[Row], Stamp | None]
    date_columns: tuple[int, ...]

    @property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    def names(self, position: int) -> list[str]:
        """All that a column could be called: its stacked cells read together, and then each alone."""
        upwards = [" ".join(cell(row, position).split()) for row in reversed(self.rows)]
        stacked = reversed(list(takewhile(bool, dropwhile(not_, upwards))))
        return list(filter(None, dict.fromkeys([" ".join(stacked), *upwards])))

    def heading(self, position: int) -> str:
        return next(filter(None, (cell(row, position) for row in reversed(self.rows))), "")


@dataclass(frozen=True)
class Dated:
    """A table's rows, in order of date."""

    rows: list[Row]
    days: list[date]
    precision: Precision
    dated_by: PeriodEnd | None
    country: str | None
    notices: list[Notice]


def cell(row: Row, position: int) -> str:
    return row.cells[position] if position < len(row.cells) else ""


def plain(text: str) -> str:
    """A heading without its case and punctuation."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", text).casefold().replace("%", " percent ")
    return " ".join(re.findall(r"[^\W_]+", spaced))


def listed(names: Iterable[str]) -> str:
    shown = [repr(name[:80]) for name in dict.fromkeys(names)]
    return ", ".join(shown[:_MOST_LISTED]) + (" and others" if len(shown) > _MOST_LISTED else "")


def find_header(rows: Sequence[Row]) -> Header | None:
    """The dates are under a heading that says so or, failing that, in the first column."""
    top = rows[:_FIRST_ROWS]
    for index, row in enumerate(top):
        headings = [plain(text) for text in row.cells]
        found = {name: headings.index(name) for name in _DATE_HEADINGS if name in headings}
        choices: list[tuple[str, tuple[int, ...]]] = [("{}", (position,)) for position in found.values()]
        for part, form in (("quarter", "{} q{}"), ("month", "{}-{}")):
            if {"year", part} <= found.keys():
                choices.insert("date" in found, (form, (found["year"], found[part])))
        for form, columns in choices:
            if header := _above_first_date(top[: index + _BELOW_HEADING], index + 1, form, columns):
                return header
    return _above_first_date(top, 1, "{}", (0,))


def _above_first_date(rows: Sequence[Row], start: int, form: str, columns: tuple[int, ...]) -> Header | None:
    def stamp_of(row: Row) -> Stamp | None:
        return read_stamp(form.format(*(cell(row, position) for position in columns)).replace("qQ", "q"))

    for index in range(start, len(rows)):
        if stamp_of(rows[index]) and sum(map(bool, rows[index].cells)) > 1:
            return Header(rows[:index], stamp_of, columns)
    return None


def dated_rows(rows: Sequence[Row], header: Header, options: HistoryOptions) -> Dated:
    """Notes, averages and further tables may follow the dated rows, but no figures may stand undated among them."""
    body, country = _of_country(rows[len(header.rows) :], header, options.country)
    stamps = [header.stamp_of(row) for row in body]
    precision = next((stamp.precision for stamp in stamps if stamp), None)
    dated = {index: stamp for index, stamp in enumerate(stamps) if stamp and stamp.precision == precision}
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
    if len(set(days)) < len(days):
        repeated = Counter(days).most_common(1)[0][0]
        one, other, *_ = (body[index].line for index, day in zip(dated, days, strict=True) if day == repeated)
        raise InputError("file", f"lines {one} and {other} have the same date: keep one row for each date")
    in_order = [body[index] for _, index in sorted(zip(days, dated, strict=True))]
    left = [_ROWS_LEFT(count=len(undated), line=undated[0].line)] if undated else []
    dated_by = _ENDS.get(plain(header.heading(header.date_columns[0])), options.dated_by)
    return Dated(in_order, sorted(days), precision, dated_by, country, left)


def _has_figures(row: Row) -> bool:
    filled = [text for text in row.cells if text]
    return 2 * sum(bool(_FIGURE.fullmatch(text)) for text in filled) >= len(filled)


def _of_country(body: Sequence[Row], header: Header, wanted: str | None) -> tuple[Sequence[Row], str | None]:
    columns = [
        position for position in range(header.width) if plain(header.heading(position)) in COUNTRY_HEADINGS
    ]
    if not columns:
        return body, None
    countries = list(dict.fromkeys(cell(row, columns[0]) for row in body if header.stamp_of(row)))
    if wanted is None and len(countries) == 1:
        return body, countries[0]
    kept = [row for row in body if wanted and plain(wanted) in (plain(cell(row, each)) for each in columns)]
    if not kept:
        raise InputError("country", f"set `country` to one of {listed(countries)}")
    return kept, cell(kept[0], columns[0])

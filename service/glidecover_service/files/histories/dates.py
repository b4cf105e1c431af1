"""The dates of a history's rows: years, quarters, months or days, in the ways that publishers write them."""

import calendar
import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import date, timedelta
from typing import Literal, NamedTuple

from glidecover.errors import InputError

Precision = Literal["year", "quarter", "month", "day"]

_YEAR = r"(?P<y>1[5-9]\d\d|2[0-4]\d\d)"
_ANY_YEAR = r"(?P<y>1[5-9]\d\d|2[0-4]\d\d|\d\d)"
_NAME = r"(?P<m>[a-z]{3,9})"
_CUT = r"[-/., ]+"
_TIME = re.compile(r"[t ]+\d\d?:\d\d(:\d\d(\.\d+)?)? ?([ap]m|z|utc|[-+]\d\d:?\d\d)?$|(?<=\d)(st|nd|rd|th)\b")
# A spreadsheet may dress 1974 or 197410 as the number that it takes it for.
_DRESSED = re.compile(r"(\d{1,3}(?:[,. ']\d{3})+|\d{4,8})(?:[.,]0+)?")
# Each form's groups are the year, month, day and quarter, or `a` and `b` for a day and a month in either order.
_FORMS = [
    re.compile(form, re.ASCII)
    for form in (
        rf"{_YEAR}[-/. ]+(?P<m>\d\d?|[a-z]{{3,9}})[-/. ]+(?P<d>\d\d?)",
        _YEAR,
        rf"{_YEAR}(?P<m>\d\d)(?P<d>\d\d)?",
        rf"{_YEAR}(?:[-/ ]?m|[-/ ])(?P<m>\d\d?)",
        rf"{_YEAR}[.,](?P<m>\d\d|1)0*",
        rf"{_YEAR}[-/ :]?q(?P<q>[1-4])",
        rf"q(?P<q>[1-4])[-/ ]?{_YEAR}",
        rf"(?P<m>\d\d?)[-/.]{_YEAR}",
        rf"{_YEAR}[- ]{_NAME}",
        rf"{_NAME}{_CUT}{_ANY_YEAR}",
        rf"(?P<d>\d\d?)[-/. ]*{_NAME}[-/., ]*{_ANY_YEAR}",
        rf"{_NAME}{_CUT}(?P<d>\d\d?){_CUT}{_ANY_YEAR}",
        rf"(?P<a>\d\d?){_CUT}(?P<b>\d\d?){_CUT}{_ANY_YEAR}",
    )
]
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_EXCEL_DAY_ZERO = date(1899, 12, 30)


class Stamp(NamedTuple):
    """One cell's date. A year, a quarter or a month is given by its first day."""

    precision: Precision
    day_first: date | None
    month_first: date | None
    """The same as `day_first`, unless the cell is written like 03/04/1990."""
    short_year: bool = False


def read_stamp(cell: str) -> Stamp | None:
    if len(cell) > 40:
        return None
    text = _TIME.sub("", cell.lower().lstrip("'"))
    if dressed := _DRESSED.fullmatch(text):
        text = re.sub(r"\D", "", dressed[1])
        if len(text) == 5:
            day = _EXCEL_DAY_ZERO + timedelta(int(text))
            return Stamp("day", day, day)
    parts = next((found.groupdict() for form in _FORMS if (found := form.fullmatch(text))), None)
    if parts is None:
        return None
    year, short = int(parts["y"]), len(parts["y"]) == 2
    if short:
        year = date.today().year - (date.today().year - year) % 100
    if "a" in parts:
        readings = _day(year, parts["b"], parts["a"]), _day(year, parts["a"], parts["b"])
        return Stamp("day", *readings, short) if any(readings) else None
    month = str(3 * int(parts["q"]) - 2) if "q" in parts else parts.get("m", "1")
    # As a number, October's 1974.10 loses its zero.
    month = "10" if re.fullmatch(r"\d{4}[.,]10*", text) else month
    precision: Precision = (
        "day" if parts.get("d") else "quarter" if "q" in parts else "month" if "m" in parts else "year"
    )
    first = _day(year, month, parts.get("d") or "1")
    return Stamp(precision, first, first, short) if first else None


def _day(year: int, month: str, day: str) -> date | None:
    if not month.isdigit():
        month = next((str(number) for number, name in enumerate(_MONTHS, 1) if name.startswith(month)), "0")
    with suppress(ValueError):
        return date(year, int(month), int(day))
    return None


def settle_days(stamps: Sequence[Stamp], order: str | None) -> list[date]:
    """The one reading of a column's dates that fits every cell."""
    orders = {"dmy": [stamp.day_first for stamp in stamps], "mdy": [stamp.month_first for stamp in stamps]}
    fitting = [
        [day for day in days if day]
        for name, days in orders.items()
        if all(days) and (order in (name, None) or orders["dmy"] == orders["mdy"])
    ]
    if len(fitting) == 2 and fitting[0] != fitting[1]:
        # 01/02/1990, 01/03/1990 and so on are months, since no file holds only the first days of each January.
        fitting = [days for days in fitting if all(day.day == 1 for day in days)]
    if not fitting:
        raise InputError(
            "date_order",
            "the dates do not all fit one order of day and month, or they fit both. Set `date_order` to dmy (day "
            "first) or mdy (month first), or write them as YYYY-MM-DD",
        )
    days = fitting[0]
    if any(stamp.short_year for stamp in stamps) and days not in (sorted(days), sorted(days, reverse=True)):
        raise InputError("file", "the years have two digits, and do not show their century: write all four")
    return days


def is_month_end(day: date) -> bool:
    """A month's last business day can be up to four days before its end."""
    return calendar.monthrange(day.year, day.month)[1] - day.day <= 4

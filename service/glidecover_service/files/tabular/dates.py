"""Parses one cell as a day, a month, a quarter or a year, in the ways that people and programs write them.

One cell cannot show whether 03/04/1990 is in March or in April. So it is read in each order, and the reader of the
file settles the order from the whole column.
"""

import re
import unicodedata
from datetime import date, timedelta
from typing import Literal, NamedTuple

Precision = Literal["year", "quarter", "month", "day"]

ORDERS = {"dmy": "day first", "mdy": "month first", "ymd": "year first"}
_MONTHS = "january february march april may june july august september october november december".split()  # noqa: SIM905
_LONGEST = 60
_EXCEL_DAY_ZERO = {False: date(1899, 12, 30), True: date(1904, 1, 1)}
_TIME = re.compile(
    r"[t ]+(?P<time>\d\d?:\d\d(:\d\d(\.\d+)?)?) ?((?P<utc>z|utc|[-+]00(:?00)?)|[ap]m|[-+]\d\d:?\d\d)?$"
)
_ORDINAL = re.compile(r"(?<=\d)(st|nd|rd|th)\b")
# A spreadsheet may format 1974 or 19810203 as the number that it takes it for.
_NUMBER = re.compile(r"(\d{4,8}|\d{1,3}[,. ']\d{3}|\d\d(?:[,. ']\d{3}){2})(?:[.,]0*)?", re.ASCII)
_PART = r"(\d++|[a-z]++)"
_DAY = re.compile(rf"{_PART}[-/., ]*{_PART}[-/., ]*(\d+)\.?", re.ASCII)
_YEAR = r"(?P<year>\d{4})"
_LONGER_PERIODS = [
    re.compile(form, re.ASCII)
    for form in (
        _YEAR,
        rf"{_YEAR}(?P<month>\d\d)",
        rf"{_YEAR}(?:[-/ ]?m|[-/ ])(?P<month>\d\d?)",
        rf"{_YEAR}[.,](?P<month>\d\d)0*",
        rf"{_YEAR}[-/ :]?q(?P<quarter>[1-4])",
        rf"q(?P<quarter>[1-4])[-/ ]?{_YEAR}",
        rf"(?P<month>\d\d?)[-/.]{_YEAR}",
        rf"{_YEAR}[- ](?P<month>[a-z]+)",
        r"(?P<month>[a-z]+)[-/., ]+(?P<year>\d{4}|\d\d)",
    )
]


class ParsedDate(NamedTuple):
    precision: Precision
    by_order: dict[str, date]
    """The date under each of the `ORDERS` in which it is one. A longer period is given by its first day."""
    needs_order: bool = False
    """Whether it is written like 03/04/1990. Otherwise it has the same date under every order."""
    short_year: bool = False
    is_day_number: bool = False
    """Whether it is written as Excel stores a date, as a count of days."""
    has_utc_time: bool = False
    """Whether it has a time in UTC other than midnight, which may fall on another day elsewhere."""


def parse_date(cell: str, latest_year: int, from_1904: bool = False) -> ParsedDate | None:
    """The cell's date, or None if it is none. A two-digit year is the last such year up to `latest_year`."""
    text = unicodedata.normalize("NFKC", cell[:_LONGEST]).lower().lstrip("'")
    if time := _TIME.search(text):
        text = text[: time.start()]
    if number := _NUMBER.fullmatch(text):
        parsed = _from_digits(re.sub(r"\D", "", number[1]), latest_year, from_1904)
    else:
        parts = _DAY.fullmatch(_ORDINAL.sub("", text))
        parsed = (_day(parts.groups(), latest_year) if parts else None) or _longer_period(text, latest_year)
    if parsed and time and time["utc"] and time["time"].strip("0:."):
        return parsed._replace(has_utc_time=True)
    return parsed


def _from_digits(digits: str, latest_year: int, from_1904: bool) -> ParsedDate | None:
    if len(digits) == 5:
        day = _EXCEL_DAY_ZERO[from_1904] + timedelta(int(digits))
        return ParsedDate("day", dict.fromkeys(ORDERS, day), is_day_number=True)
    if len(digits) <= 6:
        return _longer_period(digits, latest_year)
    # A spreadsheet drops the zero from 03021981. The 19 or 20 of a last-placed year is never a month.
    digits = digits.zfill(8)
    first, second = (2, 4) if int(digits[4:6]) > 12 else (4, 6)
    return _day((digits[:first], digits[first:second], digits[second:]), latest_year)


def _day(parts: tuple[str, ...], latest_year: int) -> ParsedDate | None:
    one, two, three = parts
    in_order = {"dmy": (three, two, one), "mdy": (three, one, two), "ymd": (one, two, three)}
    days = {order: day for order, each in in_order.items() if (day := _date(*each, latest_year))}
    if not days:
        return None
    short_year = all(len(part) < 4 or not part.isdigit() for part in parts)
    # A month's name, or a whole year in first place, shows the order.
    if len(one) > 2 or not two.isdigit():
        return ParsedDate("day", dict.fromkeys(ORDERS, next(iter(days.values()))), short_year=short_year)
    return ParsedDate("day", days, needs_order=True, short_year=short_year)


def _longer_period(text: str, latest_year: int) -> ParsedDate | None:
    # As a number, October's 1974.10 loses its zero.
    text = re.sub(r"^(\d{4}[.,]1)$", r"\g<1>0", text)
    parts = next((found.groupdict() for form in _LONGER_PERIODS if (found := form.fullmatch(text))), None)
    if parts is None:
        return None
    precision: Precision = "quarter" if "quarter" in parts else "month" if "month" in parts else "year"
    month = str(3 * int(parts["quarter"]) - 2) if "quarter" in parts else parts.get("month", "1")
    if (first := _date(parts["year"], month, "1", latest_year)) is None:
        return None
    return ParsedDate(precision, dict.fromkeys(ORDERS, first), short_year=len(parts["year"]) == 2)


def _date(year: str, month: str, day: str, latest_year: int) -> date | None:
    if not (day.isdigit() and year.isdigit() and len(year) in (2, 4) and len(day) <= 2):
        return None
    if not month.isdigit():
        named = (str(n) for n, name in enumerate(_MONTHS, 1) if len(month) >= 3 and name.startswith(month))
        month = next(named, "0")
    full_year = int(year) if len(year) == 4 else latest_year - (latest_year - int(year)) % 100
    try:
        return date(full_year, int(month), int(day)) if len(month) <= 2 else None
    except ValueError:
        return None

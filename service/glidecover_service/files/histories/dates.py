"""Reads the dates of a history's rows, and settles the order of their days and months."""

import calendar
from collections.abc import Sequence
from datetime import date

from glidecover.errors import InputError
from glidecover_service.files.tabular.dates import ORDERS, ParsedDate, parse_date
from glidecover_service.files.tabular.questions import ask

# Four digits outside these years are a figure.
_YEARS = range(1500, 2500)


def read_date(cell: str) -> ParsedDate | None:
    """A cell's date, unless it is likelier to be a figure or a table's number, such as 12.3.1."""
    parsed = parse_date(cell, date.today().year)
    if parsed is None or list(parsed.by_order) == ["ymd"]:
        return None
    return parsed if all(day.year in _YEARS for day in parsed.by_order.values()) else None


def settle_days(dates: Sequence[ParsedDate], order: str | None) -> list[date]:
    """The one reading of a column's dates that fits every cell."""
    fitting = [
        [each.by_order[name] for each in dates]
        for name in ([order] if order else ["dmy", "mdy"])
        if all(name in each.by_order for each in dates)
    ]
    if len(fitting) == 2 and fitting[0] != fitting[1]:
        # 01/02/1990, 01/03/1990 and so on are months, since no file holds only the first days of each January.
        fitting = [days for days in fitting if all(day.day == 1 for day in days)]
    if not fitting:
        raise ask(
            "date_order", "the dates do not all fit one order of day and month, or they fit both", ORDERS
        )
    days = fitting[0]
    if any(each.short_year for each in dates) and days not in (sorted(days), sorted(days, reverse=True)):
        raise InputError("file", "the years have two digits, and do not show their century: write all four")
    return days


def is_month_end(day: date) -> bool:
    """Whether a day could be its month's last business day, which is up to four days before the end."""
    return calendar.monthrange(day.year, day.month)[1] - day.day <= 4

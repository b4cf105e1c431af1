"""Reads a member file's dates, with the order of day and month settled from all of them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

import numpy as np
import polars as pl

from glidecover.arrays import Floats
from glidecover.errors import InputError
from glidecover_service.files.members.draft import Draft, is_blank, look_up
from glidecover_service.files.tabular.dates import ORDERS, ParsedDate, parse_date
from glidecover_service.files.tabular.questions import ask

EPOCH = date(1970, 1, 1)
# Systems that cannot leave a date blank write one from about 1900.
FIRST_REAL_DAY = (date(1905, 1, 1) - EPOCH).days
# No one is born after as_of, but someone may have given notice to leave. This bounds a two-digit year.
_YEARS_AHEAD = 10
# An order that so few cells need is a slip in those cells, not a second convention.
_SLIP_SHARE = 0.02
# The chance that this many true dates all fall in a month's first twelve days is under 1 in 1,000.
_SWAPPED_DATES = 8


@dataclass(frozen=True)
class Dates:
    days: Floats
    """Since 1970, and NaN where a cell is no date."""
    short_year: pl.Series


def read_dates(draft: Draft, fields: list[str], from_1904: bool) -> dict[int, Dates]:
    """The dates in each column of these fields, by position."""
    if draft.options.date_system is not None:
        from_1904 = draft.options.date_system == "excel_1904"
    written = {
        position: _read(
            draft.column(position), draft.as_of.year + _YEARS_AHEAD * (name != "birth_date"), from_1904
        )
        for name in fields
        for position in draft.header.positions.get(name, [])
    }
    order = _settle_order(draft, written)
    dates = {}
    for position, column in written.items():
        cells, parsed = draft.column(position), column.values()
        days = {
            text: (each.by_order[order] - EPOCH).days
            for text, each in column.items()
            if order in each.by_order
        }
        short_years = [text for text, each in column.items() if each.short_year]
        dates[position] = Dates(look_up(cells, days), cells.is_in(short_years))
        forms = [ORDERS[order]] if any(each.needs_order for each in parsed) else []
        if any(each.is_day_number for each in parsed):
            forms.append(f"Excel day numbers from {1904 if from_1904 else 1900}")
        forms += ["two-digit years"] if short_years else []
        draft.readings[position] = ", ".join(["dates", *forms])
    return dates


def refuse_non_dates(draft: Draft, field: str, position: int, days: Floats) -> None:
    cells = draft.column(position)
    blank = is_blank(cells) | cells.str.contains("^[-/0 ]+$").to_numpy()
    draft.refuse(blank & (field == "birth_date"), field, "is blank")
    if (unread := np.isnan(days) & ~blank).any():
        in_utc = cells.str.contains(r"(?i):[0-9.]+ ?(?:z|utc|[-+]00:?(?:00)?)$").to_numpy()
        cause = "has a time in UTC that may fall on another day where the member lives. Write the date alone"
        draft.refuse(unread & in_utc, field, cause)
        cause = "is not a date in the same order as the others. The safest form is YYYY-MM-DD"
        draft.refuse(unread, field, cause)


def have_passed(cells: pl.Series, as_of: date) -> dict[str, bool]:
    """For each text that is a date in some order, whether it could be a real day up to `as_of`."""
    # The day of a time stamp is near enough here.
    days_alone = {text: re.sub(r"(?<=\d)[T ]\d\d:\d\d.*", "", text) for text in cells.unique()}
    written = _read(pl.Series(days_alone.values(), dtype=pl.String), as_of.year + _YEARS_AHEAD, False)
    return {
        text: any(
            day <= as_of and (day - EPOCH).days >= FIRST_REAL_DAY for day in written[alone].by_order.values()
        )
        for text, alone in days_alone.items()
        if alone in written
    }


def _read(cells: pl.Series, latest_year: int, from_1904: bool) -> dict[str, ParsedDate]:
    """Each distinct text that is certain to give a day where the member lives."""
    texts = cells.unique()
    written = {
        text: parsed
        # 29,620 is an amount sooner than a day number.
        for text in texts.filter(~texts.str.contains(r"^[0-9]{2}[,. '][0-9]{3}(?:[.,]0*)?$"))
        if (parsed := parse_date(text, latest_year, from_1904))
        and parsed.precision == "day"
        and not parsed.has_utc_time
    }
    # Among dates written DDMMYY, five digits are one that lost its zero, not a day number.
    numbered = {text for text, parsed in written.items() if parsed.is_day_number}
    if texts.str.contains("^[0-9]{6}(?:[.,]0*)?$").sum() > _SLIP_SHARE * len(numbered):
        return {text: parsed for text, parsed in written.items() if text not in numbered}
    return written


def _settle_order(draft: Draft, written: Mapping[int, dict[str, ParsedDate]]) -> str:
    """The order of day and month that fits the most dates. Asks where that leaves any doubt."""
    for position, column in written.items():
        _refuse_swapped(draft, position, column)
    if draft.options.date_order is not None:
        return draft.options.date_order
    cells = [each.by_order for column in written.values() for each in column.values() if each.needs_order]
    unread = {order: sum(order not in days for days in cells) for order in ORDERS}
    fitting = [order for order in ORDERS if unread[order] == min(unread.values())]
    stated = [draft.header.headings[position].date_order for position in written]
    fitting = [order for order in fitting if order in stated] or fitting
    best = fitting[0]
    rival = min(unread[order] for order in ORDERS if order != best)
    mixed = unread[best] > _SLIP_SHARE * rival
    contradicted = bool(cells) and any(stated) and best not in stated and "ymd" not in stated
    if not (mixed or contradicted) and all(days[order] == days[best] for days in cells for order in fitting):
        return best

    def shows_doubt(parsed: ParsedDate) -> bool:
        days = parsed.by_order
        in_doubt = contradicted or (best not in days if mixed else len({days[each] for each in fitting}) > 1)
        return parsed.needs_order and in_doubt

    position = next(
        position for position, column in written.items() if any(map(shows_doubt, column.values()))
    )
    texts = [text for text, parsed in written[position].items() if shows_doubt(parsed)]
    line = draft.first_line(draft.column(position).is_in(texts).to_numpy())
    if mixed or contradicted:
        cause = "are not all in one order" if mixed else "are not in the order that their heading gives"
    else:
        cause = "could have the day or the month first, and nothing in the file decides"
    possible = {order: meaning for order, meaning in ORDERS.items() if unread[order] < len(cells)}
    raise ask(
        "date_order",
        f"the dates in column {draft.header.name(position)} {cause} (see line {line})",
        possible if len(possible) > 1 else ORDERS,
    )


def _refuse_swapped(draft: Draft, position: int, column: dict[str, ParsedDate]) -> None:
    """Refuse dates opened in the wrong locale, where a spreadsheet swaps 03/04 and leaves 27/11 as text."""
    certain = [each.by_order["ymd"] for each in column.values() if not each.needs_order]
    converted = [day for day in certain if day.year > 1900]
    left_as_text = {len(each.by_order) for each in column.values() if each.needs_order} == {1}
    if left_as_text and len(converted) >= _SWAPPED_DATES and all(day.day <= 12 for day in converted):
        raise InputError(
            "file",
            f"column {draft.header.name(position)} seems to have been opened in a spreadsheet that swapped day "
            "and month wherever it could. Export the file again, and send it without opening it",
        )

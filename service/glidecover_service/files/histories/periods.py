"""Puts figures on a calendar: days into months, short periods into long ones, and levels and yields into returns.

Months are counted from January 1970. A period with any of its returns missing is not known, and nothing is
interpolated.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from glidecover.arrays import Flags, Floats, Ints
from glidecover.errors import InputError
from glidecover_service.files.histories.dates import is_month_end
from glidecover_service.files.histories.layout import Dated
from glidecover_service.files.tabular.questions import ask

_DAYS_A_YEAR, _TRADING_DAYS_A_YEAR = 365.25, 252
# Rows are daily or weekly if most are at most this many days apart.
_WEEK = 7
# A weekend and two holidays close a market for this many days.
_LONGEST_CLOSURE = 4


@dataclass(frozen=True)
class Series:
    """A figure, or NaN, for each period of `step` months from the month `first`."""

    first: int
    step: int
    values: Floats

    @property
    def starts(self) -> Ints:
        return self.first + self.step * np.arange(len(self.values))

    def at(self, starts: Ints) -> Floats:
        """The figures of the periods that start in these months."""
        index, offset = np.divmod(starts - self.first, self.step)
        inside = (offset == 0) & (index >= 0) & (index < len(self.values))
        return np.where(inside, self.values[np.clip(index, 0, len(self.values) - 1)], np.nan)

    def over(self, starts: Ints, step: int, combine: Callable[[Floats], Floats]) -> Floats:
        """The figures of longer periods. `combine` takes shape (parts, periods)."""
        return combine(np.array([self.at(starts + offset) for offset in range(0, step, self.step)]))

    def spans(self, starts: Ints, step: int) -> Flags:
        """Which longer periods lie wholly between the first figure and the last."""
        known = self.starts[~np.isnan(self.values)]
        if not len(known):
            return np.zeros(len(starts), bool)
        inside: Flags = (starts >= known[0]) & (starts + step <= known[-1] + self.step)
        return inside

    def with_before(self, change: Callable[[Floats, Floats], Floats]) -> "Series":
        """Combine each period's figure with the last one's, as `change(before, now)`."""
        return replace(self, values=change(np.append(np.nan, self.values[:-1]), self.values))


def compounded(parts: Floats) -> Floats:
    whole: Floats = parts[0] if len(parts) == 1 else np.prod(1 + parts, axis=0) - 1
    return whole


def averaged(parts: Floats) -> Floats:
    mean: Floats = parts.mean(axis=0)
    return mean


def last(parts: Floats) -> Floats:
    final: Floats = parts[-1]
    return final


@dataclass(frozen=True)
class Calendar:
    """Where a table's rows fall.

    Attributes:
        starts: the month in which each row's period starts or, for daily and weekly rows, in which the row falls.
        step: the months in a period.
        days: the rows' dates, counted from 1970, if they are daily or weekly.
    """

    starts: Ints
    step: int
    days: Ints | None = None

    @classmethod
    def of(cls, dated: Dated) -> "Calendar":
        dates = np.array(dated.days, dtype="datetime64[D]")
        months, days = dates.astype("datetime64[M]").astype(np.int64), dates.astype(np.int64)
        for index in np.flatnonzero(np.diff(days) == 0)[:1]:
            one, other = (row.line for row in dated.rows[index : index + 2])
            raise InputError(
                "file", f"lines {one} and {other} have the same date: keep one row for each date"
            )
        if dated.precision == "day" and np.median(np.diff(days)) <= _WEEK:
            return cls(months, 1, days)
        apart = np.diff(months)
        step = {"year": 12, "quarter": 3}.get(dated.precision) or int(np.gcd.reduce(np.append(apart, 12)))
        step = step if step in (3, 6, 12) else 1
        if not apart.all() or np.median(apart) > 2 * step:
            line = dated.rows[int(np.argmax(apart != step)) + 1].line
            raise InputError(
                "file", f"the rows are not daily, weekly, monthly, quarterly or yearly: see line {line}"
            )
        by_start = step == 1 or dated.precision in ("year", "quarter") or _marks_start(dated, step)
        return cls(months if by_start else months - step + 1, step)

    @property
    def rows_a_year(self) -> float:
        if self.days is None:
            return 12 / self.step
        return min(_DAYS_A_YEAR / float(np.median(np.diff(self.days))), _TRADING_DAYS_A_YEAR)

    def place(self, values: Floats, combine: Callable[[Floats], Floats], to_month_end: bool = True) -> Series:
        """The rows' figures by period. A month of days needs them up to its end, unless `to_month_end` is false."""
        first = int(self.starts[0])
        placed = np.full((self.starts[-1] - first) // self.step + 1, np.nan)
        if self.days is None:
            placed[(self.starts - first) // self.step] = values
            return Series(first, self.step, placed)
        longest = max(_LONGEST_CLOSURE + 1, int(np.median(np.diff(self.days))) + 1)
        for rows in np.split(np.arange(len(values)), np.flatnonzero(np.diff(self.starts)) + 1):
            month = self.starts[rows[0]]
            # A blank yield or level is a holiday, but a blank return is a part of the month's that is not known.
            rows = rows if combine is compounded else rows[~np.isnan(values[rows])]
            opens, closes = (
                np.array([month, month + 1], "datetime64[M]").astype("datetime64[D]").astype(np.int64)
            )
            waits = np.diff([opens - 1, *self.days[rows], closes])
            needed = waits if combine is compounded else waits[-1:] if to_month_end else waits[:0]
            if len(rows) and (needed <= longest).all():
                placed[month - first] = combine(values[rows, np.newaxis])[0]
        return Series(first, 1, placed)


def _marks_start(dated: Dated, step: int) -> bool:
    """Whether the dates of quarters or years fall in their first month, and not in their last."""
    if dated.dated_by is not None:
        return dated.dated_by == "start"
    if all(map(is_month_end, dated.days)) or dated.days[0].month % step == 0:
        return False
    if dated.days[0].month % step == 1:
        return True
    doubt = "nothing shows whether each date is in its period's first month or its last"
    raise ask("dated_by", doubt, ("start", "end"))


def growth(levels: Series) -> Series:
    return levels.with_before(lambda before, now: now / before - 1)


def bill_returns(yields: Series) -> Series:
    """The returns of cash that earns each period's yield, with its interest reinvested as it accrues."""
    return replace(yields, values=np.expm1(yields.values * yields.step / 12))


def bond_returns(yields: Series, maturity: float) -> Series:
    """The returns of a bond that is bought at par, pays twice a year, and is sold a period later at the new yield."""
    held = yields.step / 12

    def earned(coupon: Floats, now: Floats) -> Floats:
        # Its price on the day of purchase at the new yield, carried forward at that yield.
        growth_rate = 2 * np.log1p(now / 2)
        annuity = np.divide(
            -np.expm1(-growth_rate * maturity), now, out=np.full(len(now), float(maturity)), where=now != 0
        )
        whole: Floats = (1 + (coupon - now) * annuity) * np.exp(growth_rate * held) - 1
        return whole

    return yields.with_before(earned)

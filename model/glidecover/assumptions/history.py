"""What markets really did: returns, inflation and yields over a run of equal periods."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from glidecover.arrays import Flags, Floats
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind

Months = NDArray[np.datetime64]

RETURNS = ("bill_return", "bond_return", "stock_return", "inflation")
"""The series that a backtest needs. Each is a nominal fraction, over one period."""
YIELDS = ("short_yield", "long_yield", "indexed_yield")
"""Each is a fraction a year, as quoted during the period."""
SERIES = (*RETURNS, *YIELDS)

PERIOD_NAMES = {1: "year", 2: "half-year", 4: "quarter", 12: "month"}
"""By the number of periods in a year."""

_PART_USED = NoticeKind(
    "history_part_used",
    "Only {first} to {last} is used, which is the longest run with no gap in {needed}. "
    "That leaves out {left_out} of the history's {periods} periods.",
)


@dataclass(frozen=True, eq=False, init=False)
class History:
    """Series over consecutive months, quarters, half-years or years. NaN stands for a figure that is not known.

    Every array has one item for each period, and is read-only. A series that was not given is all NaN.

    Attributes:
        starts: the month in which each period starts. Give whole years, dates, or text such as "1974-10".
        periods_a_year: 1, 2, 4 or 12, as `starts` shows.
        bill_return, bond_return, stock_return: the nominal total return over the period, as a fraction.
        inflation: the rise in consumer prices over the period, as a fraction.
        short_yield: the nominal yield of bills, as a fraction a year, on average over the period.
        long_yield: the nominal yield of bonds, as a fraction a year, as last quoted in the period.
        indexed_yield: the real yield of an inflation-indexed bond, likewise.
    """

    starts: Months
    periods_a_year: int
    bill_return: Floats
    bond_return: Floats
    stock_return: Floats
    inflation: Floats
    short_yield: Floats
    long_yield: Floats
    indexed_yield: Floats

    def __init__(self, starts: ArrayLike, **series: ArrayLike | None) -> None:
        for name in series.keys() - {*SERIES}:
            raise InputError(f"history.{name}", f"is not a series; they are {', '.join(SERIES)}")
        months = _months(starts)
        steps = np.diff(months).astype(np.int64)
        if not (steps == steps[0]).all() or steps[0] not in (1, 3, 6, 12):
            raise InputError(
                "history.starts",
                "must rise by 1, 3, 6 or 12 months each time; give NaN for the figures of a missing period",
            )
        self._keep("starts", months)
        object.__setattr__(self, "periods_a_year", 12 // int(steps[0]))
        for name in SERIES:
            self._keep(name, self._checked(name, series.get(name)))
        if not self.series:
            raise InputError("history", f"needs figures for at least one of {', '.join(SERIES)}")

    def __len__(self) -> int:
        return len(self.starts)

    @property
    def series(self) -> dict[str, Floats]:
        """The series that have any figures, by name."""
        return {name: values for name in SERIES if not np.isnan(values := getattr(self, name)).all()}

    def label(self, period: int) -> str:
        """A period as people name it: "1974" for a calendar year, and otherwise its first month, "1974-10"."""
        month = str(self.starts[period])
        return month[:-3] if self.periods_a_year == 1 and month.endswith("-01") else month

    def between(self, first: int | str | None = None, last: int | str | None = None) -> "History":
        """The periods that start from `first` to `last`, each a year or a month such as "1974-10"."""
        kept = np.ones(len(self), dtype=bool)
        if first is not None:
            kept &= self.starts >= _bound("first", first)
        if last is not None:
            kept &= self.starts < _bound("last", last) + 1
        if kept.sum() < 2:
            raise InputError(
                "last" if first is None else "first",
                f"leaves fewer than two periods: the history runs from {self.label(0)} to {self.label(-1)}",
            )
        return self._rows(kept)

    def complete(self, needed: tuple[str, ...] = RETURNS) -> tuple["History", list[Notice]]:
        """The longest run of periods in which every needed series is known, and a notice if that is not all.

        Of two equal runs it takes the later.
        """
        if absent := [name for name in needed if name not in self.series]:
            raise InputError(
                "history", f"has no {' or '.join(absent)}; upload it together with a file that has"
            )
        known = np.isfinite(sum(self.series[name] for name in needed))
        if known.all():
            return self, []
        start, stop = max(reversed(runs(known)), key=lambda run: run[1] - run[0], default=(0, 0))
        if stop - start < 2:
            raise InputError("history", f"has no two periods in a row with all of {', '.join(needed)}")
        notice = _PART_USED(
            first=self.label(start),
            last=self.label(stop - 1),
            needed=", ".join(needed),
            left_out=len(self) - (stop - start),
            periods=len(self),
        )
        return self._rows(slice(start, stop)), [notice]

    def _rows(self, rows: Flags | slice) -> "History":
        return History(self.starts[rows], **{name: values[rows] for name, values in self.series.items()})

    def _keep(self, name: str, values: NDArray[Any]) -> None:
        values.flags.writeable = False
        object.__setattr__(self, name, values)

    def _checked(self, name: str, given: ArrayLike | None) -> Floats:
        if given is None:
            return np.full(len(self), np.nan)
        try:
            values = np.array(given, dtype=np.float64)
        except (TypeError, ValueError):
            raise InputError(f"history.{name}", "must be numbers, with NaN where one is not known") from None
        if values.shape != self.starts.shape:
            raise InputError(f"history.{name}", f"must have one figure for each of the {len(self)} periods")
        for period in np.flatnonzero(np.isinf(values) | (values <= -1))[:1]:
            raise InputError(
                f"history.{name}",
                f"must be finite and above -1, and is {values[period]:g} in {self.label(int(period))}: "
                "figures are fractions, so a fall of 2% is written -0.02",
            )
        return values


def runs(flags: Flags) -> list[tuple[int, int]]:
    """Where each run of true items starts and stops, as the bounds of a slice."""
    edges = np.flatnonzero(np.diff(flags, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def _months(starts: ArrayLike) -> Months:
    given = np.asarray(starts)
    if given.ndim != 1 or len(given) < 2:
        raise InputError("history.starts", "must be a list of at least two periods")
    if given.dtype.kind in "iuf" and (given % 1 == 0).all():
        given = given.astype(np.int64).astype(str)
    try:
        months = given.astype("datetime64[M]") if given.dtype.kind in "MUO" else None
    except (TypeError, ValueError):
        months = None
    if months is None or not ((months >= np.datetime64("1000")) & (months < np.datetime64("3000"))).all():
        raise InputError("history.starts", 'must be whole years, dates, or text such as "1974-10"')
    return months


def _bound(name: str, given: int | str) -> np.datetime64:
    """Read a year or a month. It keeps its unit, so that adding one gives the next year or the next month."""
    text = str(given)
    try:
        if len(text) in (4, 7) and text[:4].isdigit():
            return np.datetime64(text)
    except ValueError:
        pass
    raise InputError(name, "must be a year such as 1974, or a month such as 1974-10")

"""What is said of a history wherever it is listed. It is stored with the history."""

from datetime import datetime

import numpy as np
from pydantic import Field

from glidecover.assumptions.history import History
from glidecover.errors import InputError
from glidecover_service.files.histories.reading import Reading
from glidecover_service.platform.schema import Notice, Output


class HistorySpan(Output):
    """A run of periods. A calendar year is written 1974, and any other period by its first month, 1974-10."""

    first: str = Field(examples=["1928"])
    last: str = Field(examples=["2025"])
    periods: int

    @classmethod
    def of(cls, history: History) -> "HistorySpan":
        return cls(first=history.label(0), last=history.label(-1), periods=len(history))


class HistorySeries(Output):
    """One series of a history."""

    name: str = Field(examples=["stock_return"])
    source: str
    """The file and column that it came from, and how their figures were understood."""
    first: str
    last: str
    periods: int
    """How many have a figure."""
    yearly_average: float
    """The compound return a year, or the mean yield, as a fraction. Check it against what you expect."""


class HistoryReading(HistorySpan):
    """How a history's files were read."""

    name: str
    periods_a_year: int
    series: list[HistorySeries]
    complete: HistorySpan | None
    """The longest run with bills, bonds, stocks and inflation, which is what a backtest uses. Null if none."""
    warnings: list[Notice]
    """Gaps, series that were worked out from others, and whatever was not read."""


class HistorySummary(HistoryReading):
    """An uploaded history."""

    id: str
    """Give it as a calibration's `history`, or as `simulation.history.id`."""
    created_at: datetime


def summarise(reading: Reading) -> HistoryReading:
    history = reading.history
    try:
        complete = HistorySpan.of(history.complete()[0])
    except InputError:
        complete = None
    return HistoryReading(
        **dict(HistorySpan.of(history)),
        name=reading.name,
        periods_a_year=history.periods_a_year,
        series=[_series(history, name, source) for name, source in reading.sources.items()],
        complete=complete,
        warnings=list(map(Notice.of, reading.notices)),
    )


def _series(history: History, name: str, source: str) -> HistorySeries:
    known = np.flatnonzero(~np.isnan(history.series[name]))
    values = history.series[name][known]
    is_yield = name.endswith("_yield")
    return HistorySeries(
        name=name,
        source=source,
        first=history.label(known[0]),
        last=history.label(known[-1]),
        periods=len(known),
        yearly_average=values.mean()
        if is_yield
        else np.expm1(np.log1p(values).mean() * history.periods_a_year),
    )

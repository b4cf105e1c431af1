"""The bodies of the routes for histories."""

from fastapi import UploadFile

from glidecover.assumptions.history import SERIES, History
from glidecover_service.files.histories.options import HistoryOptions
from glidecover_service.platform.schema import Output
from glidecover_service.requests.histories.summary import HistorySummary
from glidecover_service.requests.mortality.summary import with_nulls


class HistoryUpload(HistoryOptions):
    """Files, and whatever they do not say about themselves."""

    file: list[UploadFile]
    """CSV or Excel. Repeat it to join several files into one history."""


class HistoryPage(Output):
    items: list[HistorySummary]
    next_cursor: str | None
    """Send it as `cursor` for the next page. Null on the last."""


class HistoryFigures(Output):
    """An item for each period, which is null where the figure is not known. All are nominal fractions but the last."""

    period: list[str]
    bill_return: list[float | None]
    bond_return: list[float | None]
    stock_return: list[float | None]
    inflation: list[float | None]
    short_yield: list[float | None]
    """A year, on average over the period."""
    long_yield: list[float | None]
    """A year, as last quoted in the period."""
    indexed_yield: list[float | None]
    """An indexed bond's real yield, likewise."""

    @classmethod
    def of(cls, history: History) -> "HistoryFigures":
        figures = {name: with_nulls(getattr(history, name)) for name in SERIES}
        return cls(period=[history.label(period) for period in range(len(history))], **figures)


class HistoryInFull(HistorySummary):
    """An uploaded history, with its figures."""

    by_period: HistoryFigures

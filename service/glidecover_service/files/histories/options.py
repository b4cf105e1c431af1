"""What an uploader can say about the files of a history, for whatever they do not say themselves."""

from typing import Annotated

from pydantic import Field

from glidecover_service.files.choices import DateOrder, DecimalMark, Frequency, PeriodEnd, RateUnit, Terms
from glidecover_service.platform.schema import Input, Text

Year = Annotated[int, Field(ge=1000, le=2999)]


class HistoryOptions(Input):
    """How to read a history's files. Each option is needed only where they do not settle it."""

    name: Text | None = None
    """A label. Default: the files' names."""
    country: Text | None = None
    """Whose rows to read, where a file has a column of countries."""
    sheet: list[Text] = Field(default_factory=list, max_length=20)
    """A workbook's sheet, by name or position from 1. Repeat it for several."""
    column: list[Text] = Field(default_factory=list, max_length=20)
    """A heading, to choose that column among several that give one series. Or `MEANING=HEADING`, to say what a
    column holds, as in `real_stock_return_percent=Shares`. Repeat it for several."""
    unit: RateUnit | None = None
    """Of the returns, inflation and yields whose headings and cells do not say."""
    terms: Terms | None = None
    """Whether returns and indexes whose headings do not say are before inflation is taken off, or after."""
    bond_maturity: float | None = Field(None, ge=1, le=50)
    """The term in years of the bond whose `long_yield` is given. Bond returns are then worked out from it."""
    frequency: Frequency | None = None
    """The length of the history's periods. Default: the longest that any file has, and at least a month."""
    first_year: Year | None = None
    """Earlier periods are left out."""
    last_year: Year | None = None
    """Later periods are left out."""
    dated_by: PeriodEnd | None = None
    """Whether a quarter's or a year's date falls in its first month or its last."""
    date_order: DateOrder | None = None
    decimal_mark: DecimalMark | None = None
    """Needed only where every figure reads both ways, as 1,234 does."""
    encoding: Text | None = None
    """A text file's encoding, such as cp1252."""

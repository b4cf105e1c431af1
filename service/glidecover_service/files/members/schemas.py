"""How a member file was read, as a census's summary tells it."""

from pydantic import Field

from glidecover_service.platform.schema import Notice, Output


class ColumnReading(Output):
    """How one column of the file was read."""

    position: int
    """From 1."""
    heading: str | None
    """Null unless it is made of known words, since any other text might be a person's name."""
    field: str | None = Field(examples=["birth_date"])
    """Null for a column that was neither read nor kept."""
    reading: str = Field(examples=["dates, day first"])


class SkippedLine(Output):
    """A line that holds no member."""

    line: int
    reason: str = Field(examples=["total"])
    """title, units (or any other second row of the header), repeated header, total or note."""


class FileTotals(Output):
    """Sums over every member row as it was read, refused rows too. A cell that could not be read adds nothing."""

    members: int
    balance: float
    salary: float
    """In money a year."""
    contributions: float
    """In money a year, before and after tax. The plan's default rate adds nothing."""


class FileReading(Output):
    """How the file was read."""

    encoding: str | None = Field(examples=["utf-8"])
    """Null for a workbook."""
    separator: str | None = Field(examples=["comma"])
    """Null for a workbook."""
    sheet: int | None
    """A workbook's sheet, from 1."""
    header_line: int | None
    layout: str | None = None
    """A digest of the headings, for a plan's `member_file.layout`. Null in what release 0.1.0 stored."""
    totals: FileTotals | None = None
    """Null in what releases before 0.3.0 stored."""
    columns: list[ColumnReading]
    lines_skipped: int
    """Lines, other than the header and blank ones, that hold no member. They are not among the rows in."""
    skipped: list[SkippedLine]
    """The first 100 of them."""
    duplicate_ids: int
    """Ids on more than one row. The first row is advised with a warning, and the others are refused."""
    notices: list[Notice]
    """What to check about the reading."""

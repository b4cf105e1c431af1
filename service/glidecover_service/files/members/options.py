"""The options that settle what a member file leaves open. The upload and the command line share them."""

from typing import Annotated

from pydantic import Field

from glidecover_service.files.choices import (
    DateOrder,
    DateSystem,
    DecimalMark,
    FollowedAnswer,
    OtherColumns,
    Period,
    RateUnit,
    Separator,
    SexCodes,
)
from glidecover_service.platform.schema import Input, Text

MOST_ENTRIES = 200


class MemberFileOptions(Input):
    """How to read a member file. Each is needed only where the file does not show it."""

    columns: list[Text] = Field(
        default_factory=list, max_length=MOST_ENTRIES, examples=[["balance=Closing Value"]]
    )
    """`field=Heading`, or `field=#3` for the third column. `field=` reads no column for that field. Several
    columns given for one amount or rate are added up. `ignore=#3` leaves one column out."""
    other_columns: OtherColumns | None = None
    """With ignore, only the columns that `columns` names are read, and nothing is asked about the rest."""
    units: list[Text] = Field(default_factory=list, max_length=MOST_ENTRIES, examples=[["#9=monthly"]])
    """One column's own period, such as `#9=monthly`, or for rates `#9=percent` or `#9=fraction`."""
    codes: list[Text] = Field(default_factory=list, max_length=MOST_ENTRIES, examples=[["#4:N=active"]])
    """What a code in a column means. A blank is `#4:=active`, and `#4:X=unknown` refuses the rows that hold X."""
    layout: Annotated[str, Field(pattern="^[0-9a-f]{12}$")] | None = None
    """The `file.layout` of an earlier census. A file with other headings is refused, since the positions in
    `columns` would no longer hold."""
    header_line: Annotated[int, Field(ge=0, le=1_000_000)] | None = None
    """The line that holds the headings, or 0 if there is none. Default: found by its names."""
    sheet: Text | None = None
    """A workbook's sheet, by name or by position from 1."""
    encoding: Text | None = None
    """A text file's encoding, such as cp1251."""
    separator: Separator | None = None
    """What stands between a text file's cells."""
    date_order: DateOrder | None = None
    """How 03/04/1980 is read: dmy is 3 April, and mdy is March 4."""
    date_system: DateSystem | None = None
    """The first year of dates given as bare day numbers. Default: the workbook's own, or else 1900."""
    decimal_mark: DecimalMark | None = None
    """With point, 1,234 is over a thousand. With comma, 1.234 is."""
    rate_unit: RateUnit | None = None
    """The unit of contribution rates that have no percent sign."""
    ratio_unit: RateUnit | None = None
    """The unit of replacement ratios, and of current weights, that have no percent sign."""
    salary_period: Period | None = None
    """The period that salaries cover. per_pay takes it from each row's pay frequency."""
    contribution_period: Period | None = None
    """The period that contribution amounts cover."""
    sex_codes: SexCodes | None = None
    """What digits mean. superstream is 1 male, 2 female, and 0 or 3 unspecified."""
    follow: FollowedAnswer | None = None
    """Whose aspiration is the goal, in a file that brings back both answers' aspirations."""
    trust_ids: bool = False
    """Keep ids that look like names or tax numbers. Set it only if you know that they are neither."""


class ReadingOptions(MemberFileOptions):
    """Those that a plan can keep, and those that change from year to year."""

    aspiration_index: Annotated[float, Field(ge=0.5, le=2)] | None = None
    """Prices now over prices when the amounts carried over were given: 1.03 for 3%. It multiplies every amount from
    `previous`, which requires it, or else the file's aspirations and `next_goal`, where the default is 1."""
    expected_members: Annotated[int, Field(ge=0, le=2**31 - 1)] | None = None
    """A control total: the file's count of member rows, refused ones too. A file that disagrees is refused."""
    expected_balance: float | None = None
    """A control total: the sum of those rows' balances, to the cent or rounded to a whole number."""
    accept_totals: bool = False
    """Go on although the totals have moved since `previous` by more than the plan's `cycle.max_totals_move`."""

"""The values of a census's options, apart from pydantic so that the command line starts at once."""

from typing import Literal

DateOrder = Literal["dmy", "mdy", "ymd"]
DateSystem = Literal["excel-1900", "excel-1904"]
Separator = Literal["comma", "semicolon", "tab", "pipe", "spaces"]
DecimalMark = Literal["point", "comma"]
RateUnit = Literal["fraction", "percent"]
Period = Literal["annual", "quarterly", "monthly", "semi-monthly", "fortnightly", "weekly", "per-pay"]
SexCodes = Literal["superstream", "zero-male", "zero-female"]
FollowedAnswer = Literal["optimal", "constrained"]

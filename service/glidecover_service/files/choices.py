"""The values of the options for reading files, apart from pydantic so that the command line starts at once."""

from typing import Literal

DateOrder = Literal["dmy", "mdy", "ymd"]
DateSystem = Literal["excel_1900", "excel_1904"]
Separator = Literal["comma", "semicolon", "tab", "pipe", "spaces"]
DecimalMark = Literal["point", "comma"]
RateUnit = Literal["fraction", "percent"]
Period = Literal["annual", "quarterly", "monthly", "semi_monthly", "fortnightly", "weekly", "per_pay"]
OtherColumns = Literal["check", "ignore"]
SexCodes = Literal["superstream", "zero_male", "zero_female"]
FollowedAnswer = Literal["optimal", "constrained"]
Frequency = Literal["monthly", "quarterly", "yearly"]
PeriodEnd = Literal["start", "end"]
Terms = Literal["nominal", "real"]

"""What an uploader can say about a file, for whatever the file does not say itself."""

from enum import StrEnum
from typing import Literal

from pydantic import Field

from glidecover.assumptions.mortality.evidence import ImprovementSign, RateUnit
from glidecover.assumptions.mortality.grids import FIRST_YEAR, LAST_YEAR
from glidecover.assumptions.mortality.sources import Sex
from glidecover_service.files.choices import DecimalMark
from glidecover_service.platform.schema import Input, Text


class UploadKind(StrEnum):
    """What a mortality file holds. A projected table has several years, and a life table one."""

    LIFE_TABLE = "life_table"
    PROJECTED_TABLE = "projected_table"
    IMPROVEMENT_SCALE = "improvement_scale"
    DEATHS_AND_EXPOSURES = "deaths_and_exposures"


class UploadOptions(Input):
    """How to read a mortality file. Each option is needed only where the file does not settle it."""

    name: Text | None = None
    """A label. Default: an XTbML table's own name, or the file's."""
    kind: UploadKind | None = None
    sex: Sex | None = None
    """Whom the figures are for, or which one of the file's sexes to keep. `unspecified` is a unisex table."""
    unit: RateUnit | None = None
    improvement_sign: ImprovementSign | None = None
    base_year: int | None = Field(None, ge=FIRST_YEAR, le=LAST_YEAR)
    """The calendar year that a life table describes, from which improvement will run."""
    years: Literal["calendar", "birth"] | None = None
    """Whether the file's years are calendar years or years of birth."""
    column: Text | None = None
    """The header of the column to read, or words that the headers of the wanted columns share, or headers with
    commas between."""
    part: int | None = Field(None, ge=1, le=99)
    """Which table of an XTbML file, or of the SOA library's CSV export, that holds several, from 1."""
    sheet: Text | None = None
    """A workbook's sheet, by name or position from 1, or the men's and the women's with a comma between."""
    encoding: Text | None = None
    """A text file's encoding, such as cp1252."""
    decimal_mark: DecimalMark | None = None
    """Needed only where every figure reads both ways, as 1,234 does."""

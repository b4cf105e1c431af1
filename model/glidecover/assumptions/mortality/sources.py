"""A table, scale or set of deaths and exposures, whether it is named, from the SOA library or uploaded."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import Final, Literal

import numpy as np

from glidecover.assumptions.mortality.grids import Grid
from glidecover.assumptions.mortality.improvement import ImprovementScale
from glidecover.assumptions.mortality.laws import GompertzMakeham
from glidecover.assumptions.mortality.protocol import Mortality
from glidecover.assumptions.mortality.tables import ProjectedTable
from glidecover.notices import Notice

MALE: Final = "male"
FEMALE: Final = "female"
UNSPECIFIED: Final = "unspecified"
Sex = Literal["male", "female", "unspecified"]
# Queued censuses hold indexes into this, so its order must never change.
SEXES = (MALE, FEMALE, UNSPECIFIED)


class MortalityKind(StrEnum):
    """What a table holds. A projected table gives rates by age and calendar year."""

    LAW = "law"
    LIFE_TABLE = "life_table"
    PROJECTED_TABLE = "projected_table"
    IMPROVEMENT_SCALE = "improvement_scale"
    DEATHS_AND_EXPOSURES = "deaths_and_exposures"


@dataclass(frozen=True, eq=False)
class Source:
    """A mortality table, an improvement scale, or a set of deaths and exposures.

    `grids` holds, for each sex, q, or improvement (positive where mortality falls), or deaths.
    """

    name: str
    kind: MortalityKind
    grids: Mapping[str, Grid]
    exposures: Mapping[str, Grid] = field(default_factory=dict)
    law: GompertzMakeham | None = None
    law_sex: str = UNSPECIFIED
    base_year: int | None = None
    description: str = ""
    reference: str = ""
    cautions: tuple[Notice, ...] = ()
    created_at: datetime | None = None
    sex_stated: bool = True
    """False where nothing says whom it is for: its one grid, though unspecified, may be for one sex."""

    @property
    def sexes(self) -> tuple[str, ...]:
        return tuple(self.grids) or (self.law_sex,)

    @property
    def years(self) -> range:
        """The calendar years of its columns. Empty for figures by age alone."""
        spans = [(grid.first_year, grid.values.shape[1]) for grid in self.grids.values() if grid.first_year]
        starts, ends = [first for first, _ in spans], [first + count for first, count in spans]
        return range(min(starts), max(ends)) if spans else range(0)

    @property
    def has_cohorts(self) -> bool:
        return len(self.years) > 1

    def nearest_sex(self, sex: str) -> str:
        """Which of its sexes serves a member of this one."""
        return sex if sex in self.sexes else UNSPECIFIED if UNSPECIFIED in self.sexes else self.sexes[0]

    def mortality(self, sex: str, birth_year: int, period_year: int | None) -> Mortality:
        """The rates of `period_year` if there is one, otherwise those along the cohort's diagonal."""
        if self.law:
            return self.law
        table = self._tables[self.nearest_sex(sex)]
        if period_year is not None and self.years:
            return table.period(period_year)
        return table.cohort(birth_year) if self.has_cohorts else table.period(table.first_year)

    def scale(self, sex: str) -> ImprovementScale:
        return self._scales[self.nearest_sex(sex)]

    @cached_property
    def _scales(self) -> dict[str, ImprovementScale]:
        return {sex: ImprovementScale(g.first_age, g.first_year, g.values) for sex, g in self.grids.items()}

    @cached_property
    def _tables(self) -> dict[str, ProjectedTable]:
        tables = {}
        for sex, grid in self.grids.items():
            rates = grid.values
            if self.exposures:
                exposure = self.exposures[sex].values
                rates = -np.expm1(-rates / np.where(exposure > 0, exposure, np.nan))
            tables[sex] = ProjectedTable(grid.first_age, grid.first_year or 0, rates)
        return tables


_MALE_WORDS = re.compile(r"\b(males?|men|hommes?|hombres|männer|männlich|maschi)\b")
_FEMALE_WORDS = re.compile(r"\b(females?|women|femmes?|mujeres|frauen|weiblich|femmine)\b")
_BLEND_WORDS = re.compile(r"\b(unisex|blend(ed)?|both sexes|persons)\b")


def sex_named_in(text: str) -> str | None:
    """The sex that a title speaks of: unspecified for both or a blend, and None if it does not say."""
    words = text.lower().replace("_", " ")
    male, female = _MALE_WORDS.search(words), _FEMALE_WORDS.search(words)
    if (male and female) or _BLEND_WORDS.search(words):
        return UNSPECIFIED
    return MALE if male else FEMALE if female else None

"""Each sex's table and improvement, and from them the lifetime of any cohort."""

import weakref
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any

import numpy as np

from glidecover.assumptions.mortality.improvement import blended, scaled
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.protocol import OLDEST_AGE, Mortality
from glidecover.assumptions.mortality.sources import FEMALE, MALE, UNSPECIFIED, Source
from glidecover.errors import InputError
from glidecover.notices import Notice, NoticeKind, about

_SEXES = (MALE, FEMALE)
_OTHER_SEX = NoticeKind(
    "mortality_for_other_sex",
    lambda values: (
        "It is for {made_for}s, and is used here for a member whose sex is {sex}. Choose one that has both "
        f"sexes, or give the men's and, as {{@mortality.female_{values['kind']}}}, the women's."
    ),
)
_SEX_NOT_STATED = NoticeKind(
    "mortality_sex_not_stated",
    "It does not say which sex it is for, and is used here for both. If it is for one sex, give the men's table "
    "and, as {@mortality.female_table}, the women's. If it is unisex, upload it with `sex` set to unspecified.",
)
_DIAGONAL = NoticeKind(
    "mortality_cohort_diagonal",
    "It is read along the member's cohort diagonal, and years after {last_year} reuse that year's rates. Give "
    "{@mortality.period_year} to read a single year.",
)


@dataclass(frozen=True, eq=False)
class MortalityBasis:
    """Each sex's table and scale. Shared between requests, so nothing in it may be changed."""

    spec: dict[str, Any]
    """The block as JSON, with every default filled in."""
    tables: Mapping[str, Source]
    scales: Mapping[str, Source]

    def lifetime(self, sex: str, birth_year: int) -> Lifetime:
        """A cohort's lifetime, which is cached. Raises InputError where the basis has nothing for it."""
        return _lifetime(weakref.ref(self), self._sex_used[sex], birth_year if self.varies_by_cohort else 0)

    def mortality(self, sex: str, birth_year: int) -> Mortality:
        """The cohort's table or law, improved and multiplied."""
        sex = self._sex_used[sex]
        if sex == UNSPECIFIED:
            return blended(*(self._of_one_sex(each, birth_year) for each in _SEXES))
        return self._of_one_sex(sex, birth_year)

    def cohort(self, birth_year: int | None) -> int:
        """Check a birth year, which may be left out only where it makes no difference."""
        if birth_year is None and self.varies_by_cohort:
            raise InputError(
                "birth_year",
                "is required, since this mortality differs by cohort. For one calendar year's rates, leave out "
                "improvement and, on a table by year, give mortality.period_year",
            )
        return birth_year or 0

    def notices(self, sex: str) -> list[Notice]:
        """What a member of this sex should be told about the basis."""
        return list(self._notices[sex])

    def static(self, year: int) -> "MortalityBasis":
        """The same basis held at its base year, with no improvement: itself if it has none.

        A table read along cohort diagonals has no base year, and is held at the year nearest to `year`.
        """
        if not self.varies_by_cohort:
            return self
        spec = {name: value for name, value in self.spec.items() if not name.endswith("improvement")}
        if self._reads_diagonals:
            years = next(table.years for table in self.tables.values() if table.has_cohorts)
            spec["period_year"] = spec["base_year"] = min(max(year, years[0]), years[-1])
        return replace(self, spec=spec, scales={})

    @cached_property
    def varies_by_cohort(self) -> bool:
        return bool(self.scales) or self._reads_diagonals

    @cached_property
    def _reads_diagonals(self) -> bool:
        return "period_year" not in self.spec and any(table.has_cohorts for table in self.tables.values())

    @cached_property
    def _sex_used(self) -> dict[str, str]:
        """Whose rates serve each sex. An unspecified sex on a table of one sex is improved as that sex."""
        table = self.tables[MALE]
        alone = table is self.tables[FEMALE] and len(table.sexes) == 1
        if alone and not self.scales:
            return dict.fromkeys((*_SEXES, UNSPECIFIED), MALE)
        return {MALE: MALE, FEMALE: FEMALE, UNSPECIFIED: table.sexes[0] if alone else UNSPECIFIED}

    def _of_one_sex(self, sex: str, birth_year: int) -> Mortality:
        base = self.tables[sex].mortality(sex, birth_year, self.spec.get("period_year"))
        factors = np.full(OLDEST_AGE, self.spec["multiplier"])
        if self.scales:
            factors *= self.scales[sex].scale(sex).factors(birth_year, self.spec["base_year"])
        return scaled(base, factors)

    @cached_property
    def _notices(self) -> dict[str, list[Notice]]:
        return {sex: self._notices_for(sex) for sex in (*_SEXES, UNSPECIFIED)}

    def _notices_for(self, sex: str) -> list[Notice]:
        found: list[Notice] = []
        for sources, wanted, kind in (
            (self.tables, sex, "table"),
            (self.scales, self._sex_used[sex], "improvement"),
        ):
            for each in [each for each in sources if wanted in (each, UNSPECIFIED)]:
                source = sources[each]
                own = list(source.cautions)
                other = source.nearest_sex(each)
                # The paper's curve says whom it is for in its name, and the paper's member has no sex.
                if other not in (each, UNSPECIFIED) and not (source.law and wanted == UNSPECIFIED):
                    own.append(_OTHER_SEX(made_for=other, sex=sex, kind=kind))
                if (
                    not source.sex_stated
                    and sex != UNSPECIFIED
                    and source is self.tables[MALE] is self.tables[FEMALE]
                ):
                    own.append(_SEX_NOT_STATED())
                if source.has_cohorts and sources is self.tables and self._reads_diagonals:
                    own.append(_DIAGONAL(last_year=source.years[-1]))
                named = [about(source.name, notice) for notice in own]
                found += [notice for notice in named if notice not in found]
        return found


@lru_cache(maxsize=2048)  # 25 kB each. The weak reference lets a basis that has left its cache be freed.
def _lifetime(basis: "weakref.ref[MortalityBasis]", sex: str, birth_year: int) -> Lifetime:
    alive = basis()
    assert alive is not None
    return Lifetime(alive.mortality(sex, birth_year))

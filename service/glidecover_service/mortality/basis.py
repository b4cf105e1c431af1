"""A request's `mortality` block, resolved into the lifetime of any cohort."""

from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING, Any

from glidecover.errors import InputError
from glidecover.mortality.laws import US_MALE_2017, GompertzMakeham
from glidecover.mortality.lifetime import Lifetime
from glidecover_service.mortality.spec import MortalitySpec
from glidecover_service.schema import Notice

if TYPE_CHECKING:
    from glidecover_service.db import TenantDb


@dataclass(frozen=True, eq=False)
class MortalityBasis:
    spec: dict[str, Any]
    """The block as JSON, with every default filled in."""
    _lifetime: Lifetime

    def lifetime(self, sex: str, birth_year: int) -> Lifetime:
        """The same object for the same cohort. Raises InputError where the basis has nothing for it."""
        return self._lifetime

    def notices(self, sex: str) -> list[Notice]:
        """What a member of this sex should be told about the basis."""
        return []

    def static(self) -> "MortalityBasis":
        """The same basis held at its base year, with no improvement: itself if it has none."""
        return self


def may_block(spec: MortalitySpec | None) -> bool:
    """Whether resolving this may wait on the database or the disk."""
    return False


def resolve_mortality(spec: MortalitySpec | None, db: "TenantDb | None") -> MortalityBasis:
    """The basis that a block describes. No block gives the default."""
    if spec is not None and spec.gompertz_makeham is not None:
        law = spec.gompertz_makeham
        force = GompertzMakeham(tuple(law.polynomial), tuple(law.exponent), law.origin_age)
        return MortalityBasis(spec.model_dump(exclude_none=True), Lifetime(force))
    if spec is not None and spec.table != "us-male-2017":
        raise InputError("mortality.table", "is not a known table")
    return _paper()


@cache
def _paper() -> MortalityBasis:
    return MortalityBasis({"table": "us-male-2017"}, Lifetime(US_MALE_2017))

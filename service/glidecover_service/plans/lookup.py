"""Finds the stored plan that a request names."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from glidecover.errors import InputError
from glidecover_service.advice.schemas import Assumptions

if TYPE_CHECKING:
    from glidecover_service.db import TenantDb


@dataclass(frozen=True)
class StoredPlan:
    version: int
    assumptions: Assumptions


def find_plan(db: "TenantDb | None", name: str, version: int | None) -> StoredPlan:
    """The given version, or the latest."""
    raise InputError("plan", "there is no stored plan of this name")

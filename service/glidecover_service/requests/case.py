"""A request once it is resolved, and the call that has the model answer it."""

from dataclasses import dataclass
from typing import Any

from glidecover.advice.constrained import Solving
from glidecover.advice.front_door import advise
from glidecover.advice.result import Advice
from glidecover.cycle.previous import Previous
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.settings import get_settings
from glidecover_service.requests.tables.sharing import SharedTables


@dataclass(frozen=True, eq=False)
class Case:
    """One member on a basis. The route, the worker and the command line all answer one of these."""

    basis: Basis
    member: Membership
    member_id: str | None
    echo: dict[str, Any]  # the whole request as JSON, with every default filled in
    db: TenantDb | None  # None where there is no server

    def advice(self, frontier_points: int = 0) -> Advice:
        """Raises InputError where the member cannot be advised. With rules, it may wait for a table."""
        return advise(self.member, self.basis, _solving=solving(self.db, frontier_points))

    def closed_form(self) -> Advice:
        """The same without the constrained answer, so it never waits."""
        return advise(self.member, self.basis, _solving=None)


def advise_all(
    members: Membership,
    basis: Basis,
    db: TenantDb | None,
    frontier_points: int = 0,
    previous: Previous | None = None,
) -> Advice:
    """Advise everyone who can be advised, and list the rest."""
    return advise(members, basis, skip_refused=True, previous=previous, _solving=solving(db, frontier_points))


def solving(db: TenantDb | None, frontier_points: int) -> Solving:
    return Solving(SharedTables(db), get_settings().max_aspiration_multiple, frontier_points)

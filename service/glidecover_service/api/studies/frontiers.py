"""The frontier alone, and its surface over one parameter."""

from dataclasses import replace
from typing import TYPE_CHECKING, Any

from glidecover.advice.warnings import BY_CODE
from glidecover.errors import InputError
from glidecover.studies.frontier import ANY_GOAL, frontier_at
from glidecover_service.api.advice.present import frontier
from glidecover_service.api.studies.common import check_grid, heading
from glidecover_service.api.studies.schemas import (
    FrontierRequest,
    FrontierStudy,
    FrontierSurface,
    SurfaceLine,
    SurfaceRequest,
)
from glidecover_service.api.studies.variation import each_value
from glidecover_service.requests.case import Case
from glidecover_service.requests.resolve import resolve_basis, resolve_member
from glidecover_service.requests.schemas import AdviceRequest

if TYPE_CHECKING:
    from glidecover_service.platform.db import TenantDb

_SURFACE_POINTS = 21


def frontier_alone(request: FrontierRequest, db: "TenantDb | None") -> FrontierStudy:
    case = _resolve(request, db)
    answers = case.advice(request.points)
    fields = heading(case, answers)
    return FrontierStudy.model_validate(
        _without_borrowed_goal(fields) | {"frontier": frontier(answers, 0, request.points)}
    )


def surface(request: SurfaceRequest, db: "TenantDb | None") -> FrontierSurface:
    if request.vary.parameter.startswith("goal."):
        raise InputError("vary.parameter", "the frontier does not depend on the goal; use expected_payouts")
    case = _resolve(request, db)
    answers = case.closed_form()
    payouts = request.expected_payouts or [
        point["expected_payout"] for point in frontier(answers, 0, _SURFACE_POINTS)["points"]
    ]
    check_grid("vary.values", len(request.vary.values) * max(len(payouts), _SURFACE_POINTS))

    def line(changed: Case, value: float) -> SurfaceLine:
        return SurfaceLine(value=value, **frontier_at(changed.closed_form(), payouts))

    return FrontierSurface(
        **_without_borrowed_goal(heading(case, answers)),
        parameter=request.vary.parameter,
        expected_payouts=payouts,
        lines=each_value(replace(case, echo=case.echo | {"goal": ANY_GOAL}), request.vary, line),
    )


def _resolve(request: AdviceRequest, db: "TenantDb | None") -> Case:
    basis = resolve_basis(request, db)
    if basis.goal is None:
        basis = basis.with_goal(ANY_GOAL)
    return resolve_member(basis, request.member, db)


def _without_borrowed_goal(fields: dict[str, Any]) -> dict[str, Any]:
    """Leave the borrowed goal, and warnings about the strategy for it, out of a study's heading."""
    if fields["assumptions"]["goal"] is not ANY_GOAL:
        return fields
    return fields | {
        "assumptions": {name: block for name, block in fields["assumptions"].items() if name != "goal"},
        "warnings": [notice for notice in fields["warnings"] if notice.code not in BY_CODE],
    }

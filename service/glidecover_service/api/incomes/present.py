"""A retiree's answer, as the API gives it."""

from typing import Any

from glidecover.advice.retiree import RETIREE, RetireeAdvice, advise_retiree
from glidecover.fields import Given
from glidecover.plan.basis import Basis
from glidecover_service.api.incomes.schemas import IncomeRequest, Incomes
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.resolve import resolve_basis


def incomes(request: IncomeRequest, db: TenantDb | None) -> Incomes:
    """Raises InputError where there is no answer."""
    basis = resolve_basis(request, db)
    return present(advise_retiree(retiree_in(request), basis), echo_of(request, basis))


def retiree_in(request: IncomeRequest) -> Given:
    """The retiree's own fields, as JSON."""
    return request.given(include=set(RETIREE.fields), mode="json")


def echo_of(request: IncomeRequest, basis: Basis) -> dict[str, Any]:
    """The request with every default filled in."""
    return retiree_in(request) | basis.echo | {"income": basis.income}


def present(advice: RetireeAdvice, echo: dict[str, Any]) -> Incomes:
    blocks = {"lifetime": advice.lifetime, "lifetime_illustration": advice.lifetime_illustration}
    return Incomes.model_validate(
        advice.income | blocks | {"warnings": advice.notices, "assumptions": echo, "model_version": VERSION}
    )

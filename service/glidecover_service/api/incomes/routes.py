"""The income route."""

from fastapi import APIRouter

from glidecover.retirement.retiring import RETIREE, income_from_now
from glidecover_service.api.incomes.schemas import IncomeRequest, Incomes
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.resolve import resolve_basis

router = APIRouter(tags=["advice"])


@router.post("/v1/incomes", summary="Turn a balance into income, year by year")
def get_incomes(request: IncomeRequest, db: Tenant) -> Incomes:
    """The account's drawdown, the state pension and their total, as a level income and as a life annuity."""
    basis, facts = resolve_basis(request, db), set(RETIREE.fields)
    answer, notices = income_from_now(request.given(include=facts), basis)
    echo = request.given(include=facts, mode="json") | basis.echo | {"income": basis.income}
    return Incomes.model_validate(
        answer | {"warnings": notices, "assumptions": echo, "model_version": VERSION}
    )

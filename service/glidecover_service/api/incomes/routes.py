"""The income route."""

from fastapi import APIRouter

from glidecover_service.api.incomes.present import incomes
from glidecover_service.api.incomes.schemas import IncomeRequest, Incomes
from glidecover_service.platform.auth import Tenant

router = APIRouter(tags=["advice"])


@router.post("/v1/incomes", summary="Turn a balance into income, and advise a retiree")
def get_incomes(request: IncomeRequest, db: Tenant) -> Incomes:
    """The account's drawdown, the state pension and their total, as a level income and as a life annuity.

    With a `lifetime` block it also says what to draw this year and what to hold, and what that is worth.
    """
    return incomes(request, db)

"""The advice route."""

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool

from glidecover_service.advice.present import advise
from glidecover_service.advice.resolve import may_block, resolve
from glidecover_service.advice.responses import Advice
from glidecover_service.advice.schemas import AdviceRequest
from glidecover_service.auth import Tenant
from glidecover_service.problems import TooManyRequests, documented
from glidecover_service.rules.tables import with_tables

router = APIRouter(tags=["advice"])


@router.post("/v1/advice", summary="Advise one member", responses=documented(TooManyRequests))
async def advise_member(request: AdviceRequest, db: Tenant) -> Advice:
    """The optimal holdings, premium and cover, and the efficient frontier.

    With `rules`, the first request of its kind waits some seconds for a table to be solved.
    """
    # Handing work to a thread costs more than the closed form does, so only work that may wait is handed over.
    case = await run_in_threadpool(resolve, request, db) if may_block(request) else resolve(request, db)
    return await with_tables(db, lambda: advise(case), brief=True)

"""Routes that start a retiree's simulation, and that read its result."""

from functools import partial

from fastapi import APIRouter

from glidecover_service.api.retiree_simulations.schemas import (
    RetireeSimulationRequest,
    RetireeSimulationResult,
)
from glidecover_service.api.retiree_simulations.tasks import RETIREE_SIMULATION, prepared
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.jobs import (
    RESULT_RESPONSES,
    SUBMIT_RESPONSES,
    Job,
    JobId,
    Submission,
    succeeded,
)
from glidecover_service.platform.problems import Invalid, documented

router = APIRouter(tags=["simulations"])


@router.post(
    "/v1/retiree-simulations",
    summary="Start a retiree's simulation",
    status_code=202,
    responses=SUBMIT_RESPONSES | documented(Invalid),
)
def create_retiree_simulation(request: RetireeSimulationRequest, submission: Submission) -> Job:
    """Follow the advice and the default to the end of life, in the model's market, on history or under stress."""
    return submission.submit(RETIREE_SIMULATION, request, partial(prepared, request, submission.db))


@router.get(RETIREE_SIMULATION.result_path, summary="Read a retiree's simulation", responses=RESULT_RESPONSES)
def get_retiree_simulation_result(id: JobId, db: Tenant) -> RetireeSimulationResult:
    """Equivalent income, income by age, the estate and the chance of a cut, under the advice and under the default."""
    return RetireeSimulationResult.model_validate(succeeded(db, id, RETIREE_SIMULATION).result)

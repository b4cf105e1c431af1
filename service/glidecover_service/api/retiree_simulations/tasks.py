"""The kind of job. It takes at most a few seconds, so it has one chunk, whose output is the result."""

from dataclasses import asdict, dataclass
from typing import Any

from glidecover.advice.experiment import drawn_seed
from glidecover.advice.retiree_simulation import RetireeExperiment
from glidecover.plan.basis import Basis
from glidecover.simulation.stress import Stress
from glidecover_service.api.incomes.present import echo_of, present, retiree_in
from glidecover_service.api.retiree_simulations.schemas import (
    RetireeSimulationRequest,
    RetireeSimulationResult,
)
from glidecover_service.api.simulations.resolve import backtest_on, with_stored_notices, within_limit
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs import Chunk, JobKind, Outputs, Work
from glidecover_service.platform.version import VERSION
from glidecover_service.requests.resolve import resolve_basis


@dataclass(frozen=True)
class _Loaded:
    experiment: RetireeExperiment
    assumptions: dict[str, Any]  # the complete request


def prepared(request: RetireeSimulationRequest, db: TenantDb) -> Work:
    """What to store for a request. Raises InputError for any bad input."""
    basis = resolve_basis(request, db)
    setting = _experiment(request, basis, db).dynamics.setting
    within_limit(request.simulation.paths, setting.grid.steps)
    options: dict[str, Any] = {"seed": drawn_seed()} | request.simulation.given(mode="json")
    if setting.backtest:
        options["history"]["block_years"] = setting.backtest.block_years
    if setting.stress:
        options["stress"] = asdict(setting.stress)
    assumptions = echo_of(request, basis) | {"simulation": options}
    return Work({"assumptions": assumptions, "notices": [vars(notice) for notice in basis.notices]}, 1)


def _experiment(request: RetireeSimulationRequest, basis: Basis, db: TenantDb) -> RetireeExperiment:
    options = request.simulation
    stress = Stress.of(options.stress.given()) if options.stress else None
    return RetireeExperiment.of(retiree_in(request), basis, backtest_on(options.history, db), stress)


def _load(db: TenantDb, spec: dict[str, Any]) -> _Loaded:
    request = RetireeSimulationRequest.model_validate(spec["assumptions"])
    basis = with_stored_notices(resolve_basis(request, db), spec)
    return _Loaded(_experiment(request, basis, db), spec["assumptions"])


def _run(job: _Loaded, chunk: Chunk) -> dict[str, bytes]:
    echo = dict(job.assumptions)
    options = echo.pop("simulation")
    simulated = job.experiment.run(options["paths"], options["seed"])
    rest = {"advice": present(simulated.advice, echo), "warnings": simulated.notices}
    result = vars(simulated) | rest | {"assumptions": job.assumptions, "model_version": VERSION}
    return {"result": RetireeSimulationResult.model_validate(result).model_dump_json().encode()}


def _combine(job: _Loaded, outputs: Outputs) -> RetireeSimulationResult:
    (result,) = outputs("result")
    return RetireeSimulationResult.model_validate_json(result)


RETIREE_SIMULATION = JobKind(
    "retiree_simulation", "/v1/retiree-simulations/{id}/result", load=_load, run_chunk=_run, combine=_combine
)

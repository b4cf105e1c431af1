"""A whole simulation or comparison in this process. The result is the one that a job gives."""

from typing import TYPE_CHECKING

from glidecover.assumptions.history import History
from glidecover_service.api.simulations.present import comparison_result, simulation_result
from glidecover_service.api.simulations.resolve import submitted
from glidecover_service.api.simulations.responses import ComparisonResult, SimulationResult
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest

if TYPE_CHECKING:
    from glidecover_service.platform.db import TenantDb


def simulate(
    request: SimulationRequest, db: "TenantDb | None" = None, history: History | None = None
) -> SimulationResult:
    """`history` stands in for the upload that the request names."""
    experiment, _ = submitted(request, db, history)
    return simulation_result(experiment, experiment.run())


def compare(
    request: ComparisonRequest, db: "TenantDb | None" = None, history: History | None = None
) -> ComparisonResult:
    experiment, _ = submitted(request, db, history)
    return comparison_result(experiment, experiment.run())

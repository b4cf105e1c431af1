"""A retiree's answer, or their finished simulation, arranged for the report and the console."""

from typing import Any

from glidecover_service.api.incomes.lifetime import Prospects
from glidecover_service.api.incomes.schemas import Incomes
from glidecover_service.api.retiree_simulations.schemas import RetireeSimulationResult
from glidecover_service.platform.jobs.results import Succeeded
from glidecover_service.web.charts.lifetime import against_default, years_shown
from glidecover_service.web.reports.pages import drawn

_YEARS_BETWEEN_ROWS = 10


async def answer_values(advice: Incomes) -> dict[str, Any]:
    """What the macro `answer` of `retiree.html` needs."""
    assert advice.lifetime is not None
    return {"advice": advice, "promised": await side_by_side(advice.lifetime, advice.lifetime.default)}


async def simulation_values(job: Succeeded) -> dict[str, Any]:
    """What the macro `simulated` needs."""
    result = RetireeSimulationResult.model_validate(job.result)
    return {"job": job, "result": result, "simulated": await side_by_side(result.advised, result.default)}


async def side_by_side(advised: Prospects, default: Prospects) -> dict[str, Any]:
    """What the macro of this name needs."""
    return {
        "advised": advised,
        "default": default,
        "years": range(0, years_shown(advised.by_age), _YEARS_BETWEEN_ROWS),
        "figures": await drawn(against_default(advised.by_age, default.by_age)),
    }

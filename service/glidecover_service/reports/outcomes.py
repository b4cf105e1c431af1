"""A finished simulation or comparison, arranged for the report and the console."""

from typing import Any

from glidecover_service.charts import outcomes as charts
from glidecover_service.charts.advice import STRATEGIES
from glidecover_service.jobs.results import Succeeded
from glidecover_service.reports.pages import drawn
from glidecover_service.simulations.responses import ComparisonResult, SimulationResult
from glidecover_service.simulations.tasks import COMPARISON


async def outcome_values(job: Succeeded) -> dict[str, Any]:
    """What `outcomes.html` needs. A comparison leads with its constrained strategy."""
    result: SimulationResult | ComparisonResult
    if job.kind == COMPARISON.name:
        result = ComparisonResult.model_validate(job.result)
        strategy, outcome = "constrained", result.constrained
        compared = {name: getattr(result, name) for name in STRATEGIES}
        contrasts = await drawn([charts.payouts(compared, result.goal), *charts.against_glide_path(result)])
    else:
        result = outcome = SimulationResult.model_validate(job.result)
        strategy, contrasts = result.strategy, []
    ages = outcome.by_age
    by_age = [
        charts.fan(ages, "balance"),
        charts.allocation(ages, as_shares=strategy != "optimal"),
        charts.fan(ages, "cover"),
        charts.fan(ages, "premium"),
    ]
    return {
        "job": job,
        "result": result,
        "strategy": strategy,
        "outcome": outcome,
        "age_figures": await drawn(by_age),
        "contrast_figures": contrasts,
    }

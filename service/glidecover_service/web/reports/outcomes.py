"""An answer, or a finished simulation or comparison, arranged for the report and the console."""

from typing import Any

from glidecover_service.api.advice.responses import Advice
from glidecover_service.api.simulations.responses import ComparisonResult, SimulationResult
from glidecover_service.api.simulations.tasks import COMPARISON
from glidecover_service.platform.jobs.results import Succeeded
from glidecover_service.web.charts import outcomes as charts
from glidecover_service.web.charts.histories import of_cohorts
from glidecover_service.web.charts.retirement import income_charts, needs_charts
from glidecover_service.web.reports.fields import pension_title
from glidecover_service.web.reports.pages import drawn
from glidecover_service.web.reports.retirees import side_by_side


async def answer_figures(advice: Advice) -> dict[str, Any]:
    """The charts that `answer.html` shows. Under the lifetime goal, income is drawn beside the default's."""
    life, pension = advice.lifetime, pension_title(advice.assumptions)
    income = await (side_by_side(life, life.default) if life else drawn(income_charts(advice, pension)))
    return {"income": income, "needs": await drawn(needs_charts(advice))}


async def outcome_values(job: Succeeded) -> dict[str, Any]:
    """What `outcomes.html` needs. A comparison leads with its constrained strategy."""
    result: SimulationResult | ComparisonResult
    if job.kind == COMPARISON.name:
        result = ComparisonResult.model_validate(job.result)
        strategy, outcome = "constrained", result.constrained
        compared = {"constrained": result.constrained, "glide_path": result.glide_path}
        contrasts = await drawn([charts.payouts(compared, result.goal), *charts.against_glide_path(result)])
    else:
        result = outcome = SimulationResult.model_validate(job.result)
        strategy, contrasts = result.strategy, []
        compared = {strategy: outcome}
    floor = result.advice.constrained.floor if result.advice.constrained else None
    return {
        "job": job,
        "result": result,
        "strategy": strategy,
        "outcome": outcome,
        "age_figures": await drawn(charts.by_age(outcome.by_age, keeps_rules=strategy != "optimal")),
        "contrast_figures": contrasts,
        "compared": compared,
        "cohort_figures": await drawn(of_cohorts(compared, floor)),
    }

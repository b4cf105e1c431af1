"""The member report's route."""

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.responses import HTMLResponse

from glidecover_service.api.simulations.tasks import COMPARISON, SIMULATION
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.jobs import RESULT_RESPONSES, JobId, succeeded
from glidecover_service.web.charts.advice import by_goal, closed_form_frontier
from glidecover_service.web.reports.outcomes import answer_figures, outcome_values
from glidecover_service.web.reports.pages import REPORT_STYLE, REPORT_STYLE_SOURCE, drawn, render

router = APIRouter(tags=["jobs"])

# The page repeats this, so that it still holds once the page is saved or mailed.
_POLICY = (
    f"default-src 'none'; img-src data:; style-src {REPORT_STYLE_SOURCE}; base-uri 'none'; form-action 'none'"
)


@router.get(
    "/v1/jobs/{id}/report",
    summary="Get the member report of a simulation or comparison",
    response_class=HTMLResponse,
    response_description="One HTML page that loads nothing else.",
    responses=RESULT_RESPONSES,
)
async def get_member_report(id: JobId, db: Tenant) -> HTMLResponse:
    """The advice, the range of outcomes, charts, every assumption and the model's limits. It prints on A4 and Letter.

    It is for people to read, so its wording and layout may change. Programs should use the job's `result_url`.
    """
    values = await outcome_values(await run_in_threadpool(succeeded, db, id, SIMULATION, COMPARISON))
    advice = values["result"].advice
    values |= {
        "answer_figures": await answer_figures(advice),
        "frontier_figures": await drawn(by_goal(advice)),
        "closed_form_figures": await drawn([closed_form_frontier(advice)] if advice.constrained else []),
        "style": REPORT_STYLE,
        "policy": _POLICY,
    }
    headers = {"Content-Security-Policy": _POLICY, "Cache-Control": "no-store"}
    return HTMLResponse(await render("reports/report.html", values), headers=headers)

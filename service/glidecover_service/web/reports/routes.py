"""The routes of the member's report and of the trustees'."""

from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool
from starlette.responses import HTMLResponse

from glidecover.cycle.fund import Overview
from glidecover_service.api.censuses.frames import table_of
from glidecover_service.api.censuses.routes import advice_of
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.api.censuses.tasks import CENSUS
from glidecover_service.api.retiree_simulations.tasks import RETIREE_SIMULATION
from glidecover_service.api.simulations.tasks import COMPARISON, SIMULATION
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.jobs import RESULT_RESPONSES, JobId, succeeded
from glidecover_service.web.charts.advice import by_goal, closed_form_frontier
from glidecover_service.web.reports import retirees
from glidecover_service.web.reports.outcomes import answer_figures, outcome_values
from glidecover_service.web.reports.pages import REPORT_POLICY, REPORT_STYLE, drawn, render
from glidecover_service.web.reports.trustees import trustees_report

router = APIRouter()

_HEADERS = {"Content-Security-Policy": REPORT_POLICY, "Cache-Control": "no-store"}
# Adding up a large census takes seconds, so it never takes a thread that advice needs.
_ADDERS = CapacityLimiter(2)


@router.get(
    "/v1/jobs/{id}/report",
    tags=["jobs"],
    summary="Get the member report of a simulation or comparison",
    response_class=HTMLResponse,
    response_description="One HTML page that loads nothing else.",
    responses=RESULT_RESPONSES,
)
async def get_member_report(id: JobId, db: Tenant) -> HTMLResponse:
    """The advice, the range of outcomes, charts, every assumption and the model's limits. It prints on A4 and Letter.

    It is for people to read, so its wording and layout may change. Programs should use the job's `result_url`.
    """
    job = await run_in_threadpool(succeeded, db, id, SIMULATION, COMPARISON, RETIREE_SIMULATION)
    page = {"style": REPORT_STYLE, "policy": REPORT_POLICY}
    if job.kind == RETIREE_SIMULATION.name:
        values = await retirees.simulation_values(job)
        values |= page | await retirees.answer_values(values["result"].advice)
        return HTMLResponse(await render("reports/retiree_report.html", values), headers=_HEADERS)
    values = page | await outcome_values(job)
    advice = values["result"].advice
    values |= {
        "answer_figures": await answer_figures(advice),
        "frontier_figures": await drawn(by_goal(advice)),
        "closed_form_figures": await drawn([closed_form_frontier(advice)] if advice.constrained else []),
    }
    return HTMLResponse(await render("reports/report.html", values), headers=_HEADERS)


@router.get(
    "/v1/censuses/{id}/report",
    tags=["censuses"],
    summary="Get a census's report for trustees",
    response_class=HTMLResponse,
    response_description="One HTML page that loads nothing else, and names no member.",
    responses=RESULT_RESPONSES,
)
async def get_trustees_report(id: JobId, db: Tenant) -> HTMLResponse:
    """The fund under the advice against the default, members on track, cover against need, and what has moved.

    It is for people to read, so its wording and layout may change.
    """

    def add_up() -> tuple[CensusSummary, Overview]:
        job = succeeded(db, id, CENSUS)
        summary = CensusSummary.model_validate(job.result)
        overview = Overview(summary.assumptions)
        for chunk in advice_of(db, job):
            overview.add(table_of(chunk))
        return summary, overview

    return HTMLResponse(
        await trustees_report(*await to_thread.run_sync(add_up, limiter=_ADDERS)), headers=_HEADERS
    )

"""What the console's page asks for. Most answers are HTML, ready to be put in place."""

from dataclasses import replace
from typing import Annotated, Any

from fastapi import APIRouter, Depends
from starlette.concurrency import run_in_threadpool
from starlette.responses import Response

from glidecover.cycle.continuing import REASONS
from glidecover.errors import InputError
from glidecover_service.api.advice.present import advise
from glidecover_service.api.censuses.routes import advice_of, create_census
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.api.censuses.short_view import first_members
from glidecover_service.api.censuses.tasks import CENSUS
from glidecover_service.api.retiree_simulations.tasks import RETIREE_SIMULATION
from glidecover_service.api.simulations.local import simulate
from glidecover_service.api.simulations.routes import create_comparison, create_simulation
from glidecover_service.api.simulations.schemas import ComparisonRequest
from glidecover_service.api.simulations.tasks import COMPARISON, SIMULATION
from glidecover_service.api.studies import projections
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.jobs import Job, JobId, Submission, succeeded
from glidecover_service.platform.jobs.kinds import JOB_KINDS
from glidecover_service.platform.schema import Text
from glidecover_service.requests.case import Case
from glidecover_service.requests.plans.lookup import find_plan
from glidecover_service.requests.resolve import resolve
from glidecover_service.requests.tables.sharing import with_tables
from glidecover_service.web.charts import drawer, outcomes, studies
from glidecover_service.web.charts.advice import by_goal, closed_form_frontier
from glidecover_service.web.charts.chart import LineChart
from glidecover_service.web.console import (
    earlier,
    histories,
    job_list,
    page,
    plans,
    readings,
    retirees,
    samples,
    sensitivity,
)
from glidecover_service.web.console import form as forms
from glidecover_service.web.console.errors import ConsoleRoute
from glidecover_service.web.reports.outcomes import answer_figures, outcome_values
from glidecover_service.web.reports.pages import drawn, render
from glidecover_service.web.reports.retirees import simulation_values

api = APIRouter(prefix="/console/api", route_class=ConsoleRoute)

Form = dict[str, str]


def _case(form: Form, db: Tenant) -> Case:
    return resolve(forms.advice_request(form), db)


MemberCase = Annotated[Case, Depends(_case)]


async def _panel(name: str, **values: Any) -> dict[str, Any]:
    return {"html": await render(f"console/{name}.html", values)}


@api.get("/plans")
def plan_choices(db: Tenant) -> dict[str, list[tuple[str, str]]]:
    drawer.prepare()
    return plans.choices(db)


@api.post("/plans")
def store_example_plan(form: Form, db: Tenant) -> dict[str, str]:
    return {"name": plans.store_example(db, form.get("plan", ""))}


@api.post("/answer")
async def answer(form: Form, case: MemberCase, db: Tenant) -> dict[str, Any]:
    advice = await with_tables(db, lambda: advise(case))
    plan, figures = plans.EXAMPLES.get(form.get("plan", "")), await answer_figures(advice)
    return await _panel("answer", advice=advice, plan=plan, answer_figures=figures) | {
        "placeholders": forms.placeholders(form, advice.assumptions),
        "has_rules": advice.constrained is not None,
        "has_frontier": advice.lifetime is None,
    }


@api.post("/frontier")
async def frontier(case: MemberCase, db: Tenant) -> dict[str, Any]:
    advice = await with_tables(db, lambda: advise(case))
    return await _panel("study", figures=await drawn(by_goal(advice)))


@api.post("/course")
async def course(form: Form, case: MemberCase, db: Tenant) -> dict[str, Any]:
    """The way to retirement under the advice that is given."""
    if case.basis.rules is None:
        return await _panel("study", figures=await drawn(await _expected_course(case)))
    request = forms.sketch_request(form)
    result = await with_tables(db, lambda: simulate(request, db))
    return await _panel("study", figures=await drawn(outcomes.by_age(result.by_age, keeps_rules=True)))


@api.post("/closed-form")
async def closed_form(case: MemberCase, db: Tenant) -> dict[str, Any]:
    advice = await with_tables(db, lambda: advise(case))
    charts = [closed_form_frontier(advice), *await _expected_course(case)]
    return await _panel("closed_form", advice=advice, figures=await drawn(charts))


async def _expected_course(case: Case) -> list[LineChart]:
    """The closed form's."""
    study = await run_in_threadpool(projections.projection, case, 1)
    path = {"Expected": study.by_age}
    return [
        studies.holdings(study.by_age),
        *(studies.amounts(f"Expected {figure}", figure, path) for figure in ("balance", "cover", "premium")),
    ]


@api.post("/improvement")
async def improvement(case: MemberCase) -> dict[str, Any]:
    try:
        study = await run_in_threadpool(projections.improvement, case, 1)
    except InputError as error:
        if error.field != "mortality.improvement":
            raise
        return await _panel("improvement", study=None)
    paths = {"Static": study.static.by_age, "Projected": study.projected.by_age}
    charts = [
        studies.hazards("Mortality by age", study),
        studies.amounts("Expected premium", "premium", paths),
    ]
    return await _panel("improvement", study=study, figures=await drawn(charts))


@api.post("/sensitivity")
async def vary(form: Form, case: MemberCase) -> dict[str, Any]:
    varied = await run_in_threadpool(sensitivity.vary, case, form.get("vary", ""))
    paths = {label: run.by_age for label, run in varied.runs.items()}
    note = f"A line for each value of “{varied.parameter.label}”."
    charts = [
        replace(studies.amounts(f"Expected {studies.NAMES[figure].lower()}", figure, paths), note=note)
        for figure in ("stock", "bond", "cover", "premium")
    ]
    return await _panel("sensitivity", varied=varied, figures=await drawn(charts if paths else []))


@api.post("/jobs", status_code=202)
async def start_job(form: Form, submission: Submission) -> Job:
    request = forms.job_request(form)
    if isinstance(request, ComparisonRequest):
        return await create_comparison(request, submission)
    return await create_simulation(request, submission)


@api.get("/jobs")
def newest_jobs(db: Tenant) -> list[dict[str, Any]]:
    return job_list.newest(db)


@api.get("/jobs/{id}")
async def job_result(id: JobId, db: Tenant) -> dict[str, Any]:
    job = await run_in_threadpool(succeeded, db, id, SIMULATION, COMPARISON, RETIREE_SIMULATION, CENSUS)
    url = JOB_KINDS[job.kind].result_path.format(id=job.id).removeprefix("/")
    if job.kind == RETIREE_SIMULATION.name:
        return await _panel("retiree_simulated", result_url=url, **await simulation_values(job))
    if job.kind == CENSUS.name:
        return await _panel(
            "census",
            job=job,
            result_url=url,
            reasons=REASONS,
            listed=await run_in_threadpool(first_members, advice_of(db, job)),
            summary=CensusSummary.model_validate(job.result),
        )
    return await _panel("simulated", result_url=url, **await outcome_values(job))


@api.get("/censuses")
def earlier_censuses(db: Tenant) -> list[tuple[str, str]]:
    return earlier.choices(db)


@api.get("/samples/{year}")
def sample_fund(year: samples.Year, plan: Text, db: Tenant) -> Response:
    return Response(samples.sample_fund(find_plan(db, plan, None).assumptions, year), media_type="text/csv")


api.post("/censuses", status_code=202)(create_census)

router = APIRouter(include_in_schema=False)
router.include_router(page.router)
router.include_router(api)
router.include_router(retirees.router)
router.include_router(readings.router)
router.include_router(histories.router)

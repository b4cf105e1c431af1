"""The console's view of a retiree: its controls, and the routes that answer and simulate."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from fastapi import APIRouter
from starlette.concurrency import run_in_threadpool

from glidecover.plan.membership import Membership
from glidecover_service.api.incomes.present import incomes
from glidecover_service.api.incomes.schemas import IncomeRequest
from glidecover_service.api.retiree_simulations.routes import create_retiree_simulation
from glidecover_service.api.retiree_simulations.schemas import RetireeSimulationRequest
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.jobs import Job, Submission
from glidecover_service.web.console import controls, history_forms, plans
from glidecover_service.web.console import form as forms
from glidecover_service.web.console.controls import Control
from glidecover_service.web.console.errors import ConsoleRoute
from glidecover_service.web.reports.pages import render
from glidecover_service.web.reports.retirees import answer_values

router = APIRouter(prefix="/console/api/retiree", route_class=ConsoleRoute)

_Request = TypeVar("_Request", bound=IncomeRequest)


def _facts(block: str, *names: str) -> tuple[Control, ...]:
    return controls.declared(block, {name: Membership.columns[name].field for name in names}, "Not stated")


RETIREE = (
    Control("age", "67", required=True),
    Control("sex", "female", options=controls.SEXES),
    Control("balance", "500,000", required=True, wide=True),
    Control("risk_aversion", hint="2 is bold, and 8 cautious."),
    Control("bequest", hint="From 0 to under 1."),
)
DETAILS = {
    "Household": {
        "At home": _facts("household.", "partner", "homeowner", "annual_rent", "other_assets"),
        "A partner": _facts("household.", "partner_balance", "partner_age", "partner_sex"),
    },
    "Social Security and annuities": {
        "US Social Security": (
            *_facts("", "pia", "salary", "claiming_age", "benefit_paid"),
            *_facts("household.", "partner_benefit", "partner_claiming_age"),
        ),
        "An annuity already held": _facts("", "annuity_income", "annuity_price", "annuity_age"),
        "An annuity on offer": (
            Control("lifetime.max_annuity_share", doubtful_under=1.5),
            Control("income.annuity_loading", doubtful_under=1),
        ),
    },
    "Assumptions": {
        "The plan": (
            *controls.STATE_PENSION,
            Control("lifetime.default_draw", doubtful_under=1),
            Control("rules.max_stock_weight", doubtful_under=1.5),
            Control("rules.asset_fee", doubtful_under=0.02),
            Control("rules.flat_fee"),
            controls.MORTALITY_TABLE,
        ),
        "Market": controls.ASSUMPTIONS["Market"],
    },
}
STRESS_TEST = replace(
    history_forms.STRESS_TEST,
    options={
        value: label for value, label in history_forms.STRESS_TEST.options.items() if "before" not in value
    },
)
_CONTROLS = (*RETIREE, *(each for groups in DETAILS.values() for group in groups.values() for each in group))


def _request(
    model: type[_Request], form: Mapping[str, str], more: dict[str, Any], *extra: Control
) -> _Request:
    """This view is for advice for life, so it asks for that whatever the plan does."""
    request: dict[str, Any] = (
        {"lifetime": {}} | plans.starting_request(form.get("plan", plans.NO_RULES)) | more
    )
    return forms.filled_in(model, request, form, (*_CONTROLS, *extra))


@router.post("")
async def answer(form: dict[str, str], db: Tenant) -> dict[str, Any]:
    advice = await run_in_threadpool(incomes, _request(IncomeRequest, form, {}), db)
    assert advice.lifetime is not None
    used = advice.assumptions | advice.lifetime.preferences.model_dump()
    return {
        "html": await render("console/retiree.html", await answer_values(advice)),
        "placeholders": forms.placeholders(form, used, _CONTROLS),
    }


@router.post("/jobs", status_code=202)
def start_job(form: dict[str, str], submission: Submission) -> Job:
    scenario = {"simulation": history_forms.scenario(form)}
    request = _request(RetireeSimulationRequest, form, scenario, *controls.SIMULATION[1:])
    return create_retiree_simulation(request, submission)

"""From the text in the member's form to the API's own request."""

from collections.abc import Mapping, Sequence
from functools import reduce
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from glidecover.kinds import Number, Switch, Unit
from glidecover.plan.retirement import TARGETS
from glidecover_service.api.simulations.schemas import ComparisonRequest, SimulationRequest
from glidecover_service.files.members.households import listed_ages
from glidecover_service.platform.problems import FieldError, Invalid
from glidecover_service.platform.validation import field_errors
from glidecover_service.requests.schemas import AdviceRequest
from glidecover_service.web.console import controls, history_forms, plans, typed
from glidecover_service.web.console.controls import Control
from glidecover_service.web.reports.audience import PEOPLE
from glidecover_service.web.reports.fields import leaves, write

Form = Mapping[str, str]
_Request = TypeVar("_Request", bound=BaseModel)

_WHOLE_NUMBERS = {"simulation.paths", "simulation.seed"}
_SKETCH = {"strategy": "constrained", "paths": 2000, "steps": 100, "seed": 1}
_OTHER_MINIMUMS = ("min_cover_by_age", "min_cover_salary_multiple")


def advice_request(form: Form) -> AdviceRequest:
    """Raises Invalid, with every field that is wrong."""
    return _validated(AdviceRequest, form, {})


def job_request(form: Form) -> SimulationRequest | ComparisonRequest:
    run, sampling = form.get("run"), controls.SIMULATION[1:]
    scenario = history_forms.scenario(form)
    if run in ("goal", "glide_path_mean"):
        return _validated(ComparisonRequest, form, {"simulation": {"target": run, **scenario}}, *sampling)
    return _validated(SimulationRequest, form, {"simulation": {"strategy": run, **scenario}}, *sampling)


def sketch_request(form: Form) -> SimulationRequest:
    """A simulation of the constrained strategy that is small enough to run while the page waits."""
    return _validated(SimulationRequest, form, {"simulation": _SKETCH})


def placeholders(
    form: Form, assumptions: Mapping[str, Any], shown: Sequence[Control] = controls.ADVICE
) -> dict[str, str]:
    """What each blank figure was taken to be."""
    used = dict(leaves(assumptions))
    return {
        control.name: write(used[control.name], control.unit).replace("$", "").replace("%", "")
        for control in shown
        if control.name in used and control.unit is not Unit.TEXT and not form.get(control.name)
    }


def _validated(model: type[_Request], form: Form, more: dict[str, Any], *extra: Control) -> _Request:
    request = plans.starting_request(form.get("plan", plans.NO_RULES)) | more
    goals = [control for control in controls.GOALS if control.name == form.get("goal")]
    if goals:
        request.pop("goal", None)
    if whole := controls.WHOLE_GOALS.get(form.get("goal", "")):
        request["goal"] = dict(whole)
    if form.get("goal") == controls.LIFETIME:
        request.setdefault("lifetime", {})
    if goals or whole:
        goals += controls.PROTECTION
    if any(form.get(f"income.{name}", "").strip() for name in TARGETS):  # Either form replaces an example's.
        request["income"] = {
            name: each for name, each in request.get("income", {}).items() if name not in TARGETS
        }
    return filled_in(model, request, form, (*controls.ADVICE, *goals, *extra))


def filled_in(
    model: type[_Request], request: dict[str, Any], form: Form, shown: Sequence[Control]
) -> _Request:
    """The request with what was typed into these controls put in place. Raises Invalid, with every wrong field."""
    errors = []
    for control in shown:
        text = form.get(control.name, "").strip()
        try:
            if text:
                _place(request, control.name, _value(control, text))
            elif control.required:
                raise ValueError("enter a figure")
        except ValueError as error:
            errors.append(FieldError(field=control.name, message=str(error)))
    try:
        validated = model.model_validate(request)
    except ValidationError as error:
        # A figure that could not be read is also missing, which says nothing more.
        typed_in = {name for name, text in form.items() if text.strip()} - {each.field for each in errors}
        errors += [each for each in field_errors(error, PEOPLE) if not errors or each.field in typed_in]
    if errors:
        raise Invalid(errors)
    return validated


def _value(control: Control, text: str) -> object:
    if control.options and text not in control.options:
        raise ValueError("choose one of the options")
    if control.name == "mortality":
        return {"table": text, "improvement": controls.MORTALITY[text][1]}
    if control.name == controls.CHILDREN:
        if (ages := listed_ages(text)) is None:
            raise ValueError("enter ages in whole years, such as 3, 7, or else none")
        return ages
    kind = control.described.kind
    if control.name in _WHOLE_NUMBERS or (isinstance(kind, Number) and kind.whole):
        if not (count := typed.read(text, Unit.NUMBER)).is_integer():
            raise ValueError("enter a whole number")
        return int(count)
    if isinstance(kind, Switch):
        return text == "true"
    return text if control.unit is Unit.TEXT else typed.read(text, control.unit, control.doubtful_under)


def _place(request: dict[str, Any], path: str, value: object) -> None:
    *blocks, name = path.split(".")
    if path == "state_pension.scheme" and request.get("state_pension", {}).get("scheme") != value:
        request.pop("state_pension", None)
    reduce(lambda within, block: within.setdefault(block, {}), blocks, request)[name] = value
    if path == "rules.min_cover":
        # It replaces all of a stored plan's minimums, so it does the same to an example's.
        for other in _OTHER_MINIMUMS:
            request["rules"].pop(other, None)

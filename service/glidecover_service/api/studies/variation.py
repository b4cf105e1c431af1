"""A case, changed in one parameter."""

from collections.abc import Callable
from typing import TypeVar

from pydantic import ValidationError

from glidecover.errors import InputError
from glidecover.studies.variation import with_value
from glidecover_service.api.studies.schemas import Parameter, Variation
from glidecover_service.platform.validation import field_errors
from glidecover_service.requests.case import Case
from glidecover_service.requests.resolve import resolve
from glidecover_service.requests.schemas import AdviceRequest

_T = TypeVar("_T")


def each_value(case: Case, vary: Variation, study: Callable[[Case, float], _T]) -> list[_T]:
    """Run a study at each value. An error names the value that caused it."""
    results = []
    for index, value in enumerate(vary.values):
        try:
            results.append(study(varied(case, vary.parameter, value), value))
        except (InputError, ValidationError) as error:
            found = field_errors(error)[0]
            raise InputError(
                f"vary.values.{index}", f"at this value, {found.field}: {found.message}"
            ) from None
    return results


def varied(case: Case, parameter: Parameter, value: float) -> Case:
    """Raises InputError or ValidationError where the parameter cannot have this value."""
    # The echo already holds all that the plan gave.
    blocks = {name: block for name, block in case.echo.items() if name not in ("plan", "plan_version")}
    return resolve(AdviceRequest.model_validate(with_value(blocks, parameter.value, value)), case.db)

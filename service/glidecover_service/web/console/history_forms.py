"""The controls for uploading a history, calibrating to it and running on it, and the reading of what is typed."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pydantic import ValidationError

from glidecover.assumptions.calibration.options import CALIBRATION
from glidecover.assumptions.market import MARKET
from glidecover.fields import Field
from glidecover.kinds import Unit
from glidecover.simulation.stress import STRESS
from glidecover_service.api.calibrations.schemas import CalibratedMarket, CalibrationRequest
from glidecover_service.platform.problems import FieldError, Invalid
from glidecover_service.platform.validation import field_errors
from glidecover_service.web.console import typed
from glidecover_service.web.console.controls import READING, Control
from glidecover_service.web.reports import fields
from glidecover_service.web.reports.audience import PEOPLE

Form = Mapping[str, str]

_DECLARED = dict(CALIBRATION.walk()) | dict(STRESS.walk("simulation.stress."))
# A percentage under this that is typed with no sign may be a fraction.
_DOUBTFUL_UNDER = {"fixed.stock_volatility": 1, "simulation.stress.size": 1}
_USUALLY_DOUBTFUL_UNDER = 0.1


@dataclass(frozen=True)
class _Figure(Control):
    """A control for a figure that is no part of an advice request."""

    @property
    def described(self) -> Field:
        return _DECLARED[self.name]


def _figure(name: str, hint: str = "") -> Control:
    return _Figure(name, hint=hint, doubtful_under=_DOUBTFUL_UNDER.get(name, _USUALLY_DOUBTFUL_UNDER))


def _upload(name: str, label: str, *options: str, hint: str = "") -> Control:
    """The member file's form has some of the same options, so these names have a prefix that the page takes off."""
    listed = {option.partition(":")[0]: option for option in options}
    return Control(
        f"upload.{name}", hint=hint, options={"": "From the files", **listed} if options else {}, label=label
    )


UPLOAD = (
    _upload("name", "Name"),
    _upload("country", "Country", hint="Where a file has several."),
)
HOW_TO_READ = (
    _upload("unit", "Unit", "percent: 5 is 5%", "fraction: 0.05 is 5%"),
    _upload("terms", "Terms", "nominal: before inflation", "real: after inflation"),
    _upload("bond_maturity", "Bond maturity", hint="In years, where bonds are given by their yield."),
    _upload("frequency", "Periods", "monthly", "quarterly", "yearly"),
    _upload("dated_by", "A date marks its period’s", "start", "end"),
    *(
        Control(f"upload.{control.name}", options=control.options, label=control.label)
        for control in READING
        if control.name in ("date_order", "decimal_mark", "encoding")
    ),
)
LABELS = {control.name.removeprefix("upload."): control.label for control in (*UPLOAD, *HOW_TO_READ)} | {
    "column": "Columns",
    "real_rate": "Real rate",
    "fixed": "Figures of your own",
}

FIT = (
    Control("first_year", label="First year"),
    Control("last_year", label="Last year"),
    _figure("fixed.equity_premium", "Your own view, or blank to fit it."),
    _figure("indexed_bond.real_yield", "Sets today’s rate."),
    _figure("indexed_bond.maturity"),
)
FIT_METHOD = (
    Control(
        "real_rate",
        options={
            "past_year": "Bills less the past year’s inflation",
            "same_period": "Bills less the same period’s inflation",
            "nominal": "Bills alone",
        },
        label="Real rate",
    ),
    Control(
        "correct_bias",
        options={"true": "Corrected", "false": "Not corrected"},
        label="Bias in mean reversion",
    ),
)
FIXED = tuple(_figure(f"fixed.{name}") for name in MARKET.fields if name != "inflation")

HISTORY = Control("simulation.history.id", options={"": "The model’s"}, label="Markets")
ON_HISTORY = (
    Control("simulation.history.first_year", label="From year"),
    Control("simulation.history.last_year", label="To year"),
    Control("simulation.history.block_years", hint="Default 10 years.", label="Mean run"),
)
STRESS_TEST = Control(
    "simulation.stress.event",
    options={
        "": "None",
        "crash now": "A crash now",
        "crash before_retirement": "A crash a year before retirement",
        "low_equity_premium now": "A lower equity premium",
        "inflation now": "A burst of inflation now",
        "inflation before_retirement": "A burst of inflation before retirement",
    },
    label="Stress test",
)
STRESS_SIZE = _figure("simulation.stress.size", "Blank for the usual size.")


def calibration_request(history_id: str, form: Form) -> CalibrationRequest:
    try:
        return CalibrationRequest.model_validate(
            {"history": history_id} | _read(form, (*FIT, *FIT_METHOD, *FIXED))
        )
    except ValidationError as error:
        raise Invalid(field_errors(error, PEOPLE)) from None


def scenario(form: Form) -> dict[str, Any]:
    """The `history` and `stress` of a request's `simulation`."""
    history_id, stress = form.get(HISTORY.name), form.get(STRESS_TEST.name, "")
    controls = [*(ON_HISTORY if history_id else ()), *([STRESS_SIZE] if stress else [])]
    blocks: dict[str, Any] = _read(form, controls).get("simulation", {})
    if history_id:
        blocks.setdefault("history", {})["id"] = history_id
    if stress:
        event, _, when = stress.partition(" ")
        blocks.setdefault("stress", {}).update(event=event, when=when)
    return blocks


def as_typed(market: CalibratedMarket) -> dict[str, str]:
    """A market as the member's form takes it. A small percentage keeps its sign, so as not to be doubted."""
    written = {
        f"market.{name}": (value, fields.write(value, MARKET.fields[name].kind.unit))
        for name, value in market
    }
    return {
        name: text if 0 < abs(value) < 0.01 else text.rstrip("%") for name, (value, text) in written.items()
    }


def _read(form: Form, controls: Sequence[Control]) -> dict[str, Any]:
    """What was typed, nested as the controls' names are. Raises Invalid, with every figure that cannot be read."""
    request: dict[str, Any] = {}
    errors = []
    for control in controls:
        if not (text := form.get(control.name, "").strip()):
            continue
        *blocks, name = control.name.split(".")
        block = request
        for each in blocks:
            block = block.setdefault(each, {})
        try:
            block[name] = _value(control, text)
        except ValueError as error:
            errors.append(FieldError(field=control.name, message=str(error)))
    if errors:
        raise Invalid(errors)
    return request


def _value(control: Control, text: str) -> object:
    if control.options:
        return {"true": True, "false": False}.get(text, text)
    figure = typed.read(
        text, Unit.NUMBER if control.unit is Unit.TEXT else control.unit, control.doubtful_under
    )
    return int(figure) if figure.is_integer() else figure

"""What is settled when a plan is stored: that it can advise someone, and what lies under it."""

from dataclasses import replace
from typing import Any

from glidecover.advice.front_door import advise
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.errors import InputError
from glidecover.plan.basis import OCCASIONAL, Basis, resolve
from glidecover.plan.law import layers_to_pin
from glidecover.plan.presets import presets

_TYPICAL_YEARS_LEFT = 25
# An aspiration that is already reached asks nothing of the market.
_TYPICAL_MEMBER = {"balance": 1e5, "annual_contribution": 1e4, "aspiration": 1}


def check_plan(basis: Basis) -> None:
    """Refuse assumptions under which a mid-career member has no closed form, such as a market that overflows."""
    if basis.retirement_age < 1:
        raise InputError("member_defaults.retirement_age", "is too low for anyone to be advised")
    for sex in SEXES:
        youngest = basis.mortality.lifetime(sex, basis.as_of.year - 40).first_age
        age = min(max(youngest, basis.retirement_age - _TYPICAL_YEARS_LEFT), basis.retirement_age - 1)
        try:
            advise(_TYPICAL_MEMBER | {"age": age, "sex": sex}, replace(basis, rules=None))
        except InputError as error:
            if error.field.startswith("member."):
                raise InputError("member_defaults.retirement_age", error.message) from None
            raise


def pinned_layers() -> dict[str, Any]:
    """Today's presets, legal figures and defaults, as JSON."""
    defaults = resolve([]).echo
    del defaults["as_of"]
    # This one follows from whichever bond loading wins.
    del defaults["contributions"]["stock_loading"]
    return {
        "presets": {name: preset["assumptions"] for name, preset in presets().items()} | layers_to_pin(),
        "defaults": defaults | {name: block.defaults for name, block in OCCASIONAL.items()},
    }

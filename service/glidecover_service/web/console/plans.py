"""The plans that the console offers: the tenant's own, the shipped examples, and no rules at all."""

import json
from contextlib import suppress
from importlib.resources import files
from typing import Any

from starlette.responses import Response

from glidecover.errors import InputError
from glidecover_service.api.plans.routes import list_plans, put_plan
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.problems import PreconditionRequired
from glidecover_service.requests.plans.definition import PlanDefinition

# A stored plan's name holds no colon, so it cannot be taken for one of these.
EXAMPLES = {"example:au-super": "Example: Australian super", "example:us-401k": "Example: US 401(k)"}
NO_RULES = ":none"
_MOST_LISTED = 500


def choices(db: TenantDb) -> dict[str, list[tuple[str, str]]]:
    """Values and labels, for each form. A census needs a stored plan."""
    stored = {
        plan.name: f"{plan.name} (version {plan.version})" for plan in list_plans(db, _MOST_LISTED).items
    }
    storable = {choice: label for choice, label in EXAMPLES.items() if _stored_name(choice) not in stored}
    return {
        "member": list((stored | EXAMPLES | {NO_RULES: "No rules: the closed form"}).items()),
        "retiree": list((stored | EXAMPLES | {NO_RULES: "No plan"}).items()),
        "census": list((stored | storable).items()),
    }


def starting_request(choice: str) -> dict[str, Any]:
    """The part of a request that the choice of plan supplies."""
    if choice in EXAMPLES:
        file = files("glidecover_service.api.plans") / "examples" / f"{choice.partition(':')[2]}.json"
        return dict(json.loads(file.read_bytes()))
    return {} if choice == NO_RULES else {"plan": choice}


def store_example(db: TenantDb, choice: str) -> str:
    """Store an example unless a plan already has its name, and give that name."""
    if choice not in EXAMPLES:
        raise InputError("plan", "is not an example plan")
    with suppress(PreconditionRequired):
        put_plan(
            _stored_name(choice), PlanDefinition.model_validate(starting_request(choice)), db, Response()
        )
    return _stored_name(choice)


def _stored_name(choice: str) -> str:
    return choice.replace(":", "-")

"""Shows how a member file would be read, and keeps the user's corrections in a plan."""

from typing import Annotated, Any

from anyio import to_thread
from fastapi import APIRouter, File

from glidecover_service.api.censuses.advising import needs_of
from glidecover_service.api.censuses.intake import propose_reading
from glidecover_service.api.censuses.proposal import Proposal
from glidecover_service.api.censuses.routes import CensusUpload, readers_for
from glidecover_service.files.members.headings import NAMES
from glidecover_service.files.members.mapping import (
    IGNORE,
    MEANINGS,
    PAID_IN,
    RATE_UNITS,
    UNITS,
    UNKNOWN,
    YES_OR_NO,
)
from glidecover_service.files.members.options import MemberFileOptions, ReadingOptions
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.http.limits import accepts_upload
from glidecover_service.platform.schema import Input, Text
from glidecover_service.requests.plans.lookup import find_plan
from glidecover_service.requests.plans.member_file import check_storable, over
from glidecover_service.requests.plans.storage import store_with_member_file
from glidecover_service.requests.resolve import resolve_basis
from glidecover_service.requests.schemas import PlannedAssumptions
from glidecover_service.web.console.errors import AUDIENCE, ConsoleRoute
from glidecover_service.web.console.plans import EXAMPLES, starting_request
from glidecover_service.web.reports.audience import as_sentence
from glidecover_service.web.reports.pages import render

router = APIRouter(prefix="/console/api", route_class=ConsoleRoute)

# The labels that a field's own name would not make clear.
_LABELS = {
    "id": "Member ID",
    "annual_contribution": "Contributions, as amounts",
    "contribution_rate": "Contributions, as rates",
    "added_contribution": "Contributions on top of the others",
    "member_deferral": "The member’s own deferrals",
    "after_tax_contribution": "After-tax contributions",
    "status": "Status: left, retired or died",
    "pia": "Social Security on the statement",
    "aime": "Average indexed earnings",
    "benefit_paid": "Social Security being paid",
    "partner_benefit": "Partner’s Social Security",
    "children_ages": "Children’s ages",
    "period_start": "Pay period’s first day",
    "period_end": "Pay period’s last day",
}
_FIELDS = {IGNORE: "Nothing"} | {
    name: _LABELS.get(name, name.replace("_", " ").capitalize()) for name in NAMES
}
_UNITS = {"salary": tuple(unit for unit in UNITS if unit not in RATE_UNITS)} | dict.fromkeys(PAID_IN, UNITS)


class KeptReading(Input):
    plan: Text
    member_file: MemberFileOptions


@router.post("/readings")
@accepts_upload("max_census_bytes")
async def propose(upload: Annotated[CensusUpload, File()], db: Tenant) -> dict[str, Any]:
    def read() -> tuple[ReadingOptions, Proposal]:
        kept = None
        # An example is not stored until a census needs it.
        if upload.plan not in EXAMPLES:
            kept = find_plan(db, upload.plan, None).member_file
        basis = resolve_basis(upload.applied_to(PlannedAssumptions(**starting_request(upload.plan))), db)
        options = over(upload, kept)
        return options, propose_reading(upload.file.file, options, basis.as_of, needs_of(basis))

    options, proposal = await to_thread.run_sync(read, limiter=readers_for(upload.file.file))
    values = {
        "proposal": proposal,
        "fields": _FIELDS,
        "units": _UNITS,
        "meanings": lambda field: [*MEANINGS.get(field, YES_OR_NO), UNKNOWN],
        "sentence": lambda text: as_sentence(AUDIENCE.text(text)),
    }
    keepable = options.given(include=set(MemberFileOptions.model_fields), exclude_defaults=True)
    if proposal.stated is not None:
        keepable |= {"columns": proposal.stated, "other_columns": "ignore"}
    return {
        "html": await render("console/reading.html", values),
        "member_file": keepable | {"layout": proposal.layout},
    }


@router.post("/readings/kept")
def keep(kept: KeptReading, db: Tenant) -> dict[str, int]:
    check_storable(kept.member_file)
    return {"version": store_with_member_file(db, kept.plan, kept.member_file.given(exclude_defaults=True))}

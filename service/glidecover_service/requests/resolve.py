"""Finds what a request names (its plan and its uploads), and has the model merge them into a basis."""

from datetime import UTC, date, datetime
from functools import lru_cache

from anyio import to_thread

from glidecover.assumptions.mortality import library
from glidecover.assumptions.mortality.sources import UNSPECIFIED
from glidecover.errors import InputError
from glidecover.plan import basis as bases
from glidecover.plan.ages import birth_facts
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.wording import message
from glidecover_service.platform.db import TenantDb
from glidecover_service.requests.case import Case
from glidecover_service.requests.mortality.lookup import (
    check_not_deleted,
    ids_named_in,
    named_ids,
    uploads_for,
)
from glidecover_service.requests.plans.lookup import StoredPlan, find_plan, trusted_plan
from glidecover_service.requests.schemas import AdviceRequest, Assumptions, Member, PlannedAssumptions

_SHARED_BLOCKS = set(bases.ASSUMPTIONS.fields) - {"goal"}


def may_block(request: PlannedAssumptions, plan: StoredPlan | None = None) -> bool:
    """Whether resolving may wait on the database or the disk, and so needs a thread. `plan` is one already found.

    The named tables are loaded at start.
    """
    blocks = vars(request)
    if plan is None and (request.plan is not None or request.plan_version is not None):
        return True
    if blocks["income"] or blocks["lifetime_illustration"]:
        return True
    own = named_ids(vars(blocks["mortality"])) if blocks["mortality"] else set()
    return not own.union(ids_named_in(plan.assumptions) if plan else ()).issubset(library.NAMES)


async def resolve_promptly(request: AdviceRequest, db: TenantDb) -> Case:
    """Handing work to a thread costs more than the closed form does, so only work that may wait is handed over."""
    plan = None if request.plan is None else trusted_plan(db, request.plan, request.plan_version)
    if may_block(request, plan):
        return await to_thread.run_sync(resolve, request, db)
    return resolve_member(_basis_on(plan, request.plan, request, db), request.member, db)


def resolve(request: AdviceRequest, db: TenantDb | None) -> Case:
    """`db` is None where there is no server."""
    return resolve_member(resolve_basis(request, db), request.member, db)


def resolve_basis(request: Assumptions, db: TenantDb | None) -> Basis:
    """Everything in a request but its member."""
    name, version = (
        (request.plan, request.plan_version) if isinstance(request, PlannedAssumptions) else (None, None)
    )
    if name is None and version is not None:
        raise InputError("plan_version", "needs plan, the name of a stored plan")
    return _basis_on(None if name is None else find_plan(db, name, version), name, request, db)


def _basis_on(plan: StoredPlan | None, name: str | None, request: Assumptions, db: TenantDb | None) -> Basis:
    check_not_deleted(vars(request), db)
    # Goals differ from member to member, while the rest is mostly the same all day.
    blocks = request.model_fields_set & _SHARED_BLOCKS
    shared = request.model_dump_json(include=blocks, exclude_none=True) if blocks else "{}"
    basis = _resolve(shared, name, plan, db, datetime.now(UTC).date())
    goal = vars(request)["goal"]
    return basis if goal is None else basis.with_goal(goal.given())


@lru_cache(maxsize=256)
def _resolve(
    blocks: str, name: str | None, plan: StoredPlan | None, db: TenantDb | None, today: date
) -> Basis:
    layers = [Assumptions.model_validate_json(blocks).given(), *([plan.assumptions] if plan else [])]
    layers.append({"as_of": today})
    if plan is None:
        return bases.resolve(layers, uploads_for(layers, db))
    basis = bases.resolve(layers, uploads_for(layers, db), plan.presets, plan.defaults)
    basis.echo.update(plan=name, plan_version=plan.version)
    return basis


def resolve_member(basis: Basis, member: Member, db: TenantDb | None) -> Case:
    """Place one member on a basis."""
    if basis.goal is None:
        raise InputError(
            "goal", message("is required, unless the plan has one", "the plan has none, so choose one")
        )
    echo = member.given()
    echo.pop("goal", None)  # A batch's member may have one.
    echo.setdefault("retirement_age", basis.retirement_age)
    echo.setdefault("sex", UNSPECIFIED)
    if (
        "annual_contribution" not in echo
        and echo.setdefault("contribution_rate", basis.contribution_rate) is None
    ):
        raise InputError(
            "member.contribution_rate",
            message(
                "is required with salary, or give annual_contribution",
                "is required, since the plan has no default",
            ),
        )
    facts = echo
    if (born := echo.get("birth_date")) is not None:
        if born > basis.as_of:
            raise InputError("member.birth_date", f"is after as_of, {basis.as_of}")
        facts = echo | birth_facts(born, basis.as_of)
        echo["birth_date"] = born.isoformat()
    needs = {"needs": basis.needs} if "household" in echo else {}
    return Case(
        basis,
        Membership.of_one(facts | basis.goal),
        echo.get("id"),
        {"member": echo} | basis.echo | needs,
        db,
    )

"""Store plans, and read them back."""

import re
from datetime import UTC
from typing import Annotated, Any

import sqlalchemy as sa
from fastapi import APIRouter, Body, Header, Path, Query, Response

from glidecover_service.api.plans.checking import check_plan, pinned_layers
from glidecover_service.api.plans.schemas import NAME_PATTERN, Plan, PlanName, PlanPage, PlanVersion
from glidecover_service.api.plans.tasks import solve_in_background
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.db import TenantDb, lock
from glidecover_service.platform.problems import (
    NotFound,
    PreconditionFailed,
    PreconditionRequired,
    documented,
)
from glidecover_service.requests.mortality.lookup import check_not_deleted
from glidecover_service.requests.plans.definition import PlanDefinition
from glidecover_service.requests.plans.member_file import check_storable
from glidecover_service.requests.plans.storage import outlast_trust, plan_versions
from glidecover_service.requests.resolve import resolve_basis
from glidecover_service.requests.schemas import Assumptions, PlannedAssumptions

router = APIRouter(tags=["plans"])

_ETAG = {"ETag": {"description": "Send it as If-Match to change the plan.", "schema": {"type": "string"}}}
# A proxy that compresses an answer makes its ETag weak, or adds the coding's name. Some clients drop the quotes.
_AS_RELAYED = r'(W/)?"?%d"?([-;:+]+[A-Za-z][\w-]*"?)?'
_READ_RESPONSES: dict[int | str, dict[str, Any]] = {200: {"headers": _ETAG}, **documented(NotFound)}
_EXAMPLE = {"goal": {"replacement_ratio": 0.5}, "member_defaults": {"contribution_rate": 0.12}}
_SUMMARY = (plan_versions.c.name, plan_versions.c.version, plan_versions.c.created_at)
_NO_PLAN = "There is no such plan or version."
_CURSOR = "The `next_cursor` of the page before."

Limit = Annotated[int, Query(ge=1, le=500, description="The most items on a page.")]


@router.put(
    "/v1/plans/{name}",
    summary="Create a plan, or store its next version",
    responses={
        200: {"description": "The plan's new version.", "headers": _ETAG},
        201: {"description": "The new plan.", "model": Plan, "headers": _ETAG},
        **documented(PreconditionFailed, PreconditionRequired),
    },
)
def put_plan(
    name: PlanName,
    assumptions: Annotated[PlanDefinition, Body(examples=[_EXAMPLE])],
    db: Tenant,
    response: Response,
    if_match: Annotated[
        str | None,
        Header(
            alias="If-Match", description="The ETag of the version being changed. Leave it out to create."
        ),
    ] = None,
) -> Plan:
    """The version keeps today's presets and defaults, so it gives the same answers after they change."""
    basis = resolve_basis(assumptions, db)
    check_plan(basis)
    sent = assumptions.model_dump(mode="json", exclude_none=True)
    if assumptions.member_file is not None:
        check_storable(assumptions.member_file)
        sent["member_file"] = assumptions.member_file.given(exclude_unset=True)
    pinned = pinned_layers()
    with db.begin() as connection:
        lock(connection, f"plan {name} of {db.tenant}")
        latest = (
            connection.scalar(sa.select(sa.func.max(plan_versions.c.version)).where(_named(db, name))) or 0
        )
        _check_precondition(latest, if_match)
        check_not_deleted(vars(assumptions), db, connection)
        connection.execute(
            plan_versions.insert().values(
                tenant=db.tenant,
                name=name,
                version=latest + 1,
                assumptions=sent,
                pinned=pinned,
                created_at=sa.func.clock_timestamp(),
            )
        )
        solve_in_background(connection, db.tenant, basis)
    if latest:
        outlast_trust()
    else:
        response.status_code = 201
    return _read(db, name, latest + 1, response)


def _check_precondition(latest: int, if_match: str | None) -> None:
    if not latest:
        if if_match is not None:
            raise PreconditionFailed("There is no such plan to change. Leave out If-Match to create it.")
    elif if_match is None or if_match.strip() == "*":
        raise PreconditionRequired("This plan exists. To change it, read it and send its ETag as If-Match.")
    elif not any(re.fullmatch(_AS_RELAYED % latest, tag.strip()) for tag in if_match.split(",")):
        raise PreconditionFailed(f"The plan is now at version {latest}. Read it again, and redo your change.")


@router.get("/v1/plans", summary="List plans by name, each at its latest version")
def list_plans(
    db: Tenant,
    limit: Limit = 50,
    cursor: Annotated[str | None, Query(pattern=NAME_PATTERN, description=_CURSOR)] = None,
) -> PlanPage:
    name, version, created_at = _SUMMARY
    query = (
        sa.select(name, sa.func.max(version).label("version"), sa.func.max(created_at).label("created_at"))
        .where(plan_versions.c.tenant == db.tenant, name > (cursor or ""))
        .group_by(name)
        .order_by(name)
    )
    return _page(db, query, limit, "name")


@router.get("/v1/plans/{name}", summary="Get a plan's latest version", responses=_READ_RESPONSES)
def get_plan(name: PlanName, db: Tenant, response: Response) -> Plan:
    return _read(db, name, None, response)


@router.get(
    "/v1/plans/{name}/versions",
    summary="List a plan's versions, newest first",
    responses=documented(NotFound),
)
def list_plan_versions(
    name: PlanName,
    db: Tenant,
    limit: Limit = 50,
    cursor: Annotated[str | None, Query(pattern="^[0-9]{1,9}$", description=_CURSOR)] = None,
) -> PlanPage:
    _find(db, name, None)
    query = sa.select(*_SUMMARY).where(_named(db, name)).order_by(plan_versions.c.version.desc())
    if cursor is not None:
        query = query.where(plan_versions.c.version < int(cursor))
    return _page(db, query, limit, "version")


@router.get(
    "/v1/plans/{name}/versions/{version}", summary="Get one version of a plan", responses=_READ_RESPONSES
)
def get_plan_version(
    name: PlanName,
    version: Annotated[int, Path(ge=1, le=2**31 - 1, examples=[1])],
    db: Tenant,
    response: Response,
) -> Plan:
    return _read(db, name, version, response)


def _named(db: TenantDb, name: str) -> sa.ColumnElement[bool]:
    return (plan_versions.c.tenant == db.tenant) & (plan_versions.c.name == name)


def _find(db: TenantDb, name: str, version: int | None) -> sa.Row[Any, Any, Any, Any]:
    query = sa.select(*_SUMMARY, plan_versions.c.assumptions).where(_named(db, name))
    if version is not None:
        query = query.where(plan_versions.c.version == version)
    with db.begin() as connection:
        row = connection.execute(query.order_by(plan_versions.c.version.desc()).limit(1)).first()
    if row is None:
        raise NotFound(_NO_PLAN)
    return row


def _read(db: TenantDb, name: str, version: int | None, response: Response) -> Plan:
    row = _find(db, name, version)
    basis = resolve_basis(PlannedAssumptions(plan=name, plan_version=row.version), db)
    effective = {key: value for key, value in basis.echo.items() if key in Assumptions.model_fields}
    if "as_of" not in row.assumptions:
        del effective["as_of"]
    response.headers["ETag"] = f'"{row.version}"'
    # A version always reads back the same, so only its answers tell of corrections since.
    as_stored = [notice for notice in basis.notices if notice.code != "preset_corrected"]
    return Plan(**dict(_version(row)), assumptions=row.assumptions, effective=effective, warnings=as_stored)


def _version(row: sa.Row[*tuple[Any, ...]]) -> PlanVersion:
    return PlanVersion(name=row.name, version=row.version, created_at=row.created_at.astimezone(UTC))


def _page(db: TenantDb, query: sa.Select[Any], limit: int, key: str) -> PlanPage:
    with db.begin() as connection:
        rows = connection.execute(query.limit(limit + 1)).all()
    items = [_version(row) for row in rows[:limit]]
    return PlanPage(items=items, next_cursor=str(getattr(items[-1], key)) if len(rows) > limit else None)

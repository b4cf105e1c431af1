"""Routes that list, show, upload, delete and graduate mortality tables."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from typing import Annotated

from fastapi import APIRouter, File, Path, Query, Response
from starlette.concurrency import run_in_threadpool

from glidecover.assumptions.mortality import library
from glidecover.assumptions.mortality.grids import FIRST_YEAR, LAST_YEAR, Refusal
from glidecover.errors import InputError
from glidecover_service.api.mortality import present
from glidecover_service.api.mortality.schemas import (
    FitRequest,
    MortalityFit,
    MortalityRates,
    MortalityRatesRequest,
    MortalityTable,
    MortalityTablePage,
    MortalityUpload,
)
from glidecover_service.files.mortality.uploads import read_upload
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.http.limits import accepts_upload
from glidecover_service.platform.problems import Conflict, NotFound, TooLarge, documented
from glidecover_service.requests.mortality import lookup, storage
from glidecover_service.requests.mortality.lookup import resolve_mortality
from glidecover_service.requests.mortality.summary import MortalityTableSummary

router = APIRouter(tags=["mortality"])

Limit = Annotated[int, Query(ge=1, le=200, description="The most tables on a page.")]
Cursor = Annotated[str | None, Query(description="The `next_cursor` of the page before.")]

# Fits and uploads queue for a thread of their own, so that no number of them can take the threads, or more
# than a core, that other requests need.
_FITS = ThreadPoolExecutor(1, "mortality-fit")
_UPLOADS = ThreadPoolExecutor(1, "mortality-upload")
_BAD_CURSOR = "must be the `next_cursor` of an earlier page"


@router.get("/v1/mortality/tables", summary="List or search the named tables and the SOA's library")
def list_mortality_tables(
    search: Annotated[
        str,
        Query(max_length=200, description="Words that the id, name, description or keywords must all hold."),
    ] = "",
    limit: Limit = 50,
    cursor: Cursor = None,
) -> MortalityTablePage:
    """Named tables and scales come first. A library file that cannot be used is listed with its `refusal`."""
    ids = library.search(search)
    if cursor is not None and cursor not in ids:
        raise InputError("cursor", _BAD_CURSOR)
    rest = ids if cursor is None else ids[ids.index(cursor) + 1 :]
    return MortalityTablePage(
        items=[present.library_entry(table_id) for table_id in rest[:limit]],
        next_cursor=rest[limit - 1] if len(rest) > limit else None,
    )


@router.get("/v1/mortality/tables/{id}", summary="Show a table or scale", responses=documented(NotFound))
def get_mortality_table(
    id: Annotated[str, Path(description="A name, `soa-ID` or an upload's id.", examples=["us-pri-2012"])],
    db: Tenant,
    year: Annotated[
        int | None,
        Query(ge=FIRST_YEAR, le=LAST_YEAR, description="For a table or scale by year. Default: its last."),
    ] = None,
) -> MortalityTable:
    """Its source, and its rates, survival and life expectancy by sex, with no improvement."""
    try:
        source = lookup.find(id, db)
    except Refusal as refusal:
        raise InputError("id", f"{id} cannot be used: {refusal.message}") from None
    if source is None:
        raise NotFound("There is no such table or scale.")
    return present.in_full(id, source, year)


@router.post("/v1/mortality/rates", summary="Show the rates that a mortality block gives a cohort")
def get_mortality_rates(request: MortalityRatesRequest, db: Tenant) -> MortalityRates:
    """After improvement, the multiplier and any blend: what advice for such a member would use."""
    basis = resolve_mortality(request.mortality, db)
    mortality = basis.mortality(request.sex, basis.cohort(request.birth_year))
    return MortalityRates(
        by_age=present.by_age(mortality, request.sex),
        mortality=basis.spec,
        warnings=basis.notices(request.sex),
    )


@router.post(
    "/v1/mortality/uploads",
    summary="Upload a table, a scale, or deaths and exposures",
    status_code=201,
    responses=documented(Conflict, TooLarge),
)
@accepts_upload("max_mortality_bytes")
async def upload_mortality(
    form: Annotated[MortalityUpload, File()], db: Tenant, response: Response
) -> MortalityTableSummary:
    """It never changes, and is used by its `id`. Check `description` and `sexes` for how it was read."""

    def read_and_save() -> MortalityTableSummary:
        exposures = form.exposures_file.file.read() if form.exposures_file else None
        # A browser sends an empty part for a file that was not chosen.
        source = read_upload(form.file.file.read(), exposures or None, form.file.filename or "", form)
        return storage.save(db, source)

    summary = await asyncio.wrap_future(_UPLOADS.submit(read_and_save))
    response.headers["Location"] = f"/v1/mortality/tables/{summary.id}"
    return summary


@router.get("/v1/mortality/uploads", summary="List uploads, newest first")
def list_mortality_uploads(db: Tenant, limit: Limit = 50, cursor: Cursor = None) -> MortalityTablePage:
    rows, next_cursor = storage.MORTALITY_UPLOADS.page(db, limit, cursor)
    return MortalityTablePage(items=list(map(storage.summary_of, rows)), next_cursor=next_cursor)


@router.delete(
    "/v1/mortality/uploads/{id}",
    summary="Delete an upload",
    status_code=204,
    responses=documented(NotFound, Conflict),
)
def delete_mortality_upload(
    id: Annotated[str, Path(description="From the upload's answer.")], db: Tenant
) -> None:
    """Refused while any version of a plan, or an unfinished job, uses it. The results of finished jobs stay."""
    storage.MORTALITY_UPLOADS.delete(db, id)


@router.post("/v1/mortality/fits", summary="Graduate a Gompertz-Makeham law")
async def fit_mortality(request: FitRequest, db: Tenant) -> MortalityFit:
    """Fits GM(s1, s2) for s1 of 1 to 3 and s2 of 1 to 4 by Poisson maximum likelihood, and chooses one."""
    basis = await run_in_threadpool(resolve_mortality, request.mortality, db)
    return await asyncio.wrap_future(_FITS.submit(present.fit, request, basis))

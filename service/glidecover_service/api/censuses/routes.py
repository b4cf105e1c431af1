"""Upload a member file, and fetch what the census found."""

import hashlib
import io
import tempfile
from collections.abc import Callable, Iterator
from typing import Annotated, Any, BinaryIO, Literal

import polars as pl
from anyio import CapacityLimiter, to_thread
from fastapi import APIRouter, File, Query, UploadFile
from pydantic import BeforeValidator, Field, WithJsonSchema
from starlette.responses import StreamingResponse

from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover_service.api.censuses.advising import check_columns
from glidecover_service.api.censuses.frames import changes_in, from_arrow, to_arrow, write_csv
from glidecover_service.api.censuses.intake import is_small, take_in
from glidecover_service.api.censuses.options import CensusOptions
from glidecover_service.api.censuses.previous import Remembered, check_file, matched, remembered
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.api.censuses.short_view import short_view
from glidecover_service.api.censuses.tasks import CENSUS
from glidecover_service.api.censuses.totals import check_control_totals, large_moves
from glidecover_service.platform.auth import Tenant
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.http.limits import accepts_upload
from glidecover_service.platform.jobs import (
    RESULT_RESPONSES,
    SUBMIT_RESPONSES,
    Job,
    JobId,
    Submission,
    Work,
    stream_output,
    succeeded,
)
from glidecover_service.platform.jobs.results import Succeeded
from glidecover_service.platform.problems import Conflict, NotFound, UnknownName
from glidecover_service.platform.schema import Text
from glidecover_service.requests.plans.lookup import find_plan
from glidecover_service.requests.plans.member_file import over
from glidecover_service.requests.resolve import resolve_basis
from glidecover_service.requests.schemas import PlannedAssumptions

router = APIRouter(tags=["censuses"])

# Uploads wait for threads of their own, never for those that advice needs. Each large one is also a process.
_SMALL_READERS, _LARGE_READERS = CapacityLimiter(2), CapacityLimiter(2)
_ROWS_AT_ONCE = 5_000
_CSV_RESPONSES: dict[int | str, dict[str, Any]] = {
    200: {
        "description": "CSV in UTF-8, with a header.",
        "content": {"text/csv": {"schema": {"type": "string"}}},
    },
    **RESULT_RESPONSES,
}


def readers_for(file: BinaryIO) -> CapacityLimiter:
    return _SMALL_READERS if is_small(file) else _LARGE_READERS


def _a_file(value: object) -> object:
    if isinstance(value, str):
        raise ValueError("must be sent as a file: give its part a file name, which is neither used nor kept")
    return value


class CensusUpload(CensusOptions):
    """A member file, its plan, and any options that the file needs."""

    file: Annotated[
        UploadFile, BeforeValidator(_a_file), WithJsonSchema({"type": "string", "format": "binary"})
    ]
    """Delimited text or an Excel workbook. Only the columns that the model needs are kept."""
    plan: Text = Field(examples=["acme"])
    """The name of a stored plan."""
    plan_version: Annotated[int, Field(ge=1, le=2**31 - 1)] | None = None
    """Default: the plan's latest when the file arrives."""
    previous: Text | None = None
    """The id of an earlier census, whose members then stay on their strategies. It requires `aspiration_index`."""


@router.post(
    "/v1/censuses", summary="Advise every member in a file", status_code=202, responses=SUBMIT_RESPONSES
)
@accepts_upload("max_census_bytes")
async def create_census(upload: Annotated[CensusUpload, File()], submission: Submission) -> Job:
    """The file is read before the job is accepted. One that is ambiguous gets a 422 that lists every open question."""
    file = upload.file.file

    def prepare(scratch: BinaryIO) -> Work:
        request = upload.applied_to(PlannedAssumptions(plan=upload.plan, plan_version=upload.plan_version))
        basis = resolve_basis(request, submission.db)
        kept = find_plan(submission.db, upload.plan, basis.echo["plan_version"]).member_file
        previous = None if upload.previous is None else _previous(submission.db, upload, basis)
        reading, chunks = take_in(file, over(upload, kept), basis, scratch)
        check_control_totals(reading, upload)
        check_columns(basis, reading)
        pinned = request.model_copy(update={"plan_version": basis.echo["plan_version"], "as_of": basis.as_of})
        spec = {
            "request": pinned.model_dump(mode="json", exclude_none=True),
            "reading": reading.model_dump(mode="json"),
        }
        if previous is None:
            return Work(spec, chunks)
        check_file(reading)
        members = list(map(from_arrow, chunks))
        previous.record.large_moves = large_moves(members, previous.totals, basis, upload.accept_totals)
        spec["previous"] = previous.record.model_dump(mode="json")
        return Work(spec, map(to_arrow, matched(members, previous)))

    def submit() -> Job:
        sent = upload.model_dump(mode="json", exclude={"file"}, exclude_defaults=True)
        if submission.key is not None:
            file.seek(0)
            sent["file"] = hashlib.file_digest(file, "sha256").hexdigest()  # type: ignore[call-overload]
        with tempfile.TemporaryFile() as scratch:
            return submission.submit(CENSUS, sent, lambda: prepare(scratch))

    # However small the file, its previous census may be large.
    return await to_thread.run_sync(submit, limiter=_LARGE_READERS if upload.previous else readers_for(file))


def _previous(db: TenantDb, upload: CensusUpload, basis: Basis) -> Remembered:
    try:
        job = succeeded(db, upload.previous or "", CENSUS)
        return remembered(advice_of(db, job), basis, upload.aspiration_index)
    except NotFound:
        raise UnknownName(
            "previous",
            "is not one of your censuses. It may have expired or been erased. Nothing was started. To continue from "
            "its advice.csv, use `glidecover census --previous`, or add its constrained_next_goal to the member file",
        ) from None
    except Conflict as conflict:
        raise InputError("previous", f"names a census that has no advice. {conflict.detail}") from None


def advice_of(db: TenantDb, job: Succeeded) -> Iterator[pl.DataFrame]:
    return map(from_arrow, stream_output(db, job, "advice"))


@router.get("/v1/censuses/{id}/result", summary="Get a census's summary", responses=RESULT_RESPONSES)
def get_census_summary(id: JobId, db: Tenant) -> CensusSummary:
    return CensusSummary.model_validate(succeeded(db, id, CENSUS).result)


@router.get(
    "/v1/censuses/{id}/advice.csv",
    summary="Download the advice, one row a member in the file's order",
    response_class=StreamingResponse,
    responses=_CSV_RESPONSES,
)
def get_census_advice(
    id: JobId,
    db: Tenant,
    view: Annotated[
        Literal["full", "short"],
        Query(
            description="`short` gives about 20 columns to act on, with money to the cent, and only the warnings "
            "that bear on them."
        ),
    ] = "full",
) -> StreamingResponse:
    job = succeeded(db, id, CENSUS)
    if view == "short":
        return _download(job, "advice-short", advice_of(db, job), short_view)
    return _download(job, "advice", advice_of(db, job))


@router.get(
    "/v1/censuses/{id}/changes.csv",
    summary="Download the members for whom something should be done, each with the reason",
    response_class=StreamingResponse,
    responses=_CSV_RESPONSES,
)
def get_census_changes(id: JobId, db: Tenant) -> StreamingResponse:
    """Switches, changes of cover, and every joiner."""
    job = succeeded(db, id, CENSUS)
    # Chunks are run in order, so if an earlier release ran any, it ran the first.
    if "cycle_changes" not in next(advice_of(db, job)).columns:
        raise Conflict(
            "An earlier release ran this census, and listed no changes. It can still be a `previous` one."
        )
    return _download(job, "changes", map(changes_in, advice_of(db, job)))


@router.get(
    "/v1/censuses/{id}/refused.csv",
    summary="Download the refused rows, each with its line, column and cause",
    response_class=StreamingResponse,
    responses=_CSV_RESPONSES,
)
def get_census_refused_rows(id: JobId, db: Tenant) -> StreamingResponse:
    job = succeeded(db, id, CENSUS)
    return _download(job, "refused", map(from_arrow, stream_output(db, job, "refused")))


def _download(
    job: Succeeded,
    name: str,
    chunks: Iterator[pl.DataFrame],
    view: Callable[[pl.DataFrame], pl.DataFrame] = lambda frame: frame,
) -> StreamingResponse:
    def pieces() -> Iterator[bytes]:
        first, header = True, None
        for chunk in chunks:
            # A job that spans an upgrade has chunks with different columns. Each gets those of the first.
            header = chunk.clear() if header is None else header
            frame = view(pl.concat([header, chunk], how="diagonal_relaxed").select(header.columns))
            for start in range(0, len(frame) or first, _ROWS_AT_ONCE):
                piece = io.BytesIO()
                write_csv(frame.slice(start, _ROWS_AT_ONCE), piece, first)
                first = False
                yield piece.getvalue()

    disposition = f'attachment; filename="census-{job.id}-{name}.csv"'
    return StreamingResponse(pieces(), media_type="text/csv", headers={"Content-Disposition": disposition})

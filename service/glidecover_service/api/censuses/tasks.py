"""The census job."""

from dataclasses import dataclass
from typing import Any

from glidecover.plan.basis import Basis
from glidecover_service.api.censuses.advising import advise_chunk
from glidecover_service.api.censuses.frames import from_arrow, to_arrow
from glidecover_service.api.censuses.previous import Continuation
from glidecover_service.api.censuses.schemas import CensusSummary
from glidecover_service.api.censuses.summary import Tally, summarise, tally
from glidecover_service.files.members.schemas import FileReading
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.jobs import Chunk, JobKind, Outputs
from glidecover_service.requests.resolve import resolve_basis
from glidecover_service.requests.schemas import PlannedAssumptions


@dataclass(frozen=True)
class _Census:
    basis: Basis
    db: TenantDb
    reading: FileReading
    previous: Continuation | None


def _load(db: TenantDb, spec: dict[str, Any]) -> _Census:
    basis = resolve_basis(PlannedAssumptions.model_validate(spec["request"]), db)
    previous = Continuation.model_validate(spec["previous"]) if "previous" in spec else None
    return _Census(basis, db, FileReading.model_validate(spec["reading"]), previous)


def _run_chunk(census: _Census, chunk: Chunk) -> dict[str, bytes]:
    index = census.previous.index if census.previous else None
    advised = advise_chunk(census.basis, census.db, census.reading, index, from_arrow(chunk.input))
    return {
        "advice": to_arrow(advised.advice),
        "refused": to_arrow(advised.refused),
        "tally": tally(advised).model_dump_json().encode(),
    }


def _combine(census: _Census, outputs: Outputs) -> CensusSummary:
    return summarise(
        census.basis, census.reading, census.previous, map(Tally.model_validate_json, outputs("tally"))
    )


CENSUS = JobKind(
    "census",
    "/v1/censuses/{id}/result",
    load=_load,
    run_chunk=_run_chunk,
    combine=_combine,
    keeps=("advice", "refused"),
)

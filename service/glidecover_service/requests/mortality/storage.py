"""Mortality uploads in Postgres."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any
from uuid import uuid4

import numpy as np

from glidecover.assumptions.mortality.grids import Grid
from glidecover.assumptions.mortality.sources import UNSPECIFIED, MortalityKind, Source
from glidecover_service.platform.db import TenantDb
from glidecover_service.requests.mortality.summary import MortalityTableSummary, summarise, with_nulls
from glidecover_service.requests.uploads import StoredRow, UploadStore, upload_table

# `figures` holds an upload's grids, by sex, and whether it stated a sex.
MORTALITY_UPLOADS = UploadStore(
    upload_table("mortality_uploads"), "mortality upload", "max_mortality_uploads"
)


class _Deleted(Exception):
    pass


def save(db: TenantDb, source: Source) -> MortalityTableSummary:
    upload_id = uuid4()
    summary = summarise(str(upload_id), source).model_dump(mode="json", exclude={"created_at"})
    figures = {
        "grids": _as_json(source.grids),
        "exposures": _as_json(source.exposures),
        "sex_stated": source.sex_stated,
    }
    return summary_of(MORTALITY_UPLOADS.add(db, upload_id, summary, figures))


def load(db: TenantDb, upload_id: str) -> Source | None:
    """Any process may have deleted it, so the database is asked even for one that is in memory."""
    try:
        return _load(db, upload_id) if MORTALITY_UPLOADS.exists(db, upload_id) else None
    except _Deleted:
        return None


@lru_cache(maxsize=32)  # `db` carries the tenant into the key, and a miss raises, so it is not remembered.
def _load(db: TenantDb, upload_id: str) -> Source:
    if (row := MORTALITY_UPLOADS.get(db, upload_id)) is None:
        raise _Deleted
    summary = summary_of(row)
    return Source(
        summary.name,
        MortalityKind(row.summary["kind"]),
        _from_json(row.figures["grids"]),
        _from_json(row.figures["exposures"]),
        base_year=summary.base_year,
        description=summary.description,
        reference=summary.source,
        cautions=tuple(notice.restored() for notice in summary.warnings),
        created_at=summary.created_at,
        # Release 0.1.0 did not record it, and stored some tables of one sex as unspecified.
        sex_stated=row.figures.get("sex_stated", summary.sexes != [UNSPECIFIED]),
    )


def summary_of(row: StoredRow) -> MortalityTableSummary:
    return MortalityTableSummary(**row.summary, created_at=row.created_at)


def _as_json(grids: Mapping[str, Grid]) -> dict[str, Any]:
    return {
        sex: {"first_age": grid.first_age, "first_year": grid.first_year, "values": with_nulls(grid.values)}
        for sex, grid in grids.items()
    }


def _from_json(stored: Mapping[str, Any]) -> dict[str, Grid]:
    return {
        sex: Grid(grid["first_age"], grid["first_year"], np.array(grid["values"], dtype=float))
        for sex, grid in stored.items()
    }

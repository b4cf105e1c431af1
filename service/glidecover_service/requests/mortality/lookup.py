"""Finds a table or scale by its id, among the named ones, the SOA's library and the tenant's uploads."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import sqlalchemy as sa

from glidecover.assumptions.mortality import library
from glidecover.assumptions.mortality.choosing import choose_mortality
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.sources import Source
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover_service.platform.db import TenantDb
from glidecover_service.platform.problems import UnknownName
from glidecover_service.requests.mortality import storage
from glidecover_service.requests.schemas import MortalitySpec
from glidecover_service.requests.uploads import is_upload

_UNKNOWN = "is not the id of one of your uploads; GET /v1/mortality/uploads lists them"


def find(table_id: str, db: TenantDb) -> Source | None:
    """None if this tenant has no such table. Raises `Refusal` for a library file that cannot be used."""
    return storage.load(db, table_id) if is_upload(table_id) else library.find(table_id)


@dataclass(frozen=True)
class Uploads:
    """One tenant's uploads, as the model finds them. It carries the tenant into the key of the model's cache."""

    db: TenantDb | None

    def __call__(self, table_id: str, field: str) -> Source | None:
        if not is_upload(table_id):
            return None
        if self.db is None:
            raise InputError(field, "is an upload's id, and uploads can be used only through a server")
        if (source := storage.load(self.db, table_id)) is None:
            raise UnknownName(field, _UNKNOWN)
        return source


def named_ids(block: Mapping[str, Any]) -> set[str]:
    """The tables and scales that a `mortality` block names."""
    return {value for value in block.values() if isinstance(value, str)}


def ids_named_in(layer: Given) -> set[str]:
    """The tables and scales that any block of some assumptions names."""
    blocks = (
        layer.get("mortality"),
        layer.get("income", {}).get("mortality"),
        layer.get("lifetime_illustration"),
    )
    return {name for block in blocks if block for name in named_ids(block)}


def uploads_for(layers: Sequence[Given], db: TenantDb | None) -> Uploads | None:
    """None unless some layer names an upload, so that tenants share every other basis."""
    return Uploads(db) if any(is_upload(name) for layer in layers for name in ids_named_in(layer)) else None


def check_not_deleted(
    blocks: Mapping[str, Any], db: TenantDb | None, within: sa.Connection | None = None
) -> None:
    """A basis may come from memory after its uploads were deleted. `within` a transaction, they stay until it ends.

    `blocks` are a request's, by name.
    """
    naming = {
        "mortality": blocks["mortality"],
        "income.mortality": getattr(blocks.get("income"), "mortality", None),
        "lifetime_illustration": blocks.get("lifetime_illustration"),
    }
    store = storage.MORTALITY_UPLOADS
    for path, block in naming.items():
        for name, value in block or ():
            if db is None or not isinstance(value, str) or not is_upload(value):
                continue
            if not (store.exists(db, value) if within is None else store.hold(within, db, value)):
                raise UnknownName(f"{path}.{name}", _UNKNOWN)


def resolve_mortality(spec: MortalitySpec | None, db: TenantDb | None) -> MortalityBasis:
    """The basis that a block describes. No block gives the default."""
    if spec is None:
        return choose_mortality(None)
    check_not_deleted({"mortality": spec}, db)
    return choose_mortality(spec.given(), uploads_for([{"mortality": spec.given()}], db))

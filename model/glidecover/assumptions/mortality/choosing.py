"""From a `mortality` block to the tables that it names."""

import json
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache

import numpy as np

from glidecover.assumptions.mortality import library
from glidecover.assumptions.mortality.block import DEFAULT_MORTALITY, LAW
from glidecover.assumptions.mortality.cohorts import MortalityBasis
from glidecover.assumptions.mortality.grids import Grid, Refusal
from glidecover.assumptions.mortality.laws import GompertzMakeham
from glidecover.assumptions.mortality.sources import FEMALE, MALE, UNSPECIFIED, MortalityKind, Source
from glidecover.errors import InputError
from glidecover.fields import Given
from glidecover.wording import message

OwnTables = Callable[[str, str], Source | None]
"""Finds one of the caller's own tables or scales, given its id and the field that names it. It keys a cache, so equal
finders must find the same tables."""


def choose_mortality(block: Given | None, own_tables: OwnTables | None = None) -> MortalityBasis:
    """The basis that a checked block describes. No block gives the default."""
    return _choose(json.dumps(block) if block else _DEFAULT, own_tables)


_DEFAULT = json.dumps(DEFAULT_MORTALITY)


@lru_cache(maxsize=128)
def _choose(block_text: str, own_tables: OwnTables | None) -> MortalityBasis:
    block = json.loads(block_text)
    block.setdefault("multiplier", 1.0)
    if "gompertz_makeham" in block:
        law = block["gompertz_makeham"] = LAW.defaults | block["gompertz_makeham"]
        force = GompertzMakeham(**law | {name: tuple(law[name]) for name in ("polynomial", "exponent")})
        male = female = Source("The law", MortalityKind.LAW, {}, law=force)
    else:
        male = female = _table(block["table"], "mortality.table", own_tables)
        if "female_table" in block:
            female = _table(block["female_table"], "mortality.female_table", own_tables)
    scales: dict[str, Source] = {}
    if "improvement" in block:
        scales[MALE] = scales[FEMALE] = _scale(block["improvement"], "mortality.improvement", own_tables)
    if "female_improvement" in block:
        scales[FEMALE] = _scale(block["female_improvement"], "mortality.female_improvement", own_tables)

    if (base_year := _base_year(block, male, female)) is not None:
        block["base_year"] = base_year
    basis = MortalityBasis(block, {MALE: male, FEMALE: female}, scales)
    if base_year is not None:
        # What would refuse every cohort is the request's fault, and not each member's.
        basis.mortality(UNSPECIFIED, base_year)
    return basis


def with_retiree_tables(basis: MortalityBasis) -> MortalityBasis:
    """The same basis with the matching retiree table in place of each employee table."""
    male = basis.spec.get("table", "")
    ids = {MALE: male, FEMALE: basis.spec.get("female_table", male)}
    return replace(
        basis, tables={sex: library.retiree_table(ids[sex], sex) or basis.tables[sex] for sex in ids}
    )


def _table(table_id: str, field: str, own_tables: OwnTables | None) -> Source:
    source = _find(table_id, field, own_tables, "us-pri-2012, us-pub-2010, au-alt-2005-07, us-male-2017")
    if source.kind is MortalityKind.IMPROVEMENT_SCALE:
        raise InputError(
            field, message("{id} is an improvement scale: give it as {@mortality.improvement}", id=table_id)
        )
    return source


def _scale(improvement: str | float, field: str, own_tables: OwnTables | None) -> Source:
    if not isinstance(improvement, str):
        flat = Grid(0, None, np.array([[improvement]]))
        return Source("The flat rate", MortalityKind.IMPROVEMENT_SCALE, {UNSPECIFIED: flat})
    source = _find(improvement, field, own_tables, "mp-2020, au-100-year, a flat rate as a JSON number")
    if source.kind is not MortalityKind.IMPROVEMENT_SCALE:
        raise InputError(
            field,
            message("{id} holds death rates, not improvement: give it as {@mortality.table}", id=improvement),
        )
    return source


def _find(table_id: str, field: str, own_tables: OwnTables | None, choices: str) -> Source:
    try:
        source = (own_tables(table_id, field) if own_tables else None) or library.find(table_id)
    except Refusal as refusal:
        raise InputError(field, f"{table_id} cannot be used: {refusal.message}") from None
    if source is None:
        raise InputError(
            field,
            f"{table_id} is not known. Use {choices}, soa-ID for one in the SOA's library (search "
            "GET /v1/mortality/tables), or the id of one of your uploads",
        )
    return source


def _base_year(block: Given, male: Source, female: Source) -> int | None:
    stated: int | None = block.get("base_year")
    if "period_year" in block:
        if not (male.years and female.years):
            raise InputError("mortality.period_year", "is only for a table by age and calendar year")
        return stated or int(block["period_year"])
    if male.has_cohorts or female.has_cohorts:
        if "improvement" in block or stated is not None:
            raise InputError(
                "mortality.period_year",
                message(
                    "is required with improvement or {@base_year}: this table has rates for many calendar years, "
                    "and its cohort diagonal already holds their improvement"
                ),
            )
        return None
    own = {male.base_year, female.base_year}
    base_year = stated or (own.pop() if len(own) == 1 else None)
    if base_year is None and "improvement" in block:
        raise InputError(
            "mortality.base_year",
            "is required with improvement, since the rates do not say which one calendar year they describe",
        )
    return base_year

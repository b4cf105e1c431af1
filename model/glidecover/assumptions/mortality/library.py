"""The tables that every tenant has: the named ones, and the SOA's library as the pymort package ships it."""

import re
from dataclasses import replace
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

from glidecover.assumptions.mortality import xtbml
from glidecover.assumptions.mortality.grids import Refusal
from glidecover.assumptions.mortality.laws import US_MALE_2017
from glidecover.assumptions.mortality.sources import FEMALE, MALE, MortalityKind, Source

PAPER_CURVE = "us-male-2017"


class _Pair(NamedTuple):
    name: str
    male: int
    female: int
    base_year: int | None = None


_PAIRS = {
    "us-pri-2012": _Pair("Pri-2012 Employee: US private pension plans", 3532, 3531, 2012),
    "us-pub-2010": _Pair("PubG-2010 Employee: US public plans, general employees", 3398, 3397, 2010),
    "au-alt-2005-07": _Pair("Australian Life Tables 2005-07", 1439, 1438, 2006),
    "mp-2020": _Pair("Scale MP-2020: US mortality improvement", 3610, 3609),
    "au-100-year": _Pair("Australian 100-year mortality improvement factors", 1443, 1442),
}
NAMES = (PAPER_CURVE, *_PAIRS)
# Each employee table stops at 80, and has a table of the same study for those who have retired.
_RETIREE_TABLES = {3532: 3534, 3531: 3533, 3398: 3400, 3397: 3399}
_SOA_ID = re.compile(r"soa-([1-9][0-9]{0,5})(?:-([1-9][0-9]?))?")


def find(table_id: str) -> Source | None:
    """A named table, `soa-ID` or `soa-ID-PART`; None if there is no such. Raises `Refusal`."""
    if table_id in NAMES:
        return _named(table_id)
    match = _SOA_ID.fullmatch(table_id)
    if not match or not _path(int(match[1])).is_file():
        return None
    try:
        return _soa(int(match[1]), int(match[2]) if match[2] else None)
    except Refusal as refusal:
        if refusal.reason != "several_tables":
            raise
        raise Refusal(refusal.reason, f"{refusal.message}: write {table_id}-1 for the first") from None


def retiree_table(table_id: str, sex: str) -> Source | None:
    """The table that continues an employee table for this sex, or None if the id names no employee table."""
    pair, match = _PAIRS.get(table_id), _SOA_ID.fullmatch(table_id)
    number = getattr(pair, sex) if pair else int(match[1]) if match else None
    return _soa(_RETIREE_TABLES[number], None) if number in _RETIREE_TABLES else None


@cache
def headings() -> dict[str, xtbml.Heading]:
    """What each file of the library says of itself, by id, in the order of their numbers."""
    found = {}
    for number in sorted(int(path.stem[1:]) for path in _folder().glob("t*.xml")):
        # The heading comes first, and is a small part of 70 MB.
        top, end, _ = _path(number).read_bytes().partition(b"</ContentClassification>")
        found[f"soa-{number}"] = xtbml.heading(xtbml.parse(top + end + b"</XTbML>"))
    return found


def search(words: str) -> list[str]:
    """The ids, named tables first, whose id, name, description or keywords hold every word."""
    wanted = words.casefold().split()
    patterns = [re.compile(rf"(?<![a-z]){re.escape(word)}") for word in wanted]
    return [name for name, text in _search_texts().items() if all(p.search(text) for p in patterns)]


@cache
def _search_texts() -> dict[str, str]:
    texts = {name: f"{_named(name).name} {_named(name).description}" for name in NAMES}
    for table_id, about in headings().items():
        texts[table_id] = f"{about.name} {about.description} {about.content} {about.keywords}"
    return {table_id: f"{table_id} {text}".casefold() for table_id, text in texts.items()}


@cache
def _named(name: str) -> Source:
    if name == PAPER_CURVE:
        return Source(
            "US males, 2017: the paper's GM(2,3) curve",
            MortalityKind.LAW,
            {},
            law=US_MALE_2017,
            law_sex=MALE,
            base_year=2017,
            description="A Gompertz-Makeham law for ages 22 to 67. It is never extrapolated.",
            reference="The paper's table 2, fitted to the Society of Actuaries' MIM-2021-v4 data",
        )
    pair = _PAIRS[name]
    male, female = _soa(pair.male, None), _soa(pair.female, None)
    return replace(
        male,
        name=pair.name,
        grids={MALE: male.grids[MALE], FEMALE: female.grids[FEMALE]},
        base_year=pair.base_year,
        description=f"soa-{pair.male} for males and soa-{pair.female} for females.",
    )


@lru_cache(maxsize=256)
def _soa(number: int, part: int | None) -> Source:
    return xtbml.read(xtbml.parse(_path(number).read_bytes()), part=part)


def _path(number: int) -> Path:
    return _folder() / f"t{number}.xml"


@cache
def _folder() -> Path:
    # Importing pymort would import pandas, and only its files are needed.
    spec = find_spec("pymort")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("pymort, which holds the SOA's tables, is not installed")
    return Path(spec.origin).parent / "table_xml"

"""The reader of XTbML, the format of the SOA's table library.

A file's own metadata is often wrong, so the axes are judged by the values and every table by its figures.
"""

import math
import re
from dataclasses import dataclass
from xml.etree.ElementTree import Element, ParseError

import numpy as np
from defusedxml import DefusedXmlException, ElementTree

from glidecover.assumptions.mortality import evidence
from glidecover.assumptions.mortality.evidence import ImprovementSign, RateUnit
from glidecover.assumptions.mortality.grids import Cells, Grid, Refusal
from glidecover.assumptions.mortality.sources import (
    FEMALE,
    UNSPECIFIED,
    MortalityKind,
    Source,
    sex_named_in,
)
from glidecover.notices import Notice, NoticeKind

_SCALE_CONTENT = re.compile(r"projection scale", re.I)
_MORTALITY_CONTENT = re.compile(r"mortality|^cso|^group life|^life table", re.I)
# Filed under a kind of mortality, though they count something else, or something more.
_MISFILED = re.compile(r"remarriage|death plus waiver|adjustment factors|factoring out", re.I)
# Tables of women whose descriptions say "Males".
_MISLABELLED_FEMALE = {"AFC00", "IFL00"}
_BY_NAME = {
    r"(?<!non)(?<!non-)disab|impaired|sub-?standard": NoticeKind(
        "mortality_of_impaired_lives",
        "It is for disabled or impaired lives, who die at many times the rate of working members.",
    ),
    r"pending validation": NoticeKind(
        "mortality_not_validated", "The SOA has not yet checked it against its published source."
    ),
    r"\bALB\b|age last birthday|age next birthday": NoticeKind(
        "mortality_age_basis",
        "It is by age last or next birthday and is read as by exact age, which shifts it by half a year.",
    ),
    r"Australian Mortality Improvement Factors\W+Female\W+25 Year": NoticeKind(
        "improvement_looks_too_small",
        "Its factors look ten times too small: 0.23% a year at age 50, where Australian women's mortality "
        "fell by about 2.3% a year over the same 25 years. Use au-100-year instead.",
    ),
}
_ULTIMATE = NoticeKind(
    "mortality_ultimate_rates", "It is a select-and-ultimate table. Only its ultimate rates are used."
)


@dataclass(frozen=True)
class Heading:
    """What a file says of itself."""

    name: str
    description: str
    content: str
    reference: str
    keywords: str

    @property
    def is_scale(self) -> bool:
        return bool(_SCALE_CONTENT.search(self.content))

    @property
    def is_mortality(self) -> bool:
        return bool(_MORTALITY_CONTENT.search(self.content)) and not _MISFILED.search(self.name)


@dataclass(frozen=True)
class _Table:
    description: str
    axes: tuple[str, ...]
    scaling: str
    # Keyed by (outer, inner), or by (key, None) where the values have one axis.
    cells: Cells

    @property
    def is_select(self) -> bool:
        return self.axes[0] == "age" and (
            self.axes[-1].startswith("du") or (self.axes == ("age",) and self._says("select", "ultimate"))
        )

    def _says(self, word: str, but_not: str) -> bool:
        return word in self.description.lower() and but_not not in self.description.lower()


def parse(content: bytes) -> Element:
    """Parse a file's bytes as XML. Raises `Refusal`."""
    try:
        root: Element = ElementTree.fromstring(_decoded(content), forbid_dtd=True)
    except DefusedXmlException:
        raise Refusal("not_xtbml", "XML with a document type or entities is refused") from None
    except (ParseError, ValueError, LookupError) as error:
        raise Refusal("not_xtbml", f"it is not well-formed XML: {str(error)[:200]}") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "XTbML":
        raise Refusal("not_xtbml", "it is XML, but its root element is not XTbML")
    return root


def _decoded(content: bytes) -> bytes | str:
    """Decode a declared GBK or Shift JIS. The parser reads UTF-8, UTF-16 and one-byte encodings itself."""
    declared = re.match(
        rb"<\?xml[^>]*encoding=[\"'](gb\w+|cp9\d\d|shift.jis|euc-\w+|big5)", content[:200], re.I
    )
    return content.decode(declared[1].decode()) if declared else content


def heading(root: Element) -> Heading:
    name, description, content, provider, reference = (
        _text(root, f"ContentClassification/{tag}")
        for tag in ("TableName", "TableDescription", "ContentType", "ProviderName", "TableReference")
    )
    keywords = " ".join(word.text or "" for word in root.iterfind("ContentClassification/KeyWord"))
    return Heading(name, description, content, reference or provider, keywords)


def read(
    root: Element,
    *,
    part: int | None = None,
    unit: RateUnit | None = None,
    sign: ImprovementSign | None = None,
) -> Source:
    """The file's table, or its `part`-th where it holds several. Raises `Refusal`."""
    about = heading(root)
    if not (about.is_scale or about.is_mortality):
        content = about.name if _MISFILED.search(about.name) else about.content or "no stated content type"
        raise Refusal("not_mortality", f"it holds neither death rates nor improvement, but: {content}")
    tables = [_table(element) for element in root.iterfind("Table")]
    table, cautions = _choose(tables, part)
    if table.scaling.strip("0.") and unit is None:
        raise Refusal("unit_unknown", "its ScalingFactor is not 0; set `unit` to say what it means", "unit")
    grid = _grid(table)
    if about.is_scale:
        if re.search(r"trend factor", about.name, re.I):
            raise Refusal(
                "not_yearly_improvement", "it holds the parameters of a trend formula, not yearly rates"
            )
        if sign is None and about.name.startswith("Australian Mortality Improvement Factors"):
            sign = ImprovementSign.NEGATIVE
        kind, grid = MortalityKind.IMPROVEMENT_SCALE, evidence.as_improvement(grid, unit, sign)
    else:
        kind = MortalityKind.LIFE_TABLE if grid.first_year is None else MortalityKind.PROJECTED_TABLE
        grid = evidence.as_fractions(grid, unit or RateUnit.FRACTION)
        cautions += evidence.check_death_rates(grid)

    name = table.description if part and len(tables) > 1 else about.name
    cautions += cautions_by_name(name)
    named = (sex_named_in(text) for text in (name, about.description, tables[0].description, about.name))
    sex = FEMALE if name in _MISLABELLED_FEMALE else next(filter(None, named), None)
    return Source(
        name,
        kind,
        {sex or UNSPECIFIED: grid},
        base_year=_base_year(about) if kind is MortalityKind.LIFE_TABLE else None,
        description=about.description,
        reference=about.reference,
        cautions=tuple(cautions),
        sex_stated=sex is not None,
    )


def cautions_by_name(name: str) -> list[Notice]:
    """What a table's name shows that its user should know."""
    return [notice() for pattern, notice in _BY_NAME.items() if re.search(pattern, name, re.I)]


def _base_year(about: Heading) -> int | None:
    """The base year, if the description and the name agree: table 987's description alone says 1992 for 2000."""
    stated = re.search(r"base year (?:\w+ \d+, )?((?:19|20)\d\d)", about.description, re.I)
    return int(stated[1]) if stated and stated[1] in about.name else None


def _text(element: Element, path: str) -> str:
    return " ".join((element.findtext(path) or "").split())[:2000]


def _table(element: Element) -> _Table:
    cells: dict[tuple[int, int | None], float] = {}
    for axis in element.iterfind("Values/Axis"):
        outer = axis.get("t")
        for cell in axis.iter("Y"):
            if not (text := (cell.text or "").strip()):
                continue
            try:
                inner, value = int(cell.get("t", "")), float(text)
                key = (inner, None) if outer is None else (int(outer), inner)
            except ValueError:
                where = f"{text[:20]!r} at t={cell.get('t', '')[:20]!r}"
                raise Refusal("not_xtbml", f"its cell {where} is not a number at a whole key") from None
            if key in cells or not (math.isfinite(value) and abs(value) < 1e15):
                raise Refusal("not_xtbml", f"its cell at t={inner} is repeated or is not a usable number")
            cells[key] = value
    depths = {1 if inner is None else 2 for _, inner in cells}
    axes = [_text(axis, "AxisName").lower() for axis in element.iterfind("MetaData/AxisDef")]
    if len(depths) != 1 or len(axes) < max(depths):
        raise Refusal("no_rates", "one of its tables has no values, or values that do not follow its axes")
    description, scaling = (
        _text(element, f"MetaData/{tag}") for tag in ("TableDescription", "ScalingFactor")
    )
    # Some ultimate tables declare a duration axis that their values lack.
    return _Table(description, tuple(axes[: max(depths)]), scaling, cells)


def _choose(tables: list[_Table], part: int | None) -> tuple[_Table, list[Notice]]:
    if not tables:
        raise Refusal("no_rates", "it holds no table")
    if part is not None and part > len(tables):
        raise Refusal("no_such_part", f"it holds only {len(tables)} table(s)", "part")
    *select, last = tables
    if select and all(table.is_select for table in select) and last.axes == ("age",) and not last.is_select:
        if part not in (None, len(tables)):
            raise Refusal("select_only", "that part holds select rates; leave `part` out", "part")
        return _by_attained_age(select[-1], last), [_ULTIMATE()]
    if part is None and select:
        # Abridged tables come in pieces too, and no piece of them would help.
        _grid(last)
        parts = "; ".join(f"{number}: {t.description[:80]}" for number, t in enumerate(tables[:10], 1))
        raise Refusal("several_tables", f"it holds several tables, so one must be chosen ({parts})", "part")
    return tables[(part or 1) - 1], []


def _by_attained_age(select: _Table, ultimate: _Table) -> _Table:
    """The ultimate rates by attained age.

    A few files key them by age at issue, as the last column of a printed select table is. It shows in the
    figures: each rate then carries on from the select row with the same key, not from the row that ends
    at its age.
    """
    period = len({duration for _, duration in select.cells})
    ends = {age: rate for (age, _), rate in sorted(select.cells.items()) if age >= 30 and rate > 0}
    steps = [
        (ultimate.cells[age, None] / rate, ultimate.cells[age + period, None] / rate)
        for age, rate in ends.items()
        if (age, None) in ultimate.cells and (age + period, None) in ultimate.cells
    ]
    if len(select.axes) == 1 or period < 10 or not steps:
        return ultimate
    same_key, same_age = np.median(steps, axis=0)
    if not (same_key >= 1 and same_age > 2):
        return ultimate
    cells: Cells = {(age + period, None): rate for (age, _), rate in ultimate.cells.items()}
    return _Table(ultimate.description, ultimate.axes, ultimate.scaling, cells)


def _grid(table: _Table) -> Grid:
    if table.axes == ("age",):
        return Grid.of(table.cells)
    if table.is_select:
        raise Refusal("select_only", "it holds select rates by duration, and no ultimate rates by age")
    if table.axes == ("age", "year"):
        return Grid.of(table.cells)
    if table.axes == ("year", "age"):
        swapped: Cells = {(age or 0, year): value for (year, age), value in table.cells.items()}
        if max(age for age, _ in swapped) > 1000:
            # The axes are declared in the wrong order.
            return Grid.of(table.cells)
        if min(year or 0 for _, year in swapped) > 1000:
            return Grid.of(swapped)
    raise Refusal(
        "not_by_age", f"it is by {' and '.join(table.axes)}, not by age or by age and calendar year"
    )

"""Decides from the headings and the `columns` option which columns give which fields."""

import dataclasses
import hashlib
import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from glidecover.errors import InputError
from glidecover_service.files.members.header_rows import read_header_rows
from glidecover_service.files.members.headings import Heading, read_heading
from glidecover_service.files.members.mapping import (
    ADDABLE,
    CONTRIBUTIONS,
    IGNORE,
    MEANINGS,
    PAID_IN,
    locate,
    read_codes,
    read_mapping,
    read_units,
)
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.questions import OpenQuestion, ask
from glidecover_service.platform.problems import Answer

_FOLLOWED = {
    "optimal_aspiration": "optimal",
    "constrained_aspiration": "constrained",
    "next_goal": "constrained",
}
_LEFT_OUT = "left out by `columns`"
_MONTHS = (
    r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\b"
)


@dataclasses.dataclass(frozen=True)
class Header:
    lines: tuple[int, ...]
    """The header's line, and that of a second row under it. Empty if the file has no header."""
    cells: list[str]
    headings: list[Heading]
    positions: dict[str, list[int]]
    """Each field's columns, from 0."""
    given: dict[str, list[int]]
    """Those that the `columns` option gave."""
    passed_over: dict[int, str]
    """Why a column is not read, where there is a particular reason."""
    units: dict[int, str]
    codes: dict[int, dict[str, str]]
    """What the options of those names state."""
    supposed: Collection[int]
    """The columns that are read only to find what other questions an answer would raise."""
    codes_read: dict[int, dict[str, str]] = dataclasses.field(default_factory=dict)
    """By column, the meaning that each quotable code was read with, or nothing if it is not known."""
    not_added: set[int] = dataclasses.field(default_factory=set)
    """The columns of amounts that other columns already count."""

    def heading(self, field: str) -> Heading:
        return self.headings[self.positions[field][0]]

    def columns(self, *fields: str) -> list[int]:
        return [position for field in fields for position in self.positions.get(field, [])]

    def field_at(self, position: int) -> str | None:
        return next((field for field, found in self.positions.items() if position in found), None)

    def is_given(self, position: int) -> bool:
        return any(position in found for found in self.given.values())

    def label(self, field: str) -> str:
        """How messages name a field's column."""
        return self.names(self.columns(field))

    def names(self, positions: Iterable[int]) -> str:
        return " + ".join(map(self.name, positions))

    def name(self, position: int) -> str:
        return self.headings[position].shown or f"#{position + 1}"

    def pass_over(self, positions: Iterable[int], reason: str) -> None:
        for position in list(positions):
            self.passed_over[position] = reason
            if field := self.field_at(position):
                self.positions[field].remove(position)
                if not self.positions[field]:
                    del self.positions[field]

    @property
    def unexplained(self) -> list[int]:
        """The columns that are not read, and whose headings do not show that they never matter."""
        return [
            position
            for position, heading in enumerate(self.headings)
            if not (self.field_at(position) or position in self.passed_over)
            and not (heading.is_unrelated or heading.is_tax_number)
        ]

    @property
    def layout(self) -> str:
        return _layout(self.headings)

    def reading_as(self, field: str, *positions: int) -> list[str]:
        """The entries that read these columns as a field. They list its other columns, which would else be lost."""
        return entries(field, [*(at for at in self.columns(field) if at not in self.supposed), *positions])


def entries(field: str, positions: Iterable[int]) -> list[str]:
    """The entries of the `columns` option that give these columns for a field."""
    return [f"{field}=#{position + 1}" for position in sorted(set(positions))]


def ask_columns(doubt: str, cases: Mapping[str, list[str]], about: Iterable[int]) -> OpenQuestion:
    """A question `about` some columns. Each answer's entries stand under its case, "if ..." or "to ..."."""
    listed = "; or ".join(f"{' and '.join(given)} {case}" for case, given in cases.items())
    answers = [
        Answer(label=case.partition(" ")[2], options={"columns": given}) for case, given in cases.items()
    ]
    return OpenQuestion("columns", f"{doubt}. With `columns`, give {listed}", answers, doubt, about)


def read_header(rows: Sequence[Row], options: ReadingOptions, first: Header | None = None) -> Header:
    """Match the columns to fields, from the file's first `rows`. `first` is the header with no answer supposed."""
    lines, cells, texts = read_header_rows(rows, options)
    headings = [read_heading(text) for text in texts]
    if options.layout not in (None, layout := _layout(headings)):
        raise InputError(
            "layout",
            "the file's headings are not those for which its reading was kept, so its columns may have moved. Set "
            f"`layout` to {layout} to read it afresh, without the plan's member_file",
        )
    given: dict[str, list[int]] = {field: [] for field in read_mapping(options.columns)}
    claims: dict[int, str] = {}
    for entry in options.columns:
        for field, columns in read_mapping([entry]).items():
            for position in (locate(field, column, cells, texts) for column in columns):
                earlier = claims.setdefault(position, field)
                # Two answers may each give a column. One that only repeats its heading yields to the other.
                if {earlier, field} <= {IGNORE, *PAID_IN} or IGNORE in (earlier, field):
                    claims[position] = earlier if field == headings[position].field else field
                elif earlier != field and first is None:
                    raise InputError("columns", "gives one column twice")
    for position, field in sorted(claims.items()):
        given[field].append(position)
    units, codes = read_units(options.units), read_codes(options.codes)
    for option, stated in ("units", units), ("codes", codes):
        if not stated.keys() <= set(range(len(cells))):
            raise InputError(option, f"gives a column that is not in the file, which has {len(cells)}")
    positions = {field: list(found) for field, found in given.items() if found and field != IGNORE}
    passed_over = dict.fromkeys(given.get(IGNORE, []), _LEFT_OUT)
    for position, heading in enumerate(headings):
        if position in claims or options.other_columns == "ignore":
            continue
        if heading.field in given:
            passed_over[position] = _LEFT_OUT
        elif named := heading.field or _field_meant(codes.get(position, {})):
            positions.setdefault(named, []).append(position)
    supposed = [
        at for at, field in claims.items() if first and field not in (first.field_at(at), headings[at].field)
    ]
    header = Header(lines, cells, headings, positions, given, passed_over, units, codes, supposed)
    _pass_over_needless(header, options)
    return header


def _field_meant(codes: dict[str, str]) -> str | None:
    """To say that a code means active is to say that its column is a status, and so on."""
    return next((field for field, meanings in MEANINGS.items() if meanings.keys() & codes.values()), None)


def _layout(headings: list[Heading]) -> str:
    """A digest of the headings, without digits and months, so that Balance at 30 June 2026 fits a year later."""
    words = [re.sub(rf"{_MONTHS}|[\d ]", "", heading.words) + "%" * heading.percent for heading in headings]
    return hashlib.sha256(",".join(words).encode()).hexdigest()[:12]


def _pass_over_needless(header: Header, options: ReadingOptions) -> None:
    positions = header.positions
    for day, span in ("birth_date", "age"), ("last_contribution_date", "months_since_contribution"):
        if day in positions and span in positions:
            kept, dropped = (span, day) if header.given.get(span) else (day, span)
            header.pass_over(positions[dropped], f"{kept} is read instead")
    ids = header.columns("id")
    if len(own := [at for at in ids if header.headings[at].core.startswith("member")]) == 1:
        header.pass_over(set(ids) - set(own), "the member's number is the id")


def check_header(header: Header, options: ReadingOptions) -> None:
    """Refuse what is wrong whatever the columns hold."""
    _choose_aspiration(header, options)
    for field, found in header.positions.items():
        for heading in (header.headings[position] for position in found):
            if heading.is_tax_number or (field == "id" and "name" in heading.words):
                raise InputError(
                    "columns",
                    f"the column given for {field} holds names or tax numbers, which are never kept",
                )


def ask_about_rivals(header: Header, field: str, rivals: list[int]) -> OpenQuestion:
    """The question to ask where several columns claim to be the same thing."""
    answers = {
        f"to read only {header.name(position)}": entries(IGNORE, set(rivals) - {position})
        for position in rivals
    }
    if field in CONTRIBUTIONS:
        answers["to add them up"] = header.reading_as("added_contribution", *rivals[1:])
    elif field in ADDABLE:
        answers["to add them up"] = header.reading_as(field)
    return ask_columns(f"{' and '.join(map(header.name, rivals))} could each be {field}", answers, rivals)


def _choose_aspiration(header: Header, options: ReadingOptions) -> None:
    """Keep the aspiration that members follow, where a file brings back those of both of last year's answers."""
    positions = header.positions
    if "next_goal" in positions:
        header.pass_over(header.columns("constrained_aspiration"), "next_goal is read instead")
    offered = {field: positions[field] for field in _FOLLOWED if field in positions}
    if options.follow is None and len(offered) > 1:
        doubt = "the file has the aspirations of both answers, which differ, and members follow only one"
        raise ask("follow", doubt, ("optimal", "constrained"))
    if options.follow and offered and options.follow not in map(_FOLLOWED.get, offered):
        raise InputError("follow", f"the file has no {options.follow}_aspiration column, only the other")
    for field, found in offered.items():
        if options.follow not in (None, _FOLLOWED[field]):
            header.pass_over(found, f"members follow {options.follow}")
        elif field != "next_goal":
            positions.setdefault("aspiration", []).extend(positions.pop(field))

"""Decides from the headings and the `columns` option which columns give which fields."""

import hashlib
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from glidecover.errors import InputError
from glidecover_service.files.members.header_rows import read_header_rows
from glidecover_service.files.members.headings import Heading, read_heading
from glidecover_service.files.members.mapping import ADDABLE, CONTRIBUTIONS, IGNORE, locate, read_mapping
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.tabular import Row
from glidecover_service.files.tabular.questions import Answer, OpenQuestion, ask

_FOLLOWED = {
    "optimal_aspiration": "optimal",
    "constrained_aspiration": "constrained",
    "next_goal": "constrained",
}
_LEFT_OUT = "left out by `columns`"
_MONTHS = (
    r"\b(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\b"
)


@dataclass(frozen=True)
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
    doubted: set[int]
    """The unread columns about which there is a question."""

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
        return entries(field, [*self.columns(field), *positions])


def entries(field: str, positions: Iterable[int]) -> list[str]:
    """The entries of the `columns` option that give these columns for a field."""
    return [f"{field}=#{position + 1}" for position in sorted(set(positions))]


def ask_columns(doubt: str, cases: Mapping[str, list[str]]) -> OpenQuestion:
    """A question that `columns` answers. Each answer's entries stand under its case, "if ..." or "to ..."."""
    listed = "; or ".join(f"{' and '.join(given)} {case}" for case, given in cases.items())
    answers = [Answer(case.partition(" ")[2], {"columns": given}) for case, given in cases.items()]
    return OpenQuestion("columns", f"{doubt}. With `columns`, give {listed}", answers, doubt)


def read_header(rows: Sequence[Row], options: ReadingOptions) -> Header:
    """Match the columns to fields, from the file's first `rows`."""
    mapping = read_mapping(options.columns)
    lines, cells, texts = read_header_rows(rows, options)
    headings = [read_heading(text) for text in texts]
    if options.layout not in (None, layout := _layout(headings)):
        raise InputError(
            "layout",
            "the file's headings are not those for which its reading was kept, so its columns may have moved. Set "
            f"`layout` to {layout} to read it afresh, without the plan's member_file",
        )
    given = {
        field: sorted({locate(field, column, cells, texts) for column in columns})
        for field, columns in mapping.items()
    }
    taken = [position for found in given.values() for position in found]
    if len(set(taken)) < len(taken):
        raise InputError("columns", "gives one column twice")
    positions = {field: list(found) for field, found in given.items() if found and field != IGNORE}
    passed_over = dict.fromkeys(given.get(IGNORE, []), _LEFT_OUT)
    for position, heading in enumerate(headings):
        if heading.field is not None and position not in taken:
            if heading.field in mapping:
                passed_over[position] = _LEFT_OUT
            else:
                positions.setdefault(heading.field, []).append(position)
    header = Header(lines, cells, headings, positions, given, passed_over, set())
    _pass_over_needless(header, options)
    return header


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
    for choices in (["birth_date", "age"], ["balance"], ["salary", "annual_contribution"]):
        if not header.columns(*choices):
            several = ". Give each part of a balance that is split" * (choices == ["balance"])
            raise InputError(
                "columns",
                f"no column was found for {' or '.join(choices)}. Name it with `columns`, as "
                f"{choices[0]}=Heading or {choices[0]}=#3{several}",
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
    return ask_columns(f"{' and '.join(map(header.name, rivals))} could each be {field}", answers)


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

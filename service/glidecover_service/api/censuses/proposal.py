"""Shows how a file would be read, for the person who sent it to check and correct before a census starts."""

from datetime import date
from typing import BinaryIO

from glidecover.errors import InputError
from glidecover_service.api.censuses.totals import check_control_totals
from glidecover_service.files.members.draft import PlanNeeds
from glidecover_service.files.members.header import entries
from glidecover_service.files.members.mapping import ADDABLE, IGNORE, MARKERS
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.reading import MemberFile, MemberReader
from glidecover_service.files.members.schemas import FileTotals
from glidecover_service.files.members.unused_columns import EMPTY, NO_EXITS
from glidecover_service.files.tabular.headings import printable
from glidecover_service.files.tabular.questions import suppose
from glidecover_service.platform.problems import OpenQuestions, Question
from glidecover_service.platform.schema import Output


class ProposedColumn(Output):
    position: int
    """From 1."""
    heading: str
    """As the file has it. It may be anything, so it is only shown to its sender, and is never stored or logged."""
    field: str | None
    reading: str
    unit: str | None
    """The one that `units` states."""
    codes: dict[str, str]
    """The meaning of each code that may be quoted, or nothing for one that is not known."""
    doubted: bool
    """Whether the user must say what it is."""


class Proposal(Output):
    layout: str
    columns: list[ProposedColumn]
    questions: list[Question]
    """What a census of the file would ask, or the error that it would give."""
    totals: FileTotals | None
    """Null until the file can be read."""
    stated: list[str] | None
    """The entries of `columns` that give this reading under `other_columns=ignore`, apart from the columns in doubt.
    Null where the reading depends on the headings, as when a blank total is filled from its parts."""


def propose(file: BinaryIO, options: ReadingOptions, as_of: date, plan: PlanNeeds) -> Proposal:
    """Describe how each column would be read. Raises InputError only where the file has no columns to show."""
    reader = MemberReader(file, options, as_of, plan)
    header, read, questions, stated = reader.header, None, [], None
    try:
        read = reader.read()
        stated = _stated(reader, options, read)
        check_control_totals(read.reading, options)
    except OpenQuestions as asked:
        questions = asked.questions
        # The columns that are not in doubt can be stated whatever the answers are.
        if supposed := suppose(asked, reader.read_with, options, -1)[1]:
            stated = _stated(reader, supposed, reader.read_with(supposed))
    except InputError as error:
        questions = [Question(field=error.field, text=error.message, answers=[])]
    doubted = {
        position for question in questions if not question.conditional for position in question.columns
    }
    readings = {position: f"not kept: {reason}" for position, reason in header.passed_over.items()}
    readings |= {column.position - 1: column.reading for column in (read.reading.columns if read else [])}
    columns = [
        ProposedColumn(
            position=position + 1,
            heading=printable(" ".join(heading.text.split())),
            field=header.field_at(position),
            reading=readings.get(position, ""),
            unit=header.units.get(position),
            codes=header.codes_read.get(position, {}),
            doubted=position + 1 in doubted,
        )
        for position, heading in enumerate(header.headings)
    ]
    totals = read.reading.totals if read else None
    return Proposal(layout=header.layout, columns=columns, questions=questions, totals=totals, stated=stated)


def _stated(reader: MemberReader, options: ReadingOptions, read: MemberFile) -> list[str] | None:
    """Entries that name every column that is read, if reading the file by them alone gives the same members."""
    header = read.header
    columns = [entry for entry in reader.options.columns if entry.strip().endswith("=")]
    for position, heading in enumerate(header.headings):
        field = header.field_at(position)
        # A column that is empty today may be filled in the next file.
        if header.passed_over.get(position) in (EMPTY, NO_EXITS) and heading.field in (
            *ADDABLE,
            *MARKERS,
            "rehire_date",
        ):
            field = heading.field
        # Columns that are named together are added up, so those that another counts must not be.
        if position in header.not_added and field != "member_deferral":
            field = "member_deferral" if field != "balance" and heading.source.payer == "member" else None
        if field and position not in header.supposed:
            columns += entries(field, [position])
    supposed = [entry for at in header.supposed for entry in entries(header.field_at(at) or IGNORE, [at])]
    waived = [entry for entry in options.columns if entry.strip().endswith("=")]
    try:
        again = reader.read_with(
            options.model_copy(update={"columns": columns + supposed + waived, "other_columns": "ignore"})
        )
    except InputError:
        return None
    filled = [[column for column in each.members if column.count()] for each in (read, again)]
    same = len(filled[0]) == len(filled[1]) and all(
        one.equals(other, check_names=True) for one, other in zip(*filled, strict=True)
    )
    return columns if same else None

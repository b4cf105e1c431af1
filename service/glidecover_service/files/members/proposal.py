"""Shows how a file would be read, for the person who sent it to check before a census starts."""

from datetime import date
from typing import BinaryIO

from glidecover.errors import InputError
from glidecover_service.files.members.draft import Mixes
from glidecover_service.files.members.options import ReadingOptions
from glidecover_service.files.members.reading import open_members, read_with_header
from glidecover_service.files.tabular.headings import printable
from glidecover_service.files.tabular.questions import OpenQuestion, Question
from glidecover_service.platform.schema import Output


class ProposedColumn(Output):
    position: int
    """From 1."""
    heading: str
    """As the file has it. It may be anything, so it is only shown to its sender, and is never stored or logged."""
    field: str | None
    reading: str
    doubted: bool
    """Whether the user must say what it is."""


class Proposal(Output):
    layout: str
    columns: list[ProposedColumn]
    question: Question | None
    """The first error that a census of the file would give. It has no answers unless options can settle it."""


def propose(file: BinaryIO, options: ReadingOptions, as_of: date, menu: Mixes | None = None) -> Proposal:
    """Describe how each column would be read. Raises InputError only where the file has no columns to show."""
    table, header = open_members(file, options)
    question = None
    try:
        described = read_with_header(table, header, options, as_of, menu).reading.columns
        readings = {column.position - 1: column.reading for column in described}
    except InputError as error:
        question = (
            error.question if isinstance(error, OpenQuestion) else Question(error.field, error.message, [])
        )
        readings = {position: f"not kept: {reason}" for position, reason in header.passed_over.items()}
    columns = [
        ProposedColumn(
            position=position + 1,
            heading=printable(" ".join(heading.text.split())),
            field=header.field_at(position),
            reading=readings.get(position, ""),
            doubted=position in header.doubted,
        )
        for position, heading in enumerate(header.headings)
    ]
    return Proposal(layout=header.layout, columns=columns, question=question)

"""Parses the `columns` option, and combines an upload's options with those that its plan keeps."""

import re
from collections.abc import Iterable

from glidecover.errors import InputError
from glidecover_service.files.members.headings import NAMES, read_heading
from glidecover_service.files.members.options import MemberFileOptions, ReadingOptions
from glidecover_service.files.tabular.headings import folded

IGNORE = "ignore"
CONTRIBUTIONS = ("contribution_rate", "annual_contribution")
BEFORE_TAX = (*CONTRIBUTIONS, "added_contribution", "member_deferral")
PAID_IN = (*BEFORE_TAX, "after_tax_contribution")
ADDABLE = ("balance", "salary", "current_cover", *PAID_IN)
CURRENT_WEIGHTS = ("current_stock_weight", "current_bond_weight")
# Every column of these is read, since any one of them may hold the sign.
MARKERS = ("status", "exit_date", "cover_election")
_POSITION = re.compile("#[0-9]{1,4}")


def read_mapping(entries: Iterable[str]) -> dict[str, list[str]]:
    """The columns that are given for each field, as they are written."""
    mapping: dict[str, list[str]] = {}
    for entry in entries:
        field, equals, column = (part.strip() for part in entry.partition("="))
        if not equals or field not in (*NAMES, IGNORE):
            fields = ", ".join([*NAMES, IGNORE])
            raise InputError("columns", f"each entry is field=Heading, with a field from: {fields}")
        mapping.setdefault(field, []).extend([column] if column else [])
        if len(set(mapping[field])) > 1 and field not in (*ADDABLE, *MARKERS, IGNORE):
            raise InputError("columns", f"gives several columns for {field}, which cannot be added up")
    return mapping


def locate(field: str, column: str, *rows: list[str]) -> int:
    """A column's position. `rows` are the ways in which the header can be written."""
    if _POSITION.fullmatch(column):
        found = {position for position in range(len(rows[0])) if position + 1 == int(column[1:])}
    else:
        found = {at for cells in rows for at, cell in enumerate(cells) if folded(cell) == folded(column)}
    if len(found) != 1:
        cause = "heads several columns" if found else "is not in the file"
        raise InputError("columns", f"the column given for {field} {cause}: give its position, as {field}=#3")
    return found.pop()


def check_keepable(options: MemberFileOptions) -> None:
    """Refuse positions without a `layout`, since they hold only for the headings that they were counted under."""
    try:
        columns = [column for given in read_mapping(options.columns).values() for column in given]
    except InputError as error:
        raise InputError("member_file.columns", error.message) from None
    if options.layout is None and any(map(_POSITION.fullmatch, columns)):
        raise InputError(
            "member_file.layout",
            "is required where `columns` gives positions. Copy it from `file.layout` in a census's summary",
        )


def check_storable(options: MemberFileOptions) -> None:
    """Refuse options that quote a file in other than known words, since such text may be a person's name."""
    check_keepable(options)
    for field, given in read_mapping(options.columns).items():
        if not all(_POSITION.fullmatch(column) or read_heading(column).shown for column in given):
            raise InputError(
                "member_file.columns",
                f"the heading given for {field} is not made of known words, so it is not stored. Give its position, "
                f"as {field}=#3, with `layout`",
            )
    if options.sheet is not None and not re.fullmatch("[0-9]{1,4}", options.sheet):
        raise InputError("member_file.sheet", "must be a position from 1, since a sheet's name is not stored")


def over(options: ReadingOptions, kept: MemberFileOptions | None) -> ReadingOptions:
    """An upload's options over its plan's. An upload that states another layout takes nothing from the plan."""
    if kept is None or (kept.layout is not None and options.layout not in (None, kept.layout)):
        return options
    own = read_mapping(options.columns)
    taken = {folded(column) for given in own.values() for column in given}
    columns = [
        f"{field}={column}"
        for field, given in read_mapping(kept.columns).items()
        for column in given or [""]
        if (field == IGNORE or field not in own) and folded(column) not in taken
    ]
    stated = options.given(include=set(MemberFileOptions.model_fields), exclude_defaults=True)
    return options.model_copy(update=kept.given() | stated | {"columns": [*columns, *options.columns]})

"""What a plan may keep of a member file's reading, and how an upload's own options override that."""

import re

from glidecover.errors import InputError
from glidecover_service.files.members.column_sample import CODE, MOST_CODES
from glidecover_service.files.members.headings import read_heading
from glidecover_service.files.members.mapping import IGNORE, POSITION, read_codes, read_mapping, read_units
from glidecover_service.files.members.options import MemberFileOptions, ReadingOptions
from glidecover_service.files.tabular.headings import folded


def check_keepable(options: MemberFileOptions) -> None:
    """Refuse positions without a `layout`, since they hold only for the headings that they were counted under."""
    try:
        columns = [column for given in read_mapping(options.columns).values() for column in given]
        by_position = [*read_units(options.units), *read_codes(options.codes)]
    except InputError as error:
        raise InputError(f"member_file.{error.field}", error.message) from None
    if options.layout is None and (by_position or any(map(POSITION.fullmatch, columns))):
        raise InputError(
            "member_file.layout",
            "is required where `columns`, `units` or `codes` gives positions. Copy it from `file.layout` in a "
            "census's summary",
        )


def check_storable(options: MemberFileOptions) -> None:
    """Refuse options that quote a file in other than known words and codes, since such text may be a person's name."""
    check_keepable(options)
    for field, given in read_mapping(options.columns).items():
        if not all(POSITION.fullmatch(column) or read_heading(column).shown for column in given):
            raise InputError(
                "member_file.columns",
                f"the heading given for {field} is not made of known words, so it is not stored. Give its position, "
                f"as {field}=#3, with `layout`",
            )
    for position, meanings in read_codes(options.codes).items():
        codes = meanings.keys() - {""}
        if len(codes) > MOST_CODES or not all(map(CODE.fullmatch, codes)):
            raise InputError(
                "member_file.codes",
                f"those of column #{position + 1} are not stored. A plan keeps up to {MOST_CODES} for a column, "
                "each short and unlike an id or an address",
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
    lists = {
        "columns": [*columns, *options.columns],
        "units": _merged(kept.units, options.units),
        "codes": _merged(kept.codes, options.codes),
    }
    stated = options.given(include=set(MemberFileOptions.model_fields), exclude_defaults=True)
    return options.model_copy(update=kept.given() | stated | lists)


def _merged(kept: list[str], own: list[str]) -> list[str]:
    """The plan's entries that the upload does not give another value, and then the upload's."""
    subjects = {folded(entry.rpartition("=")[0]) for entry in own}
    return [entry for entry in kept if folded(entry.rpartition("=")[0]) not in subjects] + own

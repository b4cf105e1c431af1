"""Parses the options that state a layout: `columns`, `units` and `codes`."""

import re
from collections.abc import Iterable, Mapping

from glidecover.assumptions.mortality.sources import SEXES
from glidecover.errors import InputError
from glidecover.plan.membership import ELECTIONS
from glidecover_service.files.members.headings import NAMES, PAYS_A_YEAR
from glidecover_service.files.tabular.headings import folded

IGNORE = "ignore"
CONTRIBUTIONS = ("contribution_rate", "annual_contribution")
BEFORE_TAX = (*CONTRIBUTIONS, "added_contribution", "member_deferral")
PAID_IN = (*BEFORE_TAX, "after_tax_contribution")
ADDABLE = ("balance", "salary", "current_cover", *PAID_IN)
CURRENT_WEIGHTS = ("current_stock_weight", "current_bond_weight")
# Every column of these is read, since any one of them may hold the sign.
MARKERS = ("status", "exit_date", "cover_election")
POSITION = re.compile("#[0-9]{1,4}")
RATE_UNITS = {"percent": "12 means 12%", "fraction": "0.12 means 12%"}
UNITS = (*PAYS_A_YEAR, "per_pay", *RATE_UNITS)
UNKNOWN = "unknown"
# The meanings that a code can be given, with the value that is read for each.
MEANINGS: dict[str, Mapping[str, float]] = {
    "status": {"active": 0, "left": 1, "retired": 2, "died": 3},
    **{field: {sex: index for index, sex in enumerate(SEXES)} for field in ("sex", "partner_sex")},
    "pay_frequency": PAYS_A_YEAR | {"four_weekly": 13, "half_yearly": 2, "hourly": 0, "daily": 0},
    "cover_election": ELECTIONS,
}
YES_OR_NO = {"yes": 1, "no": 0}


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
    if POSITION.fullmatch(column):
        found = {position for position in range(len(rows[0])) if position + 1 == int(column[1:])}
    else:
        found = {at for cells in rows for at, cell in enumerate(cells) if folded(cell) == folded(column)}
    if len(found) != 1:
        cause = "heads several columns" if found else "is not in the file"
        raise InputError("columns", f"the column given for {field} {cause}: give its position, as {field}=#3")
    return found.pop()


def read_units(entries: Iterable[str]) -> dict[int, str]:
    """Each column's stated unit, by its position from 0."""
    units = {}
    for entry in entries:
        column, _, unit = (part.strip() for part in entry.partition("="))
        if not POSITION.fullmatch(column) or unit not in UNITS:
            raise InputError("units", f"each entry is like #9=monthly, with a unit from: {', '.join(UNITS)}")
        units[int(column[1:]) - 1] = unit
    return units


def read_codes(entries: Iterable[str]) -> dict[int, dict[str, str]]:
    """The stated meaning of each code, by its column's position from 0."""
    codes: dict[int, dict[str, str]] = {}
    known = dict.fromkeys(
        name for meanings in (*MEANINGS.values(), YES_OR_NO, [UNKNOWN]) for name in meanings
    )
    for entry in entries:
        found = re.fullmatch(rf"\s*({POSITION.pattern})\s*:(.*)=\s*(\w+)\s*", entry)
        if not found or found[3] not in known:
            raise InputError(
                "codes", f"each entry is like #4:N=active, with a meaning from: {', '.join(known)}"
            )
        if codes.setdefault(int(found[1][1:]) - 1, {}).setdefault(folded(found[2]), found[3]) != found[3]:
            raise InputError("codes", f"gives two meanings for one code in column {found[1]}")
    return codes

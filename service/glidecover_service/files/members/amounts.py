"""Reads a member file's columns of numbers, and settles their decimal mark and the unit of rates."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.errors import InputError
from glidecover.plan.membership import RATIOS
from glidecover_service.files.choices import DecimalMark
from glidecover_service.files.members.draft import Draft, is_blank
from glidecover_service.files.members.identifiers import misplaced_tax_numbers
from glidecover_service.files.members.mapping import CURRENT_WEIGHTS, PAID_IN, RATE_UNITS
from glidecover_service.files.tabular.numbers import (
    NumberScan,
    hundredths,
    scan_numbers,
    settled_mark,
)
from glidecover_service.files.tabular.questions import OpenQuestion, ask
from glidecover_service.platform.problems import Answer

# For each rate: its option, and the most that a column of fractions would typically hold.
_RATES = {"contribution_rate": ("rate_unit", 0.5), **dict.fromkeys(RATIOS, ("ratio_unit", 3.0))}
_RATES |= dict.fromkeys(CURRENT_WEIGHTS, ("ratio_unit", 1.0))
# A column of rates that are all under a quarter of one per cent is a column of fractions, read as percentages.
_LEAST_RATE = 0.0025
# Far past every field's limit, yet small enough that no product of amounts overflows.
_BEYOND_ANY = 1e50
# These amounts have one period, whatever the period of pay.
_PERIODS = {"aime": "monthly", "pia": "monthly", "income_needed": "annual", "total_income": "annual"}
_PERIODS |= {"partner_benefit": "monthly", "benefit_paid": "monthly", "annuity_income": "annual"}
# Each of these may be given as amounts, or as rates of salary.
_EITHER_WAY = ("added_contribution", "member_deferral", "after_tax_contribution")


@dataclass(frozen=True)
class Numbers:
    columns: dict[int, Floats]
    """By position, with NaN for blanks. Rates are fractions."""
    rates: set[int]
    """The columns of contributions that hold rates of salary, and not amounts."""


def read_numbers(draft: Draft, fields: list[str], comma_separated: bool) -> Numbers:
    """Read every column of these fields. Amounts are still for the period that the file gives them for."""
    header = draft.header
    scans = {position: scan_numbers(draft.column(position)) for position in header.columns(*fields)}
    file_mark = settled_mark(list(scans.values()))
    numbers = Numbers({}, set())
    for position in list(scans):
        field, scan = str(header.field_at(position)), scans.pop(position)
        mark = _mark(draft, position, scan, file_mark, comma_separated)
        values = _values(draft, field, position, scan, mark)
        _check_unit(draft, field, position)
        if field in (*RATIOS, *CURRENT_WEIGHTS):
            values = _fractions(draft, field, position, values, scan.percent)
        elif _holds_rates(draft, field, position, values, scan.percent):
            numbers.rates.add(position)
            values = _fractions(draft, field, position, values, scan.percent)
        else:
            values = _amounts(draft, field, position, values, scan.percent)
        numbers.columns[position] = values
    if draft.options.rate_unit == "percent" and len(numbers.rates) > 1:
        for position in sorted(numbers.rates - header.units.keys()):
            if 0 < np.nanmax(numbers.columns[position], initial=0) < _LEAST_RATE:
                raise ask_unit(
                    draft, [position], "seems to hold fractions, unlike the other rates", RATE_UNITS
                )
    return numbers


def ask_unit(draft: Draft, positions: list[int], doubt: str, units: Iterable[str]) -> OpenQuestion:
    """Ask for these columns' own unit or period."""
    given = {unit: [f"#{position + 1}={unit}" for position in positions] for unit in units}
    answers = [Answer(label=RATE_UNITS.get(unit, unit), options={"units": given[unit]}) for unit in given]
    doubt, (first, *others) = f"column {draft.header.names(positions)} {doubt}", given
    listed = f"{' and '.join(given[first])}, or else {', '.join(others)}"
    return OpenQuestion("units", f"{doubt}. With `units`, give {listed}", answers, doubt)


def _check_unit(draft: Draft, field: str, position: int) -> None:
    unit = draft.header.units.get(position)
    if unit and field not in (*PAID_IN, *(_RATES if unit in RATE_UNITS else ["salary"])):
        raise InputError("units", f"column {draft.header.name(position)} is {field}, which cannot be {unit}")


def added_up(columns: Sequence[Floats]) -> Floats:
    """The sum of the columns. A blank counts as nothing, unless every column is blank."""
    if len(columns) == 1:
        return columns[0]
    return np.where(np.isnan(columns).all(axis=0), np.nan, np.nansum(columns, axis=0))


def typical(values: Floats) -> float:
    positive = values[values > 0]
    return float(np.median(positive)) if len(positive) else np.nan


def _holds_rates(draft: Draft, field: str, position: int, values: Floats, signed: Flags) -> bool:
    heading = draft.header.headings[position]
    if field in PAID_IN and position in draft.header.units:
        return draft.header.units[position] in RATE_UNITS
    mostly_signed = bool(signed.sum() > (values > 0).sum() / 2)
    if field in _EITHER_WAY:
        return (
            heading.percent
            or ("rate" in heading.words.split() and not typical(values) > 100)
            or mostly_signed
            or typical(values) < 1
        )
    return field == "contribution_rate" or (field == "annual_contribution" and mostly_signed)


def _mark(
    draft: Draft, position: int, scan: NumberScan, file_mark: DecimalMark | None, comma_separated: bool
) -> DecimalMark:
    if draft.options.decimal_mark is not None:
        return draft.options.decimal_mark
    two_ways = scan.two_ways
    if any(scan.votes()):
        if mark := settled_mark([scan]) or (None if two_ways.any() else file_mark):
            return mark
        cause, example = (
            "use both decimal points and decimal commas",
            np.isnan(scan.point) != np.isnan(scan.comma),
        )
    elif file_mark or not two_ways.any():
        return file_mark or "point"
    elif comma_separated and (np.abs(scan.point) > np.abs(scan.comma))[two_ways].all():
        # Where the comma is the decimal mark, programs separate cells with something else.
        return "point"
    else:
        cause, example = "could have thousands separators or three decimals, as 1.234 could", two_ways
    doubt = (
        f"the numbers in column {draft.header.name(position)} {cause} (see line {draft.first_line(example)})"
    )
    raise ask("decimal_mark", doubt, ("point", "comma"))


def _values(draft: Draft, field: str, position: int, scan: NumberScan, mark: DecimalMark) -> Floats:
    cells, values = draft.column(position), scan.values(mark)
    unread = np.isnan(values) & ~is_blank(cells)
    other_mark = ~np.isnan(scan.point) | ~np.isnan(scan.comma)
    draft.refuse(unread & other_mark, field, f"is not written with the file's decimal {mark}")
    draft.refuse(unread, field, "is not a number")
    misplaced = misplaced_tax_numbers(cells, values)
    draft.refuse(
        misplaced,
        field,
        "looks like a tax file or social security number. If it is an amount, write it with its cents",
    )
    draft.readings[position] = f"decimal {mark}"
    return np.where(misplaced, np.nan, np.clip(values, -_BEYOND_ANY, _BEYOND_ANY))


def _amounts(draft: Draft, field: str, position: int, values: Floats, signed: Flags) -> Floats:
    heading = draft.header.headings[position]
    draft.refuse(signed, field, "is a percentage, where an amount belongs")
    if heading.percent and position not in draft.header.units:
        raise InputError("columns", f"column {draft.header.name(position)} holds percentages, not {field}")
    if (period := _PERIODS.get(field)) and heading.period not in (None, period):
        raise InputError(
            "columns",
            f"column {draft.header.name(position)} is headed as {heading.period}, but {field} is read only as "
            f"{period} amounts. Convert it, or leave it out with `columns` as {field}=",
        )
    draft.readings[position] += ", in thousands" * heading.thousands
    return values * 1000 if heading.thousands else values


def _fractions(draft: Draft, field: str, position: int, values: Floats, signed: Flags) -> Floats:
    option, typical_limit = _RATES.get(field, _RATES["contribution_rate"])
    unit = draft.header.units.get(position) or getattr(draft.options, option)
    bare = ~signed & (values > 0)
    if unit is None and bare.any():
        middle = np.quantile(values[bare], 0.5, method="higher")
        if draft.header.headings[position].percent:
            unit = "percent" if middle >= 2 * typical_limit else None
        elif signed.sum() >= bare.sum():
            draft.refuse(
                bare, field, f"has no percent sign, unlike the rest of its column. Add one, or set `{option}`"
            )
            unit = "fraction"
        elif middle <= typical_limit:
            cause = (
                f"could be a percentage, unlike the rest of its column. Add a percent sign, or set `{option}`"
            )
            draft.refuse(bare & (values >= 2 * typical_limit), field, cause)
            unit = "fraction"
        if unit is None:
            raise ask(
                option,
                f"column {draft.header.name(position)} has bare numbers that could be percentages or fractions "
                f"(see line {draft.first_line(bare & (values >= middle))})",
                RATE_UNITS,
            )
    in_percent = signed | (unit == "percent")
    draft.readings[position] += ", percentages" if in_percent[values > 0].all() else ", fractions"
    return np.where(in_percent, hundredths(values), values)

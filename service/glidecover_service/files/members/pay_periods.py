"""Settles the period that salaries and contributions cover, and converts them to amounts a year."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Floats
from glidecover.errors import InputError
from glidecover.notices import NoticeKind
from glidecover_service.files.members.amounts import Numbers, added_up, typical
from glidecover_service.files.members.codes import read_pays_a_year
from glidecover_service.files.members.dates import Dates
from glidecover_service.files.members.draft import Draft
from glidecover_service.files.members.header import entries
from glidecover_service.files.members.headings import PAYS_A_YEAR
from glidecover_service.files.members.mapping import IGNORE, PAID_IN
from glidecover_service.files.tabular.questions import Answer, OpenQuestion, ask


@dataclass(frozen=True)
class _Amount:
    fields: tuple[str, ...]
    option: str
    least: float
    most: float
    """The least and the most that a typical member's could be in a year."""


_SALARY = _Amount(("salary",), "salary_period", 15_000, 400_000)
_PAID_IN = _Amount(PAID_IN, "contribution_period", 1_500, 75_000)
# Typical contributions outside these shares of salary suggest that the period is wrong.
_LEAST_TYPICAL_RATE, _MOST_TYPICAL_RATE = 0.015, 0.3
# The super guarantee is never as low as this, and several parts together seldom are. A quarter's 12% is.
_LEAST_TYPICAL_SUM = 0.04
# A column whose numbers are all under this could as well hold percentages.
_LARGEST_PERCENTAGE = 25
# How many times below or above the median a yearly salary must be to raise a question of its own.
_FAR_BELOW, _FAR_ABOVE = 200, 10
# Pays a year, by the fewest and the most days in the period.
_PAYS_BY_DAYS = {
    (7, 7): 52,
    (14, 14): 26,
    (28, 28): 13,
    (29, 31): 12,
    (89, 92): 4,
    (181, 184): 2,
    (364, 366): 1,
}
_LOOKS_PERIODIC = NoticeKind(
    "amounts_look_periodic",
    lambda values: (
        "Column {column} was read as amounts a year, but they are small for that. If they are for a pay "
        f"period, set `{values['option']}`."
    ),
)


@dataclass(frozen=True)
class Pays:
    """Each row's pay period."""

    a_year: Floats
    """NaN where it is unknown."""
    field: str
    cause: str
    """Why a row whose period is unknown is refused."""


def needs_period(draft: Draft) -> bool:
    """Whether any amount may be for each row's own pay period."""
    for amount in _SALARY, _PAID_IN:
        option = getattr(draft.options, amount.option)
        for position in draft.header.columns(*amount.fields):
            heading = draft.header.headings[position]
            is_rate = heading.percent or draft.header.field_at(position) == "contribution_rate"
            if not is_rate and (option or heading.period) in (None, "per_pay"):
                return True
    return False


def read_pays(draft: Draft, dates: dict[int, Dates]) -> Pays | None:
    """Each row's pay period, from a column of frequencies or from the dates on which it starts and ends."""
    stated = read_pays_a_year(draft) if "pay_frequency" in draft else None
    if "period_start" not in draft:
        cause = "is not a known pay frequency: write W, B, S, M, Q or A, or a word such as fortnightly"
        return None if stated is None else Pays(stated, "pay_frequency", cause)
    dated = _pays_between(*(dates[at].days for at in draft.header.columns("period_start", "period_end")))
    if stated is None:
        cause = "does not end a whole pay period, such as a week, a fortnight, a month or a quarter"
        return Pays(dated, "period_end", cause)
    agreed = np.where(np.abs(dated - stated) > 0, np.nan, np.fmax(dated, stated))
    return Pays(agreed, "pay_frequency", "is unknown, or does not agree with the dates of the pay period")


def _pays_between(start: Floats, end: Floats) -> Floats:
    def day_of_month(days: Floats) -> Floats:
        day = np.nan_to_num(days).astype(np.int64).astype("datetime64[D]")
        return np.asarray(day - day.astype("datetime64[M]") + 1, np.float64)

    days, first, after = end - start + 1, day_of_month(start), day_of_month(end + 1)
    half_month = (
        (days >= 13) & (days <= 16) & (((first == 1) & (after == 16)) | ((first == 16) & (after == 1)))
    )
    february = (days == 28) & (first == after)
    lengths = [(days >= fewest) & (days <= most) for fewest, most in _PAYS_BY_DAYS]
    return np.select([half_month, february, *lengths], [24, 12, *_PAYS_BY_DAYS.values()], np.nan)


def annualise(draft: Draft, numbers: Numbers, pays: Pays | None, clues: dict[int, bool]) -> None:
    """Turn salaries and contributions into amounts a year.

    `clues` are the unread columns that speak of a pay period, and whether each could be read as a frequency.
    """
    used: dict[int, str] = {}
    for amount in _SALARY, _PAID_IN:
        positions = [at for at in draft.header.columns(*amount.fields) if at not in numbers.rates]
        periods = {at: draft.header.headings[at].period for at in positions}
        unstated = [at for at in positions if periods[at] is None]
        if (option := getattr(draft.options, amount.option)) is not None:
            # The option answers for the headings that are silent, and overrules them only if none is.
            periods |= dict.fromkeys(unstated or positions, option)
        elif unstated:
            written = added_up([numbers.columns[at] for at in unstated])
            others = {*used.values(), *filter(None, periods.values())}
            _check_clues(draft, amount, unstated, written, _salaries(draft, numbers), clues)
            if pays is None:
                period = _without_pays(draft, amount, unstated, written, others)
            else:
                period = _beside_pays(draft, amount, unstated, written, others, pays)
            periods |= dict.fromkeys(unstated, period)
            times = _times(draft, amount, period, pays, written)
            if amount is _SALARY:
                _refuse_other_periods(draft, written, times)
            else:
                _check_share_of_salary(draft, numbers, unstated, written * times, period)
        for at in positions:
            used[at] = str(periods[at])
            numbers.columns[at] = numbers.columns[at] * _times(
                draft, amount, used[at], pays, numbers.columns[at]
            )
            draft.readings[at] += ", times the pay frequency" if used[at] == "per_pay" else f", {used[at]}"
    if "per_pay" not in used.values():
        for at in draft.header.columns("pay_frequency", "period_start", "period_end"):
            draft.readings[at] = "not applied: no amount is per pay period"


def _times(draft: Draft, amount: _Amount, period: str, pays: Pays | None, values: Floats) -> Floats | int:
    if period != "per_pay":
        return PAYS_A_YEAR[period]
    if pays is None:
        cause = f"amounts per pay need a pay frequency column, or set `{amount.option}` to weekly, say"
        raise InputError(amount.option, cause)
    draft.refuse(np.isnan(pays.a_year) & ~np.isnan(values), pays.field, pays.cause)
    return pays.a_year


def _ask(
    draft: Draft,
    amount: _Amount,
    positions: list[int],
    doubt: str,
    periods: Sequence[str] = tuple(PAYS_A_YEAR),
    others: Sequence[Answer] = (),
) -> OpenQuestion:
    """Ask what period these columns cover. `others` are any answers that do not give a period."""
    return ask(amount.option, f"column {draft.header.names(positions)} {doubt}", periods, others)


def _salaries(draft: Draft, numbers: Numbers) -> Floats:
    columns = [numbers.columns[at] for at in draft.header.columns("salary")]
    return added_up(columns or [np.full(len(draft.rows), np.nan)])


def _check_clues(
    draft: Draft,
    amount: _Amount,
    positions: list[int],
    written: Floats,
    salaries: Floats,
    clues: dict[int, bool],
) -> None:
    """Ask about amounts small enough to be for part of a year, where an unread column speaks of a pay period."""
    if amount is _PAID_IN:
        small = ~(written * PAYS_A_YEAR["quarterly"] > salaries * _MOST_TYPICAL_RATE)
    else:
        # A salary is a year's by custom, and pay or compensation may be for any period.
        small = (written < amount.least) | ("salary" not in draft.header.heading("salary").core)
    small = small[written > 0]
    dated = "pay_frequency" in draft or "period_start" in draft
    if not (clues and small.any()):
        return
    frequencies = [position for position, is_frequency in clues.items() if is_frequency]
    names = " or ".join(map(draft.header.name, frequencies or clues))
    doubt = f"may hold amounts for the period that column {names} gives"
    if frequencies:
        # How often a member is paid and the unit of their rate of pay may each have a column.
        ways = {
            at: entries("pay_frequency", [at]) + entries(IGNORE, {*frequencies} - {at}) for at in frequencies
        }
        listed = ", or ".join(map(" and ".join, ways.values()))
        doubt += f". If so, set `columns` {listed}. If not, give their own period"
        answers = [Answer(f"{draft.header.name(at)} gives the period", {"columns": ways[at]}) for at in ways]
        raise _ask(draft, amount, positions, doubt, others=answers)
    # A lone date, such as the day of payment, would give every row the same period.
    if amount is _PAID_IN and not dated and small.mean() >= 0.5:
        raise _ask(draft, amount, positions, doubt)


def _without_pays(
    draft: Draft, amount: _Amount, positions: list[int], written: Floats, others: set[str]
) -> str:
    """The amounts' period in a file with no pay periods: annual, unless something says that it may not be."""
    small = typical(written) < amount.least
    # The request's own name for it, to the letter, means a year's pay.
    doubtful = small and amount is _SALARY and draft.header.heading("salary").text != "salary"
    if doubtful or (others - {"annual"} and (written > 0).any()):
        doubt = "may hold amounts for a pay period, and no column gives the pay frequency"
        raise _ask(draft, amount, positions, doubt)
    if small:
        draft.notices.append(_LOOKS_PERIODIC(column=draft.header.names(positions), option=amount.option))
    return "annual"


def _beside_pays(
    draft: Draft, amount: _Amount, positions: list[int], written: Floats, others: set[str], pays: Pays
) -> str:
    """The amounts' period in a file with pay periods: each row's own, unless they look annual already."""
    only_dated, often = "pay_frequency" not in draft, pays.a_year > 1
    too_large = typical((written * pays.a_year)[often]) > amount.most
    known = ~np.isnan(pays.a_year)
    if (
        only_dated
        and amount is _SALARY
        and (too_large or not known.any())
        and typical(written) >= amount.least
    ):
        return "annual"  # The dates are those of a pay run or a report, and the pay cannot be for so short a time.
    if not known.any():
        doubt = f"may hold amounts for a pay period, but {draft.header.label(pays.field)} gives none that is known"
        raise _ask(draft, amount, positions, doubt)
    if amount is _SALARY:
        expected = "salary" not in draft.header.heading("salary").core
    else:
        expected = "per_pay" in others or (only_dated and "salary" in draft)
    if too_large or (not expected and typical(written[often]) > amount.least):
        doubt = "could hold amounts a year, or amounts for each row's pay period"
        raise _ask(draft, amount, positions, doubt, ("annual", "per_pay"))
    return "per_pay"


def _refuse_other_periods(draft: Draft, written: Floats, times: Floats | int) -> None:
    """Refuse rows whose pay is hourly, or already annual, in a column whose period was only inferred."""
    yearly = written * times
    if (usual := typical(yearly)) >= _SALARY.least:
        hourly = (yearly > 0) & (yearly < usual / _FAR_BELOW)
        annual = (times > np.ones(1)) & (written >= _SALARY.least) & (yearly > usual * _FAR_ABOVE)
        cause = (
            "is so unlike the others that it may be for another period. If it is right, set `salary_period`"
        )
        draft.refuse(hourly | annual, "salary", cause)


def _check_share_of_salary(
    draft: Draft, numbers: Numbers, positions: list[int], yearly: Floats, period: str
) -> None:
    if "salary" not in draft:
        return
    header = draft.header
    share = typical(yearly) / typical(_salaries(draft, numbers))
    if share > _MOST_TYPICAL_RATE and period == "per_pay" and "pay_frequency" not in draft:
        doubt = "is very large beside the salaries, if it holds amounts for each row's pay period"
        raise _ask(draft, _PAID_IN, positions, doubt, ("annual", "per_pay"))
    columns = numbers.columns
    like_rates = [at for at in positions if 0 < np.nanmax(columns[at], initial=0) < _LARGEST_PERCENTAGE]
    like_rates = [at for at in like_rates if header.field_at(at) == "annual_contribution"]
    parts = [at for at in positions if at not in header.given.get("annual_contribution", [])]
    substantial = len(parts) > 1 or any(header.headings[at].source.arrangement == "guarantee" for at in parts)
    if share < (_LEAST_TYPICAL_SUM if substantial else _LEAST_TYPICAL_RATE) or (
        like_rates and period != "per_pay"
    ):
        doubt, answers = "is very small beside the salaries", []
        if like_rates:
            as_rates = header.reading_as("contribution_rate", *like_rates)
            doubt += f". If it holds rates, set `columns` {' and '.join(as_rates)}"
            doubt += ". If it holds amounts, give their period"
            answers = [Answer("it holds rates", {"columns": as_rates})]
        periods = [*PAYS_A_YEAR, "per_pay"] if period == "per_pay" else [*PAYS_A_YEAR]
        raise _ask(draft, _PAID_IN, like_rates or positions, doubt, periods, answers)

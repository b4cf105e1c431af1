"""Settles the period that salaries and contributions cover, and converts them to amounts a year."""

from dataclasses import dataclass

import numpy as np

from glidecover.arrays import Floats
from glidecover.errors import InputError
from glidecover.notices import NoticeKind
from glidecover_service.files.members.amounts import Numbers, added_up, ask_unit, typical
from glidecover_service.files.members.codes import read_pays_a_year
from glidecover_service.files.members.dates import Dates
from glidecover_service.files.members.draft import Draft
from glidecover_service.files.members.headings import PAYS_A_YEAR
from glidecover_service.files.members.mapping import CONTRIBUTIONS, PAID_IN
from glidecover_service.files.tabular.questions import ask
from glidecover_service.platform.problems import Answer, OpenQuestions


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
# Fewer members than this are no fund, and may well be unusual, so their headings are believed.
_FEWEST_MEMBERS = 5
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
            heading, unit = draft.header.headings[position], draft.header.units.get(position)
            is_rate = heading.percent or draft.header.field_at(position) == "contribution_rate"
            if unit == "per_pay" or (
                not (unit or is_rate) and (option or heading.period) in (None, "per_pay")
            ):
                return True
    return False


def read_pays(draft: Draft, dates: dict[int, Dates]) -> Pays | None:
    """Each row's pay period, from a column of frequencies or from the dates on which it starts and ends."""
    stated = (
        read_pays_a_year(draft, needs_period(draft) and "period_start" not in draft)
        if "pay_frequency" in draft
        else None
    )
    if "period_start" not in draft:
        cause = "is blank, hourly or daily, so the row's amounts cannot be made a year's"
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
        periods = {at: draft.header.units.get(at, draft.header.headings[at].period) for at in positions}
        unstated = [at for at in positions if periods[at] is None]
        unsettled = [at for at in positions if at not in draft.header.units]
        if (option := getattr(draft.options, amount.option)) is not None:
            # The option answers for the headings that are silent, and overrules them only if none is.
            periods |= dict.fromkeys(unstated or unsettled, option)
        elif unstated:
            others = {*used.values(), *filter(None, periods.values())}
            periods |= dict.fromkeys(
                unstated, _infer_period(draft, amount, numbers, unstated, others, pays, clues)
            )
        written = {at: numbers.columns[at] for at in positions}
        for at in positions:
            used[at] = str(periods[at])
            numbers.columns[at] = written[at] * _times(draft, amount, used[at], pays, written[at])
            draft.readings[at] += ", times the pay frequency" if used[at] == "per_pay" else f", {used[at]}"
        # A heading's own period is doubted only in a whole fund, and only where no option speaks for any column.
        judged = unstated or (
            positions if unsettled == positions and len(draft.rows) >= _FEWEST_MEMBERS else []
        )
        if option is None and judged:
            _check_result(draft, amount, numbers, {at: written[at] for at in judged}, used[judged[0]])
    if "per_pay" not in used.values():
        for at in draft.header.columns("pay_frequency", "period_start", "period_end"):
            draft.readings[at] = "not applied: no amount is per pay period"


def _times(draft: Draft, amount: _Amount, period: str, pays: Pays | None, values: Floats) -> Floats | int:
    if period != "per_pay":
        return PAYS_A_YEAR[period]
    if pays is None:
        cause = f"amounts per pay need a pay frequency column, or set `{amount.option}` to weekly, say"
        raise InputError(amount.option, cause)
    draft.refuse(np.isnan(pays.a_year) & (np.abs(values) > 0), pays.field, pays.cause)
    return np.where(values == 0, 1.0, pays.a_year)  # Nothing is nothing in any period, as a retiree's pay is.


def _ask(draft: Draft, amount: _Amount, positions: list[int], doubt: str, *others: Answer) -> OpenQuestions:
    """Ask what period these columns cover. `others` are any answers that do more than give a period."""
    header = draft.header
    periods = [*PAYS_A_YEAR, *["per_pay"] * ("pay_frequency" in draft or "period_start" in draft)]
    headed = {header.headings[at].period for at in header.columns(*amount.fields)} - {None}
    # With no other column to answer for, the option would overrule the periods that the headings give.
    if headed and not others and set(positions) <= set(header.supposed):
        return ask_unit(draft, positions, doubt, periods)
    if len(headed) > 1 and header.headings[positions[0]].period:
        return OpenQuestions.joined([ask_unit(draft, [at], doubt, periods) for at in positions])
    return ask(amount.option, f"column {header.names(positions)} {doubt}", periods, others)


def _salaries(draft: Draft, numbers: Numbers) -> Floats:
    columns = [numbers.columns[at] for at in draft.header.columns("salary")]
    return added_up(columns or [np.full(len(draft.rows), np.nan)])


def _infer_period(
    draft: Draft,
    amount: _Amount,
    numbers: Numbers,
    positions: list[int],
    others: set[str],
    pays: Pays | None,
    clues: dict[int, bool],
) -> str:
    """The period of columns that state none: each row's own, or else a year. `others` are those of other amounts."""
    header, written = draft.header, added_up([numbers.columns[at] for at in positions])
    # A salary is a year's by custom, and pay or compensation may be for any period.
    is_salary = amount is _SALARY and "salary" in header.heading("salary").core
    if amount is _PAID_IN:
        small = ~(written * PAYS_A_YEAR["quarterly"] > _salaries(draft, numbers) * _MOST_TYPICAL_RATE)
    else:
        small = (written < amount.least) | (not is_salary)
    if clues and (small := small[written > 0]).any():
        # A lone date, such as the day of payment, would give every row the same period.
        _check_clues(draft, amount, positions, clues, amount is _PAID_IN and not pays and small.mean() >= 0.5)
    if pays is None:
        # Which of the supposed columns are paid in is not known, so nor is the size of their sum.
        supposed = amount is _PAID_IN and set(positions) <= set(header.supposed)
        if supposed or (others - {"annual"} and (written > 0).any()):
            raise _ask(draft, amount, positions, "may hold amounts for a pay period, and no column gives one")
        return "annual"
    only_dated, often, known = "pay_frequency" not in draft, pays.a_year > 1, (pays.a_year > 0).any()
    too_large = typical((written * pays.a_year)[often]) > amount.most
    if only_dated and amount is _SALARY and (too_large or not known) and typical(written) >= amount.least:
        return "annual"  # The dates are those of a pay run or a report, and the pay cannot be for so short a time.
    expected = (
        not is_salary if amount is _SALARY else "per_pay" in others or (only_dated and "salary" in draft)
    )
    if too_large or not known or (not expected and typical(written[often]) > amount.least):
        raise _ask(draft, amount, positions, "could hold amounts a year, or amounts for a pay period")
    return "per_pay"


def _check_clues(
    draft: Draft, amount: _Amount, positions: list[int], clues: dict[int, bool], doubt_dates: bool
) -> None:
    """Ask about amounts small enough to be for part of a year, where an unread column speaks of a pay period."""
    name, frequencies = (
        draft.header.name,
        [position for position, is_frequency in clues.items() if is_frequency],
    )
    doubt = (
        f"may hold amounts for the period that column {' or '.join(map(name, frequencies or clues))} gives"
    )
    # How often a member is paid and the unit of their rate of pay may each have a column.
    ways = {name(at): f"pay_frequency=#{at + 1}" for at in frequencies}
    answers = [
        Answer(label=f"{column} gives the period", options={"columns": [entry], amount.option: "per_pay"})
        for column, entry in ways.items()
    ]
    if ways:
        doubt += f". If so, set `columns` {' or '.join(ways.values())}, and the period to per_pay"
    if ways or doubt_dates:
        raise _ask(draft, amount, positions, doubt, *answers)


def _check_result(
    draft: Draft, amount: _Amount, numbers: Numbers, written: dict[int, Floats], period: str
) -> None:
    """Ask where the columns that were `written` so now give amounts a year that are unlikely for a fund."""
    header, positions = draft.header, list(written)
    yearly, pay = added_up([numbers.columns[at] for at in positions]), typical(_salaries(draft, numbers))
    inferred, least, most = not header.headings[positions[0]].period, amount.least, amount.most
    if amount is _SALARY and inferred:
        _refuse_other_periods(draft, added_up(list(written.values())), yearly)
        # In a few rows, low pay is believed if it is per pay, or is headed with the request's own name to the letter.
        if len(yearly) < _FEWEST_MEMBERS and (
            period == "per_pay" or header.heading("salary").text == "salary"
        ):
            least = 0
    elif amount is _PAID_IN and not inferred and (numbers.rates or not header.columns(*CONTRIBUTIONS)):
        return  # These amounts are extras, of any size.
    elif amount is _PAID_IN and pay > 0:
        given = [] if draft.options.other_columns == "ignore" else header.given.get("annual_contribution", [])
        parts = [header.headings[at].source.arrangement for at in positions if inferred and at not in given]
        least = pay * (_LEAST_TYPICAL_SUM if len(parts) > 1 or "guarantee" in parts else _LEAST_TYPICAL_RATE)
        most = pay * _MOST_TYPICAL_RATE if "period_start" in draft and "pay_frequency" not in draft else most
        like_rates = [at for at in positions if 0 < np.nanmax(written[at], initial=0) < _LARGEST_PERCENTAGE]
        like_rates = [at for at in like_rates if inferred and header.field_at(at) == "annual_contribution"]
        if like_rates and (period != "per_pay" or typical(yearly) < least):
            as_rates = header.reading_as("contribution_rate", *like_rates)
            doubt = f"is very small beside the salaries. If it holds rates, set `columns` {' and '.join(as_rates)}"
            raise _ask(
                draft,
                amount,
                like_rates,
                doubt,
                Answer(label="it holds rates", options={"columns": as_rates}),
            )
    if typical(yearly) < least:
        beside = "beside the salaries" if amount is _PAID_IN and pay > 0 else "for a year"
        raise _ask(draft, amount, positions, f"is very small {beside}, and may hold amounts for a pay period")
    if typical(yearly) > most and period != "annual":
        raise _ask(draft, amount, positions, "is very large once it is multiplied to make a year")
    if amount is _SALARY and typical(yearly) < amount.least and period == "annual":
        draft.notices.append(_LOOKS_PERIODIC(column=header.names(positions), option=amount.option))


def _refuse_other_periods(draft: Draft, written: Floats, yearly: Floats) -> None:
    """Refuse rows whose pay is hourly, or already annual, in a column whose period was only inferred."""
    if (usual := typical(yearly)) >= _SALARY.least:
        hourly = (yearly > 0) & (yearly < usual / _FAR_BELOW)
        annual = (yearly > written) & (written >= _SALARY.least) & (yearly > usual * _FAR_ABOVE)
        cause = (
            "is so unlike the others that it may be for another period. If it is right, set `salary_period`"
        )
        draft.refuse(hourly | annual, "salary", cause)

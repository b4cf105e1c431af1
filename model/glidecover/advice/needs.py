"""What each household needs, and how much of it the advice leaves unmet."""

from typing import Any

import numpy as np

from glidecover.advice.result import Addition, Remark, Workings, binding, or_none
from glidecover.advice.warnings import stronger_limit
from glidecover.arrays import ROUNDING
from glidecover.notices import NoticeKind
from glidecover.retirement.needs import Items, has_household, is_incomplete, items_of, need_at
from glidecover.wording import Values

_SHORTFALLS = ("unmet", "most_unmet", "most_unmet_age")
NEEDS_FIGURES = ("death_benefit", *Items._fields, "cover", *_SHORTFALLS)
_OTHER_CAUSES = {
    "unprotected": " Only a protected goal takes its cover from the household: add {@goal.floor}, which may be 0.",
    "stated": " The goal states a lower {@goal.death_benefit}, which wins.",
}


def _not_met(values: Values) -> str:
    if not values:
        return "A death today, or at some later age, would leave the household less than it needs."
    is_short: bool = values["unmet"] > 0
    text = "A death today would leave the household {unmet:money_up} short of its need. " * is_short
    if (values["most_unmet"] or 0) > values["unmet"]:
        text += "A death at {most_unmet_age:.0f} can be expected to leave the household {most_unmet:money_up} short"
        text += "." if is_short else ", though its need is met today."
    later = " By then the rules allow no more cover." * (not is_short)
    return text.rstrip() + (_OTHER_CAUSES.get(values["cause"]) or later or stronger_limit(values))


_NOT_MET = NoticeKind("need_not_met", _not_met)
_INCOMPLETE = NoticeKind(
    "household_incomplete",
    "The household does not say whom the member supports, so no need is worked out and cover follows the default rule. "
    "Give {@member.household.children_ages} and {@member.household.partner}, or {@member.household.income_years}.",
)


def about_needs(work: Workings) -> Addition:
    """Give each household's need on a death, and warn where it is unmet.

    A figure is NaN for a member whose need is not known.
    """
    basis, members, valued, constrained = work
    if not has_household(members):
        return Addition("needs", {}, [])
    unknown = members.need * 0
    items = items_of(members, 0.0, basis.market.long_run_rate)
    needed_cover = np.maximum(members.need - members.balance, 0.0)
    unmet = most_unmet = most_unmet_age = np.full(len(members), np.nan)
    is_followed = valued.protected & np.isnan(members.death_benefit)
    if constrained is not None and basis.rules is not None:
        # Cover is rounded to the nearest unit, so less than half of one is no shortfall.
        slack = basis.rules.given.cover_unit / 2 + ROUNDING * members.need
        unmet = needed_cover - constrained.advised["cover"]
        unmet = np.where(unmet <= slack, 0.0, unmet)
        if len(later := constrained.protections):
            is_worse = later["most_unmet"] > unmet + slack
            most_unmet = np.where(is_followed, np.where(is_worse, later["most_unmet"], unmet), np.nan)
            ages = np.floor(np.where(is_worse, later["most_unmet_age"], members.age))
            most_unmet_age = np.where(most_unmet > 0, ages, np.nan)
    columns = (
        members.need,
        *(item + unknown for item in items),
        needed_cover,
        unmet,
        most_unmet,
        most_unmet_age,
    )
    figures = dict(zip(NEEDS_FIGURES, columns, strict=True))

    def quoted(index: int) -> dict[str, Any]:
        assert constrained is not None
        cause = "rules" if is_followed[index] else "stated" if valued.protected[index] else "unprotected"
        return {
            **{name: or_none(figures[name].item(index)) for name in _SHORTFALLS},
            "cause": cause,
            "binding": binding(constrained.advised["findings"].item(index)),
        }

    remarks = [
        Remark(_NOT_MET, (unmet > 0) | (most_unmet > 0), quoted),
        Remark(_INCOMPLETE, is_incomplete(members)),
    ]
    return Addition("needs", figures, remarks)


def needs_by_age(work: Workings, row: int) -> dict[str, list[float]]:
    """One member's need, item by item: today, and on each birthday before retirement."""
    member, rate = work.members.take(np.array([row])), work.basis.market.long_run_rate
    age = member.age.item()
    ages = np.array([age, *np.arange(np.floor(age) + 1, member.retirement_age.item())])
    columns = {"age": ages, **items_of(member, ages - age, rate)._asdict()}
    columns["death_benefit"] = need_at(member, ages - age, rate)
    return {name: np.broadcast_to(column, ages.shape).tolist() for name, column in columns.items()}

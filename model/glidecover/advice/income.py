"""Total income at each percentile of the advice, and how it stands to the plan's target."""

from typing import Any

import numpy as np

from glidecover.advice.constrained import Solving
from glidecover.advice.ranges import chances_of_reaching, incomes_from, percentiles_of, reached_with
from glidecover.advice.remedies import remedies, target_balances, targets_of
from glidecover.advice.result import Addition, Remark, Workings, or_none
from glidecover.constrained.solver.percentiles import P50, PERCENTS
from glidecover.constrained.strategy.protected.outcomes import Outcomes
from glidecover.notices import NoticeKind
from glidecover.plan.membership import Membership
from glidecover.retirement.retirees import TOO_EARLY, retirees
from glidecover.wording import Values

_LEAST_CHANCE_SHOWN = 0.005
_QUOTED = ("target", "chance_of_target", "extra_contribution", "later_retirement_age")


def _short(values: Values) -> str:
    if not values:
        return "The member is not on track for the plan's target of total income."
    chance = "{chance_of_target:.0%}" if values["chance_of_target"] >= _LEAST_CHANCE_SHOWN else "under 1%"
    text = f"The chance of the target, a total income of {{target:money}} a year, is {chance}."
    if values["extra_contribution"] == 0:
        return f"{text} The benchmark goal would put the member on track, with no other change."
    if values["extra_contribution"] is not None:
        return (
            text
            + " Contributing {extra_contribution:money_up} more a year, before tax, would put them on track."
        )
    if values["later_retirement_age"] is not None:
        return f"{text} Retiring at {{later_retirement_age:.4g}} would put them on track."
    return (
        text
        + " Neither a contribution nor a retirement age that the plan would suggest is enough."
        * bool(values["tried"])
    )


_SHORT = NoticeKind("short_of_target", _short)
_FITTED = NoticeKind(
    "income_approximate",
    "The goal is not protected, so the percentiles of total income are fitted to the payout's mean and standard "
    "deviation, and may be several per cent off. A simulation gives them exactly.",
)
_UNKNOWN = NoticeKind(
    "income_not_known",
    lambda values: (
        f"There is no total income: {{@{values['field']}}} {{cause}}."
        if values
        else "There is no total income, for want of a salary or because income would end before retirement."
    ),
)
_HELD = NoticeKind(
    "goal_held_to_benchmark",
    "The total income in the goal needs more than the glide path's mean balance. More risk is no way to make that up, "
    "so `constrained` is the advice for the benchmark goal.",
)


def about_retiring(work: Workings) -> Addition:
    """Warn of a retirement at an age when the account cannot be drawn, with or without a state pension."""
    earliest = work.basis.preservation_age
    return Addition(
        "retiring", {}, [Remark(TOO_EARLY, work.members.retirement_age < earliest)] if earliest else []
    )


def about_income(work: Workings, members: Membership, solving: Solving) -> Addition:
    """Give each member's total income, and how it stands to the plan's target.

    `members` are those advised, before their needs were filled in.
    """
    basis, constrained = work.basis, work.constrained
    if basis.state_pension is None:
        return Addition("income", {}, [])
    found, count = retirees(basis, members), len(members)
    is_known = np.ones(count, dtype=bool)
    is_known[list(found.errors)] = False
    own = np.where(is_known, percentiles_of(work), np.nan)
    glide, is_held = np.full_like(own, np.nan), np.zeros(count, dtype=bool)
    if constrained is not None and len(protections := constrained.protections):
        glide = np.where(is_known, protections["benchmark"].T[: len(PERCENTS)], np.nan)
        is_held = work.members.goal_balance > protections["benchmark"][:, Outcomes._fields.index("mean")]

    reached, needed = (
        reached_with(own, basis.income["on_track_chance"]),
        target_balances(work, members, found),
    )
    is_short = reached < needed
    extra, later = np.full((2, count), np.nan)
    if basis.rules is not None and len(rows := np.flatnonzero(is_short)):
        extra[rows], later[rows] = remedies(basis, members.take(rows), reached[rows], needed[rows], solving)
    figures = {
        **{
            f"{name}_p{percent}": incomes
            for name, balances in (("total", own), ("benchmark", glide))
            for percent, incomes in zip(PERCENTS, incomes_from(work, found, balances), strict=True)
        },
        "median_balance": own[P50],
        "target": targets_of(basis, members),
        "chance_of_target": chances_of_reaching(own, needed),
        "on_track": np.where(np.isnan(needed), np.nan, ~is_short),
        "extra_contribution": extra,
        "later_retirement_age": later,
    }

    def about_shortfall(index: int) -> dict[str, Any]:
        return {name: or_none(figures[name].item(index)) for name in _QUOTED} | {
            "tried": basis.rules is not None
        }

    def cause(index: int) -> dict[str, Any]:
        return {"field": found.errors[index].field, "cause": found.errors[index].message}

    remarks = [
        Remark(_SHORT, is_short, about_shortfall),
        Remark(_HELD, is_held),
        Remark(_FITTED, ~work.valued.protected & is_known & (constrained is not None)),
        Remark(_UNKNOWN, ~is_known, cause),
        *(Remark(kind, flags & is_known) for kind, flags in found.warnings),
    ]
    return Addition("income", figures, remarks)

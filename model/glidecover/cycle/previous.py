"""What advice takes from the advice before it: each member's strategy, and what they earned and held."""

from collections.abc import Collection
from datetime import date
from typing import NamedTuple

import numpy as np

from glidecover.cycle.changes import held_afterwards
from glidecover.cycle.columns import Columns, Table
from glidecover.errors import InputError
from glidecover.fields import checked
from glidecover.kinds import Number
from glidecover.plan.basis import Basis

OF_SAVERS = ("retirement_age", "annual_contribution", "optimal_aspiration")
REQUIRED = ("member_id", "as_of", "age", "balance", *OF_SAVERS)
"""The columns that any earlier advice has. Only a retiree's `OF_SAVERS` are blank. Others may be absent, as from an
earlier release."""
AS_WRITTEN = "Use the advice as it was written"
# The word for that goal under `cycle_goal`. It needs nothing else to be carried over.
LIFETIME_GOAL = "lifetime"


class Previous(NamedTuple):
    """The earlier advice, matched to today's members."""

    members: Table  # the columns of `remember`, with a row for each of today's members. A joiner's is blank.
    price_index: float  # prices now over prices then


def checked_index(index: float | None) -> float:
    """Check the `aspiration_index` that comes with earlier advice."""
    if index is None:
        raise InputError(
            "aspiration_index",
            "is required with `previous`. Give prices now over prices then, such as 1.03, or 1",
        )
    return float(checked(Number(0.5, 2), index, "aspiration_index"))


def checked_date(days: Collection[str], basis: Basis) -> date:
    """The date of the earlier advice, from the distinct cells of its `as_of`."""
    if not days:
        raise InputError("previous", "advised nobody, so there is nothing to continue")
    if len(days) > 1:
        raise InputError("previous", "has several dates under as_of, so it is not the advice of one day")
    try:
        as_of = date.fromisoformat(*days)
    except ValueError:
        raise InputError("previous", f"has no date written YYYY-MM-DD under as_of. {AS_WRITTEN}") from None
    if as_of > basis.as_of:
        raise InputError("previous", f"is as of {as_of}, which is after this advice's as_of, {basis.as_of}")
    return as_of


@np.errstate(over="ignore")
def remember(advice: Table, basis: Basis, index: float) -> Columns:
    """Narrow earlier advice to the goal that continues it, as `next_*`, and the members as they were, as `last_*`.

    Under rules, `advice` must have each member's `next_goal` as those columns already. `index` multiplies every
    amount. Queued censuses hold the result, so its names and meanings must never change.
    """
    if (advice.answer == "constrained") != (basis.rules is not None):
        had = "no rules, and this one has" if basis.rules else "rules, and this one has none"
        raise InputError("previous", f"had a plan with {had}, so its strategies cannot be continued")
    aspiration = advice[
        "next_aspiration" if "next_aspiration" in advice.names else f"{advice.answer}_aspiration"
    ]
    is_glide_path = advice["next_is_glide_path"] == 1
    needs_none = advice["cycle_goal"].has(LIFETIME_GOAL) | advice.is_retired
    if not (is_glide_path | (aspiration > 0) | needs_none).all():
        raise InputError("previous", f"has a member with no strategy to continue. {AS_WRITTEN}")
    held = held_afterwards(advice)
    planned = advice["cycle_planned_contribution"]
    paid = advice["annual_contribution"] + np.nan_to_num(advice["after_tax_contribution"])
    last = {
        "salary": index
        * np.where(advice.is_retired, np.nan, advice.first_of("cycle_planned_salary", "salary")),
        "contribution": index * np.where(np.isnan(planned), paid, planned),
        "cover": index * held["cover"],
        "disability_cover": index * held["disability_cover"],
        "balance": index * advice["balance"],
        "need": index * advice["needs_death_benefit"],
        "median": index * advice["constrained_at_retirement_p50"],
        "age": advice["age"],
        "retirement_age": advice["retirement_age"],
        "stock": held["stock"],
        "bond": held["bond"],
        "goal_amount": advice["cycle_goal_amount"],
        "goal_floor": advice["cycle_goal_floor"],
        "retired": advice.is_retired,
    }
    return {
        # Single precision halves the memory, and only the goal needs more.
        **{f"last_{name}": column.astype(np.float32) for name, column in last.items()},
        "next_aspiration": index * aspiration,
        "next_floor": index * advice["next_floor"],
        "next_death_benefit": index * advice["next_death_benefit"],
        "next_is_glide_path": is_glide_path,
        "last_on_track": advice["income_on_track"],
        "last_goal": advice["cycle_goal"],
        "last_household": advice["cycle_household"],
    }

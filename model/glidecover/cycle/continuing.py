"""Keeps each member on their earlier strategy, unless what it was planned for has changed.

Pay and contributions are held against what the strategy expected when it began, and not against last year's, so that
many small rises add up.
"""

from itertools import product

import numpy as np

from glidecover.arrays import Flags, Floats
from glidecover.cycle.changes import JOINER
from glidecover.cycle.columns import Columns, Labels, Table
from glidecover.cycle.cover_changes import KINDS
from glidecover.cycle.previous import LIFETIME_GOAL, Previous
from glidecover.errors import InputError
from glidecover.notices import NoticeKind
from glidecover.plan.basis import Basis
from glidecover.plan.membership import AIMS, STRATEGIES, Membership
from glidecover.retirement.needs import with_needs

CONTINUED, RESTARTED = "continued", "restarted"
_RETIRED = "retirement_changed"
REASONS = {
    "pay_changed": "Pay changed",
    "contributions_changed": "Contributions changed",
    "retirement_age_changed": "Retirement age changed",
    "household_changed": "Household changed",
    "goal_changed": "Goal changed",
    _RETIRED: "Retired, or went back to work",
}
# A retirement age that is worked out from a date moves by less than this with no change of plan.
_SAME_AGE_WITHIN = 0.25
# An amount in a goal is the same if it is this near to last time's, either as it was or indexed.
_SAME_AMOUNT_WITHIN = 0.01
_OWN, _PLANS = "own", "plan"
# An aspiration names a strategy that was chosen earlier, and no goal. So does every `strategy` but the lifetime goal.
_AIMS = [LIFETIME_GOAL if aim == "strategy" else aim for aim in AIMS]
_GOALS = [f"{whose} {aim}" if aim != "aspiration" else "" for whose in (_PLANS, _OWN) for aim in _AIMS]
_TO_ASPIRATION = AIMS.index("aspiration") - AIMS.index("strategy")

FEW_MATCHED = NoticeKind(
    "few_members_matched",
    "Most members are in only one of the two censuses, so these start afresh. Check that `previous` is the right "
    "census, and that both files write ids the same way.",
)


def are_few_matched(stayers: int, joiners: int, leavers: int) -> bool:
    """Whether so many joined and left that the ids are more likely to be at fault."""
    return min(joiners, leavers) > stayers


def starting_record(members: Membership, basis: Basis) -> Columns:
    """The goal that each member would start on today (whose it is, its aim, amount and floor), and their household."""
    plans = Membership.of_one(basis.goal or {})
    which, amount = np.zeros(len(members), dtype=np.int64), np.full(len(members), np.nan)
    for number, (whose, aim) in enumerate(product((plans, members), AIMS)):
        stated = ~np.isnan(column := getattr(whose, aim))
        if aim == "strategy":
            which = np.where(
                stated,
                np.where(whose.has_lifetime_goal, number, number + _TO_ASPIRATION),
                which,
            )
            amount = np.where(stated, np.nan, amount)
        elif stated.any():
            which, amount = np.where(stated, number, which), np.where(stated, column, amount)
    facts = {"partner": members.partner, "children": members.children, "dependants": members.has_dependants}
    household = (
        (f"{name}={value:.0f}", fact == value)
        for name, fact in facts.items()
        for value in np.unique(fact[fact >= 0])
    )
    return {
        "goal": Labels(_GOALS, which),
        "goal_amount": np.where(amount > 0, amount, np.nan),
        "goal_floor": np.where((which < len(AIMS)) & np.isnan(members.floor), plans.floor, members.floor),
        "household": Labels.listing(household, len(members)),
    }


def continue_strategies(
    members: Membership, whole: Membership, basis: Basis, previous: Previous
) -> tuple[Membership, Columns]:
    """Give each member who stays on their strategy its goal, and everyone what they were left holding.

    `whole` is `members` with every default in place. The columns say what was decided, and hold what the next advice
    will need.
    """
    for aim in "aspiration", "strategy":
        if (~np.isnan(getattr(members, aim)) & ~members.has_lifetime_goal).any():
            raise InputError("previous", f"would override the members' own {aim}. Leave that column out")
    last, record = previous.members, starting_record(members, basis)
    now, _ = with_needs(whole, basis)
    age, most = last["last_age"], 1 + basis.cycle["material_change"]
    growth = np.exp(basis.contributions.log_growth(age, np.maximum(now.age, age)))
    salary, contribution = last["last_salary"] * growth, last["last_contribution"] * growth
    # A member whose own goal was given once keeps it, where they have none now.
    keeps_own = last["last_goal"].has(_OWN) & record["goal"].has(_PLANS)
    is_known = ~np.isnan(age)
    was_saving = is_known & (last["last_retired"] != 1)
    needs_more = now.need > most * last["last_need"] + basis.cycle["least_cover_change"]
    changed = (
        _differ(now.salary, salary, most),
        _differ(now.annual_contribution, contribution, most),
        np.abs(now.retirement_age - last["last_retirement_age"]) > _SAME_AGE_WITHIN,
        was_saving & (last["last_household"].differs_from(record["household"]) | needs_more),
        _has_other_goal(record, previous) & ~keeps_own,
        last["last_retired"] == 1,
    )
    stays = is_known & ~np.any(changed, axis=0)
    record["goal"] = record["goal"].replaced(stays & keeps_own, last["last_goal"])
    for name in "goal_amount", "goal_floor":
        record[name] = np.where(stays & keeps_own, last[f"last_{name}"], record[name])
    return members.replaced(**_goals(members, last, stays), **_holdings(members, last)), record | {
        "strategy": Labels([JOINER, RESTARTED, CONTINUED], is_known.astype(np.int64) + stays),
        "restarted_because": Labels.listing(zip(REASONS, changed, strict=True), len(members)),
        "planned_salary": np.where(stays, salary, np.nan),
        "planned_contribution": np.where(stays, contribution, np.nan),
        "previous_balance": last["last_balance"].astype(np.float32),
        "previous_median": last["last_median"].astype(np.float32),
        "previous_on_track": last["last_on_track"],
    }


def continue_retirements(members: Membership, last: Table) -> tuple[Membership, Columns]:
    """The same for retirees. Their advice is worked out afresh each year, so only their mix is carried over."""
    is_known, stays = ~np.isnan(last["last_age"]), last["last_retired"] == 1
    held = {name: column for name, column in _holdings(members, last).items() if name.endswith("_weight")}
    return members.replaced(**held), {
        "strategy": Labels([JOINER, RESTARTED, CONTINUED], is_known.astype(np.int64) + stays),
        "restarted_because": Labels.listing([(_RETIRED, is_known & ~stays)], len(members)),
    }


def _differ(one: Floats, other: Floats, factor: float) -> Flags:
    """Whether either is more than `factor` times the other. It is false where either is NaN."""
    return (one > factor * other) | (other > factor * one)


def _has_other_goal(record: Columns, previous: Previous) -> Flags:
    """Whether each member's goal has another aim, amount or floor than the one that they last stated."""
    earlier, factor = previous.members["last_goal"], 1 + _SAME_AMOUNT_WITHIN
    differs = earlier.differs_from(record["goal"]) & record["goal"].has(_OWN, _PLANS)
    for name in "goal_amount", "goal_floor":
        now, then = np.nan_to_num(record[name]), np.nan_to_num(previous.members[f"last_{name}"])
        differs |= _differ(now, then, factor) & _differ(now, previous.price_index * then, factor)
    return np.asarray(differs & earlier.has(_OWN, _PLANS))


def _goals(members: Membership, last: Table, stays: Flags) -> dict[str, Floats]:
    """The members' goals, with the earlier strategy in place of the goal of each who stays on it."""
    goal = {name: np.where(stays, np.nan, getattr(members, name)) for name in AIMS}
    goal["aspiration"] = np.where(stays, last["next_aspiration"], np.nan)
    goal["strategy"][stays & (last["next_is_glide_path"] == 1)] = STRATEGIES["glide_path"]
    goal["strategy"][stays & last["last_goal"].has(LIFETIME_GOAL)] = STRATEGIES["lifetime"]
    goal["floor"] = np.where(stays, last["next_floor"], members.floor)
    # Cover is no part of the strategy, so a death benefit that is given now takes effect with no new start.
    carries = stays & np.isnan(members.death_benefit)
    return goal | {"death_benefit": np.where(carries, last["next_death_benefit"], members.death_benefit)}


def _holdings(members: Membership, last: Table) -> dict[str, Floats]:
    """What each member says that they hold, or else what the earlier advice left them with."""
    has_mix = ~np.isnan(members.current_stock_weight)
    covers = {kind.cover: getattr(members, f"current_{kind.cover}") for kind in KINDS}
    return {
        "current_stock_weight": np.where(has_mix, members.current_stock_weight, last["last_stock"]),
        "current_bond_weight": np.where(has_mix, members.current_bond_weight, last["last_bond"]),
        **{
            f"current_{name}": np.where(np.isnan(held), last[f"last_{name}"], held)
            for name, held in covers.items()
        },
    }

"""Keeps each member on their earlier strategy, unless what it was planned for has changed.

Pay and contributions are held against what the strategy expected when it began, and not against last year's, so that
many small rises add up.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np
import polars as pl

from glidecover.advice.completing import completed
from glidecover.arrays import Flags, Floats
from glidecover.plan.basis import Basis
from glidecover.plan.membership import AIMS, Membership
from glidecover.retirement.needs import has_household, with_needs
from glidecover_service.api.censuses.frames import listed, numbers

JOINER, CONTINUED, RESTARTED = "joiner", "continued", "restarted"
REASONS = {
    "pay_changed": "Pay changed",
    "contributions_changed": "Contributions changed",
    "retirement_age_changed": "Retirement age changed",
    "household_changed": "Household changed",
    "goal_changed": "Goal changed",
}
# A retirement age that is worked out from a date moves by less than this with no change of plan.
_SAME_AGE_WITHIN = 0.25
# An amount in a goal is the same if it is this near to last time's, either as it was or indexed.
_SAME_AMOUNT_WITHIN = 0.01
# These name a strategy that was chosen earlier, and no goal.
_STRATEGIES = ("aspiration", "strategy")
_OWN, _PLANS = "own", "plan"
_GOALS = pl.Series(
    [f"{whose} {aim}" if aim not in _STRATEGIES else None for whose in (_PLANS, _OWN) for aim in AIMS]
)


@dataclass(frozen=True)
class Continued:
    members: Membership
    """With the earlier strategy as the goal of each who stays on it."""
    record: pl.DataFrame
    """The `cycle_*` columns, which say what was decided and hold what the next census will need."""


def continued(members: Membership, rows: pl.DataFrame, basis: Basis, index: float | None) -> Continued:
    """`rows` are the members' own, with `last_*` and `next_*` beside them. `index` is None with no previous census."""
    asked = _asked(members, basis)
    record = asked.with_columns(household=_households(members))
    if index is None:
        return Continued(members, record.select(pl.all().name.prefix("cycle_")))
    now, _ = with_needs(completed(members, basis)[0], basis)

    def last(name: str) -> Floats:
        return numbers(rows, f"last_{name}")

    growth = np.exp(basis.contributions.log_growth(last("age"), np.maximum(now.age, last("age"))))
    salary, contribution, most = (
        last("salary") * growth,
        last("contribution") * growth,
        1 + basis.cycle["material_change"],
    )
    # A member whose own goal was given once keeps it, where the file is silent now.
    is_kept = (
        (rows["last_goal"].str.starts_with(_OWN) & asked["goal"].str.starts_with(_PLANS))
        .fill_null(False)
        .to_numpy()
    )
    other_goal = (rows["last_goal"] != asked["goal"]).fill_null(False).to_numpy()
    for name in "goal_amount", "goal_floor":
        stated = np.nan_to_num(numbers(asked, name)), np.nan_to_num(last(name))
        moved = _differ(*stated, 1 + _SAME_AMOUNT_WITHIN) & _differ(
            stated[0], index * stated[1], 1 + _SAME_AMOUNT_WITHIN
        )
        other_goal = other_goal | (moved & rows["last_goal"].is_not_null().to_numpy())
    other_household = rows["last_household"].ne_missing(record["household"]).to_numpy()
    is_known = ~np.isnan(last("age"))
    changed = (
        _differ(now.salary, salary, most),
        _differ(now.annual_contribution, contribution, most),
        np.abs(now.retirement_age - last("retirement_age")) > _SAME_AGE_WITHIN,
        is_known & (other_household | (now.need > most * last("need") + basis.cycle["least_cover_change"])),
        other_goal & ~is_kept,
    )
    stays = is_known & ~np.any(changed, axis=0)

    goal = {name: np.where(stays, np.nan, getattr(members, name)) for name in AIMS}
    goal["aspiration"] = np.where(stays, numbers(rows, "next_aspiration"), goal["aspiration"])
    goal["strategy"] = np.where(stays & (numbers(rows, "next_is_glide_path") == 1), 0.0, goal["strategy"])
    goal["floor"] = np.where(stays, numbers(rows, "next_floor"), members.floor)
    # Cover is no part of the strategy, so a death benefit in this year's file takes effect with no new start.
    carries = stays & np.isnan(members.death_benefit)
    goal["death_benefit"] = np.where(carries, numbers(rows, "next_death_benefit"), members.death_benefit)
    keeps_goal = pl.Series(stays & is_kept)
    record = record.with_columns(
        *(
            pl.when(keeps_goal).then(rows[f"last_{name}"].cast(asked[name].dtype)).otherwise(name).alias(name)
            for name in asked.columns
        ),
        strategy=pl.Series([JOINER, RESTARTED, CONTINUED]).gather(is_known.astype(int) + stays),
        restarted_because=listed(zip(REASONS, changed, strict=True), len(members)),
        planned_salary=pl.Series(np.where(stays, salary, np.nan), nan_to_null=True),
        planned_contribution=pl.Series(np.where(stays, contribution, np.nan), nan_to_null=True),
        previous_balance=rows["last_balance"],
        previous_median=rows["last_median"],
        previous_on_track=rows["last_on_track"],
    )
    return Continued(members.replaced(**goal), record.select(pl.all().name.prefix("cycle_")))


def _differ(one: Floats, other: Floats, factor: float) -> Flags:
    """Whether either is more than `factor` times the other. It is false where either is NaN."""
    return (one > factor * other) | (other > factor * one)


def _asked(members: Membership, basis: Basis) -> pl.DataFrame:
    """The goal that each member would start on today: whose it is and its aim, its amount, and any floor."""
    plans = Membership.of_one(basis.goal or {})
    which, amount = np.zeros(len(members), dtype=np.int64), np.full(len(members), np.nan)
    for number, (whose, aim) in enumerate(product((plans, members), AIMS)):
        stated = ~np.isnan(column := getattr(whose, aim))
        if stated.any():
            which, amount = np.where(stated, number, which), np.where(stated, column, amount)
    columns = {
        "goal": _GOALS.gather(which),
        "goal_amount": np.where(amount > 0, amount, np.nan),
        "goal_floor": np.where((which < len(AIMS)) & np.isnan(members.floor), plans.floor, members.floor),
    }
    return pl.DataFrame(columns, nan_to_null=True)


def _households(members: Membership) -> pl.Series:
    """Who each member lives with and supports, as far as it is stated."""
    facts = {"partner": members.partner, "children": members.children, "dependants": members.has_dependants}
    if not has_household(members):
        return pl.repeat(None, len(members), dtype=pl.String, eager=True)
    parts = (pl.concat_str(pl.lit(f"{name}="), pl.col(name).cast(pl.Int8)) for name in facts)
    text = pl.DataFrame(facts, nan_to_null=True).select(
        pl.concat_str(parts, separator=" ", ignore_nulls=True)
    )
    return text.to_series().replace("", None)

"""The closed form for members whose defaults are in place.

For one member the number of NumPy calls sets the time, so small steps here are compiled loops.
"""

from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import ROUNDING, Flags, Floats
from glidecover.assumptions.contributions import Pay
from glidecover.assumptions.mortality.lifetime import Lifetime
from glidecover.assumptions.mortality.sources import SEXES
from glidecover.closed_form.strategy import LEAST_SPREAD, Strategy, optimal_strategy
from glidecover.closed_form.valuation import Valuation, value
from glidecover.compiled import kernel
from glidecover.errors import InputError
from glidecover.plan.basis import Basis
from glidecover.plan.members import Members
from glidecover.plan.membership import Membership, has_protected_goal
from glidecover.records import Records
from glidecover.retirement.income import annuity_certain, final_salary

_LEAST_SLOPE = 2 * LEAST_SPREAD**0.5


class Valued(NamedTuple):
    """The closed form's valuation and strategy. Each array has one entry for each member."""

    members: Members
    goal: Floats  # in money: an expected payout, or else an aspiration. It is 0 until a benchmark's is known
    goal_is_aspiration: Flags
    protected: Flags
    valuation: Valuation
    strategy: Strategy
    annuity: float  # a payout over this is retirement income
    final_salary: Floats  # income over this is the replacement ratio. NaN without a salary above 0


def with_lifetimes(basis: Basis, members: Membership) -> tuple[Members, dict[int, InputError]]:
    """Give each member their cohort's lifetime, or the reason why it has none."""
    born, sexes = members.birth_year, basis.sexes_of(members)
    if len(members) == 1:  # np.unique alone would be a tenth of a single answer's time.
        distinct, cohort = [born.item() * len(SEXES) + sexes.item()], np.zeros(1, dtype=np.int64)
    else:
        keys, cohort = np.unique(born * len(SEXES) + sexes, return_inverse=True)
        distinct = keys.tolist()
    lifetimes: list[Lifetime] = []
    refused: dict[int, InputError] = {}
    for number, key in enumerate(distinct):
        birth_year, sex = divmod(int(key), len(SEXES))
        try:
            lifetimes.append(basis.mortality.lifetime(SEXES[sex], birth_year))
        except InputError as error:
            refused |= dict.fromkeys(np.flatnonzero(cohort == number).tolist(), error)
    money = members.balance, members.annual_contribution
    return Members(members.age, members.retirement_age, *money, cohort, tuple(lifetimes)), refused


def closed_form(basis: Basis, membership: Membership, members: Members) -> Valued:
    """Value the members, and find the paper's optimal strategy for each one's goal."""
    annuity = annuity_certain(basis.market, basis.drawdown_years)
    count = len(members)
    salary, goal, (is_aspiration, protected) = (
        np.empty(count),
        np.empty(count),
        np.empty((2, count), dtype=bool),
    )
    _goals_in_money(
        membership.records, basis.contributions.pay, annuity, salary, goal, is_aspiration, protected
    )
    valuation = value(basis.market, basis.contributions, members)
    strategy = optimal_strategy(basis.market, basis.contributions, members, valuation, goal, is_aspiration)
    return Valued(members, goal, is_aspiration, protected, valuation, strategy, annuity, salary)


def at_payouts(basis: Basis, valued: Valued, payouts: Floats) -> Valued:
    """The closed form again, with each goal that names no figure set to its expected payout under the rules.

    Where risk earns nothing, the closed form has no more than its riskless strategy to offer.
    """
    goal = np.where(
        (valued.goal == 0) & (valued.strategy.frontier_slope > _LEAST_SLOPE), payouts, valued.goal
    )
    members, is_aspiration = valued.members, valued.goal_is_aspiration
    strategy = optimal_strategy(
        basis.market, basis.contributions, members, valued.valuation, goal, is_aspiration
    )
    return valued._replace(goal=goal, strategy=strategy)


@kernel
def _goals_in_money(
    members: Records,
    pay: Pay,
    annuity: float,
    salary: Floats,
    goal: Floats,
    is_aspiration: Flags,
    protected: Flags,
) -> None:
    """Turn each goal into money, and fill the last four. `salary` is the final salary, or NaN unless above 0."""
    for i in range(len(members)):
        member: Any = members[i]
        final = final_salary(pay, member.salary, member.age, member.retirement_age)
        salary[i] = final if final > 0 else np.nan
        is_aspiration[i] = not np.isnan(member.aspiration)
        follows_plan = not (np.isnan(member.benchmark) and np.isnan(member.strategy))
        follows_plan |= not (np.isnan(member.total_income) and np.isnan(member.total_replacement_ratio))
        protected[i] = has_protected_goal(member)
        if is_aspiration[i]:
            goal[i] = member.aspiration
        elif follows_plan:
            goal[i] = 0.0
        elif np.isnan(member.expected_payout):
            goal[i] = member.replacement_ratio * salary[i] * annuity
        else:
            goal[i] = member.expected_payout


def strategy_warnings(strategy: Strategy) -> dict[str, Flags]:
    """For each of the closed form's codes, the members whom it concerns."""
    met, borrows, sells = np.empty((3, len(strategy.gap)), dtype=bool)
    holdings = strategy.bond, strategy.stock, strategy.cash
    _flag(strategy.gap, holdings, strategy.cover, strategy.riskless_payout, (met, borrows, sells))
    return {"goal_already_met": met, "borrows_or_shorts": borrows, "sells_cover": sells}


@kernel
def _flag(
    gap: Floats,
    holdings: tuple[Floats, Floats, Floats],
    cover: Floats,
    size: Floats,
    flags: tuple[Flags, Flags, Flags],
) -> None:
    bond, stock, cash = holdings
    met, borrows, sells = flags
    for i in range(len(gap)):
        met[i] = gap[i] == 0
        borrows[i] = min(bond[i], stock[i], cash[i]) < -ROUNDING * size[i]
        sells[i] = cover[i] < -ROUNDING * size[i]

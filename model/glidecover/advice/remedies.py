"""What would put a member on track: an extra contribution, or else a later retirement.

Each remedy is found by advising the member again with it, under the benchmark goal. So sending the same change in a
request does put them on track. The *gap* is the balance that they have the plan's chance of reaching, less the balance
that the target needs.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from glidecover.advice.constrained import Solving
from glidecover.advice.ranges import percentiles_if, reached_with, started_afresh
from glidecover.arrays import Floats, Ints
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.retirement.drawdown import balances_needed
from glidecover.retirement.income import final_salary
from glidecover.retirement.retirees import Retirees, retirees

# An extra contribution is a multiple of this, and at most this share more than the least that would do.
_CONTRIBUTION_STEP, _CONTRIBUTION_TOLERANCE = 10.0, 0.06
# Where the straight line to a gap of 0 ends this many times further than the most allowed, that is not tried.
_HOPELESS = 1.25
# Nearly every search ends within three tries. One that meets a cap on contributions may need more.
_MOST_TRIES = 12
# The return that the first tries assume is found by halving this range, so many times.
_RETURNS, _HALVINGS = (-0.1, 0.15), 9


class _Lever(NamedTuple):
    """One thing that members can change. Arrays have an entry for each of them."""

    pulled: Callable[[Ints, Floats], Membership]  # the members in some rows, changed by these amounts
    most: Floats
    step: float
    tolerance: float


def targets_of(basis: Basis, members: Membership) -> Floats:
    """The plan's target of total income. It is NaN where there is none, or where it needs a salary that is lacking."""
    if "target" in basis.income:
        return np.full(len(members), basis.income["target"])
    salary = final_salary(basis.contributions.pay, members.salary, members.age, members.retirement_age)
    return np.where(salary > 0, basis.income.get("target_ratio", np.nan) * salary, np.nan)


def target_balances(basis: Basis, members: Membership, found: Retirees) -> Floats:
    targets = targets_of(basis, members)
    targets[list(found.errors)] = np.nan
    return balances_needed(found, targets)


def remedies(basis: Basis, short: Membership, percentiles: Floats, solving: Solving) -> tuple[Floats, Floats]:
    """For members who are short, and their percentiles: the extra a year, and the retirement age. NaN is none."""
    assert basis.rules is not None
    members, chance = started_afresh(short), basis.income["on_track_chance"]

    def needed(changed: Membership) -> Floats:
        return target_balances(basis, changed, retirees(basis, changed))

    def gap_of(changed: Membership) -> Floats:
        return reached_with(percentiles_if(basis, changed, solving), chance) - needed(changed)

    reached = reached_with(percentiles, chance)
    if len(others := np.flatnonzero(np.isnan(short.benchmark))):
        reached[others] = reached_with(percentiles_if(basis, members.take(others), solving), chance)
    gap = reached - needed(members)
    growth, kept = basis.contributions.growth, 1 - basis.rules.given.contribution_tax
    earned, per_contribution = _implied_return(members, reached, growth, kept)
    pay = np.where(
        members.salary > 0, basis.income["most_extra_rate"] * members.salary, members.annual_contribution
    )
    paying = _Lever(
        lambda rows, extra: _paying_more(members.take(rows), extra),
        pay,
        _CONTRIBUTION_STEP,
        _CONTRIBUTION_TOLERANCE,
    )
    extra = _least(paying, gap_of, gap, -gap / per_contribution)

    rows = np.flatnonzero(np.isnan(extra) & (gap < 0))
    rest, later = members.take(rows), np.full(len(members), np.nan)
    last_age = min(basis.income["latest_retirement_age"], basis.rules.priced_ages[1])
    last_age = min(last_age, basis.income.get("to_age", np.inf) - 1)

    def retiring(among: Ints, years: Floats) -> Membership:
        return rest.take(among).replaced(retirement_age=rest.retirement_age[among] + years)

    # Roughly, each further year earns the same return and brings the same contribution.
    paid = kept * final_salary(
        basis.contributions.pay, rest.annual_contribution, rest.age, rest.retirement_age
    )
    most = np.floor(last_age - rest.retirement_age)
    far = np.maximum(most, 1.0)
    grown = (reached[rows] + paid * far * np.exp((growth - earned[rows]) * far / 2)) * np.exp(
        earned[rows] * far
    )
    far_gap = grown - needed(retiring(np.arange(len(rest)), far))
    guess = np.where(far_gap > gap[rows], far * gap[rows] / np.minimum(gap[rows] - far_gap, -1e-9), np.inf)
    later[rows] = rest.retirement_age + _least(_Lever(retiring, most, 1.0, 0.0), gap_of, gap[rows], guess)
    return extra, later


def _paying_more(members: Membership, extra: Floats) -> Membership:
    """The extra is the member's own, before tax."""
    return members.replaced(
        annual_contribution=members.annual_contribution + extra,
        added_contribution=members.added_contribution + extra,
        member_deferral=members.member_deferral + extra,
    )


def _implied_return(
    members: Membership, reached: Floats, growth: float, kept: float
) -> tuple[Floats, Floats]:
    """The steady return at which each member would reach that balance, and what 1 more a year would then add to it."""
    term = members.retirement_age - members.age
    earned, width = np.full(len(members), sum(_RETURNS) / 2), (_RETURNS[1] - _RETURNS[0]) / 4
    for _ in range(_HALVINGS):
        apart = np.where(earned == growth, 1e-9, growth - earned)
        grown = np.exp(earned * term)
        per_contribution = kept * grown * np.expm1(apart * term) / apart
        is_high = members.balance * grown + members.annual_contribution * per_contribution > reached
        earned, width = earned + np.where(is_high, -width, width), width / 2
    return earned, per_contribution


def _least(lever: _Lever, gap_of: Callable[[Membership], Floats], gap: Floats, guess: Floats) -> Floats:
    """The least amount that was tried and closes each gap, by the secant method. NaN where none allowed does."""
    most = np.floor(lever.most / lever.step) * lever.step
    low, low_gap, root = np.zeros(len(gap)), gap.copy(), guess.copy()
    high, high_gap = np.where(gap >= 0, 0.0, np.inf), np.zeros(len(gap))
    for _ in range(_MOST_TRIES):
        trial = np.ceil(root * (1 + lever.tolerance / 2) / lever.step) * lever.step
        trial = np.minimum(np.maximum(trial, low + lever.step), most)
        is_open = (
            (low < trial)
            & (trial < high)
            & (root * (1 + lever.tolerance) < high)
            & (root <= _HOPELESS * most)
        )
        if not len(rows := np.flatnonzero(is_open)):
            break
        tried, found = trial[rows], gap_of(lever.pulled(rows, trial[rows]))
        closes = found >= 0
        # The next line runs to the nearest amount known to be on the other side, or else on from the last one tried.
        is_bracketed = ~closes & np.isfinite(high[rows])
        other = np.where(is_bracketed, high[rows], low[rows])
        slope = (found - np.where(is_bracketed, high_gap[rows], low_gap[rows])) / (tried - other)
        root[rows] = np.where(slope > 0, tried - found / np.where(slope > 0, slope, 1.0), np.inf)
        high[rows[closes]], high_gap[rows[closes]] = tried[closes], found[closes]
        low[rows[~closes]], low_gap[rows[~closes]] = tried[~closes], found[~closes]
    return np.where(np.isfinite(high), high, np.nan)

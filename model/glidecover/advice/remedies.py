"""What would put a member on track: an extra contribution, or else a later retirement.

Each remedy is found by advising the member again with it: under the lifetime goal if they have it, and otherwise under
the benchmark goal. So sending the same change in a request does put them on track. The *gap* is the balance that they
have the plan's chance of reaching, less the balance that the target needs.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from glidecover.advice.constrained import Solving
from glidecover.advice.pipeline import work_out_possible
from glidecover.advice.ranges import balances_for, percentiles_of, reached_with, started_afresh
from glidecover.advice.result import Workings
from glidecover.arrays import TINY, Floats, Ints
from glidecover.compiled import helper, loop, spliced
from glidecover.constrained.strategy.roots import Amounts, find_root, least_amount
from glidecover.plan.basis import Basis
from glidecover.plan.membership import Membership
from glidecover.records import Records
from glidecover.retirement.drawdown import balances_needed
from glidecover.retirement.income import final_salary
from glidecover.retirement.retirees import Retirees, retirees

# An extra contribution is a multiple of this, and at most this share more than the least that would do.
_CONTRIBUTION_STEP, _CONTRIBUTION_TOLERANCE = 10.0, 0.06
# Nearly every search ends within three tries. One that meets a cap on contributions may need more.
_MOST_TRIES = 12
# The return that the first tries assume is sought in this range, until it gives the balance to this share.
_RETURNS, _RETURN_TOLERANCE = (-0.1, 0.15), 1e-4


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


def target_balances(work: Workings, members: Membership, found: Retirees) -> Floats:
    """The balance at retirement that gives each advised member the plan's target, or NaN where that is not known."""
    targets = targets_of(work.basis, members)
    targets[list(found.errors)] = np.nan
    return balances_for(work, found, targets)


def remedies(
    basis: Basis, short: Membership, reached: Floats, needed: Floats, solving: Solving
) -> tuple[Floats, Floats]:
    """The extra a year, and else the retirement age, that puts each member who is short on track. NaN is none.

    Under their own goals they have the plan's chance of the balances `reached`, and the target takes those `needed`.
    """
    assert basis.rules is not None
    members, gap = started_afresh(short), reached - needed

    def gap_of(changed: Membership) -> Floats:
        rows, _, work = work_out_possible(basis, changed, solving._replace(frontier_points=0), {})
        gaps, advised = np.full(len(changed), np.nan), changed.take(rows)
        if work is not None and len(rows):
            gaps[rows] = reached_with(percentiles_of(work), basis.income["on_track_chance"])
            gaps[rows] -= target_balances(work, advised, retirees(basis, advised))
        return gaps

    if len(others := np.flatnonzero(np.isnan(short.benchmark) & ~short.has_lifetime_goal)):
        gap[others] = gap_of(members.take(others))
    reached = needed + gap
    growth, kept = basis.contributions.growth, 1 - basis.rules.given.contribution_tax
    earned, per_contribution = np.empty((2, len(members)))
    _fill_implied_returns(members.records, reached, float(growth), float(kept), earned, per_contribution)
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
    at_last = retiring(np.arange(len(rest)), far)
    far_gap = grown - balances_needed(retirees(basis, at_last), targets_of(basis, at_last))
    guess = np.where(far_gap > gap[rows], far * gap[rows] / np.minimum(gap[rows] - far_gap, -1e-9), np.inf)
    later[rows] = rest.retirement_age + _least(_Lever(retiring, most, 1.0, 0.0), gap_of, gap[rows], guess)
    return extra, later


def _paying_more(members: Membership, extra: Floats) -> Membership:
    """The members with an extra contribution, which is their own and before tax."""
    return members.replaced(
        annual_contribution=members.annual_contribution + extra,
        added_contribution=members.added_contribution + extra,
        member_deferral=members.member_deferral + extra,
    )


@loop
def _fill_implied_returns(
    members: Records, reached: Floats, growth: float, kept: float, earned: Floats, per_contribution: Floats
) -> None:
    """Find the steady return at which each member reaches that balance, and what 1 more a year then adds to it."""
    for i in range(len(members)):
        member, target = members[i], math.log(reached[i] + TINY)
        term, (low, high) = member.retirement_age - member.age, _RETURNS
        saver = member.balance, kept * member.annual_contribution, growth, term
        lowest, highest = (low, _log_balance(low, saver)), (high, _log_balance(high, saver))
        if lowest[1] < target < highest[1]:
            earned[i] = find_root(_log_balance, saver, target, _RETURN_TOLERANCE, lowest, highest)
        else:
            earned[i] = low if target <= lowest[1] else high
        per_contribution[i] = kept * _accumulated(earned[i], growth, term)


@spliced
def _log_balance(earned: float, saver: tuple[float, float, float, float]) -> float:
    balance, paid, growth, term = saver
    return math.log(balance * math.exp(earned * term) + paid * _accumulated(earned, growth, term) + TINY)


@helper
def _accumulated(earned: float, growth: float, term: float) -> float:
    """What a contribution that starts at 1 a year, and grows, accumulates to at this return."""
    apart = 1e-9 if earned == growth else growth - earned
    return math.exp(earned * term) * math.expm1(apart * term) / apart


def _least(lever: _Lever, gap_of: Callable[[Membership], Floats], gap: Floats, guess: Floats) -> Floats:
    """The least amount that closes each member's gap, or NaN where none allowed does.

    Members are advised far more quickly together. So each round replays every search on the tries made so far, notes
    the amount that it wants next, and tries all of those at once.
    """
    most, least = np.floor(lever.most / lever.step) * lever.step, np.empty(len(gap))
    tries = np.full((len(gap), _MOST_TRIES, 2), np.nan)
    for number in range(_MOST_TRIES + 1):
        _replay_each(gap, guess, most, lever.step, lever.tolerance, tries, least)
        if number == _MOST_TRIES or not len(rows := np.flatnonzero(tries[:, number, 0] > 0)):
            break
        tries[rows, number, 1] = gap_of(lever.pulled(rows, tries[rows, number, 0]))
    return least


@loop
def _replay_each(
    gap: Floats, guess: Floats, most: Floats, step: float, tolerance: float, tries: Floats, least: Floats
) -> None:
    for i in range(len(gap)):
        least[i] = least_amount(_recorded_gap, tries[i], gap[i], guess[i], Amounts(most[i], step, tolerance))


@spliced
def _recorded_gap(amount: float, tries: Floats) -> float:
    """The gap that an amount left. One not yet tried is noted in `tries`, and gives NaN, which ends the search."""
    for k in range(len(tries)):
        if tries[k, 0] == amount or math.isnan(tries[k, 0]):
            tries[k, 0] = amount
            return float(tries[k, 1])
    return math.nan

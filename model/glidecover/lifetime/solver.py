"""Solves a household's life backwards, a year a step, with the balance B as the only continuous state.

Each year the pension P(B) is assessed, the flat fee is paid, and the draw is taken. What is *saved*, A, then earns the
mix's return R, and the year ends with any deaths. What is carried back is V, the power mean of income from that year
on, because it is nearly linear in the balance. With the power p = 1 − ρ and the weight L of all later years:

    W(A)^p = the best, over the mixes, of E[V_next(A·R)^p]
    V(B)^p = the best, over the draws, of (c^p + L·W(A)^p) / (1 + L),    c = (P(B) + B − fee − A) / scale

W is linear between the points of a grid. On each piece the best draw then has a closed form, so every local best is
found and compared. That matters, since a means test gives several. A fixed rule is the same recursion with one choice.

Before retirement there is no draw to choose, and no income to count. A year is then the first line alone.
"""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.compiled import exp, helper, inline, kernel, log
from glidecover.lifetime.household import Household, after_fee
from glidecover.lifetime.mixes import Mix
from glidecover.lifetime.preferences import Preferences
from glidecover.records import Records
from glidecover.retirement.pensions import Retiree, sources_in, state_pension

# The grid is 0, and then balances in one ratio, from about a 270th of a typical one to 10 times it.
# Beyond them V is linear.
_LOG_STEP, _POINTS, _TYPICAL = 0.05, 160, 113
_MULTIPLES = np.r_[0.0, np.exp(_LOG_STEP * (np.arange(1, _POINTS) - _TYPICAL))]
# Gauss-Hermite quadrature of the year's return.
_SHOCKS, _CHANCES = np.polynomial.hermite_e.hermegauss(5)
_CHANCES /= _CHANCES.sum()

# Another mix must beat the glide path's by this share, so that rounding does not choose for an empty account.
_TIE = 1e-12
# Where saving gains nothing, spending would be an infinite multiple of W. This stands for that.
_MOST_MULTIPLE = 1e15
# A negative power of no income is infinite. This stands for it, so that a chance of 0 times it is still 0.
_MOST_UTILITY = 1e300

DRAW, STOCK, BOND = range(3)


class Policy(NamedTuple):
    """What to do in every state, in every year and at every balance."""

    grid: Floats  # (points,): the opening balances
    actions: Floats  # (states, years, 3, points): the draw in money, and the weights of what is saved


class Solution(NamedTuple):
    """A policy for a household's retirement, and what it is worth from any opening balance."""

    household: Household
    policy: Policy
    values: Floats  # (points,): V in the first year

    def first_year(self, balance: float) -> Floats:
        """The draw and the two weights."""
        return np.array([np.interp(balance, self.policy.grid, row) for row in self.policy.actions[0, 0]])


def grid_around(balance: float) -> Floats:
    """The grid that has this balance as one of its points."""
    return np.asarray(_MULTIPLES * (balance or 1.0))


def solve(
    household: Household, preferences: Preferences, mixes: Records, grid: Floats, fixed_draw: float = math.nan
) -> Solution:
    """Find the best policy for a household's retirement.

    Args:
        mixes: (states, years, mixes), from `mixes.in_retirement`.
        grid: from `grid_around` the balance that the household is likely to retire with.
        fixed_draw: the share of the balance to draw each year, or the law's least if that is more. NaN leaves it free.
    """
    solution = Solution(household, Policy(grid, np.empty((*mixes.shape[:2], 3, _POINTS))), np.empty(_POINTS))
    _solve(household, preferences, mixes, float(fixed_draw), solution.policy, solution.values)
    return solution


def solve_saving(grid: Floats, at_retirement: Floats, flows: Floats, mixes: Records, power: float) -> Floats:
    """Carry the worth of each balance at retirement back to today, and give the best weights on the way.

    Args:
        flows: (years, points): what each year adds to each balance, after charges. Half comes at each end of it.
        mixes: (years, mixes), from `mixes.while_saving`.

    Returns:
        (years, 2, points): the weights of stock and of bonds, at each balance as the year starts.
    """
    weights = np.empty((len(flows), 2, _POINTS))
    _solve_saving(grid, at_retirement.copy(), flows, mixes, power, weights)
    return weights


def read(grid: Floats, values: Floats, balances: Floats) -> Floats:
    """Interpolate values on a grid. Above it they go on in a straight line."""
    slope = (values[-1] - values[-2]) / (grid[-1] - grid[-2])
    return np.asarray(np.interp(balances, grid, values) + slope * np.maximum(balances - grid[-1], 0.0))


@inline
def place_on(grid: Floats, balance: float) -> tuple[int, float]:
    """The piece of the grid that holds a balance, and how far along it that lies. Above the grid it is past 1."""
    piece = min(max(int(log(balance / grid[1]) / _LOG_STEP + 1), 0), _POINTS - 2)
    return piece, (balance - grid[piece]) / (grid[piece + 1] - grid[piece])


@inline
def _power(amount: float, power: float) -> float:
    return exp(power * log(amount))


@kernel
def _solve(
    household: Household,
    preferences: Preferences,
    mixes: Records,
    fixed_draw: float,
    policy: Policy,
    values: Floats,
) -> None:
    """Fill the policy's actions, and `values` with V in the first year."""
    years, states, _ = household.moves.shape
    grid, power, estate_years = policy.grid, preferences.power, preferences.estate_years
    # For each state a year on: V^p, and the weight of that year and all after it.
    utility, weight = np.zeros((states, _POINTS)), np.zeros(states)
    ahead, saved_worth, of_estate = np.empty(_POINTS), np.empty(_POINTS), np.empty(_POINTS)
    weights, scratch, by_mix = (
        np.empty((2, _POINTS)),
        np.empty((2, _POINTS)),
        np.empty((mixes.shape[2], _POINTS)),
    )
    for i in range(_POINTS):
        of_estate[i] = _power(preferences.threshold + grid[i] / max(estate_years, TINY), power)

    for year in range(years - 1, -1, -1):
        # A state leads only to itself and to later ones, so each can be overwritten in turn.
        for state in range(states):
            dying, later = 1.0, 0.0
            for to in range(state, states):
                dying -= household.moves[year, state, to]
                later += household.moves[year, state, to] * weight[to]
            later += dying * estate_years
            for i in range(_POINTS):
                ahead[i] = dying * estate_years / (later + TINY) * of_estate[i]
            for to in range(state, states):
                for i in range(_POINTS):
                    ahead[i] += (
                        household.moves[year, state, to] * weight[to] / (later + TINY) * utility[to, i]
                    )
            for i in range(_POINTS):
                ahead[i] = _power(ahead[i], 1 / power) if later > 0 else 1.0

            _choose_mixes(grid, ahead, mixes[state, year], power, by_mix, scratch, saved_worth, weights)
            actions = policy.actions[state, year]
            _choose_draws(
                household,
                state,
                year,
                preferences,
                later,
                fixed_draw,
                grid,
                saved_worth,
                weights,
                scratch,
                actions,
                utility[state],
            )
            weight[state] = 1 + later
    for i in range(_POINTS):
        values[i] = _power(utility[0, i], 1 / power)


@kernel
def _solve_saving(
    grid: Floats, values: Floats, flows: Floats, mixes: Records, power: float, weights: Floats
) -> None:
    """Fill `weights`. `values` starts as V at retirement, and ends as V today."""
    ahead, saved_worth, of_saved = np.empty(_POINTS), np.empty(_POINTS), np.empty((2, _POINTS))
    scratch, by_mix = np.empty((2, _POINTS)), np.empty((mixes.shape[1], _POINTS))
    for year in range(len(flows) - 1, -1, -1):
        for i in range(_POINTS):
            piece, along = place_on(grid, max(grid[i] + flows[year, i] / 2, 0.0))
            ahead[i] = values[piece] + along * (values[piece + 1] - values[piece])
        _choose_mixes(grid, ahead, mixes[year], power, by_mix, scratch, saved_worth, of_saved)
        for i in range(_POINTS):
            piece, along = place_on(grid, max(grid[i] + flows[year, i] / 2, 0.0))
            values[i] = saved_worth[piece] + along * (saved_worth[piece + 1] - saved_worth[piece])
            for asset in range(2):
                low, high = of_saved[asset, piece], of_saved[asset, piece + 1]
                weights[year, asset, i] = low + min(along, 1.0) * (high - low)


@helper
def _choose_mixes(
    grid: Floats,
    ahead: Floats,
    mixes: Records,
    power: float,
    by_mix: Floats,
    scratch: Floats,
    saved_worth: Floats,
    weights: Floats,
) -> None:
    """For each amount saved, fill in W and the best stock and bond weights. `ahead` is V at the end of the year."""
    slopes, reached = scratch[0], scratch[1]
    for i in range(_POINTS - 1):
        slopes[i] = (ahead[i + 1] - ahead[i]) / (grid[i + 1] - grid[i])
    for number in range(len(mixes)):
        mix: Mix = mixes[number]
        expected = by_mix[number]
        for i in range(_POINTS):
            expected[i] = 0.0
        for node in range(len(_SHOCKS)):
            # On a grid in one ratio, a return moves every balance by the same number of points.
            log_return = mix.mean + mix.deviation * _SHOCKS[node]
            growth, shift = exp(log_return), math.floor(log_return / _LOG_STEP)
            reached[0] = ahead[0]
            for i in range(1, _POINTS):
                piece = min(max(i + shift, 0), _POINTS - 2)
                reached[i] = max(ahead[piece] + slopes[piece] * (grid[i] * growth - grid[piece]), 0.0)
            for i in range(_POINTS):
                expected[i] += _CHANCES[node] * _power(reached[i], power)
        for i in range(_POINTS):
            expected[i] = log(expected[i]) / power

    for i in range(_POINTS):
        best, log_worth, stock, bond = 1, by_mix[0, i], mixes[0].stock, mixes[0].bond
        if len(mixes) > 1:
            for number in range(2, len(mixes)):
                best = number if by_mix[number, i] > by_mix[best, i] else best
            # The top of a parabola through the best of the even steps and its neighbours.
            middle = min(max(best, 2), len(mixes) - 2)
            low, level, high = by_mix[middle - 1, i], by_mix[middle, i], by_mix[middle + 1, i]
            bend, along = low - 2 * level + high, float(best - middle)
            if bend < 0:
                along = min(max((low - high) / (2 * bend), -1.0), 1.0)
            top = level + along * (high - low + along * bend) / 2
            if top > log_worth + _TIE:
                near, far = mixes[middle], mixes[middle + 1 if along > 0 else middle - 1]
                stock = near.stock + abs(along) * (far.stock - near.stock)
                log_worth, bond = top, near.bond + abs(along) * (far.bond - near.bond)
        saved_worth[i], weights[0, i], weights[1, i] = exp(log_worth), stock, bond


@helper
def _choose_draws(
    household: Household,
    state: int,
    year: int,
    preferences: Preferences,
    later: float,
    fixed_draw: float,
    grid: Floats,
    saved_worth: Floats,
    weights: Floats,
    scratch: Floats,
    actions: Floats,
    utility: Floats,
) -> None:
    """For each opening balance, fill in the best actions and V^p. `later` is the weight L."""
    retiree: Retiree = household.retirees[state]
    sources, scale, power = sources_in(retiree, year), household.scale[state], preferences.power
    is_free = math.isnan(fixed_draw)
    least = max(household.least_draw[state, year], 0.0 if is_free else fixed_draw)
    # On a piece of W, saving 1 more is just worth it where spending is this multiple of W.
    slopes, multiples = scratch[0], scratch[1]
    for j in range(_POINTS - 1):
        slopes[j] = (saved_worth[j + 1] - saved_worth[j]) / (grid[j + 1] - grid[j])
        gain = max(scale * later * slopes[j], TINY)
        multiples[j] = scale * min(_power(gain, -1 / preferences.risk_aversion), _MOST_MULTIPLE)

    first = 0  # The best amount to save never falls as the balance rises, so each search starts where the last ended.
    for i in range(_POINTS):
        in_account = after_fee(household, grid[i])
        means = in_account + state_pension(retiree, sources, grid[i]) + sources.annuities
        most_saved = max(in_account - least * grid[i], 0.0)
        last = place_on(grid, most_saved)[0]
        best, best_saved, was_rising = -math.inf, 0.0, True
        for j in range(min(first, last) if is_free else last, last + 1):
            saved = most_saved
            if is_free:
                # Where the worth stops rising along this piece's line.
                turn = grid[j] + (means - grid[j] - multiples[j] * saved_worth[j]) / (
                    1 + multiples[j] * slopes[j]
                )
                is_rising = turn >= grid[j + 1] and j < last
                is_top = not is_rising and (was_rising or turn > grid[j])
                saved, was_rising = min(max(turn, grid[j]), most_saved), is_rising
                if not is_top:
                    continue
            worth = saved_worth[j] + slopes[j] * (saved - grid[j])
            mean = (_power((means - saved) / scale, power) + later * _power(worth, power)) / (1 + later)
            if best == -math.inf or math.copysign(1.0, power) * (mean - best) > 0:
                best, best_saved, first = mean, saved, j
        along = (best_saved - grid[first]) / (grid[first + 1] - grid[first])
        utility[i], actions[DRAW, i] = min(best, _MOST_UTILITY), in_account - best_saved
        for asset in range(2):
            actions[STOCK + asset, i] = weights[asset, first] + along * (
                weights[asset, first + 1] - weights[asset, first]
            )

"""One step of the recursion in `solver`, for every node of the grid."""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import exp, inline, kernel, spliced
from glidecover.constrained import table as field
from glidecover.constrained.choice import Assets, best_weights
from glidecover.constrained.grid import STRETCH_YEARS, Grid, cubic, rate_weights
from glidecover.constrained.secure import secure_at
from glidecover.constrained.table import FIELDS

# Cover passes from free to bound over this width, so that free premiums do not jump between nodes.
_BINDING_WIDTH = 0.08


class Step(NamedTuple):
    """One step's figures. Swings are the effects of a shock of one standard deviation."""

    years: float
    left: int  # steps to retirement from its start
    dying: float  # the chance of death in it
    dying_share: float  # that over the chance of death between its start and retirement
    price: float
    loading: float  # price / force, or LEAST_LOADING
    premium_share: float
    growth: float  # of expected contributions
    contribution_on_rate: float
    contribution_on_stock: float
    kept: float  # 1 − earnings tax
    drift: float  # the log return of cash at the long-run rate, after tax and fees
    rate_price: float
    stock_price: float
    rate_decay: float
    rate_swing: float
    rate_integral: float  # β(years)
    integral_swing: float
    hedge_lag: float  # the exposure that hedges 1 through the step, less that which hedges it at its end


@inline
def swing(deviation: float) -> float:
    """The a for which 1 ± a has the variance of a lognormal with this log deviation and a mean of 1."""
    return min(max(deviation * (1 + 0.25 * deviation * deviation), -0.9), 0.9)


@kernel
def step_back(
    step: Step,
    assets: Assets,
    grid: Grid,
    floors: Floats,
    ceilings: Floats,
    scales: Floats,
    later: Floats,
    planes: Floats,
    earlier: Floats,
) -> None:
    """`later` and `earlier` are (layers, rates, funding, unpaid, FIELDS). `planes` is flat workspace."""
    half, root, term = step.years / 2, math.sqrt(step.years), step.left * step.years
    fundings, unpaids, shrink = grid.funding, grid.unpaid, term / (term + STRETCH_YEARS)
    cash_swing = -step.kept * step.integral_swing
    for plane in range(len(floors) * len(grid.rates)):
        layer, k = divmod(plane, len(grid.rates))
        rate = grid.rates[k]
        next_rates = rate * step.rate_decay + step.rate_swing, rate * step.rate_decay - step.rate_swing
        _read_at_rates(later, layer, grid.rates, next_rates, planes)
        ahead = (
            secure_at(scales, step.left - 1, layer, next_rates[0]),
            secure_at(scales, step.left - 1, layer, next_rates[1]),
        )
        secure, annuity = secure_at(scales, step.left, layer, rate)
        drift = step.drift + step.kept * rate * step.rate_integral
        for i in range(len(fundings)):
            for j in range(len(unpaids)):
                resources, node = fundings[i] * secure, later[layer, k, i, j]
                to_come = resources * unpaids[j] * shrink / (1 - unpaids[j] + unpaids[j] * shrink)
                balance, contribution = max(resources - to_come, 0.0), to_come / (annuity * term)
                marginal = max(node[field.MARGINAL], 0.0) / secure
                cover, free = _best_cover(
                    step, floors[layer], ceilings[layer], balance, contribution, marginal
                )
                premium = step.price * cover
                invested = max(balance + (contribution - premium) * half, 0.0)

                bond, stock = best_weights(
                    assets,
                    node[field.RATE_EXPOSURE] * secure + step.hedge_lag * invested,
                    node[field.STOCK_EXPOSURE] * secure,
                    balance + contribution * half,
                    max(to_come - contribution * half, 0.0),
                )
                on_rate = bond * assets.bond_on_rate + stock * assets.stock_on_rate
                on_stock = stock * assets.stock_on_own
                excess = (on_rate * step.rate_price + on_stock * step.stock_price) * step.years
                mean_return = exp(drift + excess + cash_swing * (on_rate * root + cash_swing / 2))
                returns = mean_return, swing(on_rate * root + cash_swing), swing(on_stock * root)

                marginal, survivor, survivor_variance, death, death_variance, premiums = _expected(
                    step, fundings, unpaids, planes, ahead, returns, invested, contribution, premium
                )
                benefit = invested * (1 + mean_return) / 2 + cover
                marginal = step.dying * max(1 - benefit, 0.0) + (1 - step.dying) * marginal
                now, node = step.dying_share, earlier[layer, k, i, j]
                node[field.MARGINAL] = max(marginal, 0.0) * secure
                node[field.SURVIVOR_MEAN], node[field.SURVIVOR_VARIANCE] = survivor, survivor_variance
                node[field.DEATH_MEAN] = now * benefit + (1 - now) * death
                node[field.DEATH_VARIANCE] = (1 - now) * (death_variance + now * (benefit - death) ** 2)
                node[field.FREE_PREMIUMS] = (free * premium * step.years + premiums * exp(-drift)) / secure


@spliced
def _read_at_rates(
    later: Floats, layer: int, rates: Floats, next_rates: tuple[float, float], planes: Floats
) -> None:
    """The next rate depends on the first shock alone, so a layer is read at its two values once for all nodes."""
    source, size = later.reshape(-1), len(planes) // 2
    for side in range(2):
        first, weights = rate_weights(rates, next_rates[side])
        for i in range(size):
            planes[np.uint64(side * size + i)] = 0.0
        for j in range(min(len(rates), 4)):
            start, weight = (layer * len(rates) + first + j) * size, weights[j]
            for i in range(size):
                planes[np.uint64(side * size + i)] += weight * source[np.uint64(start + i)]


@spliced
def _best_cover(
    step: Step, floor: float, ceiling: float, balance: float, contribution: float, marginal: float
) -> tuple[float, float]:
    """The cover, and how far it is free of every limit, from 0 to 1."""
    wanted = 1 - balance - contribution * step.years / 2 - step.loading * marginal
    most = min(ceiling, (balance / step.years + contribution) / step.price)
    if step.premium_share < math.inf:
        most = min(most, step.premium_share * contribution / step.price)
    margin = min(wanted - floor if floor > 0 else 1.0, most - wanted)
    return min(max(wanted, floor), most), min(max(margin / _BINDING_WIDTH + 0.5, 0.0), 1.0)


@spliced
def _expected(
    step: Step,
    fundings: Floats,
    unpaids: Floats,
    planes: Floats,
    ahead: tuple[tuple[float, float], tuple[float, float]],
    returns: tuple[float, float, float],
    invested: float,
    contribution: float,
    premium: float,
) -> tuple[float, float, float, float, float, float]:
    """The carried fields over the step's four outcomes, for a member who lives through it, in units of γ.

    `ahead` is N and H / term at each next rate. `returns` is the mean gross return and its two swings.
    """
    later_term = (step.left - 1) * step.years
    marginal = survivor = survivor_square = death = death_square = premiums = 0.0
    for outcome in range(4):
        side = outcome >> 1
        first_shock, second_shock = 2.0 * side - 1, 2.0 * (outcome & 1) - 1
        gain = returns[0] * (1 + returns[1] * first_shock) * (1 + returns[2] * second_shock)
        paid = contribution * step.growth * (1 + step.contribution_on_rate * first_shock)
        paid *= 1 + step.contribution_on_stock * second_shock
        secure, annuity = ahead[side]
        balance = max(invested * gain + (paid - premium) * step.years / 2, 0.0)
        stretched = paid * annuity * (later_term + STRETCH_YEARS)
        row, by_row = cubic(fundings, min((balance + paid * annuity * later_term) / secure, fundings[-1]))
        column, by_column = cubic(unpaids, stretched / (balance + stretched + 1e-300))
        worth = living = living_variance = dead = dead_variance = free = 0.0
        for a in range(4):
            start = ((side * len(fundings) + row + a) * len(unpaids) + column) * FIELDS
            for b in range(4):
                weight, at = by_row[a] * by_column[b], start + b * FIELDS
                worth += weight * planes[np.uint64(at + field.MARGINAL)]
                living += weight * planes[np.uint64(at + field.SURVIVOR_MEAN)]
                living_variance += weight * planes[np.uint64(at + field.SURVIVOR_VARIANCE)]
                dead += weight * planes[np.uint64(at + field.DEATH_MEAN)]
                dead_variance += weight * planes[np.uint64(at + field.DEATH_VARIANCE)]
                free += weight * planes[np.uint64(at + field.FREE_PREMIUMS)]
        marginal += 0.25 * gain * worth / secure
        survivor += 0.25 * living
        survivor_square += 0.25 * (living_variance + living * living)
        death += 0.25 * dead
        death_square += 0.25 * (dead_variance + dead * dead)
        premiums += 0.25 * free * secure
    survivor_variance, death_variance = survivor_square - survivor * survivor, death_square - death * death
    return marginal, survivor, max(survivor_variance, 0.0), death, max(death_variance, 0.0), premiums

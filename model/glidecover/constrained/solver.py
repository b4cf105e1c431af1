"""Dynamic programming: minimise E[(γ − Y)₊²] over the payout Y, back from retirement.

The recursion carries m = −½ ∂V/∂W in place of the value V. By the envelope theorem

    m = P(death in the step) · (γ − W − q)₊ + P(survival) · E[R · m′]

where R is the account's return. The choice (see `choice`) then needs only first differences of m. Each step
is taken exactly in (W, C, r), over two values of each shock that give every return its true mean and
variance, and lands between the next step's nodes, which are read by cubic interpolation. The payout's mean
and variance go back the same way, by the law of total variance.
"""

import math
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import exp, inline, kernel
from glidecover.constrained.choice import Assets, best_weights
from glidecover.constrained.grid import STRETCH_YEARS, Grid, cubic, grid_for, rate_weights
from glidecover.constrained.problem import Problem
from glidecover.constrained.secure import secure_at, secure_scales
from glidecover.constrained.table import (
    DEATH_MEAN,
    DEATH_VARIANCE,
    FIELDS,
    FREE_PREMIUMS,
    MARGINAL,
    RATE_EXPOSURE,
    STOCK_EXPOSURE,
    SURVIVOR_MEAN,
    SURVIVOR_VARIANCE,
    Table,
    table_shape,
)
from glidecover.errors import InputError
from glidecover.market import rate_integrals

# Above the goal the loss is flat and every strategy is as good as any other. This much aversion to the
# variance of funding, beside about 1 below the goal, picks the safest of them, and smoothly.
_CAUTION = 0.01
# Far more than any balance can hold. It keeps one wild node from spoiling the interpolation around it.
_MOST_EXPOSURE = 4.0
# Cover passes from free to bound over this width, so that free premiums do not jump between nodes.
_BINDING_WIDTH = 0.08


class _Step(NamedTuple):
    """One step's figures. Swings are the effects of a shock of one standard deviation."""

    years: float
    left: int  # steps to retirement from its start
    dying: float  # the chance of death in it
    dying_share: float  # that over the chance of death between its start and retirement
    price: float
    loading: float  # price / force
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


def solve(problem: Problem) -> Table:
    """Raises InputError where the assumptions are so extreme that the figures overflow."""
    grid, assets = grid_for(problem), Assets.of(problem)
    with np.errstate(all="ignore"):
        scales = secure_scales(problem, grid)
        kept = np.rint(grid.terms / problem.step).astype(int).tolist()
        values = np.empty(table_shape(grid), dtype=np.float32)
        later, earlier = _at_retirement(problem, grid), np.zeros(values.shape[1:])
        planes = np.empty((2, *values.shape[3:]))
        floors, ceilings = grid.layers
        steps = _steps(problem)
        for left in range(len(steps) + 1):
            if left:
                _step_back(steps[left - 1], assets, grid, floors, ceilings, scales, later, planes, earlier)
                later, earlier = earlier, later
            _set_exposures(problem, grid, left * problem.step, scales[left], later)
            if left in kept:
                values[kept.index(left)] = later
    if not (np.isfinite(values).all() and np.isfinite(scales).all()):
        raise InputError("market", "is too extreme for a constrained answer: the figures overflow")
    return Table(problem, scales[kept], values)


def _steps(problem: Problem) -> list[_Step]:
    market, years, kept = problem.market, problem.step, 1.0 - problem.earnings_tax
    beta, beta_integral, _ = rate_integrals(float(market.mean_reversion), years)
    root, (on_rate, on_stock) = math.sqrt(years), problem.contributions.loadings
    steps, hazard = [], 0.0
    for left, (force, price) in enumerate(zip(problem.force, problem.price, strict=True), start=1):
        age, hazard = problem.retirement_age - left * years, hazard + force * years
        duration = rate_integrals(float(market.mean_reversion), (left - 1) * years)[0]
        steps.append(
            _Step(
                years=years,
                left=left,
                dying=-math.expm1(-force * years),
                dying_share=math.expm1(-force * years) / math.expm1(-hazard),
                price=float(price),
                loading=price / force,
                premium_share=float(problem.premium_share),
                growth=math.exp(problem.contributions.log_growth(age, age + years)),
                contribution_on_rate=_swing(on_rate * root),
                contribution_on_stock=_swing(on_stock * root),
                kept=kept,
                drift=(kept * market.long_run_rate - problem.asset_fee) * years,
                rate_price=float(market.rate_risk_price),
                stock_price=float(market.stock_risk_price),
                rate_decay=math.exp(-market.mean_reversion * years),
                rate_swing=market.rate_volatility * beta / root,
                rate_integral=beta,
                integral_swing=market.rate_volatility * beta_integral / root,
                hedge_lag=kept * market.rate_volatility * (duration * (beta - years) + beta_integral) / years,
            )
        )
    return steps


def _at_retirement(problem: Problem, grid: Grid) -> Floats:
    """N is 1 and H is 0 here, so the balance is the funding."""
    values = np.zeros(table_shape(grid)[1:])
    funding = grid.funding[:, None]
    values[..., MARGINAL] = np.maximum(1 - funding, 0)
    values[..., SURVIVOR_MEAN] = funding
    floors, ceilings = (limit[:, None, None, None] for limit in grid.layers)
    wanted = (1 - funding) * (1 - problem.price[0] / problem.force[0]) * (funding < 1)
    cover = np.clip(wanted, floors, ceilings)
    if problem.premium_share < np.inf:
        contribution = funding * grid.unpaid / (STRETCH_YEARS * (1 + 1e-9 - grid.unpaid))
        cover = np.minimum(cover, problem.premium_share * contribution / problem.price[0])
    values[..., DEATH_MEAN] = funding + cover
    return values


def _set_exposures(problem: Problem, grid: Grid, term: float, scales: Floats, values: Floats) -> None:
    """Fill in e*/N from m·N, by the chain rule from the grid's coordinates to (W, C, r)."""
    market, (on_rate, on_stock) = problem.market, problem.contributions.loadings
    marginal = np.maximum(values[..., MARGINAL], 0.0)
    by_rate = np.gradient(marginal, grid.rates[1] - grid.rates[0], axis=1)
    by_funding = np.gradient(marginal, grid.funding, axis=2)
    by_unpaid = np.gradient(marginal, grid.unpaid, axis=3)
    funding, unpaid = grid.funding[:, None], grid.unpaid
    secure_slope, annuity_slope = (
        (scales[:, [first + 1]] + 2 * scales[:, [first + 2]] * grid.rates)[:, :, None, None]
        for first in (0, 3)
    )
    shrink = max(term, 1e-9) / (term + STRETCH_YEARS)  # H / H′
    spread = 1 - unpaid + unpaid * shrink
    curvature = np.maximum(by_unpaid * (unpaid * spread / funding) - by_funding, 0.0) + _CAUTION
    by_funding = np.minimum(by_funding, 0.0) - _CAUTION
    by_contribution = unpaid * (by_funding * (funding * shrink / spread) + by_unpaid * (1 - unpaid))
    by_rate += by_contribution * annuity_slope - (by_funding * funding + marginal) * secure_slope
    rate_pull = (
        marginal * market.rate_risk_price + by_contribution * on_rate - market.rate_volatility * by_rate
    )
    stock_pull = marginal * market.stock_risk_price + by_contribution * on_stock
    for field, pull in (RATE_EXPOSURE, rate_pull), (STOCK_EXPOSURE, stock_pull):
        values[..., field] = np.clip(pull / curvature, -_MOST_EXPOSURE, _MOST_EXPOSURE)


@inline
def _swing(deviation: float) -> float:
    """The a for which 1 ± a has the variance of a lognormal with this log deviation and a mean of 1."""
    return min(max(deviation * (1 + 0.25 * deviation * deviation), -0.9), 0.9)


@kernel
def _step_back(
    step: _Step,
    assets: Assets,
    grid: Grid,
    floors: Floats,
    ceilings: Floats,
    scales: Floats,
    later: Floats,
    planes: Floats,
    earlier: Floats,
) -> None:
    """`later` and `earlier` are (layers, rates, funding, unpaid, FIELDS). `planes` is workspace."""
    years, half, root = step.years, step.years / 2, math.sqrt(step.years)
    fundings, unpaids, rates = grid.funding, grid.unpaid, grid.rates
    source, target, size = later.reshape(-1), planes.reshape(-1), planes.size // 2
    later_term = (step.left - 1) * years
    shrink = (later_term + years) / (later_term + years + STRETCH_YEARS)
    for layer in range(len(floors)):
        floor, ceiling = floors[layer], ceilings[layer]
        for k in range(len(rates)):
            # The next rate depends on the first shock alone, so the later step is read at its two values once.
            for side in range(2):
                first, weights = rate_weights(
                    rates, rates[k] * step.rate_decay - (2 * side - 1) * step.rate_swing
                )
                for i in range(size):
                    target[np.uint64(side * size + i)] = 0.0
                for j in range(min(len(rates), 4)):
                    start, weight = (layer * len(rates) + first + j) * size, weights[j]
                    for i in range(size):
                        target[np.uint64(side * size + i)] += weight * source[np.uint64(start + i)]
            ahead = (
                secure_at(scales, step.left - 1, layer, rates[k] * step.rate_decay + step.rate_swing),
                secure_at(scales, step.left - 1, layer, rates[k] * step.rate_decay - step.rate_swing),
            )
            secure, annuity = secure_at(scales, step.left, layer, rates[k])
            annuity *= step.left * years
            drift = step.drift + step.kept * rates[k] * step.rate_integral
            cash_swing = -step.kept * step.integral_swing

            for i in range(len(fundings)):
                for j in range(len(unpaids)):
                    to_come = (
                        fundings[i] * secure * unpaids[j] * shrink / (1 - unpaids[j] + unpaids[j] * shrink)
                    )
                    balance, contribution = max(fundings[i] * secure - to_come, 0.0), to_come / annuity
                    node = later[layer, k, i, j]
                    middle = balance + contribution * half

                    wanted = 1 - middle - step.loading * max(node[MARGINAL], 0.0) / secure
                    most = ceiling
                    payable = (balance / years + contribution) / step.price
                    if step.premium_share < math.inf:
                        most = min(most, step.premium_share * contribution / step.price)
                    cover = min(max(wanted, floor), most, payable)
                    margin = min(wanted - floor if floor > 0 else 1.0, min(most, payable) - wanted)
                    free = min(max(margin / _BINDING_WIDTH + 0.5, 0.0), 1.0)
                    premium = step.price * cover
                    middle = max(middle - premium * half, 0.0)

                    bond, stock = best_weights(
                        assets,
                        node[RATE_EXPOSURE] * secure + step.hedge_lag * middle,
                        node[STOCK_EXPOSURE] * secure,
                        balance + contribution * half,
                        to_come - min(contribution * half, to_come),
                    )
                    on_rate = bond * assets.bond_on_rate + stock * assets.stock_on_rate
                    on_stock = stock * assets.stock_on_own
                    excess = (on_rate * step.rate_price + on_stock * step.stock_price) * years
                    mean_return = exp(drift + excess + cash_swing * (on_rate * root + cash_swing / 2))
                    rate_swing, stock_swing = _swing(on_rate * root + cash_swing), _swing(on_stock * root)

                    marginal = survivor = survivor_square = death = death_square = premiums = 0.0
                    for outcome in range(4):
                        side = outcome >> 1
                        first_shock, second_shock = 2.0 * side - 1, 2.0 * (outcome & 1) - 1
                        gain = mean_return * (1 + rate_swing * first_shock) * (1 + stock_swing * second_shock)
                        paid = contribution * step.growth * (1 + step.contribution_on_rate * first_shock)
                        paid *= 1 + step.contribution_on_stock * second_shock
                        next_secure, next_annuity = ahead[side]
                        next_balance = max(middle * gain + (paid - premium) * half, 0.0)
                        total = next_balance + paid * next_annuity * later_term
                        stretched = paid * next_annuity * (later_term + STRETCH_YEARS)
                        row, by_row = cubic(fundings, min(total / next_secure, fundings[-1]))
                        column, by_column = cubic(unpaids, stretched / (next_balance + stretched + 1e-300))
                        m = s = sv = d = dv = p = 0.0
                        for a in range(4):
                            at = side * size + ((row + a) * len(unpaids) + column) * FIELDS
                            for c in range(4):
                                weight, here = by_row[a] * by_column[c], at + c * FIELDS
                                m += weight * target[np.uint64(here + MARGINAL)]
                                s += weight * target[np.uint64(here + SURVIVOR_MEAN)]
                                sv += weight * target[np.uint64(here + SURVIVOR_VARIANCE)]
                                d += weight * target[np.uint64(here + DEATH_MEAN)]
                                dv += weight * target[np.uint64(here + DEATH_VARIANCE)]
                                p += weight * target[np.uint64(here + FREE_PREMIUMS)]
                        marginal += 0.25 * gain * m / next_secure
                        survivor += 0.25 * s
                        survivor_square += 0.25 * (sv + s * s)
                        death += 0.25 * d
                        death_square += 0.25 * (dv + d * d)
                        premiums += 0.25 * p * next_secure

                    benefit = middle * (1 + mean_return) / 2 + cover
                    marginal = step.dying * max(1 - benefit, 0.0) + (1 - step.dying) * marginal
                    now, then = step.dying_share, 1 - step.dying_share
                    node = earlier[layer, k, i, j]
                    node[MARGINAL] = max(marginal, 0.0) * secure
                    node[SURVIVOR_MEAN] = survivor
                    node[SURVIVOR_VARIANCE] = max(survivor_square - survivor * survivor, 0.0)
                    node[DEATH_MEAN] = now * benefit + then * death
                    node[DEATH_VARIANCE] = then * (
                        max(death_square - death**2, 0.0) + now * (benefit - death) ** 2
                    )
                    node[FREE_PREMIUMS] = (free * premium * years + premiums * exp(-drift)) / secure

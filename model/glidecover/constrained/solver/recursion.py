"""Dynamic programming: minimise the expected loss of the problem's objective, back from retirement.

The recursion carries the marginal worth m = −½ ∂V/∂W in place of the least expected loss V. By the envelope theorem

    m = P(death in the step) · (the marginal worth of the death benefit) + P(survival) · E[R · m′]

where R is the account's return. The choice (see `choice`) then needs only first differences of m. Each step
is taken exactly in (W, C, r), over the outcomes in `shocks`, and lands between the next step's nodes, which are read
by cubic interpolation. The payout's mean and variance go back the same way, by the law of total variance.
"""

import math
from collections.abc import Iterator

import numpy as np
from numpy.polynomial.polynomial import polyval

from glidecover.arrays import Floats
from glidecover.assumptions.market import rate_integrals
from glidecover.constrained.solver.choice import Assets
from glidecover.constrained.solver.exposures import set_exposures
from glidecover.constrained.solver.grid import STRETCH_YEARS, Grid, grid_for
from glidecover.constrained.solver.percentiles import Chances, carry_back, chances_at_retirement, summarise
from glidecover.constrained.solver.problem import LEAST_LOADING, Problem
from glidecover.constrained.solver.secure import ANNUITY, SECURE, secure_scales
from glidecover.constrained.solver.stepping import Stage, Step, rate_after, step_back
from glidecover.constrained.solver.table import (
    DEATH_MEAN,
    MARGINAL,
    SURVIVOR_MEAN,
    SURVIVOR_VARIANCE,
    Table,
    percentiles_shape,
    table_shape,
)
from glidecover.errors import InputError


def solve(problem: Problem) -> Table:
    """Solve the problem's table. Raises InputError where the assumptions are so extreme that the figures overflow."""
    grid = grid_for(problem)
    with np.errstate(all="ignore"):
        scales = secure_scales(problem, grid)
        kept = np.rint(grid.terms / problem.step).astype(int).tolist()
        values = np.empty(table_shape(grid), dtype=np.float32)
        percentiles = np.empty(percentiles_shape(problem), dtype=np.float32)
        for left, (nodes, chances) in enumerate(_back_from_retirement(problem, grid, scales)):
            if left in kept:
                values[kept.index(left)] = nodes
                if percentiles.size:
                    _keep_percentiles(grid, nodes, chances, percentiles[kept.index(left)])
    if not all(np.isfinite(figures).all() for figures in (values, scales, percentiles)):
        raise InputError("market", "is too extreme for a constrained answer: the figures overflow")
    return Table(problem, scales[kept], values, percentiles)


def _back_from_retirement(problem: Problem, grid: Grid, scales: Floats) -> Iterator[tuple[Floats, Chances]]:
    """Every node's fields and chances at retirement, and then one step earlier each time. The arrays are reused.

    There are no chances unless the objective keeps percentiles.
    """
    objective, shocks = problem.objective, problem.shocks
    layers, *others, _ = table_shape(grid)[1:]
    tracked = layers * objective.keeps_percentiles
    outcomes = shocks.outcomes(problem.contributions, problem.step)
    stage = Stage(
        grid,
        Assets.of(problem),
        *objective.cover_limits(*grid.layers),
        scales=scales,
        rate_shocks=shocks.rate_shocks,
        outcomes=outcomes,
        landings=np.empty((tracked, *others, len(outcomes), 2)),
    )
    later, chances = _at_retirement(problem, stage), chances_at_retirement(grid, tracked)
    earlier, earlier_chances, benefit = (
        np.zeros_like(later),
        np.empty_like(chances),
        np.empty(later.shape[:-1]),
    )
    set_exposures(problem, grid, 0.0, scales[0], later)
    yield later, chances
    for step in _steps(problem):
        secure = np.exp(polyval(grid.rates, scales[step.left, :, SECURE:ANNUITY].T))[:, :, None, None]
        wanted = objective.benefit_worth(step.loading * np.maximum(later[..., MARGINAL], 0.0) / secure)
        step_back(step, stage, later, np.ascontiguousarray(wanted), earlier, benefit)
        worth = step.dying * objective.worth_at_death(benefit) + (1 - step.dying) * earlier[..., MARGINAL]
        earlier[..., MARGINAL] = np.maximum(worth, 0.0) * secure
        set_exposures(problem, grid, step.left * problem.step, scales[step.left], earlier)
        if tracked:
            next_rates = rate_after(step, grid.rates[:, None], stage.rate_shocks)
            carry_back(grid, outcomes, next_rates, stage.landings, chances, earlier_chances)
        later, earlier, chances, earlier_chances = earlier, later, earlier_chances, chances
        yield later, chances


def _keep_percentiles(grid: Grid, nodes: Floats, chances: Chances, percentiles: Chances) -> None:
    means, variances = (nodes[..., field].ravel() for field in (SURVIVOR_MEAN, SURVIVOR_VARIANCE))
    summarise(
        grid.funding, chances.reshape(len(means), -1), means, variances, percentiles.reshape(len(means), -1)
    )


def _steps(problem: Problem) -> list[Step]:
    market, years, kept = problem.market, problem.step, 1.0 - problem.earnings_tax
    beta, beta_integral, _ = rate_integrals(float(market.mean_reversion), years)
    root = math.sqrt(years)
    steps, hazard = [], 0.0
    for left, (force, price) in enumerate(zip(problem.force, problem.price, strict=True), start=1):
        age, hazard = problem.retirement_age - left * years, hazard + force * years
        duration = rate_integrals(float(market.mean_reversion), (left - 1) * years)[0]
        steps.append(
            Step(
                years=years,
                left=left,
                dying=-math.expm1(-force * years),
                dying_share=math.expm1(-force * years) / math.expm1(-hazard),
                price=float(price),
                loading=max(price / force, LEAST_LOADING),
                premium_share=float(problem.premium_share),
                growth=math.exp(problem.contributions.log_growth(age, age + years)),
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


def _at_retirement(problem: Problem, stage: Stage) -> Floats:
    """Every node's fields at retirement, where N is 1 and H is 0, so that the balance is the funding."""
    grid, objective = stage.grid, problem.objective
    values = np.zeros(table_shape(grid)[1:])
    funding = grid.funding[:, None]
    floors, least, most = (
        by_layer[:, None, None, None] for by_layer in (grid.layers[0], stage.least_cover, stage.most_cover)
    )
    values[..., MARGINAL] = worth = np.maximum(objective.worth_at_retirement(funding, floors), 0.0)
    values[..., SURVIVOR_MEAN] = funding
    loading = max(problem.price[0] / problem.force[0], LEAST_LOADING)
    cover = np.clip(objective.benefit_worth(loading * worth) - funding, least, most)
    if problem.premium_share < np.inf:
        contribution = funding * grid.unpaid / (STRETCH_YEARS * (1 + 1e-9 - grid.unpaid))
        cover = np.minimum(cover, problem.premium_share * contribution / problem.price[0])
    values[..., DEATH_MEAN] = funding + cover
    return values

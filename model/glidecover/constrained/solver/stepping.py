"""One step of the recursion in `solver`, for every node of the grid."""

import math
from typing import Any, NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.compiled import exp, kernel, shared, spliced
from glidecover.constrained.solver import table as field
from glidecover.constrained.solver.choice import Assets, best_weights
from glidecover.constrained.solver.grid import STRETCH_YEARS, Grid, cubic, read_at_rate
from glidecover.constrained.solver.interpolation import FIELDS, interpolate_table
from glidecover.constrained.solver.secure import secure_at
from glidecover.constrained.solver.shocks import Outcome, swing
from glidecover.records import Records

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
    kept: float  # 1 − earnings tax
    drift: float  # the log return of cash at the long-run rate, after tax and fees
    rate_price: float
    stock_price: float
    rate_decay: float
    rate_swing: float
    rate_integral: float  # β(years)
    integral_swing: float
    hedge_lag: float  # the exposure that hedges 1 through the step, less that which hedges it at its end


class Stage(NamedTuple):
    """What is the same at every step."""

    grid: Grid
    assets: Assets
    least_cover: Floats  # this and the next are by layer
    most_cover: Floats
    scales: Floats  # see `secure_scales`
    rate_shocks: Floats
    outcomes: Records  # see `shocks.Outcome`
    landings: Floats  # each step leaves here where each outcome leads from each node, unless it is empty


class _Move(NamedTuple):
    """What a node's choice does to the account over the step. Flows are a year's."""

    invested: float
    contribution: float
    premium: float
    mean_return: float  # gross
    rate_swing: float  # of the return
    stock_swing: float


_MOVE_FIELDS = len(_Move._fields)


class _Expected(NamedTuple):
    """The carried fields, averaged over the step's outcomes for a member who lives through it, in units of γ."""

    marginal: float
    survivor_mean: float
    survivor_variance: float
    death_mean: float
    death_variance: float
    free_premiums: float


@shared
def rate_after(step: Step, rate: Any, shock: Any) -> Any:
    """The short rate at the end of the step, less the long-run rate. A positive shock lowers it."""
    return rate * step.rate_decay - step.rate_swing * shock


@kernel
def step_back(
    step: Step, stage: Stage, later: Floats, wanted: Floats, earlier: Floats, benefit: Floats
) -> None:
    """Fill `earlier` from `later`, given the death benefit that each node has `wanted`.

    `later` and `earlier` are (layers, rates, funding, unpaid, FIELDS), and the other two lack the last axis. The
    marginal worth in `earlier` is left as that of a survivor, not yet times N, and `benefit` as what a death would pay.
    """
    grid, half, term = stage.grid, step.years / 2, step.left * step.years
    fundings, unpaids, shrink = grid.funding, grid.unpaid, term / (term + STRETCH_YEARS)
    points, landed = len(stage.rate_shocks), np.empty((len(stage.outcomes), 2))
    planes, secure_ahead, annuity_ahead = (
        np.empty(points * later[0, 0].size),
        np.empty(points),
        np.empty(points),
    )
    # Each plane takes two passes, since a processor overlaps short loops better than a long one. The first leaves here
    # each node's move, then its cover and how free that is.
    chosen = np.empty((len(fundings), len(unpaids), _MOVE_FIELDS + 2))
    for plane in range(len(later) * len(grid.rates)):
        layer, k = divmod(plane, len(grid.rates))
        rate, least, most = grid.rates[k], stage.least_cover[layer], stage.most_cover[layer]
        # The next rate depends on the rate's shock alone, so the layer is read at each value once for all nodes.
        for point in range(points):
            next_rate = rate_after(step, rate, stage.rate_shocks[point])
            read_at_rate(later, layer, grid.rates, next_rate, planes, point)
            secure_ahead[point], annuity_ahead[point] = secure_at(
                stage.scales, step.left - 1, layer, next_rate
            )
        secure, annuity = secure_at(stage.scales, step.left, layer, rate)
        drift = step.drift + step.kept * rate * step.rate_integral
        for i in range(len(fundings)):
            for j in range(len(unpaids)):
                resources = fundings[i] * secure
                to_come = resources * unpaids[j] * shrink / (1 - unpaids[j] + unpaids[j] * shrink)
                balance, contribution = max(resources - to_come, 0.0), to_come / (annuity * term)
                cover, free = _best_cover(step, least, most, balance, contribution, wanted[layer, k, i, j])
                premium = step.price * cover
                invested = max(balance + (contribution - premium) * half, 0.0)
                bond, stock = best_weights(
                    stage.assets,
                    later[layer, k, i, j, field.RATE_EXPOSURE] * secure + step.hedge_lag * invested,
                    later[layer, k, i, j, field.STOCK_EXPOSURE] * secure,
                    balance + contribution * half,
                    max(to_come - contribution * half, 0.0),
                )
                move = _move(step, stage.assets, drift, bond, stock, invested, contribution, premium)
                for number, figure in enumerate(move):
                    chosen[i, j, number] = figure
                chosen[i, j, _MOVE_FIELDS], chosen[i, j, _MOVE_FIELDS + 1] = cover, free
        for i in range(len(fundings)):
            for j in range(len(unpaids)):
                at = chosen[i, j]
                move = _Move(at[0], at[1], at[2], at[3], at[4], at[5])
                cover, free = at[_MOVE_FIELDS], at[_MOVE_FIELDS + 1]
                invested, premium = move.invested, move.premium
                ahead = _expected(
                    step, stage.outcomes, fundings, unpaids, planes, secure_ahead, annuity_ahead, move, landed
                )
                if len(stage.landings):
                    for number in range(len(landed)):
                        stage.landings[layer, k, i, j, number, 0] = landed[number, 0]
                        stage.landings[layer, k, i, j, number, 1] = landed[number, 1]

                paid_on_death = benefit[layer, k, i, j] = invested * (1 + move.mean_return) / 2 + cover
                now, gap, node = step.dying_share, paid_on_death - ahead.death_mean, earlier[layer, k, i, j]
                node[field.MARGINAL] = ahead.marginal
                node[field.SURVIVOR_MEAN] = ahead.survivor_mean
                node[field.SURVIVOR_VARIANCE] = ahead.survivor_variance
                node[field.DEATH_MEAN] = ahead.death_mean + now * gap
                node[field.DEATH_VARIANCE] = (1 - now) * (ahead.death_variance + now * gap * gap)
                node[field.FREE_PREMIUMS] = (
                    free * premium * step.years + ahead.free_premiums * exp(-drift)
                ) / secure


@spliced
def _best_cover(
    step: Step, floor: float, ceiling: float, balance: float, contribution: float, wanted_benefit: float
) -> tuple[float, float]:
    """The cover, and how far it is free of every limit, from 0 to 1."""
    wanted = wanted_benefit - balance - contribution * step.years / 2
    most = min(ceiling, (balance / step.years + contribution) / step.price)
    if step.premium_share < math.inf:
        most = min(most, step.premium_share * contribution / step.price)
    margin = min(wanted - floor if floor > 0 else 1.0, most - wanted)
    return min(max(wanted, floor), most), min(max(margin / _BINDING_WIDTH + 0.5, 0.0), 1.0)


@spliced
def _move(
    step: Step,
    assets: Assets,
    drift: float,
    bond: float,
    stock: float,
    invested: float,
    contribution: float,
    premium: float,
) -> _Move:
    root, cash_swing = math.sqrt(step.years), -step.kept * step.integral_swing
    on_rate, on_stock = bond * assets.bond_on_rate + stock * assets.stock_on_rate, stock * assets.stock_on_own
    excess = (on_rate * step.rate_price + on_stock * step.stock_price) * step.years
    mean_return = exp(drift + excess + cash_swing * (on_rate * root + cash_swing / 2))
    return _Move(
        invested,
        contribution,
        premium,
        mean_return,
        swing(on_rate * root + cash_swing),
        swing(on_stock * root),
    )


@spliced
def _expected(
    step: Step,
    outcomes: Records,
    fundings: Floats,
    unpaids: Floats,
    planes: Floats,
    secure_ahead: Floats,
    annuity_ahead: Floats,
    move: _Move,
    landed: Floats,
) -> _Expected:
    """Average the later fields over the step's outcomes, and leave each one's funding and unpaid share in `landed`.

    `secure_ahead` and `annuity_ahead` are N and H / term at each next rate.
    """
    later_term = (step.left - 1) * step.years
    marginal = survivor = survivor_square = death = death_square = premiums = 0.0
    for number in range(len(outcomes)):
        outcome: Outcome = outcomes[number]
        point, chance = outcome.rate_point, outcome.chance
        gain = (
            move.mean_return
            * (1 + move.rate_swing * outcome.rate_shock)
            * (1 + move.stock_swing * outcome.stock_shock)
        )
        paid, secure, annuity = (
            move.contribution * step.growth * outcome.pay,
            secure_ahead[point],
            annuity_ahead[point],
        )
        balance = max(move.invested * gain + (paid - move.premium) * step.years / 2, 0.0)
        stretched = paid * annuity * (later_term + STRETCH_YEARS)
        funding = landed[number, 0] = min((balance + paid * annuity * later_term) / secure, fundings[-1])
        unpaid = landed[number, 1] = stretched / (balance + stretched + TINY)
        (row, by_row), (column, by_column) = cubic(fundings, funding), cubic(unpaids, unpaid)
        start = ((point * len(fundings) + row) * len(unpaids) + column) * FIELDS
        sums = interpolate_table(planes, start, (0, len(unpaids) * FIELDS), (1.0,), by_row, by_column)
        worth, free = sums[field.MARGINAL], sums[field.FREE_PREMIUMS]
        living, living_variance = sums[field.SURVIVOR_MEAN], sums[field.SURVIVOR_VARIANCE]
        dead, dead_variance = sums[field.DEATH_MEAN], sums[field.DEATH_VARIANCE]
        marginal += chance * gain * worth / secure
        survivor += chance * living
        survivor_square += chance * (living_variance + living * living)
        death += chance * dead
        death_square += chance * (dead_variance + dead * dead)
        premiums += chance * free * secure
    survivor_variance, death_variance = survivor_square - survivor * survivor, death_square - death * death
    return _Expected(
        marginal, survivor, max(survivor_variance, 0.0), death, max(death_variance, 0.0), premiums
    )

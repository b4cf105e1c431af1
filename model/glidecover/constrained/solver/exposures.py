"""The exposure to each shock that a node would take with no limits, which is e* in `choice`."""

from functools import lru_cache

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import loop
from glidecover.constrained.solver.grid import STRETCH_YEARS, Grid
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.secure import ANNUITY, SECURE
from glidecover.constrained.solver.table import MARGINAL, RATE_EXPOSURE, STOCK_EXPOSURE

# Above the goal the loss is flat and every strategy is as good as any other. This much aversion to the
# variance of funding, beside about 1 below the goal, picks the safest of them, and smoothly.
_CAUTION = 0.01
# Far more than any balance can hold. It keeps one wild node from spoiling the interpolation around it.
_MOST_EXPOSURE = 4.0


def set_exposures(problem: Problem, grid: Grid, term: float, scales: Floats, values: Floats) -> None:
    """Fill in e*/N from m·N, which is never negative, by the chain rule from the grid's axes to (W, C, r)."""
    market = problem.market
    risks = (
        market.rate_risk_price,
        market.stock_risk_price,
        market.rate_volatility,
        *problem.contributions.loadings,
    )
    rates, funding, unpaid = (
        _differences(nodes.tobytes()) for nodes in (grid.rates, grid.funding, grid.unpaid)
    )
    _fill_exposures(
        grid,
        tuple(map(float, risks)),
        float(term),
        np.ascontiguousarray(scales),
        rates,
        funding,
        unpaid,
        values,
    )


@lru_cache(maxsize=32)
def _differences(content: bytes) -> Floats:
    """(nodes, 3): the weights of each node and its two neighbours in the slope there. An end has one neighbour."""
    nodes = np.frombuffer(content)
    weights, places = (
        np.pad(np.gradient(np.eye(len(nodes)), nodes, axis=0), ((0, 0), (1, 1))),
        np.arange(len(nodes)),
    )
    return np.stack([weights[places, places + shift] for shift in range(3)], axis=1)


@loop
def _fill_exposures(
    grid: Grid,
    risks: tuple[float, ...],
    term: float,
    scales: Floats,
    along_rates: Floats,
    along_funding: Floats,
    along_unpaid: Floats,
    values: Floats,
) -> None:
    rate_price, stock_price, rate_volatility, on_rate, on_stock = risks
    layers, rates, fundings, unpaids, _ = values.shape
    shrink = max(term, 1e-9) / (term + STRETCH_YEARS)  # H / H′
    for plane in range(layers * rates):
        layer, k = divmod(plane, rates)
        secure_slope = scales[layer, SECURE + 1] + 2 * scales[layer, SECURE + 2] * grid.rates[k]
        annuity_slope = scales[layer, ANNUITY + 1] + 2 * scales[layer, ANNUITY + 2] * grid.rates[k]
        for node in range(fundings * unpaids):
            i, j = divmod(node, unpaids)
            by_rate = by_funding = by_unpaid = 0.0
            for side in range(3):
                near_k, near_i = min(max(k + side - 1, 0), rates - 1), min(max(i + side - 1, 0), fundings - 1)
                near_j = min(max(j + side - 1, 0), unpaids - 1)
                by_rate += along_rates[k, side] * values[layer, near_k, i, j, MARGINAL]
                by_funding += along_funding[i, side] * values[layer, k, near_i, j, MARGINAL]
                by_unpaid += along_unpaid[j, side] * values[layer, k, i, near_j, MARGINAL]
            marginal, funding, unpaid = values[layer, k, i, j, MARGINAL], grid.funding[i], grid.unpaid[j]
            spread = 1 - unpaid + unpaid * shrink
            curvature = max(by_unpaid * (unpaid * spread / funding) - by_funding, 0.0) + _CAUTION
            by_funding = min(by_funding, 0.0) - _CAUTION
            by_contribution = unpaid * (by_funding * (funding * shrink / spread) + by_unpaid * (1 - unpaid))
            by_rate += by_contribution * annuity_slope - (by_funding * funding + marginal) * secure_slope
            rate_pull = marginal * rate_price + by_contribution * on_rate - rate_volatility * by_rate
            stock_pull = marginal * stock_price + by_contribution * on_stock
            values[layer, k, i, j, RATE_EXPOSURE] = min(
                max(rate_pull / curvature, -_MOST_EXPOSURE), _MOST_EXPOSURE
            )
            values[layer, k, i, j, STOCK_EXPOSURE] = min(
                max(stock_pull / curvature, -_MOST_EXPOSURE), _MOST_EXPOSURE
            )

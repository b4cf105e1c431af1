"""The distribution of a survivor's balance at retirement, from every node of a table.

The solver carries back the chance of ending below each of many thresholds, which are the nodes of funding. Chances mix
exactly over a step's outcomes, but they interpolate poorly, so the table keeps percentiles in their place.
"""

import math
from statistics import NormalDist

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats
from glidecover.compiled import helper, kernel
from glidecover.constrained.solver.grid import Grid, cubic, read_at_rate
from glidecover.constrained.solver.shocks import Outcome
from glidecover.records import Records

Chances = NDArray[np.float32]

PERCENTS = (1, 5, 10, 25, 50, 75, 95)
# What a node holds: the percentiles, and the mean of the worst 5% of balances.
P1, P5, P10, P25, P50, P75, P95, WORST_MEAN = range(8)

_RANKS = tuple(percent / 100 for percent in PERCENTS)
# The worst 5% are averaged over the middles of five equal parts.
_WORST_RANKS = (0.005, 0.015, 0.025, 0.035, 0.045)
_NORMAL_FIGURES = (*map(NormalDist().inv_cdf, _RANKS), -NormalDist().pdf(NormalDist().inv_cdf(0.05)) / 0.05)
# Chances are interpolated as log odds, which suits the tails, and are first kept this far from 0 and 1.
_LEAST_CHANCE = 1e-4
# A distribution that spans fewer cells than this, by its standard deviation, is too narrow for the thresholds to show
# its shape. It is blended into a normal one.
_RESOLVED_CELLS = 0.7


def chances_at_retirement(grid: Grid, layers: int) -> Chances:
    """The chances as (layers, rates, funding, unpaid, thresholds). A balance at a threshold is half below it."""
    below = (1 + np.sign(grid.funding - grid.funding[:, None])) / 2
    shape = layers, len(grid.rates), len(grid.funding), len(grid.unpaid), len(grid.funding)
    return np.broadcast_to(below[:, None, :], shape).astype(np.float32, order="C")


@kernel
def carry_back(
    grid: Grid, outcomes: Records, next_rates: Floats, landings: Floats, later: Chances, earlier: Chances
) -> None:
    """Fill `earlier` with the chances one step before `later`.

    `next_rates` is (rates, points), and `landings` gives the funding and the unpaid share that each outcome leads to
    from each node, as (layers, rates, funding, unpaid, outcomes, 2).
    """
    layers, rates, rows, columns, count = later.shape
    size, points = rows * columns * count, next_rates.shape[1]
    target, planes = earlier.reshape(-1), np.empty(points * size, dtype=np.float32)
    for plane in range(layers * rates):
        layer, k = divmod(plane, rates)
        for point in range(points):
            read_at_rate(later, layer, grid.rates, next_rates[k, point], planes, point)
        target[plane * size : (plane + 1) * size] = 0.0
        for node in range(rows * columns):
            i, j = divmod(node, columns)
            into = np.uint64(plane * size + node * count)
            for number in range(len(outcomes)):
                outcome: Outcome = outcomes[number]
                row, by_row = cubic(grid.funding, landings[layer, k, i, j, number, 0])
                column, by_column = cubic(grid.unpaid, landings[layer, k, i, j, number, 1])
                for a in range(4):
                    at = np.uint64(outcome.rate_point * size + ((row + a) * columns + column) * count)
                    share, apart = outcome.chance * by_row[a], np.uint64(count)
                    w0, w1 = np.float32(share * by_column[0]), np.float32(share * by_column[1])
                    w2, w3 = np.float32(share * by_column[2]), np.float32(share * by_column[3])
                    for threshold in range(count):
                        here = at + np.uint64(threshold)
                        target[into + np.uint64(threshold)] += (
                            w0 * planes[here]
                            + w1 * planes[here + apart]
                            + w2 * planes[here + apart + apart]
                            + w3 * planes[here + apart + apart + apart]
                        )
    # Far tails would decay into denormal numbers, which are a hundred times slower to work with.
    for place in range(len(target)):
        target[place] = target[place] if abs(target[place]) > 1e-12 else np.float32(0.0)


@kernel
def summarise(
    thresholds: Floats, chances: Chances, means: Floats, variances: Floats, figures: Chances
) -> None:
    """Fill `figures`, (nodes, 8), from `chances`, (nodes, thresholds), and each node's exact moments."""
    below = np.empty(len(thresholds))
    for node in range(len(chances)):
        highest = 0.0
        for k in range(len(below)):  # Cubic interpolation overshoots a little beside a steep rise.
            below[k] = highest = min(max(highest, chances[node, k]), 1.0)
        mean, sd = means[node], math.sqrt(max(variances[node], 0.0))
        cell = min(np.searchsorted(thresholds, mean), len(below) - 1)
        width = thresholds[max(cell, 1)] - thresholds[max(cell, 1) - 1]
        resolved = min(sd / (_RESOLVED_CELLS * width), 1.0) ** 2
        worst = 0.0
        for rank in _WORST_RANKS:
            worst += _balance_at(thresholds, below, rank) / len(_WORST_RANKS)
        for figure in range(WORST_MEAN + 1):
            found = worst if figure == WORST_MEAN else _balance_at(thresholds, below, _RANKS[figure])
            figures[node, figure] = resolved * found + (1 - resolved) * max(
                mean + _NORMAL_FIGURES[figure] * sd, 0.0
            )


@helper
def _log_odds(chance: float) -> float:
    kept = min(max(chance, _LEAST_CHANCE), 1 - _LEAST_CHANCE)
    return math.log(kept / (1 - kept))


@helper
def _balance_at(thresholds: Floats, below: Floats, rank: float) -> float:
    k = 1
    while k < len(below) - 1 and below[k] < rank:
        k += 1
    low, high = _log_odds(below[k - 1]), _log_odds(below[k])
    along = (
        min(max((_log_odds(rank) - low) / (high - low), 0.0), 1.0) if high > low else 1.0 * (below[k] < rank)
    )
    return float(thresholds[k - 1] + along * (thresholds[k] - thresholds[k - 1]))

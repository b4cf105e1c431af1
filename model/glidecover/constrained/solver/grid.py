"""A table's axes, and interpolation along them.

The state (W, C, r) is held in coordinates in which the answer is nearly a polynomial, so that few nodes
are enough. With N the balance that would secure the aspiration and H the worth of a contribution of 1:

    funding = (W + C·H) / N        1 where the aspiration is just secure
    unpaid  = C·H′ / (W + C·H′)    roughly, the share of the member's resources that is still to be paid in

H′ is H stretched by a few years. Without that, every member would end at an unpaid share of 0, where the grid
could not tell the contributions on which a cap on premiums depends.

N and H carry most of the short rate's effect, so three rates are enough unless mean reversion is slow.

The objective supplies the nodes of both, and the layers.
"""

import math
from bisect import bisect
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats
from glidecover.assumptions.market import Market, rate_integrals
from glidecover.assumptions.mortality.protocol import OLDEST_AGE
from glidecover.compiled import helper, inline, spliced
from glidecover.constrained.solver.problem import Problem

# What H′ adds to the term of H: enough to spread members in their last years over several nodes.
STRETCH_YEARS = 4.0
# The years to retirement at which the table is kept. The strategy changes fastest in the last few.
_EARLY_TERMS = (0, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 6)
_LATER_TERMS_APART = 2.0

# Rates span this many standard deviations each side of the long-run rate, which holds 97% of paths.
_RATE_DEVIATIONS = 2.2
# They span at least this far each side, so that today's rate is on the grid even in a calm market.
_LEAST_RATE_SPAN = 0.05
# A rate's *effect* is its distance from the long-run rate times the duration of a bond due at retirement. That is how
# far it moves the bond's log price. Neighbouring rates differ by at most this effect, so that interpolation holds.
_EFFECT_A_CELL = 0.6
# Each rate adds to the time of a solve, so there are at most this many each side of the long-run rate.
_MOST_RATES_A_SIDE = 3
# With so few rates, a wider grid than this would be too coarse to interpolate.
_WIDEST_EFFECT = 6.0
# Where likely rates have a wider effect than this, rare paths make up much of the payout's variance, and no grid of
# this size holds them. The promise is then approximate.
APPROXIMATE_EFFECT = 2.0
# Past this effect they make up much of its mean too, and the request is refused.
REFUSED_EFFECT = 7.0


class Grid(NamedTuple):
    """Rising nodes along each axis."""

    terms: Floats  # the years to retirement at which the table is kept
    ceilings: Floats
    floors: Floats
    rates: Floats  # less the long-run rate
    funding: Floats
    unpaid: Floats

    @property
    def layers(self) -> tuple[Floats, Floats]:
        """Each layer's floor and ceiling."""
        capped, floored = len(self.ceilings) - 1, len(self.floors)
        return np.r_[np.zeros(capped), self.floors], np.r_[
            self.ceilings[:-1], np.full(floored, self.ceilings[-1])
        ]


def rate_reach(market: Market, earnings_tax: float, term: float) -> tuple[float, float]:
    """How far the short rate strays in this many years, and the duration after tax of a bond of that term."""
    variance = rate_integrals(2.0 * market.mean_reversion, float(term))[0]
    duration = rate_integrals(float(market.mean_reversion), float(term))[0]
    return _RATE_DEVIATIONS * market.rate_volatility * math.sqrt(variance), duration * (1 - earnings_tax)


@lru_cache(maxsize=512)
def longest_term(market: Market, earnings_tax: float, effect: float) -> int:
    """The most whole years to retirement over which the short rate's reach has no more than this effect."""
    terms = range(1, OLDEST_AGE)
    return bisect(terms, effect, key=lambda term: math.prod(rate_reach(market, earnings_tax, term)))


def grid_for(problem: Problem) -> Grid:
    reach, duration = rate_reach(problem.market, problem.earnings_tax, problem.horizon)
    span = min(max(reach, _LEAST_RATE_SPAN), _WIDEST_EFFECT / duration)
    cells = min(math.ceil(span * duration / _EFFECT_A_CELL), _MOST_RATES_A_SIDE)
    terms = np.union1d(_EARLY_TERMS, np.arange(_EARLY_TERMS[-1], problem.horizon, _LATER_TERMS_APART))
    axes = (
        np.r_[terms[terms < problem.horizon], problem.horizon],
        problem.objective.ceilings,
        problem.objective.floors,
        np.linspace(-span, span, 2 * cells + 1),
        problem.objective.funding,
        problem.objective.unpaid,
    )
    cuts = problem.refinement
    return Grid(*(np.interp(np.arange((len(a) - 1) * cuts + 1) / cuts, np.arange(len(a)), a) for a in axes))


@inline
def cell_of(nodes: Floats, x: float) -> int:
    """The i with nodes[i] ≤ x < nodes[i + 1], or the nearest cell."""
    low, length = 0, len(nodes) - 1
    while length > 1:
        half = length >> 1
        low = low + half if nodes[low + half] <= x else low
        length -= half
    return low


@helper
def position(nodes: Floats, x: float) -> float:
    """Where x lies, counted in nodes, and no further out than the ends."""
    if len(nodes) == 1:
        return 0.0
    i = cell_of(nodes, x)
    return i + min(max(float((x - nodes[i]) / (nodes[i + 1] - nodes[i])), 0.0), 1.0)


@inline
def cubic(nodes: Floats, x: float) -> tuple[int, tuple[float, float, float, float]]:
    """The first of the four nodes around x, and their Lagrange weights. Needs four nodes."""
    first = min(max(cell_of(nodes, x) - 1, 0), len(nodes) - 4)
    return first, lagrange(x - nodes[first], x - nodes[first + 1], x - nodes[first + 2], x - nodes[first + 3])


@spliced
def lagrange(a: float, b: float, c: float, d: float) -> tuple[float, float, float, float]:
    """The weights of four nodes, at a point that lies so far past each."""
    ab, ac, ad, bc, bd, cd = b - a, c - a, d - a, c - b, d - b, d - c
    scale = 1.0 / (ab * ac * ad * bc * bd * cd)
    return (
        b * c * d * bc * bd * cd * scale,
        -a * c * d * ac * ad * cd * scale,
        a * b * d * ab * ad * bd * scale,
        -a * b * c * ab * ac * bc * scale,
    )


@inline
def rate_weights(rates: Floats, rate: float) -> tuple[int, tuple[float, float, float, float]]:
    """The first node and the weights for a rate, held near the grid. With three rates, the fourth weight is 0."""
    beyond = 0.5 * (rates[1] - rates[0])
    rate = min(max(rate, rates[0] - beyond), rates[-1] + beyond)
    if len(rates) > 3:
        return cubic(rates, rate)
    x = rate / rates[2]
    return 0, (0.5 * x * (x - 1), 1 - x * x, 0.5 * x * (x + 1), 0.0)


@spliced
def read_at_rate(
    values: NDArray[Any], layer: int, rates: Floats, rate: float, planes: NDArray[Any], point: int
) -> None:
    """Interpolate a whole layer of (layers, rates, ...) values at one rate, into one point's part of `planes`."""
    source, size = values.reshape(-1), values[0, 0].size
    first, weights = rate_weights(rates, rate)
    for i in range(size):
        planes[np.uint64(point * size + i)] = 0.0
    for j in range(min(len(rates), 4)):
        start, weight = (layer * len(rates) + first + j) * size, planes.dtype.type(weights[j])
        for i in range(size):
            planes[np.uint64(point * size + i)] += weight * source[np.uint64(start + i)]

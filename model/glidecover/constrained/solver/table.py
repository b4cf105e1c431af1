"""A solved table, and reading it between its nodes."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats
from glidecover.assumptions.contributions import Pay
from glidecover.compiled import exp, helper, spliced
from glidecover.constrained.solver.choice import Assets
from glidecover.constrained.solver.grid import (
    APPROXIMATE_EFFECT,
    Grid,
    cubic,
    grid_for,
    longest_term,
    position,
    rate_reach,
    rate_weights,
)
from glidecover.constrained.solver.interpolation import FIELDS, interpolate_table
from glidecover.constrained.solver.problem import Problem
from glidecover.constrained.solver.secure import ANNUITY, SECURE, scale_at

# What a node holds, in units of the aspiration. The account of a living member does not depend on the
# chance of death, so payouts given survival and given death let each member bring their own chance.
MARGINAL = 0  # m·N
SURVIVOR_MEAN = 1
SURVIVOR_VARIANCE = 2
DEATH_MEAN = 3
DEATH_VARIANCE = 4
FREE_PREMIUMS = 5  # the present value, over N, of premiums for cover that no limit set
RATE_EXPOSURE = 6  # e*/N
STOCK_EXPOSURE = 7
# A rate may lie beyond the grid by as much as moves the log price of the longest bond by this.
_HARMLESS_OVERSHOOT = 0.2
# It may also lie a tenth beyond, since interpolation in the rate reaches a little past the last node.
_RATE_MARGIN = 1.1


class TableArrays(NamedTuple):
    """A table as kernels take it."""

    values: NDArray[np.float32]  # flat, as is the next
    percentiles: NDArray[np.float32]
    scales: Floats
    grid: Grid
    assets: Assets
    pay: Pay
    discount_rate: float  # what cash earns at the long-run rate, after tax and fees
    step: float  # in years
    hazards: Floats  # the force of mortality, summed over each number of steps before retirement
    prices: Floats  # the price of cover, summed likewise


@dataclass(frozen=True, eq=False)
class Table:
    """The best choices, and the payouts that follow, at every node of a problem's grid."""

    problem: Problem
    scales: Floats  # (terms, layers, 6): see `secure_scales`
    values: NDArray[np.float32]  # (terms, layers, rates, funding, unpaid, FIELDS)
    percentiles: NDArray[np.float32]  # the same shape, or empty: see `percentiles`

    @cached_property
    def arrays(self) -> TableArrays:
        problem = self.problem
        return TableArrays(
            values=self.values.reshape(-1),
            percentiles=self.percentiles.reshape(-1),
            scales=self.scales,
            grid=grid_for(problem),
            assets=Assets.of(problem),
            pay=problem.contributions.pay,
            discount_rate=(1.0 - problem.earnings_tax) * problem.market.long_run_rate - problem.asset_fee,
            step=problem.step,
            hazards=np.cumsum(np.r_[0.0, problem.force] * problem.step),
            prices=np.cumsum(np.r_[0.0, problem.price] * problem.step),
        )

    @cached_property
    def _trusted_range(self) -> tuple[float, int]:
        """The furthest short rate from the long-run rate, and the most years to retirement, that it answers well."""
        market, tax = self.problem.market, self.problem.earnings_tax
        overshoot = _HARMLESS_OVERSHOOT / rate_reach(market, tax, self.problem.horizon)[1]
        return _RATE_MARGIN * float(self.arrays.grid.rates[-1]) + overshoot, longest_term(
            market, tax, APPROXIMATE_EFFECT
        )

    def trusted_years(self, short_rate: float) -> float:
        """The most years to retirement that it answers well, at this short rate."""
        furthest_rate, longest = self._trusted_range
        return float(longest if abs(short_rate - self.problem.market.long_run_rate) <= furthest_rate else 0)

    @property
    def size(self) -> int:
        """The memory that it takes, in bytes."""
        return self.values.nbytes + self.percentiles.nbytes

    def to_bytes(self) -> bytes:
        figures = (each.astype("<f4", copy=False).tobytes() for each in (self.values, self.percentiles))
        return b"".join([self.scales.astype("<f8").tobytes(), *figures])

    @classmethod
    def from_bytes(cls, problem: Problem, content: bytes | bytearray) -> "Table":
        """Read what `to_bytes` wrote. A bytearray is taken over, which saves a copy of tens of megabytes."""
        shape = table_shape(grid_for(problem))
        scales = np.frombuffer(content, "<f8", shape[0] * shape[1] * 6)
        figures = np.require(np.frombuffer(content, "<f4", offset=scales.nbytes), np.float32, ["A", "W"])
        values, percentiles = np.split(figures, [math.prod(shape)])
        return cls(
            problem,
            scales.astype(float).reshape(*shape[:2], 6),
            values.reshape(shape),
            percentiles.reshape(percentiles_shape(problem)),
        )


def percentiles_shape(problem: Problem) -> tuple[int, ...]:
    return table_shape(grid_for(problem)) if problem.objective.keeps_percentiles else (0,)


def table_shape(grid: Grid) -> tuple[int, ...]:
    return len(grid.terms), len(grid.layers[0]), len(grid.rates), len(grid.funding), len(grid.unpaid), FIELDS


class Location(NamedTuple):
    """Where a member stands on every axis of a table but funding and the unpaid share."""

    term: float  # the years to retirement
    time: float  # this and the next two are counted in nodes
    floor: float
    ceiling: float
    before: float  # what a parabola among the floors adds to the weights of the node before the cell
    after: float  # and of the cell's far end
    rate: float
    secure: float  # N
    annuity: float  # H


@helper
def layer_weight(layer: int, unlimited: int, at: Location) -> float:
    """One layer's weight in the interpolation. `unlimited` is the layer with neither a floor nor a ceiling.

    A floor and a ceiling bind in different states, so their effects add.
    """
    floor = layer - unlimited
    weight = max(1 - abs(floor - at.floor), 0.0) + max(1 - abs(layer - at.ceiling), 0.0) - (floor == 0)
    node = floor - int(at.floor)
    return weight + (node == -1) * at.before - (node == 0) * (at.before + at.after) + (node == 1) * at.after


@spliced
def _layers_near(grid: Grid, at: Location) -> range:
    """The layers that may have any weight."""
    unlimited = len(grid.ceilings) - 1
    return range(int(at.ceiling), unlimited + min(int(at.floor) + 2, len(grid.floors)))


@helper
def among_floors(grid: Grid, floor: float) -> tuple[float, float, float]:
    """Where a floor lies among the layers, counted in nodes, and the `before` and `after` of its `Location`."""
    at = position(grid.floors, floor)
    if not (at > 1 and floor < min(grid.floors[-1], 1.0)):
        return at, 0.0, 0.0
    # A table's figures curve with the floor here, so interpolate them by a parabola.
    before, near, far = grid.floors[int(at) - 1], grid.floors[int(at)], grid.floors[int(at) + 1]
    curve = (floor - near) * (floor - far) / (far - before)
    return at, curve / (near - before), curve / (far - near)


@helper
def locate(table: TableArrays, term: float, floor: float, ceiling: float, rate: float) -> Location:
    """Find a member in the table. The two limits are over the aspiration, and `rate` is less the long-run rate."""
    grid, scales = table.grid, table.scales
    time, (among, before, after) = position(grid.terms, term), among_floors(grid, floor)
    at = Location(term, time, among, position(grid.ceilings, ceiling), before, after, rate, 0.0, 0.0)
    earlier = min(int(time), len(grid.terms) - 2)
    later = time - earlier
    secure = annuity = 0.0
    for layer in _layers_near(grid, at):
        weight = layer_weight(layer, len(grid.ceilings) - 1, at)
        if weight != 0:
            log_secure = log_annuity = 0.0
            for node, share in (earlier, 1 - later), (earlier + 1, later):
                log_secure += share * scale_at(scales, node, layer, SECURE, rate)
                log_annuity += share * scale_at(scales, node, layer, ANNUITY, rate)
            secure += weight * exp(log_secure)
            annuity += weight * exp(log_annuity)
    return Location(term, time, among, at.ceiling, before, after, rate, secure, annuity * term)


@helper
def read(
    table: TableArrays, values: NDArray[np.float32], at: Location, funding: float, unpaid: float, out: Floats
) -> None:
    """Fill `out` by interpolating every field of `values`, which is one of the table's two arrays.

    It is linear in time, by `layer_weight` between layers, and cubic along the other axes.
    """
    grid = table.grid
    layers, rates, row = table.scales.shape[1], len(grid.rates), len(grid.unpaid) * FIELDS
    earlier = min(int(at.time), len(grid.terms) - 2)
    first_rate, by_rate = rate_weights(grid.rates, at.rate)
    first_funding, by_funding = cubic(grid.funding, min(funding, grid.funding[-1]))
    first_unpaid, by_unpaid = cubic(grid.unpaid, unpaid)
    for i in range(FIELDS):
        out[i] = 0.0
    for layer in _layers_near(grid, at):
        by_layer = layer_weight(layer, len(grid.ceilings) - 1, at)
        if by_layer == 0:
            continue
        for time in range(earlier, earlier + 2):
            for j in range(min(rates, 4)):
                weight = by_layer * (1 - abs(at.time - time)) * by_rate[j]
                if weight != 0:
                    plane = (time * layers + layer) * rates + first_rate + j
                    start = (plane * len(grid.funding) + first_funding) * row + first_unpaid * FIELDS
                    sums = interpolate_table(values, start, (0, row), (1.0,), by_funding, by_unpaid)
                    for i in range(FIELDS):
                        out[i] += weight * sums[i]

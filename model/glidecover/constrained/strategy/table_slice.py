"""A slice of a table, at one age and for one strategy, which is read for many paths at once.

Time and the layers are the same on every path, so they are interpolated once. What is left is read by the same cubics
as `table.read` uses. Each stage is a loop of its own, since a processor overlaps short loops better than a long one.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import Floats, Ints
from glidecover.compiled import exp, helper, kernel, loop
from glidecover.constrained.solver.choice import Assets, best_weights
from glidecover.constrained.solver.grid import lagrange, rate_weights
from glidecover.constrained.solver.interpolation import FIELDS, SLICE_FIELDS, interpolate_slice
from glidecover.constrained.solver.table import (
    MARGINAL,
    RATE_EXPOSURE,
    STOCK_EXPOSURE,
    Table,
    TableArrays,
    layer_weight,
    locate,
)
from glidecover.constrained.strategy.lattice import Axis, Figures
from glidecover.constrained.strategy.reader import NO_MONEY, resources_of

# Paths are taken this many at a time, which keeps their figures in the nearest cache.
_TILE = 256


class _IndexedAxis(NamedTuple):
    """An axis of a table, prepared so that the four nodes around a value take no search."""

    nodes: Floats
    cells: NDArray[np.uint16]  # that of each evenly spaced mark. At most one node lies between two marks
    marks_a_unit: float


class TableSlice(NamedTuple):
    """The fields that a decision needs, interpolated in time and among the layers."""

    values: Figures  # flat, by rate, funding, unpaid share and field: both exposures, the marginal worth and a spare
    log_scales: Floats  # of N, in money, and of H, at the nodes of `rate`
    rate: Axis  # less the long-run rate
    funding: _IndexedAxis
    unpaid: _IndexedAxis
    rates: Floats
    assets: Assets
    term: float

    @classmethod
    def of(
        cls, table: Table, term: float, floor: float, ceiling: float, aspiration: float, rate: Axis
    ) -> "TableSlice":
        """Slice the table for paths with these rates. `floor` and `ceiling` are over the aspiration."""
        arrays, grid = table.arrays, table.arrays.grid
        values, scales = np.zeros(table.values[0, 0].size, np.float32), np.empty((2, len(rate.nodes)))
        _fill_slice(arrays, term, floor, ceiling, aspiration, rate.nodes, values, scales)
        axes = _indexed(grid.funding.tobytes()), _indexed(grid.unpaid.tobytes())
        return cls(
            values[: len(values) // FIELDS * SLICE_FIELDS],
            scales,
            rate,
            *axes,
            grid.rates,
            arrays.assets,
            term,
        )


@lru_cache(maxsize=16)
def _indexed(content: bytes) -> _IndexedAxis:
    nodes = np.frombuffer(content).copy()
    marks_a_unit = 2 / float(np.diff(nodes).min())
    marks = np.arange(int(nodes[-1] * marks_a_unit) + 1) / marks_a_unit
    cells = np.clip(np.searchsorted(nodes, marks, "right") - 1, 0, len(nodes) - 2)
    return _IndexedAxis(nodes, cells.astype(np.uint16), marks_a_unit)


@loop
def _fill_slice(
    table: TableArrays,
    term: float,
    floor: float,
    ceiling: float,
    aspiration: float,
    rates: Floats,
    values: Figures,
    scales: Floats,
) -> None:
    """Add the table's values at this moment to `values`, and gather a slice's fields at its start.

    `scales` is left with the logs of N and H at each rate.
    """
    for k in range(len(rates)):
        at = locate(table, term, floor, ceiling, rates[k])
        scales[0, k], scales[1, k] = math.log(at.secure * aspiration), math.log(at.annuity)
    layers, earlier = table.scales.shape[1], min(int(at.time), len(table.grid.terms) - 2)
    for time in range(earlier, earlier + 2):
        for layer in range(layers):
            weight = layer_weight(layer, len(table.grid.ceilings) - 1, at) * (1 - abs(at.time - time))
            source = table.values[(time * layers + layer) * len(values) :]
            for i in range(len(values) * (weight != 0)):
                values[i] += np.float32(weight) * source[i]
    for node in range(len(values) // FIELDS):
        old, new = values[node * FIELDS :], values[node * SLICE_FIELDS :]
        new[0], new[1], new[2] = old[RATE_EXPOSURE], old[STOCK_EXPOSURE], old[MARGINAL]


@kernel
def read_paths(sliced: TableSlice, balance: Floats, inflow: Floats, charges: Floats) -> Floats:
    """Each path's bond weight, stock weight and marginal worth over N in money, as (3, paths).

    The table is read for a saver who pays in `inflow` a year less `charges`, a present value.
    """
    out, work = np.empty((3, len(balance))), np.empty((8, _TILE))
    firsts, weights = np.empty((3, _TILE), np.int64), np.empty((4, 4, _TILE), np.float32)
    secure, to_come, funding, unpaid, around = work[0], work[1], work[2], work[3], work[4:]
    by_rate, by_row, by_column, found = weights[0], weights[1], weights[2], weights[3]
    assets, rates, term, most_funding = sliced.assets, sliced.rates, sliced.term, sliced.funding.nodes[-1]
    for start in range(0, len(balance), _TILE):
        count = min(_TILE, len(balance) - start)
        _scale(sliced.log_scales[0], sliced.rate.cells[start:], sliced.rate.along[start:], secure[:count])
        _scale(sliced.log_scales[1], sliced.rate.cells[start:], sliced.rate.along[start:], to_come[:count])
        paid, saved, charged, rate = (
            inflow[start:],
            balance[start:],
            charges[start:],
            sliced.rate.values[start:],
        )
        for i in range(count):
            to_come[i] *= paid[i]
            total, share = resources_of(saved[i], to_come[i] - charged[i], term)
            # Written so that a path that has overflowed to NaN stays on the grid too.
            funding[i] = total / secure[i] if 0 <= total / secure[i] < most_funding else most_funding
            unpaid[i] = share if share < 1 else 1.0
        for i in range(count):
            firsts[0, i], (by_rate[0, i], by_rate[1, i], by_rate[2, i], by_rate[3, i]) = rate_weights(
                rates, rate[i]
            )
        _cubics(sliced.funding, funding[:count], around, firsts[1], by_row)
        _cubics(sliced.unpaid, unpaid[:count], around, firsts[2], by_column)
        _interpolate(sliced, count, firsts, by_rate, by_row, by_column, found)
        bond, stock, worth = out[0, start:], out[1, start:], out[2, start:]
        for i in range(count):
            on_rate, on_stock = found[0, i] * secure[i], found[1, i] * secure[i]
            bond[i], stock[i] = best_weights(
                assets, on_rate, on_stock, saved[i], max(to_come[i], NO_MONEY * secure[i])
            )
        for i in range(count):
            worth[i] = found[2, i] / secure[i]
    return out


@helper
def _scale(logs: Floats, cells: NDArray[np.uint32], along: Figures, out: Floats) -> None:
    """Fill `out` with N or H at each path's rate. Their logs are nearly linear in it."""
    later = logs[1:]
    for i in range(len(out)):
        out[i] = logs[cells[i]] + along[i] * (later[cells[i]] - logs[cells[i]])
    for i in range(len(out)):
        out[i] = exp(out[i])


@helper
def _cubics(axis: _IndexedAxis, x: Floats, around: Floats, firsts: Ints, weights: Figures) -> None:
    """`grid.cubic` for values that lie on the axis. Unsigned indices spare the check for negative ones."""
    nodes, cells, marks_a_unit = axis
    for i in range(len(x)):
        cell = np.int64(cells[np.uint32(x[i] * marks_a_unit)])
        firsts[i] = min(max(cell - (x[i] < nodes[np.uint64(cell + 1)]), 0), len(nodes) - 4)
    for i in range(len(x)):
        for k in range(4):
            around[k, i] = nodes[np.uint64(firsts[i] + k)]
    for i in range(len(x)):
        found = lagrange(x[i] - around[0, i], x[i] - around[1, i], x[i] - around[2, i], x[i] - around[3, i])
        weights[0, i], weights[1, i], weights[2, i], weights[3, i] = found


@helper
def _interpolate(
    sliced: TableSlice,
    count: int,
    firsts: Ints,
    by_rate: Figures,
    by_row: Figures,
    by_column: Figures,
    found: Figures,
) -> None:
    row = len(sliced.unpaid.nodes) * SLICE_FIELDS
    apart, values = (len(sliced.funding.nodes) * row, row), sliced.values
    for i in range(count):
        start = firsts[0, i] * apart[0] + firsts[1, i] * row + firsts[2, i] * SLICE_FIELDS
        rates = by_rate[0, i], by_rate[1, i], by_rate[2, i], by_rate[3, i]
        rows = by_row[0, i], by_row[1, i], by_row[2, i], by_row[3, i]
        columns = by_column[0, i], by_column[1, i], by_column[2, i], by_column[3, i]
        if len(sliced.rates) > 3:
            fields = interpolate_slice(values, start, apart, rates, rows, columns)
        else:
            fields = interpolate_slice(values, start, apart, rates[:3], rows, columns)
        found[0, i], found[1, i], found[2, i] = fields[:3]

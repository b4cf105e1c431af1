"""Bilinear interpolation of a smooth but costly function of two variables, for the many paths of a simulation.

Matching a member to a table takes a pass over all their years to retirement. Its result is close to linear in the
balance and in the contribution, so a simulation needs it at some dozens of nodes a step, and not on every path. The
nodes span just the values at hand, so the result is exact where all paths are alike.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import TINY, Floats, Ints
from glidecover.compiled import loop, spliced

Figures = NDArray[np.float32]

# These put rates 0.8% apart.
_RATE_OFFSET, _RATE_BITS = 1.0, 7
# Without contributions, nodes close in on an empty account only down to this share of the highest balance.
_LEAST_SHARE = 1e-3
_MANTISSA_BITS = 52
# Only values that span many orders of magnitude would need more. Their cells are made wider.
_MOST_NODES = 512


class Axis(NamedTuple):
    """One variable on every path, and where it lies among the nodes."""

    values: Floats
    nodes: Floats
    cells: NDArray[np.uint32]
    along: Figures  # from 0 to 1 across the cell

    @classmethod
    def of(cls, values: Floats, offset: float, bits: int) -> "Axis":
        """Place nodes over the values, with 2 to the power `bits` cells in each doubling of value plus offset."""
        nodes, cells, along = (
            np.empty(_MOST_NODES),
            np.empty(len(values), np.uint32),
            np.empty(len(values), np.float32),
        )
        count = _place(values, offset, _MANTISSA_BITS - bits, nodes, cells, along)
        return cls(values, nodes[:count], cells, along)

    @classmethod
    def of_balances(cls, balance: Floats, contribution: "Axis", bits: int) -> "Axis":
        """The axis for balances, which need no closer nodes below a year's contribution."""
        return cls.of(balance, max(contribution.nodes[0], _LEAST_SHARE * balance.max()), bits)

    @classmethod
    def of_rates(cls, rate: Floats) -> "Axis":
        return cls.of(rate, _RATE_OFFSET, _RATE_BITS)

    def of_paths(self, paths: slice | Ints) -> "Axis":
        """The same nodes, for only some of the paths."""
        return Axis(self.values[paths], self.nodes, self.cells[paths], self.along[paths])


def interpolated(function: Callable[[Floats, Floats], Floats], first: Axis, second: Axis) -> Floats:
    """The (rows, paths) values of a function that gives (rows, n) for n pairs. With few paths they are exact."""
    rows, columns = len(first.nodes), len(second.nodes)
    if rows * columns >= len(first.values):
        return function(first.values, second.values)
    at_nodes = function(first.nodes.repeat(columns), np.concatenate([second.nodes] * rows))
    out = np.empty((len(at_nodes), len(first.values)))
    _between(at_nodes, columns, first.cells, first.along, second.cells, second.along, out)
    return out


@loop
def _place(
    values: Floats, offset: float, shift: int, nodes: Floats, cells: NDArray[np.uint32], along: Figures
) -> int:
    """Fill the last three, and count the nodes. A float's leading bits number cells that widen with it."""
    least = most = _ordered(_bits(values[0]))
    for i in range(len(values)):  # This vectorises on whole numbers, and would not on floats.
        least, most = min(least, _ordered(_bits(values[i]))), max(most, _ordered(_bits(values[i])))
    lowest, highest = _number(_ordered(least)), _number(_ordered(most))
    start = max(lowest, 0.0) + offset + TINY
    end = highest - lowest + start
    if not start <= end < np.inf:  # A path has overflowed, and the caller will see that.
        start = end = 1.0
    while (_bits(end) >> shift) - (_bits(start) >> shift) + 2 > len(nodes):
        shift += 1
    first, last = _bits(start) >> shift, _bits(end) >> shift
    for k in range(last - first + 2):
        nodes[k] = min(max(_number((first + k) << shift) - start + lowest, lowest), highest)
    for i in range(len(values)):
        moved = values[i] - lowest + start
        cell = min(max(_bits(moved) >> shift, first), last)
        low, high = max(_number(cell << shift), start), min(_number((cell + 1) << shift), end)
        cells[i], along[i] = cell - first, min(max((moved - low) / max(high - low, TINY), 0.0), 1.0)
    return last - first + 2


@spliced
def _bits(number: float) -> int:
    return int(np.float64(number).view(np.int64))


@spliced
def _number(bits: int) -> float:
    return float(np.int64(bits).view(np.float64))


@spliced
def _ordered(bits: int) -> int:
    """A float's bits, changed so that they sort as the floats do. It is its own inverse."""
    return bits ^ ((bits >> 63) & 0x7FFF_FFFF_FFFF_FFFF)


@loop
def _between(
    at_nodes: Floats,
    columns: int,
    rows: NDArray[np.uint32],
    down: Figures,
    cells: NDArray[np.uint32],
    along: Figures,
    out: Floats,
) -> None:
    one, below = np.uint64(1), np.uint64(columns)
    for figure in range(len(at_nodes)):
        known, found, varies = at_nodes[figure], out[figure], False
        for k in range(len(known)):
            varies |= known[k] != known[0]
        for i in range(len(rows) * (not varies)):
            found[i] = known[0]
        for i in range(len(rows) * varies):
            at = np.uint64(rows[i] * below + cells[i])
            upper = known[at] + along[i] * (known[at + one] - known[at])
            lower = known[at + below] + along[i] * (known[at + below + one] - known[at + below])
            found[i] = upper + down[i] * (lower - upper)

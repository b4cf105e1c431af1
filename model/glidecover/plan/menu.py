"""A plan's investment options, and the whole percentages of them that come nearest to a mix of stock, bonds and cash.

The *distance* between two mixes is the share of the balance that must move to turn one into the other. Mixes lie in a
plane, so three options reach any mix that the whole menu can.
"""

import json
from functools import lru_cache
from itertools import combinations, product

import numpy as np

from glidecover.arrays import ROUNDING, Floats, Ints
from glidecover.fields import Given
from glidecover.plan.cycle import ASSETS

# Members whose weights agree to one part in this many share a choice. That is finer than whole percentages can follow.
_CELLS = 400
# Among choices of as few options, 0.1% more in fees counts as much as 1% more distance.
_FEE_WEIGHT = 10.0
# Three options whose mixes span less area than this are in a line, and reach nothing that two of them cannot.
_LEAST_AREA = 1e-9


def distance(mixes: Floats, others: Floats) -> Floats:
    """Give the share of the balance that must move to turn each mix into the other.

    The last axis of each holds stock, bonds and cash.
    """
    return np.asarray(np.abs(mixes - others).sum(axis=-1) / 2)


class Menu:
    """A plan's investment options. It is shared between requests, and remembers each choice that it has made."""

    def __init__(self, options: list[Given], max_stock_weight: float, tolerance: float) -> None:
        self.names = [option["name"] for option in options]
        mixes = np.array([[option.get(asset, 0.0) for asset in ASSETS] for option in options])
        self.mixes: Floats = mixes / mixes.sum(axis=1, keepdims=True)
        self.fees: Floats = np.array([option.get("fee", 0.0) for option in options])
        self._most_stock, self._tolerance = max_stock_weight + ROUNDING, tolerance
        one, shares = np.eye(len(options), dtype=np.int64), np.arange(1, 100)[:, None]
        pairs = [shares * first + (100 - shares) * second for first, second in combinations(one, 2)]
        self._fixed = [self._allowed(100 * one), self._allowed(np.concatenate([one[:0], *pairs]))]
        threes = np.array(list(combinations(range(len(options)), 3)), dtype=np.int64).reshape(-1, 3)
        self._threes = threes[np.abs(np.linalg.det(self.mixes[threes])) > _LEAST_AREA]
        self._inverses = np.linalg.inv(self.mixes[self._threes])
        self._chosen: dict[int, Ints] = {}

    def percentages(self, stock: Floats, bond: Floats) -> Ints:
        """Choose whole percentages of the options for each member's weights, as (members, options)."""
        keys = np.rint(stock * _CELLS).astype(np.int64) * (_CELLS + 1) + np.rint(bond * _CELLS).astype(
            np.int64
        )
        cells, which = np.unique(keys, return_inverse=True)
        for cell in set(cells.tolist()) - self._chosen.keys():
            in_stock, in_bonds = divmod(cell, _CELLS + 1)
            in_bonds = min(in_bonds, _CELLS - in_stock)
            self._chosen[cell] = self._choose(
                np.array([in_stock, in_bonds, _CELLS - in_stock - in_bonds]) / _CELLS
            )
        chosen = np.array([self._chosen[cell] for cell in cells.tolist()], dtype=np.int64)
        return chosen.reshape(-1, len(self.names))[which]

    def _allowed(self, percentages: Ints) -> tuple[Ints, Floats, Floats]:
        """Those that keep to the limit on stock, with their mixes and their fees."""
        kept = percentages[
            (percentages @ self.mixes[:, 0] <= 100 * self._most_stock) & (percentages >= 0).all(axis=1)
        ]
        return kept, kept @ self.mixes / 100, kept @ self.fees / 100

    def _of_three(self, ideal: Floats) -> Ints:
        """Each three's exact percentages, rounded in every way."""
        exact = 100 * ideal @ self._inverses
        found = np.zeros((4, len(exact), len(self.names)), dtype=np.int64)
        for rounded, ups in zip(found, product((0, 1), repeat=2), strict=True):
            two = np.floor(exact[:, :2]).astype(np.int64) + ups
            np.put_along_axis(rounded, self._threes, np.c_[two, 100 - two.sum(axis=1)], axis=1)
        return found.reshape(-1, len(self.names))

    def _choose(self, ideal: Floats) -> Ints:
        """Where no choice is within the tolerance, the fewest options that come within it of the nearest."""
        tried: list[tuple[Ints, Floats, Floats]] = []
        for count in range(3):
            percentages, mixes, fees = (
                self._fixed[count] if count < 2 else self._allowed(self._of_three(ideal))
            )
            tried.append((percentages, distance(mixes, ideal), fees))
            if (nearest := min(apart.min(initial=1.0) for _, apart, _ in tried)) <= self._tolerance:
                break
        enough = self._tolerance + (nearest if nearest > self._tolerance else 0.0) + ROUNDING
        percentages, apart, fees = next(each for each in tried if (each[1] <= enough).any())
        best: Ints = percentages[np.where(apart <= enough, apart + _FEE_WEIGHT * fees, np.inf).argmin()]
        return best


def menu_of(options: list[Given], max_stock_weight: float, tolerance: float) -> Menu:
    """Give the shared `Menu` of these options, from which no more than this weight of stock is chosen."""
    return _menu(json.dumps(options), max_stock_weight, tolerance)


@lru_cache(maxsize=32)
def _menu(options: str, max_stock_weight: float, tolerance: float) -> Menu:
    return Menu(json.loads(options), max_stock_weight, tolerance)

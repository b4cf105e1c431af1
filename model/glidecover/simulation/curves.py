"""A, B, H and their slopes at each step, as Chebyshev series in the short rate.

Valuing every path at every step would cost a microsecond each time. The logarithms of A, B and H are nearly
linear in r, so a few terms give them and their slopes over every rate that a path can meet. Slow mean
reversion widens that range and bends them, so the number of terms is chosen by the error.
"""

import numpy as np
from numpy.polynomial import chebyshev

from glidecover.arrays import Floats
from glidecover.compiled import kernel
from glidecover.errors import InputError
from glidecover.members import Members
from glidecover.simulation.setting import Setting
from glidecover.valuation import value

# The relative error allowed in A, B and H. Trading in discrete steps errs a thousand times more.
TOLERANCE = 1e-7
_NODE_COUNTS = (8, 16, 32, 64, 128, 256)
_TERMS_A_PASS = 4
_TILE = 256
_LEAST_HALF_WIDTH = 1e-6


class Curves:
    """ln A, ln B, ln H and their derivatives in r, at each point of the grid, between its two rates."""

    def __init__(self, setting: Setting, lowest: Floats, highest: Floats) -> None:
        self._centres = (lowest + highest) / 2
        self._half_widths = np.maximum((highest - lowest) / 2, _LEAST_HALF_WIDTH)
        for count in _NODE_COUNTS:
            nodes = chebyshev.chebpts1(count)
            rates = self._centres[:, None] + self._half_widths[:, None] * nodes
            members = Members.alike(
                setting.lifetime, np.repeat(setting.grid.ages, count), setting.retirement_age
            )
            figures = np.array(value(setting.market, setting.contributions, members, rates.ravel())[:6])
            levels = np.maximum(figures[:3], np.finfo(float).tiny)  # H is 0 at retirement
            with np.errstate(invalid="ignore"):
                at_nodes = np.concatenate([np.log(levels), figures[3:] / levels]).reshape(6, -1, count)
                basis = chebyshev.chebvander(nodes, count - 1) * np.r_[1, np.full(count - 1, 2)] / count
                series = np.einsum("fsn,nt->sft", at_nodes, basis)
            # What the terms from each one on add up to, at most.
            tails = np.abs(series[:, :3, ::-1]).cumsum(axis=2)[:, :, ::-1].max(axis=1)
            if (tails[:, -2] <= TOLERANCE).all():
                break
        else:
            raise InputError(
                "market.rate_volatility",
                "with this mean_reversion and so long to retirement, the short rate wanders too far to simulate",
            )
        terms = np.maximum((tails > TOLERANCE).sum(axis=1), 1)
        self.terms = -(-terms // _TERMS_A_PASS) * _TERMS_A_PASS
        self._series = np.ascontiguousarray(series[:, :, : self.terms.max()])

    def evaluate(self, step: int, rates: Floats, out: Floats) -> None:
        """Fill `out`, of shape (6, len(rates))."""
        _sum(self._series[step], self.terms[step], self._centres[step], self._half_widths[step], rates, out)


@kernel
def _sum(series: Floats, terms: int, centre: float, half_width: float, rates: Floats, out: Floats) -> None:
    place, even, odd = np.empty(_TILE), np.empty(_TILE), np.empty(_TILE)
    for start in range(0, len(rates), _TILE):
        tile = rates[start : start + _TILE]
        for i in range(len(tile)):
            place[i] = min(max((tile[i] - centre) * (1.0 / half_width), -1.0), 1.0)
            even[i], odd[i] = 1.0, place[i]
        for term in range(0, terms, _TERMS_A_PASS):
            for row in range(6):
                first, second = series[row, term], series[row, term + 1]
                third, fourth = series[row, term + 2], series[row, term + 3]
                total = out[row, start:]
                for i in range(len(tile)):
                    next_even = 2.0 * place[i] * odd[i] - even[i]
                    next_odd = 2.0 * place[i] * next_even - odd[i]
                    added = first * even[i] + second * odd[i] + third * next_even + fourth * next_odd
                    total[i] = total[i] + added if term else added
            if term + _TERMS_A_PASS < terms:
                for i in range(len(tile)):
                    next_even = 2.0 * place[i] * odd[i] - even[i]
                    next_odd = 2.0 * place[i] * next_even - odd[i]
                    even[i] = 2.0 * place[i] * next_odd - next_even
                    odd[i] = 2.0 * place[i] * even[i] - next_odd

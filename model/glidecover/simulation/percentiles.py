"""Weighted percentiles in bounded memory.

A sample is kept as its quantiles at 201 evenly spaced ranks, and two such summaries merge by mixing their
piecewise-linear distribution functions.

Sorting every sample would cost more than simulating it. Values are instead counted into buckets that widen
with distance from the median, 256 to each doubling, and a bucket is represented by one of its own values. So
a quantile is a value that really occurred, and a point mass, such as cover at its floor, comes out exactly.
"""

import math

import numpy as np

from glidecover.arrays import Floats
from glidecover.compiled import inline, kernel

INTERVALS = 200
_FINENESS = 8  # bits
_DOUBLINGS = 16
_SIDE = _DOUBLINGS << _FINENESS
_BITS_OF_ONE = 1023 << 52
# So many of a sample's values are sorted, to estimate its median and its spread.
_PILOT = 64


def summarise(values: Floats, weights: Floats) -> Floats:
    """The (rows, 201) summaries of (rows, n) samples that share (n,) weights."""
    pilot = np.sort(values[:, :_PILOT], axis=1)
    out = np.empty((len(values), INTERVALS + 1))
    _summarise(values, weights, pilot, out)
    return out


def merge(first: Floats, second: Floats, share: float) -> Floats:
    """The summaries of two pooled samples, where the second holds `share` of the weight."""
    out = np.empty_like(first)
    rows = (-1, INTERVALS + 1)
    _merge(first.reshape(rows), second.reshape(rows), out.reshape(rows), share)
    return out


def percentile(summaries: Floats, percent: int) -> Floats:
    return summaries[..., percent * INTERVALS // 100]


def share_below(summary: Floats, value: float) -> float:
    """The share of the sample that lies below a value. Under 1% it is rough, since quantiles are 0.5% apart."""
    return _rank_at(summary, int(np.searchsorted(summary, value)), float(value)) / INTERVALS


def percentile_error(summary: Floats, percent: int, paths: int) -> float:
    """A rough standard error for a percentile: its slope in rank, times the rank's error with half the paths."""
    reach = INTERVALS // 50
    place, share = percent * INTERVALS // 100, percent / 100
    slope = float(summary[place + reach] - summary[place - reach]) * INTERVALS / (2 * reach)
    return slope * math.sqrt(2 * share * (1 - share) / paths)


@kernel
def _summarise(values: Floats, weights: Floats, pilot: Floats, out: Floats) -> None:
    count, seen = len(weights), pilot.shape[1]
    buckets = np.zeros((2 * _SIDE, 2))  # weight, and a value
    places = np.empty(count, dtype=np.uint32)
    total = 0.0
    for i in range(count):
        total += weights[i]
    for row in range(len(values)):
        sample, centre = values[row], pilot[row, seen // 2]
        deviation = 0.0
        for i in range(count):
            deviation += weights[i] * abs(sample[i] - centre)
        # The second term keeps all but 1/64 of the weight within reach of the buckets (Markov's inequality).
        quartile_range = pilot[row, 3 * seen // 4] - pilot[row, seen // 4]
        unit = max(quartile_range / 2, deviation / total * (64 / 2**_DOUBLINGS), 1e-300)
        lowest, highest = 2 * _SIDE, 0
        for i in range(count):
            # A float's leading bits are a piecewise-linear logarithm.
            distance = int(np.float64(1.0 + abs(sample[i] - centre) * (1.0 / unit)).view(np.int64))
            away = max(min((distance - _BITS_OF_ONE) >> (52 - _FINENESS), _SIDE - 1), 0)
            place = _SIDE + away if sample[i] >= centre else _SIDE - 1 - away
            places[i] = place
            lowest, highest = min(lowest, place), max(highest, place)
        for i in range(count):
            buckets[places[i], 0] += weights[i]
            buckets[places[i], 1] = sample[i]
        rank, below = 0, 0.0
        for place in range(lowest, highest + 1):
            below += buckets[place, 0]
            buckets[place, 0] = 0.0
            while rank < INTERVALS and below > total * rank * (1.0 / INTERVALS):
                out[row, rank] = buckets[place, 1]
                rank += 1
        for rest in range(rank, INTERVALS + 1):
            out[row, rest] = buckets[highest, 1]


@inline
def _rank_at(summary: Floats, passed: int, value: float) -> float:
    """The rank of a value that lies between the summary's last passed quantile and its next."""
    if passed == 0 or passed > INTERVALS:
        return min(passed, INTERVALS)
    width: float = summary[passed] - summary[passed - 1]
    return passed - 1 + ((value - summary[passed - 1]) / width if width > 0 else 0.0)


@kernel
def _merge(firsts: Floats, seconds: Floats, out: Floats, share: float) -> None:
    for row in range(len(out)):
        first, second = firsts[row], seconds[row]
        i = j = filled = 0
        last_value, last_rank = min(first[0], second[0]), 0.0
        while i <= INTERVALS or j <= INTERVALS:
            if j > INTERVALS or (i <= INTERVALS and first[i] <= second[j]):
                value = first[i]
                rank = (1.0 - share) * i + share * _rank_at(second, j, value)
                i += 1
            else:
                value = second[j]
                rank = (1.0 - share) * _rank_at(first, i, value) + share * j
                j += 1
            while filled < rank and filled <= INTERVALS:
                along = (filled - last_rank) / (rank - last_rank)
                out[row, filled] = min(last_value + along * (value - last_value), value)
                filled += 1
            last_value, last_rank = value, rank
        for rest in range(filled, INTERVALS + 1):
            out[row, rest] = last_value

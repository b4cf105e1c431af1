"""What the table says of one strategy: what to hold today, and the balance at retirement that follows.

A member's fees, caps and premiums differ between good markets and bad. So each percentile is read for the simple saver
who matches the member on that percentile's own path.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import TINY, Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained import table as field
from glidecover.constrained.choice import best_weights
from glidecover.constrained.percentiles import P1, P5, P10, P25, P50, P75, P95, WORST_MEAN
from glidecover.constrained.protected.benchmark import Paths, saver_on
from glidecover.constrained.protected.course import SimpleSaver
from glidecover.constrained.protected.outcomes import Outcomes
from glidecover.constrained.reading import NO_MONEY, split
from glidecover.constrained.table import Place, TableArrays, among_floors, place_in, read


class Strategy(NamedTuple):
    """In money. The floor is at most `highest_floor_share` of the aspiration."""

    aspiration: float
    floor: float


class Reader(NamedTuple):
    """A table, and the moment at which it is read."""

    table: TableArrays
    term: float  # the years to retirement
    place: Place  # with no floor. The table buys no cover, so only the place among its floors differs by strategy
    sums: Floats  # where `read` leaves the fields


@helper
def reader_at(table: TableArrays, term: float, rate: float, sums: Floats) -> Reader:
    """`rate` is the short rate less the long-run rate."""
    return Reader(table, term, place_in(table, term, 0.0, math.inf, rate), sums)


@helper
def highest_floor_share(reader: Reader) -> float:
    return float(reader.table.grid.floors[-1])


@helper
def secured(reader: Reader, saver: SimpleSaver) -> float:
    """The balance at retirement that the saver can expect with no risk taken."""
    return (saver.balance + saver.inflow * reader.place.annuity) / reader.place.secure


@helper
def _place(reader: Reader, strategy: Strategy) -> Place:
    at, (floor, bend, tilt) = (
        reader.place,
        among_floors(reader.table.grid, strategy.floor / strategy.aspiration),
    )
    return Place(at.time, floor, at.ceiling, bend, tilt, at.rate, at.secure, at.annuity)


@helper
def _read(
    reader: Reader, values: NDArray[np.float32], place: Place, aspiration: float, saver: SimpleSaver
) -> None:
    total, unpaid = split(saver.balance, saver.inflow * place.annuity, reader.term)
    read(reader.table, values, place, total / (place.secure * aspiration), unpaid, reader.sums)


@helper
def weights(reader: Reader, strategy: Strategy, saver: SimpleSaver, balance: float) -> tuple[float, float]:
    """Today's weights of the bond and the stock. `saver` matches the member on the expected path."""
    place = _place(reader, strategy)
    _read(reader, reader.table.values, place, strategy.aspiration, saver)
    secure = place.secure * strategy.aspiration
    exposures = reader.sums[field.RATE_EXPOSURE] * secure, reader.sums[field.STOCK_EXPOSURE] * secure
    to_come = max(saver.inflow * place.annuity, NO_MONEY * secure)
    return best_weights(reader.table.assets, *exposures, balance, to_come)


@helper
def survivor_mean(reader: Reader, strategy: Strategy, paths: Paths) -> float:
    _read(reader, reader.table.values, _place(reader, strategy), strategy.aspiration, saver_on(paths, P50))
    return max(float(reader.sums[field.SURVIVOR_MEAN]), 0.0) * strategy.aspiration


@helper
def bad_markets(reader: Reader, strategy: Strategy, paths: Paths) -> tuple[float, float]:
    """The 5th percentile, and the mean of the worst 5%."""
    _read(
        reader, reader.table.percentiles, _place(reader, strategy), strategy.aspiration, saver_on(paths, P5)
    )
    return reader.sums[P5] * strategy.aspiration, reader.sums[WORST_MEAN] * strategy.aspiration


@spliced
def _percentile(reader: Reader, place: Place, aspiration: float, paths: Paths, which: int) -> float:
    _read(reader, reader.table.percentiles, place, aspiration, saver_on(paths, which))
    return max(float(reader.sums[which]), 0.0) * aspiration


@helper
def outcomes_of(reader: Reader, strategy: Strategy, paths: Paths) -> Outcomes:
    place, aspiration, node = _place(reader, strategy), strategy.aspiration, reader.sums
    p5 = _percentile(reader, place, aspiration, paths, P5)
    worst = min(max(node[WORST_MEAN] * aspiration, 0.0), p5)
    p1 = min(_percentile(reader, place, aspiration, paths, P1), p5)
    p10 = max(_percentile(reader, place, aspiration, paths, P10), p5)
    p25 = max(_percentile(reader, place, aspiration, paths, P25), p10)
    p50 = max(_percentile(reader, place, aspiration, paths, P50), p25)
    simple_range = (node[P95] - node[P5]) * aspiration
    p75 = max(_percentile(reader, place, aspiration, paths, P75), p50)
    p95 = max(_percentile(reader, place, aspiration, paths, P95), p75)
    mean = survivor_mean(reader, strategy, paths)
    simple_sd = math.sqrt(max(node[field.SURVIVOR_VARIANCE], 0.0)) * aspiration
    sd = simple_sd * min((p95 - p5 + TINY) / (abs(simple_range) + TINY), 2.0)
    return Outcomes(p1, p5, p10, p25, p50, p75, p95, worst, mean, sd)

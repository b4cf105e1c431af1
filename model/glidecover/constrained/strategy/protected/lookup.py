"""What a protected goal's table says of one strategy: what to hold today, and the balance at retirement that follows.

A member's fees, caps and premiums differ between good markets and bad. So each percentile is read for the simple saver
who matches the member on that percentile's own path.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from glidecover.arrays import TINY, Floats
from glidecover.compiled import helper, spliced
from glidecover.constrained.solver import table as field
from glidecover.constrained.solver.percentiles import P1, P5, P10, P25, P50, P75, P95, WORST_MEAN
from glidecover.constrained.solver.table import Location, TableArrays, among_floors
from glidecover.constrained.strategy.protected.account import SimpleSaver
from glidecover.constrained.strategy.protected.outcomes import Outcomes, under_glide_path
from glidecover.constrained.strategy.protected.paths import saver_on
from glidecover.constrained.strategy.reader import LEAST_FUNDING, LEAST_MONEY, Strategy, look_up, weights_from
from glidecover.records import Records


class Lookup(NamedTuple):
    """A table, and one member who has been followed along the paths."""

    table: TableArrays
    at: Location  # with no floor. The table buys no cover, so only the place among its floors differs by strategy
    paths: Records  # one `Paths`
    riskless: float  # the balance at retirement that a survivor can expect with no risk taken
    fields: Floats  # where each lookup leaves the table's fields


@spliced
def highest_floor_share(lookup: Lookup) -> float:
    """The most that a strategy's floor can be, over its aspiration."""
    return float(lookup.table.grid.floors[-1])


@spliced
def _at_floor(lookup: Lookup, floor_share: float) -> Location:
    at, (floor, before, after) = lookup.at, among_floors(lookup.table.grid, floor_share)
    return Location(at.term, at.time, floor, at.ceiling, before, after, at.rate, at.secure, at.annuity)


@helper
def _look_up_on(lookup: Lookup, values: NDArray[np.float32], strategy: Strategy, path: int) -> float:
    """Fill the fields for the saver of one path, and give their unit: the aspiration, or the highest readable."""
    aspiration, saver = (
        min(strategy.aspiration, lookup.riskless / LEAST_FUNDING),
        saver_on(lookup.paths[0], path),
    )
    at = _at_floor(lookup, strategy.floor / aspiration)
    look_up(lookup.table, values, at, aspiration, saver.balance, saver.inflow * at.annuity, lookup.fields)
    return aspiration


@spliced
def weights(lookup: Lookup, strategy: Strategy, saver: SimpleSaver, balance: float) -> tuple[float, float]:
    """Today's weights of the bond and the stock. `saver` matches the member on the expected path."""
    table, aspiration, fields = lookup.table, strategy.aspiration, lookup.fields
    at = _at_floor(lookup, strategy.floor / aspiration)
    look_up(table, table.values, at, aspiration, saver.balance, saver.inflow * at.annuity, fields)
    return weights_from(table, at, aspiration, balance, saver.inflow, fields)


@spliced
def survivor_mean(lookup: Lookup, strategy: Strategy) -> float:
    """The mean balance at retirement."""
    unit = _look_up_on(lookup, lookup.table.values, strategy, P50)
    return max(float(lookup.fields[field.SURVIVOR_MEAN]), 0.0) * unit


@spliced
def bad_markets(lookup: Lookup, strategy: Strategy) -> tuple[float, float]:
    """The 5th percentile of the balance at retirement, and the mean of the worst 5%."""
    unit = _look_up_on(lookup, lookup.table.percentiles, strategy, P5)
    return lookup.fields[P5] * unit, lookup.fields[WORST_MEAN] * unit


@spliced
def _percentile(lookup: Lookup, strategy: Strategy, which: int) -> float:
    unit = _look_up_on(lookup, lookup.table.percentiles, strategy, which)
    return max(float(lookup.fields[which]), 0.0) * unit


@helper
def outcomes_of(lookup: Lookup, strategy: Strategy) -> Outcomes:
    """Every figure of the balance at retirement. Each percentile has its own saver, so they are put in order."""
    if lookup.riskless <= LEAST_MONEY:
        return under_glide_path(lookup.paths[0])
    fields, unit = lookup.fields, min(strategy.aspiration, lookup.riskless / LEAST_FUNDING)
    p5 = _percentile(lookup, strategy, P5)
    worst = min(max(fields[WORST_MEAN] * unit, 0.0), p5)
    p1 = min(_percentile(lookup, strategy, P1), p5)
    p10 = max(_percentile(lookup, strategy, P10), p5)
    p25 = max(_percentile(lookup, strategy, P25), p10)
    p50 = max(_percentile(lookup, strategy, P50), p25)
    simple_range = (fields[P95] - fields[P5]) * unit
    p75 = max(_percentile(lookup, strategy, P75), p50)
    p95 = max(_percentile(lookup, strategy, P95), p75)
    mean = survivor_mean(lookup, strategy)
    simple_sd = math.sqrt(max(fields[field.SURVIVOR_VARIANCE], 0.0)) * unit
    sd = simple_sd * min((p95 - p5 + TINY) / (abs(simple_range) + TINY), 2.0)
    return Outcomes(p1, p5, p10, p25, p50, p75, p95, worst, mean, sd)

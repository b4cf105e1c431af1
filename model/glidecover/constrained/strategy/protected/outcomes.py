"""A survivor's balance at retirement under one strategy, and the payout that goes with it."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.compiled import helper
from glidecover.constrained.solver.percentiles import P1, P5, P10, P25, P50, P75, P95, PERCENTS
from glidecover.constrained.strategy.protected.paths import Paths
from glidecover.constrained.strategy.reader import Reading
from glidecover.records import Records, record_type

# A figure at retirement counts as given up where it is this share below the glide path's.
NOTICEABLE = 0.005

_SHOCKS = tuple(NormalDist().inv_cdf(percent / 100) for percent in PERCENTS)


class Outcomes(NamedTuple):
    """Figures of a survivor's balance at retirement. The percentiles come first, in the order of `PERCENTS`."""

    p1: float
    p5: float
    p10: float
    p25: float
    p50: float
    p75: float
    p95: float
    worst_5_mean: float  # the mean of the worst 5%
    mean: float
    sd: float


@dataclass
class Protection:
    """A record of what the answer to a protected goal adds. A figure that does not apply is NaN."""

    at_retirement: Floats  # this and the next hold the fields of `Outcomes`
    benchmark: Floats
    floor: float  # the one stated, or else the strategy's
    chance_below_floor: float
    highest_floor: float  # where the floor cannot be defended
    cover_cost: float
    strategy_floor: float  # this and those after it are not among an answer's figures
    most_unmet: float  # as in `account.Ending`, on the expected path
    most_unmet_age: float


_RECORD = record_type(Protection, len(Outcomes._fields))
_BLANK = np.full(_RECORD.itemsize // 8, np.nan).view(_RECORD)


def blank_protections(count: int) -> Records:
    return _BLANK.repeat(count)


@helper
def under_glide_path(paths: Paths) -> Outcomes:
    at = paths.balance
    return Outcomes(
        at[P1], at[P5], at[P10], at[P25], at[P50], at[P75], at[P95], paths.worst_mean, paths.mean, paths.sd
    )


@helper
def chance_below(outcomes: Outcomes | Floats, balance: float) -> float:
    """The chance of ending below a balance. Between two percentiles, and beyond them, it is taken as lognormal."""
    k = 1
    while k < P95 and outcomes[k] < balance:
        k += 1
    low, high = outcomes[k - 1] + TINY, outcomes[k] + TINY
    along = math.log((balance + TINY) / low) / (math.log(high / low) + TINY)
    z = _SHOCKS[k - 1] + along * (_SHOCKS[k] - _SHOCKS[k - 1])
    return math.erfc(-z / math.sqrt(2)) / 2 if balance > 0 else 0.0


@helper
def _death_mean(paths: Paths, survivor_mean: float) -> float:
    return max(paths.death_mean + paths.death_exposure * (survivor_mean / (paths.mean + TINY) - 1), 0.0)


@helper
def expected_payout(paths: Paths, survivor_mean: float) -> float:
    """The mean paid at retirement or earlier death. A death pays as under the glide path, scaled to the strategy."""
    return paths.survival * survivor_mean + (1 - paths.survival) * _death_mean(paths, survivor_mean)


@helper
def payout_sd(paths: Paths, outcomes: Outcomes) -> float:
    """The standard deviation of that payout."""
    survival = paths.survival
    at_death = paths.death_variance + paths.death_spread * (outcomes.sd / (paths.sd + TINY)) ** 2
    apart = _death_mean(paths, outcomes.mean) - outcomes.mean
    return math.sqrt(survival * outcomes.sd**2 + (1 - survival) * (max(at_death, 0.0) + survival * apart**2))


@helper
def reading_of(
    paths: Paths, weights: tuple[float, float], wanted_cover: float, promised: Outcomes
) -> Reading:
    """A strategy's reading, from today's weights of bonds and stock and its outcomes."""
    mean, sd = expected_payout(paths, promised.mean), payout_sd(paths, promised)
    return Reading(weights[0], weights[1], wanted_cover, mean, sd)


@helper
def mean_for_payout(paths: Paths, payout: float) -> float:
    """The survivor's mean at which `expected_payout` is this."""
    fixed, moving = paths.death_mean - paths.death_exposure, paths.death_exposure / (paths.mean + TINY)
    dying = 1 - paths.survival
    return (payout - dying * fixed) / (paths.survival + dying * moving + TINY)


@helper
def gives_up_any(outcomes: Outcomes, glide: Outcomes) -> bool:
    """Whether any figure is noticeably below the glide path's, but for the last, of which less is better."""
    lower = False
    for k in range(len(outcomes) - 1):
        lower |= glide[k] > 0 and outcomes[k] / glide[k] - 1 < -NOTICEABLE
    return lower

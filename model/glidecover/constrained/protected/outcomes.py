"""A survivor's balance at retirement under one strategy, and the payout that goes with it."""

import math
from dataclasses import dataclass
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.compiled import helper
from glidecover.constrained.percentiles import P1, P5, P10, P25, P50, P75, P95, PERCENTS
from glidecover.constrained.protected.benchmark import Paths
from glidecover.records import Records, record_type

_SHOCKS = tuple(NormalDist().inv_cdf(percent / 100) for percent in PERCENTS)


class Outcomes(NamedTuple):
    """In money. The percentiles come first, in the order of `PERCENTS`."""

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
    most_unmet: float  # as in `course.Ending`, on the expected path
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
    """Between two percentiles, and beyond the outer ones, the balance is taken to be lognormal."""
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
def expected_payout(paths: Paths, survival: float, survivor_mean: float) -> float:
    """The mean paid at retirement or earlier death. A death pays as under the glide path, scaled to the strategy."""
    return survival * survivor_mean + (1 - survival) * _death_mean(paths, survivor_mean)


@helper
def payout_sd(paths: Paths, survival: float, outcomes: Outcomes) -> float:
    at_death = paths.death_variance + paths.death_spread * (outcomes.sd / (paths.sd + TINY)) ** 2
    apart = _death_mean(paths, outcomes.mean) - outcomes.mean
    return math.sqrt(survival * outcomes.sd**2 + (1 - survival) * (max(at_death, 0.0) + survival * apart**2))


@helper
def mean_for_payout(paths: Paths, survival: float, payout: float) -> float:
    """The survivor's mean at which `expected_payout` is this."""
    fixed, moving = paths.death_mean - paths.death_exposure, paths.death_exposure / (paths.mean + TINY)
    return (payout - (1 - survival) * fixed) / (survival + (1 - survival) * moving + TINY)

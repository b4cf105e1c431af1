"""A survivor's balance at retirement under the glide path, with no simulation.

That balance is a sum of lognormal amounts, one for each year's flow. Nearly all of its risk lies along one direction of
the market's shocks, so each amount is replaced by its mean given the shock z in that direction. The sum then rises with
z, and each percentile of z gives the same percentile of the balance. This is the comonotonic lower bound of Kaas,
Dhaene and Goovaerts (2000). Each value of z is a path, along which `account` applies every rule.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from glidecover.arrays import TINY, Floats
from glidecover.compiled import exp, helper
from glidecover.constrained.solver.percentiles import P1, P5, P50, PERCENTS
from glidecover.constrained.strategy.projection import MOST_YEARS, Projection
from glidecover.constrained.strategy.protected.account import MarketPath, SimpleSaver, follow
from glidecover.constrained.strategy.protected.expected import Conditions, Expected
from glidecover.plan.terms import kept_in
from glidecover.records import Records, record_type

# There is a path for each percentile, in the same order, and one far out on each side so that the moments are right.
_SHOCKS = np.array([*(NormalDist().inv_cdf(percent / 100) for percent in PERCENTS), 2.8, -3.4])
PATHS = len(_SHOCKS)
# These weights give the mean of any polynomial in z of a degree below the number of paths.
_NORMAL_MOMENTS = [0 if power % 2 else math.prod(range(1, power, 2)) for power in range(PATHS)]
_WEIGHTS = np.linalg.solve(np.vander(_SHOCKS, increasing=True).T, _NORMAL_MOMENTS)
# The mean z of the worst 5% lies this share of the way from the 5th percentile's to the 1st's.
_WORST_ALONG = (NormalDist().pdf(_SHOCKS[P5]) / 0.05 + _SHOCKS[P5]) / (_SHOCKS[P5] - _SHOCKS[P1])


@dataclass
class Paths:
    """What the paths give. The record's first four arrays have an entry for each path, and the rest for each year."""

    survival: float  # as in `Projection`
    mean: float
    sd: float
    worst_mean: float  # of the worst 5%
    premiums: float  # the mean of what they would have grown to
    death_mean: float  # this and the next two are as in `Ending`, and are means over the paths
    death_variance: float
    death_exposure: float
    death_spread: float  # the variance, over the paths, of `Ending.death_mean`
    capped_rise: float  # what caps take from a rise in unhedged pay of one deviation, over the final balance
    mixed_risk: float  # the log deviation that such pay gives that balance, times markets' log variance
    misses_floor: int  # on the median path
    balance: Floats  # at retirement
    death_benefit: Floats
    simple_balance: Floats  # this and the next are the fields of the path's `SimpleSaver`
    simple_inflow: Floats
    rate_shock: Floats  # this and the next two are the direction of z
    own_shock: Floats
    pay_shock: Floats
    growth_loading: Floats  # on z, of the log growth from the middle of the year to retirement
    pay_loading: Floats
    deviation: Floats  # what is left of `Expected.unhedged` once z is known
    rate_growth: Floats  # the log growth that today's distance from the long-run rate adds
    growth: Floats  # this and the next belong to the path being followed
    pay: Floats


def blank_paths() -> Records:
    """An array that holds one `Paths`, not yet filled."""
    return np.empty(1, record_type(Paths, MOST_YEARS))


@helper
def follow_paths(
    conditions: Conditions,
    projection: Projection,
    expected: Expected,
    paths: Paths,
    balance: float,
    contribution: float,
    rate: float,
) -> None:
    """Follow the member's account along every path, and fill `paths`. `rate` is less the long-run rate."""
    first_loading, first_rate_growth = _fill_loadings(
        conditions, projection, expected, paths, balance, contribution, rate
    )
    mean = square = premiums = 0.0
    paths.death_mean = paths.death_variance = paths.death_exposure = paths.death_spread = 0.0
    for path in range(PATHS):
        z = _SHOCKS[path]
        for k in range(projection.count):
            on_growth, on_pay = paths.growth_loading[k], paths.pay_loading[k]
            paths.growth[k] = expected.growth[k] * exp(paths.rate_growth[k] + on_growth * (z - on_growth / 2))
            paths.pay[k] = projection.pay[k] * exp(on_pay * (z - on_pay / 2 - on_growth))
        first_growth = expected.first_growth * exp(
            first_rate_growth + first_loading * (z - first_loading / 2)
        )
        market = MarketPath(first_growth, paths.growth, paths.pay, paths.deviation)
        ending = follow(projection, expected, market, balance, contribution)
        paths.balance[path], paths.death_benefit[path] = ending.balance, ending.death_mean
        paths.simple_balance[path], paths.simple_inflow[path] = ending.saver
        mean += _WEIGHTS[path] * ending.balance
        premiums += _WEIGHTS[path] * ending.premiums
        paths.death_mean += _WEIGHTS[path] * ending.death_mean
        paths.death_variance += _WEIGHTS[path] * ending.death_variance
        paths.death_exposure += _WEIGHTS[path] * ending.death_exposure
        if path == P50:
            paths.misses_floor = ending.misses_floor
    for path in range(PATHS):
        square += _WEIGHTS[path] * (paths.balance[path] - mean) ** 2
        paths.death_spread += _WEIGHTS[path] * (paths.death_benefit[path] - paths.death_mean) ** 2
    paths.mean, paths.sd, paths.premiums = max(mean, 0.0), math.sqrt(max(square, 0.0)), max(premiums, 0.0)
    paths.survival = projection.survival
    paths.worst_mean = paths.balance[P5] + _WORST_ALONG * (paths.balance[P1] - paths.balance[P5])


@helper
def _fill_loadings(
    conditions: Conditions,
    projection: Projection,
    expected: Expected,
    paths: Paths,
    balance: float,
    contribution: float,
    rate: float,
) -> tuple[float, float]:
    """Find the direction of z and each year's loadings on it. Gives today's balance's loading and rate growth."""
    count, kept, decay = projection.count, projection.today.kept_earnings, conditions.mean_reversion
    whole_duration = expected.duration[0] + (1 - decay * expected.duration[0]) * expected.later_duration[0]

    # A year's shock moves what was paid in before it as it moves the fund, and what is paid later as it moves pay.
    total = balance * expected.first_growth + TINY
    saved, capped = total, 0.0
    for k in range(count):
        pay, rise = contribution * projection.pay[k], exp(expected.unhedged[k])
        grown = projection.length[k] * expected.growth[k]
        paths.growth[k] = kept_in(projection.terms[k], pay) * grown
        capped += paths.growth[k] * rise - kept_in(projection.terms[k], pay * rise) * grown
        total += paths.growth[k]
    paths.capped_rise = capped / total
    variance, unhedged_variance = TINY, 0.0
    for k in range(count):
        share = (saved + paths.growth[k] / 2) / total
        paths.rate_shock[k] = share * expected.on_rate[k] + (1 - share) * conditions.pay_on_rate
        paths.own_shock[k] = share * expected.on_own[k] + (1 - share) * conditions.pay_on_own
        paths.pay_shock[k] = (1 - share) * conditions.pay_unhedged
        squares = paths.rate_shock[k] ** 2 + paths.own_shock[k] ** 2 + paths.pay_shock[k] ** 2
        variance += projection.length[k] * squares
        unhedged_variance += projection.length[k] * paths.pay_shock[k] ** 2
        saved += paths.growth[k]
    paths.mixed_risk = math.sqrt(unhedged_variance) * (variance - unhedged_variance)

    scale, later = 1 / math.sqrt(variance), 0.0
    for k in range(count - 1, -1, -1):
        along = expected.on_rate[k] * paths.rate_shock[k] + expected.on_own[k] * paths.own_shock[k]
        within = scale * projection.length[k] * along
        paths.growth_loading[k], later = later + within / 2, later + within
    on_pay = explained = lowered = 0.0  # `lowered` is how far z has lowered the short rate by then
    for k in range(count):
        length = projection.length[k]
        hedged = conditions.pay_on_rate * paths.rate_shock[k] + conditions.pay_on_own * paths.own_shock[k]
        unhedged = scale * length * conditions.pay_unhedged * paths.pay_shock[k]
        within = scale * length * hedged + unhedged
        paths.deviation[k] = math.sqrt(max(expected.unhedged[k] ** 2 - (explained + unhedged / 2) ** 2, 0.0))
        explained += unhedged
        fresh = scale * length * conditions.rate_volatility * paths.rate_shock[k]
        fading = exp(-decay * length / 2)
        paths.pay_loading[k] = on_pay + within / 2
        paths.growth_loading[k] -= kept * expected.later_duration[k] * (lowered * fading + fresh / 2)
        paths.rate_growth[k] = kept * rate * (whole_duration - expected.duration[k])
        on_pay, lowered = on_pay + within, (lowered * fading + fresh) * fading
    return later, kept * rate * whole_duration


@helper
def saver_on(paths: Paths, path: int) -> SimpleSaver:
    """The simple saver who matches the member on one path."""
    return SimpleSaver(paths.simple_balance[path], paths.simple_inflow[path])

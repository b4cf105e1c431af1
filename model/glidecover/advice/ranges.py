"""Percentiles of a survivor's balance at retirement, under whichever strategy is advised."""

from statistics import NormalDist

import numpy as np
from scipy.special import betaincinv

from glidecover.advice.constrained import Solving
from glidecover.advice.result import Workings
from glidecover.advice.working import work_out_possible
from glidecover.arrays import TINY, Floats
from glidecover.compiled import loop
from glidecover.constrained.percentiles import PERCENTS
from glidecover.constrained.protected.outcomes import chance_below
from glidecover.plan.basis import Basis
from glidecover.plan.membership import AIMS, Membership

_SHOCKS = np.array([NormalDist().inv_cdf(percent / 100) for percent in PERCENTS])
# Where the aspiration is less than this many deviations above the mean, it is no ceiling on the balance.
_LEAST_HEADROOM = 0.25
# The lower bound on a constrained balance, over its mean. It was tuned on members of the two example plans.
_LOWEST_SHARE = 0.22
# A beta distribution whose parameters add up to more than this is too narrow for its shape to matter.
_MOST_SIZE = 1e4


def percentiles_of(work: Workings) -> Floats:
    """(percentiles, members). A protected goal's are read from its table, and any other's fitted to its moments."""
    constrained, protected = work.constrained, work.valued.protected
    if constrained is None:
        strategy = work.valued.strategy
        return _lognormal_shortfall(strategy.expected_payout, strategy.payout_sd, strategy.aspiration)
    if protected.all():
        return np.ascontiguousarray(constrained.protections["at_retirement"].T[: len(PERCENTS)])
    fitted = _beta(*(constrained.advised[name] for name in ("expected_payout", "payout_sd", "aspiration")))
    if protected.any():
        fitted[:, protected] = constrained.protections["at_retirement"][protected].T[: len(PERCENTS)]
    return fitted


def _beta(mean: Floats, sd: Floats, aspiration: Floats) -> Floats:
    """Within rules the balance is bounded on both sides, and a beta distribution between those bounds fits it best."""
    percentiles, lowest = _lognormal_shortfall(mean, sd, aspiration), _LOWEST_SHARE * mean
    with np.errstate(all="ignore"):
        along, spread = (mean - lowest) / (aspiration - lowest), sd / (aspiration - lowest)
        size = along * (1 - along) / spread**2 - 1
    fits = (along > 0) & (size > 0) & (size < _MOST_SIZE) & (aspiration - mean > _LEAST_HEADROOM * sd)
    shares = betaincinv((along * size)[fits], ((1 - along) * size)[fits], np.array(PERCENTS)[:, None] / 100)
    percentiles[:, fits] = lowest[fits] + (aspiration - lowest)[fits] * shares
    return percentiles


def _lognormal_shortfall(mean: Floats, sd: Floats, aspiration: Floats) -> Floats:
    """In the closed form the shortfall from the aspiration is lognormal."""

    def lognormal(its_mean: Floats, shocks: Floats) -> Floats:
        spread = np.sqrt(np.log1p(np.minimum(sd / (np.maximum(its_mean, 0.0) + 1e-30), 1e30) ** 2))
        return np.asarray(its_mean * np.exp(spread * (shocks[:, None] - spread / 2)))

    has_ceiling = aspiration - mean > _LEAST_HEADROOM * sd
    below_ceiling = aspiration - lognormal(aspiration - mean, -_SHOCKS)
    return np.maximum(np.where(has_ceiling, below_ceiling, lognormal(mean, _SHOCKS)), 0.0)


def chances_of_reaching(percentiles: Floats, balances: Floats) -> Floats:
    chances = np.empty(len(balances))
    _fill_chances(np.ascontiguousarray(percentiles.T), balances, chances)
    return chances


@loop
def _fill_chances(percentiles: Floats, balances: Floats, chances: Floats) -> None:
    for i in range(len(balances)):
        known = not np.isnan(balances[i] + percentiles[i, 0])
        chances[i] = 1 - chance_below(percentiles[i], balances[i]) if known else np.nan


def reached_with(percentiles: Floats, chance: float) -> Floats:
    """The balance that each member has this chance of reaching. It undoes `chances_of_reaching`."""
    place = float(np.interp(NormalDist().inv_cdf(1 - chance), _SHOCKS, np.arange(len(_SHOCKS))))
    row, along = min(int(place), len(_SHOCKS) - 2), place - min(int(place), len(_SHOCKS) - 2)
    return np.asarray((percentiles[row] + TINY) ** (1 - along) * (percentiles[row + 1] + TINY) ** along)


def started_afresh(members: Membership) -> Membership:
    """The same members with the benchmark as their aim. A floor goes too, where it is an earlier strategy's."""
    floor = np.where(np.isnan(members.aspiration), members.floor, np.nan)
    return members.replaced(floor=floor, **dict.fromkeys(AIMS, np.nan) | {"benchmark": 0.0})


def percentiles_if(basis: Basis, members: Membership, solving: Solving) -> Floats:
    """What advising these members would give. It is NaN for any who would be refused."""
    rows, _, work = work_out_possible(basis, members, solving._replace(frontier_points=0), {})
    assert work is not None
    percentiles = np.full((len(PERCENTS), len(members)), np.nan)
    if len(rows):
        percentiles[:, rows] = percentiles_of(work)
    return percentiles

"""Percentiles of a survivor's balance at retirement, under whichever strategy is advised, and their incomes."""

from statistics import NormalDist

import numpy as np
from scipy.special import betaincinv

from glidecover.advice.result import Workings
from glidecover.arrays import TINY, Floats
from glidecover.assumptions.market import rate_integrals
from glidecover.closed_form.moments import MomentTerms, log_moments, moment_terms
from glidecover.compiled import loop
from glidecover.constrained.solver.percentiles import PERCENTS
from glidecover.constrained.strategy.protected.outcomes import chance_below
from glidecover.plan.membership import AIMS, Membership
from glidecover.retirement.drawdown import balances_needed, total_incomes
from glidecover.retirement.retirees import Retirees

_SHOCKS = np.array([NormalDist().inv_cdf(percent / 100) for percent in PERCENTS])
# Where the aspiration is less than this many deviations above the mean, it is no ceiling on the balance.
_LEAST_HEADROOM = 0.25
# The lower bound on a constrained balance, over its mean. It was tuned on members of the two example plans.
_LOWEST_SHARE = 0.22
# A beta distribution whose parameters add up to more than this is too narrow for its shape to matter.
_MOST_SIZE = 1e4


def percentiles_of(work: Workings) -> Floats:
    """The balance at retirement, as (percentiles, members). Under rules, a plain goal's are fitted to its moments."""
    constrained, protected = work.constrained, work.valued.protected
    if constrained is None:
        return _of_closed_form(work)
    if protected.all():
        return np.ascontiguousarray(constrained.protections["at_retirement"].T[: len(PERCENTS)])
    fitted = _fitted(*(constrained.advised[name] for name in ("expected_payout", "payout_sd", "aspiration")))
    if protected.any():
        fitted[:, protected] = constrained.protections["at_retirement"][protected].T[: len(PERCENTS)]
    return fitted


def _of_closed_form(work: Workings) -> Floats:
    """The percentiles of γ + g·φ, where the pricing kernel φ is lognormal and g is never positive. Debt counts as 0."""
    market, members, strategy = work.basis.market, work.members, work.valued.strategy
    log_mean, log_square = np.empty((2, len(members)))
    terms, rates = (
        moment_terms(market, work.basis.contributions),
        (float(market.short_rate), float(market.mean_reversion)),
    )
    _fill_kernel_moments(terms, rates, members.retirement_age - members.age, log_mean, log_square)
    spread = np.sqrt(np.maximum(log_square - 2 * log_mean, 0.0))
    kernel = np.exp(log_mean - spread * (_SHOCKS[:, None] + spread / 2))
    return np.asarray(np.maximum(strategy.aspiration + strategy.gap * kernel, 0.0))


@loop
def _fill_kernel_moments(
    terms: MomentTerms, rates: tuple[float, float], years: Floats, log_mean: Floats, log_square: Floats
) -> None:
    short_rate, mean_reversion = rates
    for i in range(len(years)):
        beta, first, second = rate_integrals(mean_reversion, years[i])
        log_mean[i], log_square[i], _ = log_moments(terms, 0.0, short_rate, years[i], beta, first, second)


def _fitted(mean: Floats, sd: Floats, aspiration: Floats) -> Floats:
    """The percentiles of a beta distribution with these moments, since within rules the balance has two bounds.

    Where there is no such distribution, as for a goal that is already met, a lognormal one stands in.
    """
    log_sd, lowest = np.sqrt(np.log1p((sd / (mean + TINY)) ** 2)), _LOWEST_SHARE * mean
    percentiles: Floats = mean * np.exp(log_sd * (_SHOCKS[:, None] - log_sd / 2))
    with np.errstate(all="ignore"):
        along, spread = (mean - lowest) / (aspiration - lowest), sd / (aspiration - lowest)
        size = along * (1 - along) / spread**2 - 1
    fits = (along > 0) & (size > 0) & (size < _MOST_SIZE) & (aspiration - mean > _LEAST_HEADROOM * sd)
    shares = betaincinv((along * size)[fits], ((1 - along) * size)[fits], np.array(PERCENTS)[:, None] / 100)
    percentiles[:, fits] = lowest[fits] + (aspiration - lowest)[fits] * shares
    return percentiles


def chances_of_reaching(percentiles: Floats, balances: Floats) -> Floats:
    """Each member's chance of retiring with at least this balance."""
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
    """The same members with the benchmark as their aim, unless they have the lifetime goal.

    A floor goes too, where it is an earlier strategy's.
    """
    floor, keeps = np.where(np.isnan(members.aspiration), members.floor, np.nan), members.has_lifetime_goal
    aims = {"benchmark": np.where(keeps, np.nan, 0.0), "strategy": np.where(keeps, members.strategy, np.nan)}
    return members.replaced(floor=floor, **dict.fromkeys(AIMS, np.nan) | aims)


def incomes_from(work: Workings, found: Retirees, balances: Floats) -> Floats:
    """Total income from balances of shape (k, members): level, or under the lifetime goal the first year's."""
    incomes = total_incomes(found, balances)
    for row, prospect in work.prospects.items():
        incomes[:, row] = prospect.incomes_from(balances[:, row])
    return incomes


def balances_for(work: Workings, found: Retirees, incomes: Floats) -> Floats:
    """The least balance that gives each member this income. It undoes `incomes_from`."""
    balances = balances_needed(found, incomes)
    for row, prospect in work.prospects.items():
        balances[row] = prospect.balance_for(incomes[row])
    return balances

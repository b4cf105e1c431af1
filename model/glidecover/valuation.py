"""The functions A, B and H of section 3.2, and their derivatives in the short rate.

    A = ∫ p(u) μ(u) e^(f1 + f2 r) du + p(T) e^(f1 + f2 r)     the price of 1 at death or retirement
    B = ∫ p(u) μ(u) e^(f3 + f4 r) du + p(T) e^(f3 + f4 r)     the price of φ at death or retirement
    H = ∫ p(u) e^(f5 + f6 r) du                               the price of a contribution of 1 a year

The integrals are Gauss-Legendre sums, cut at birthdays, where a table's force jumps. Whole years of age
share their nodes: β and its integrals over a part-year a plus a whole-year offset b follow from their
values at a and at b, so the inner loop needs only the three exponentials.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from glidecover.arrays import Floats, Ints
from glidecover.compiled import exp, inline, kernel
from glidecover.contributions import Contributions
from glidecover.market import Market, rate_integrals
from glidecover.members import Members
from glidecover.moments import MomentTerms, log_moments, moment_terms
from glidecover.mortality.lifetime import TERMS, Lifetime
from glidecover.mortality.protocol import OLDEST_AGE


class Valuation(NamedTuple):
    """Arrays of shape (n,)."""

    a: Floats
    b: Floats
    h: Floats
    a_slope: Floats  # ∂A/∂r
    b_slope: Floats  # ∂B/∂r
    h_slope: Floats  # ∂H/∂r
    force: Floats  # μ at the member's age


def value(
    market: Market,
    contributions: Contributions,
    members: Members,
    short_rate: Floats | None = None,
    rate_variance: Floats | None = None,
) -> Valuation:
    """Value each member at their age.

    Args:
        short_rate: (n,), each row's own rate in place of the market's.
        rate_variance: (n,). If given, each figure is its mean over a normal short rate of this variance.

    A member whose lifetime does not cover the years to retirement, or who is past it, gets NaN. Parameters
    that overflow give values above 1e100, or infinity.
    """
    count = len(members)
    nodes, weights, offsets = _grid(market)
    packed = [_packed(lifetime, len(nodes)) for lifetime in members.lifetimes]
    rates = np.empty((2, count))
    rates[0] = market.short_rate if short_rate is None else short_rate
    rates[1] = 0.0 if rate_variance is None else rate_variance
    out = np.empty((len(Valuation._fields), count))
    if count:
        _value(
            moment_terms(market, contributions),
            float(market.mean_reversion),
            nodes,
            weights,
            offsets,
            packed[0] if len(packed) == 1 else np.concatenate(packed),
            members.cohort,
            members.age,
            members.retirement_age,
            rates,
            out,
        )
    return Valuation(*out)


def _grid(market: Market) -> tuple[Floats, Floats, Floats]:
    """Enough nodes a year for the fastest rate at which any integrand can change."""
    reversion = market.mean_reversion
    swing = 2 * market.rate_volatility / max(reversion, 0.01)
    pace = 2 * reversion + market.stock_risk_price**2 + (abs(market.rate_risk_price) + swing) ** 2
    return _offsets(float(reversion), 5 + int(min(pace / 2, 27)))


@lru_cache(maxsize=32)
def _legendre(count: int) -> tuple[Floats, Floats]:
    nodes, weights = np.polynomial.legendre.leggauss(count)
    return (nodes + 1) / 2, weights / 2


@lru_cache(maxsize=64)
def _offsets(mean_reversion: float, count: int) -> tuple[Floats, Floats, Floats]:
    """Nodes and weights on [0, 1], and rows of b, β(b), I1(b), I2(b) and the weight for every year's nodes."""
    nodes, weights = _legendre(count)
    terms = (np.arange(OLDEST_AGE)[:, None] + nodes).ravel()
    integrals = np.array([rate_integrals(mean_reversion, term) for term in terms.tolist()])
    return nodes, weights, np.ascontiguousarray(np.vstack([terms, integrals.T, np.tile(weights, OLDEST_AGE)]))


# A packed lifetime has two rows, μ and ∫μ. Each holds every year's polynomial, then the count of unusable
# years before each age, then its values at every year's nodes.
_WIDTH = TERMS + 1
_UNUSABLE = OLDEST_AGE * _WIDTH
_AT_NODES = _UNUSABLE + OLDEST_AGE + 1


@lru_cache(maxsize=1024)
def _packed(lifetime: Lifetime, count: int) -> Floats:
    nodes, _ = _legendre(count)
    powers = np.polynomial.polynomial.polyvander(nodes - 0.5, TERMS).T
    rows = (np.pad(lifetime.coefficients, ((0, 0), (0, 1))), lifetime.integral)
    return np.array(
        [[np.concatenate([row.ravel(), lifetime.unusable_before, (row @ powers).ravel()]) for row in rows]]
    )


@inline
def _hazard(life: Floats, year: int, age: float) -> tuple[float, float]:
    """μ and ∫μ at an age within the given year of age."""
    force = integral = 0.0
    for power in range(TERMS, -1, -1):
        force = force * (age - year - 0.5) + life[0, year * _WIDTH + power]
        integral = integral * (age - year - 0.5) + life[1, year * _WIDTH + power]
    return force, integral


@kernel
def _value(
    terms: MomentTerms,
    reversion: float,
    nodes: Floats,
    weights: Floats,
    offsets: Floats,
    lives: Floats,
    cohort: Ints,
    ages: Floats,
    retirement_ages: Floats,
    rates: Floats,
    out: Floats,
) -> None:
    count = len(nodes)
    size = (OLDEST_AGE + 3) * count + 8
    term, beta, first, second = np.zeros(size), np.zeros(size), np.zeros(size), np.zeros(size)
    hazard, on_exit, on_income = np.zeros(size), np.zeros(size), np.zeros(size)
    for member in range(len(ages)):
        age, retirement, life = ages[member], retirement_ages[member], lives[cohort[member]]
        if not 0 <= age <= retirement < OLDEST_AGE or (
            life[0, _UNUSABLE + int(age)] != life[0, _UNUSABLE + int(np.ceil(retirement))]
        ):
            out[:, member] = np.nan
            continue
        force_now, hazard_now = _hazard(life, int(age), age)
        birthday = min(np.ceil(age), retirement)
        last_birthday = max(np.floor(retirement), birthday)

        # Whole years of age.
        used = int(last_birthday - birthday) * count
        lead = birthday - age
        lead_beta, lead_first, lead_second = rate_integrals(reversion, lead)
        decay = 1.0 - reversion * lead_beta
        start = _AT_NODES + int(birthday) * count
        forces, hazards = life[0, start:], life[1, start:]
        for j in range(used):
            term[j] = lead + offsets[0, j]
            beta[j] = lead_beta + decay * offsets[1, j]
            first[j] = lead_first + lead_beta * offsets[0, j] + decay * offsets[2, j]
        for j in range(used):
            second[j] = (
                lead_second
                + lead_beta * (lead_beta * offsets[0, j] + 2.0 * decay * offsets[2, j])
                + decay * decay * offsets[3, j]
            )
        for j in range(used):
            hazard[j] = hazards[j]
            on_exit[j] = offsets[4, j] * forces[j]
            on_income[j] = offsets[4, j]

        # The part-years at each end.
        for begin, end in ((age, birthday), (last_birthday, retirement)):
            if end > begin:
                for j in range(count):
                    term[used] = (begin - age) + (end - begin) * nodes[j]
                    beta[used], first[used], second[used] = rate_integrals(reversion, term[used])
                    force, hazard[used] = _hazard(life, int(begin), age + term[used])
                    on_income[used] = (end - begin) * weights[j]
                    on_exit[used] = on_income[used] * force
                    used += 1

        # Retirement itself, then copies of no weight, so that the sum below has no slow remainder.
        final_beta, final_first, final_second = rate_integrals(reversion, retirement - age)
        final_hazard = _hazard(life, int(retirement), retirement)[1]
        padded = (used + 8) // 8 * 8
        for j in range(used, padded):
            term[j], beta[j], first[j], second[j] = retirement - age, final_beta, final_first, final_second
            hazard[j], on_exit[j], on_income[j] = final_hazard, 0.0, 0.0
        on_exit[used] = 1.0

        rate, variance = rates[0, member], rates[1, member]
        a = b = h = a_slope = b_slope = h_slope = 0.0
        for j in range(padded):
            price, square, income = log_moments(terms, age, rate, term[j], beta[j], first[j], second[j])
            survival = hazard_now - hazard[j]
            convexity = 0.5 * variance * beta[j] * beta[j]
            price = on_exit[j] * exp(price + survival + convexity)
            square = on_exit[j] * exp(square + survival + 4.0 * convexity)
            income = on_income[j] * exp(income + survival + convexity)
            a += price
            b += square
            h += income
            a_slope -= beta[j] * price
            b_slope -= 2.0 * beta[j] * square
            h_slope -= beta[j] * income
        for row, figure in enumerate((a, b, h, a_slope, b_slope, h_slope, force_now)):
            out[row, member] = figure
